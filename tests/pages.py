"""Use the pages without a browser, and a catalogue with people in it."""

import re
from html import unescape

from serials.services.access import accounts
from serials.services.core.actor import OPERATOR

PASSWORD = "correct horse battery"


def add_user(context, name, role, *libraries):
    with context.writing(OPERATOR) as uow:
        accounts.create(uow, name, PASSWORD, role, libraries)


def text_of(response):
    main = response.text.partition("<main")[2].replace("<wbr>", "")
    return " ".join(unescape(re.sub("<[^>]*>", " ", "<" + main)).split())


def value_of(response, name):
    """Return what a form shows in a field."""
    found = re.search(
        rf'name="{name}"[^>]*? value="([^"]*)"|name="{name}"[^>]*>\n([^<]*)</textarea>',
        response.text,
    )
    return unescape(found[1] or found[2] or "")


class Visitor:
    def __init__(self, app):
        self.client = app.test_client()

    @classmethod
    def signed_in(cls, app, role, *libraries, name=None):
        add_user(app.extensions["catalogue"], name or role, role, *libraries)
        visitor = cls(app)
        visitor.send("/sign-in", name=name or role, password=PASSWORD)
        return visitor

    def get(self, path, status=200, /, **query):
        response = self.client.get(path, query_string=query or None)
        assert response.status_code == status, text_of(response)
        return response

    def post(self, path, fields, **options):
        token = value_of(self.client.get("/sign-in"), "csrf_token")
        return self.client.post(path, data={"csrf_token": token, **fields}, **options)

    def send(self, path, status=200, /, **fields):
        response = self.post(path, fields, follow_redirects=True)
        assert response.status_code == status, text_of(response)
        return response
