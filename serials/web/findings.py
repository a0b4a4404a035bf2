"""Findings as an inbox."""

from collections import Counter
from typing import Final

from flask import Response, flash, g, url_for

from serials.errors import ConflictError, ForbiddenError, InvalidError, NotFoundError
from serials.http.access import Access
from serials.http.context import current_context, current_uow, language
from serials.messages import Message, keys_under
from serials.services import findings, libraries
from serials.services.core import change_log
from serials.services.core.paging import MAX_ID
from serials.services.findings import accepting
from serials.services.findings.fixes import MergeDuplicate, fix_of, target_ids_of
from serials.services.findings.rules import doubtful_statement
from serials.storage.findings import Finding, FindingState
from serials.web import typed
from serials.web.differences import differences
from serials.web.rendering import render
from serials.web.routing import Done, Needs, form, local_address, page
from serials.web.wording import in_words

PAGE: Final = 50


def _helpers(listed: list[Finding]) -> dict[str, object]:
    target_ids: list[int] = []
    for each in listed:
        target_ids += target_ids_of(fix_of(each))
    return {
        "evidence": lambda finding: findings.evidence(finding, language()),
        "may_settle": lambda finding: (
            finding.state == FindingState.OPEN and findings.may_settle(current_uow(), finding)
        ),
        "fix_of": fix_of,
        "titles": current_uow().serials(target_ids),
    }


@page("/findings", Needs.SIGN_IN)
def inbox() -> Response:
    library = typed.text("library")
    criteria = findings.Criteria(
        rule=typed.text("rule") or None,
        library=None if library in ("", "*") else library,
        state=typed.text("state") or FindingState.OPEN,
        own=not library,
    )
    found = findings.listing(current_uow(), criteria, typed.window(PAGE))
    return render(
        "findings",
        listing=found,
        rules=[key.removeprefix("rule/") for key in keys_under("rule/")],
        states=FindingState.choices(),
        libraries=[
            each
            for each in libraries.list_all(current_uow())
            if current_uow().actor.sees_staff_data(each.id)
        ],
        **_helpers(found.items),
    )


@form("/findings", Needs.WRITER, inbox, Access.MANUAL)
def settle_findings() -> Done:
    """Accept or dismiss several. Each stands or falls by itself."""
    step, _, single = typed.text("step").partition(":")
    chosen = [
        typed.whole_number(text, "finding", MAX_ID) or 0
        for text in ([single] if single else typed.texts("finding")[:PAGE])
    ]
    if not chosen or step not in ("accept", "dismiss"):
        raise InvalidError("nothing-chosen")
    counts: Counter[str] = Counter()
    for finding_id in chosen:
        heading = ""
        try:
            with current_context().writing(g.actor) as g.uow:
                found = findings.get(current_uow(), finding_id)
                heading = found.serial.heading
                if step == "accept" and isinstance(fix_of(found), MergeDuplicate):
                    raise InvalidError("merge-needs-a-look")
                if step == "accept" and found.rule == doubtful_statement.RULE and not single:
                    raise InvalidError("confirm-one-by-one")
                raised = _settle(finding_id, step, accepting.Choice())
            counts.update(settled=1, raised=raised)
        except (ConflictError, InvalidError, ForbiddenError, NotFoundError) as refusal:
            counts["refused"] += 1
            if counts["refused"] <= 3:  # the cookie that carries these is small
                flash(f"{heading[:80]}: {in_words(refusal.message)[:300]}", "error")
    return Done(local_address(typed.text("next")), _outcome(step, counts))


def _settle(finding_id: int, step: str, choice: accepting.Choice) -> int:
    if step == "accept":
        return len(
            accepting.accept(
                current_uow(), current_context().settings, finding_id, choice
            ).follow_ups
        )
    findings.dismiss(current_uow(), finding_id)
    return 0


def _outcome(step: str, counts: Counter[str]) -> Message:
    key = f"done/{step}" + ("-and-raised" if counts["raised"] else "")
    return Message(
        key,
        count=counts["settled"],
        of=counts["settled"] + counts["refused"],
        raised=counts["raised"],
    )


def _choice() -> accepting.Choice:
    return accepting.Choice(
        serial_id=typed.row_id("serial_id"), last_year=typed.number("last_year")
    )


@page("/findings/<id:finding_id>", Needs.SIGN_IN, Access.MANUAL)
def finding(finding_id: int) -> Response:
    preview = obstacle = None
    with current_context().reading(g.actor) as g.uow:
        found = findings.get(current_uow(), finding_id)
        previewable = (
            found.fix
            and found.state == FindingState.OPEN
            and findings.may_settle(current_uow(), found)
        )
    if previewable:
        try:
            with current_context().writing(g.actor) as g.uow, current_uow().rolled_back():
                made = accepting.accept(
                    current_uow(), current_context().settings, finding_id, _choice()
                ).changes
                headings = {
                    key: each.heading
                    for key, each in current_uow()
                    .serials(entry.serial_id for entry in made)
                    .items()
                }
                preview = [
                    (
                        entry,
                        headings.get(entry.serial_id or 0, ""),
                        differences(*change_log.states(g.actor, entry)),
                    )
                    for entry in made
                ]
        except (ConflictError, InvalidError) as refusal:
            obstacle = refusal.message
    with current_context().reading(g.actor) as g.uow:
        found = findings.get(current_uow(), finding_id)
        return render(
            "finding", finding=found, preview=preview, obstacle=obstacle, **_helpers([found])
        )


@form("/findings/<id:finding_id>", Needs.WRITER, finding)
def settle_finding(finding_id: int) -> Done | None:
    if (step := typed.text("step")) not in ("accept", "dismiss"):
        return None
    counts = Counter(settled=1, raised=_settle(finding_id, step, _choice()))
    return Done(url_for(".inbox"), _outcome(step, counts))
