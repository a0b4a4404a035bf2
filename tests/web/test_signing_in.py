from dataclasses import replace
from datetime import timedelta

import pytest

from serials.application import application_for
from serials.errors import ConflictError, InvalidError
from serials.services.access import accounts, sessions
from serials.services.core.actor import OPERATOR
from tests.pages import PASSWORD, Visitor, add_user, text_of, value_of
from tests.sample_data import FixedClock


def later(context, **time):
    class Later(FixedClock):
        def now(self):
            return super().now() + timedelta(**time)

    return application_for(replace(context, settings=Later(language="en")))


def test_the_first_administrator_is_created_once_with_the_printed_code(app, context):
    visitor, code = Visitor(app), sessions.setup_code(context)
    fields = {"name": "first", "password": PASSWORD, "password_again": PASSWORD}
    visitor.send("/setup", 403, code="guess", **fields)
    assert (
        value_of(visitor.send("/setup", 422, code=code, **fields | {"password_again": "x"}), "name")
        == "first"
    )
    visitor.send("/setup", code=code, **fields)
    visitor.get("/admin/users")
    Visitor(app).send("/setup", 403, code=code, **fields | {"name": "second"})
    assert sessions.setup_code(context) is None


def test_only_a_hash_of_the_password_is_stored(context):
    add_user(context, "someone", "reader")
    with context.reading(OPERATOR) as uow:
        stored = accounts.named(uow, "SOMEONE").password_hash
    assert (stored.startswith("scrypt:"), PASSWORD in stored) == (True, False)


@pytest.mark.parametrize("name", ["someone", "nobody"])
def test_attempts_are_throttled_alike_for_known_and_unknown_names(app, context, name):
    add_user(context, "someone", "reader")
    visitor = Visitor(app)
    for _ in range(5):
        assert "name or the password" in text_of(
            visitor.send("/sign-in", 422, name=name, password="wrong")
        )
    visitor.send("/sign-in", 429, name=name, password=PASSWORD)
    right = {"name": "someone", "password": PASSWORD}
    assert (
        Visitor(app).post("/sign-in", right, environ_base={"REMOTE_ADDR": "127.0.0.2"}).status_code
        == 303
    )
    assert Visitor(later(context, minutes=16)).post("/sign-in", right).status_code == 303


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [
        ("/findings?rule=resumed", "/findings?rule=resumed"),
        ("//example.invalid", "/"),
        ("/\\example.invalid", "/"),
        ("https://example.invalid", "/"),
        ("/\t/example.invalid", "/"),
    ],
)
def test_signing_in_leads_back_but_never_to_another_site(app, context, wanted, reached):
    add_user(context, "someone", "reader")
    assert (
        Visitor(app)
        .post("/sign-in", {"name": "someone", "password": PASSWORD, "next": wanted})
        .location
        == reached
    )


def test_a_visit_ends_on_the_server(app, context, staff):
    def status(application):
        client = application.test_client()
        client.set_cookie("serials", cookie.value)
        return client.get("/account").status_code

    cookie = staff.client.get_cookie("serials")
    assert (cookie.http_only, cookie.same_site) == (True, "Lax")
    assert (status(app), status(later(context, hours=13))) == (200, 302)
    staff.send("/sign-out")
    assert status(app) == 302


def test_a_new_password_signs_other_browsers_out(app, staff):
    other = Visitor(app)
    other.send("/sign-in", name="admin", password=PASSWORD)
    new = {"password": "another long one", "password_again": "another long one"}
    staff.send("/account", 422, old_password="wrong", **new)
    staff.send("/account", old_password=PASSWORD, **new)
    staff.get("/account")
    other.get("/account", 302)


def test_a_change_of_role_or_a_disabling_holds_at_once(app, staff):
    other = Visitor.signed_in(app, "cataloguer")
    staff.send("/admin/users/2", role="reader")
    other.get("/serials/new", 403)
    staff.send("/admin/users/2", role="reader", disabled="on")
    other.get("/account", 302)
    other.send("/sign-in", 422, name="cataloguer", password=PASSWORD)
    staff.send("/admin/users/1", 409, role="reader")


def test_a_form_without_its_token_is_refused_and_shown_back(api, staff):
    response = staff.client.post(
        "/serials/new", data={"title": "Lunga descrizione", "password": "secret"}
    )
    assert (response.status_code, api.items("/serials")) == (403, [])
    assert ("Lunga descrizione" in response.text, "secret" in response.text) == (True, False)


def test_the_cookie_does_not_open_the_api(staff):
    assert staff.client.post("/api/v1/serials", json={"title": "Alfa"}).status_code == 401


def test_pages_allow_only_their_own_scripts_and_styles(staff):
    for response in (staff.get("/"), staff.get("/nowhere", 404)):
        policy = response.headers["Content-Security-Policy"]
        assert ("default-src 'none'" in policy, "unsafe" in policy) == (True, False)


def test_a_private_catalogue_asks_for_signing_in(context):
    app = application_for(
        replace(context, settings=replace(context.settings, public_catalogue=False))
    )
    assert Visitor(app).get("/?q=alfa", 302).location == "/sign-in?next=/?q%3Dalfa"
    Visitor(app).get("/export/file", 302, format="csv")
    Visitor.signed_in(app, "reader").get("/")


def test_users_are_managed_from_the_command_line(run, app):
    assert (
        run("user", "create", "--name", "someone", "--role", "admin", input="short\n").exit_code
        == 2
    )
    run("user", "create", "--name", "someone", "--role", "admin", input=PASSWORD + "\n")
    run("user", "disable", "someone")
    assert run("user", "list").stdout == "someone\tadmin\t\tdisabled\n"
    run("user", "password", "someone", input="another long one\n")
    Visitor(app).send("/sign-in", name="someone", password="another long one")


def test_guesses_at_one_name_from_many_addresses_are_throttled(app):
    def guess_from(number):
        fields = {"name": "someone", "password": "wrong"}
        address = {"REMOTE_ADDR": f"127.0.1.{number}"}
        return Visitor(app).post("/sign-in", fields, environ_base=address).status_code

    assert [guess_from(number) for number in range(26)] == [422] * 25 + [429]


def test_an_administrator_cannot_lock_themselves_out(context):
    add_user(context, "chief", "admin")
    with context.reading(OPERATOR) as uow:
        chief = accounts.actor_of(accounts.named(uow, "chief"))
    with context.writing(chief) as uow:
        accounts.grant(uow, accounts.named(uow, "chief"), "admin", [])
    with pytest.raises(ConflictError), context.writing(chief) as uow:
        accounts.grant(uow, accounts.named(uow, "chief"), "reader", [])
    with pytest.raises(ConflictError), context.writing(chief) as uow:
        accounts.set_disabled(uow, accounts.named(uow, "chief"), True)


def test_a_password_needs_ten_characters(context):
    with context.writing(OPERATOR) as uow:
        with pytest.raises(InvalidError):
            accounts.create(uow, "someone", "x" * 9, "reader")
        assert accounts.create(uow, "someone", "x" * 10, "reader").name == "someone"
