"""The inbox of findings: likely mistakes in the catalogue, which wait for a person's decision.

The *checks*, a set of rules that is run over the catalogue, raise them. A finding may say that a
library is listed as still receiving a title that is no longer published, and propose a *fix*. A
person *settles* it, either by accepting the fix or by dismissing the finding. An accepted fix may
raise further findings.
"""

from dataclasses import dataclass
from typing import Final, NamedTuple

from flask import Response, flash, g, url_for

from serials.codes import Code
from serials.errors import ConflictError, ForbiddenError, InvalidError, NotFoundError
from serials.http.context import current_context, current_unit_of_work
from serials.http.transaction import Transaction
from serials.messages import Message, keys_under
from serials.services import findings, libraries
from serials.services.core import change_log
from serials.services.core.paging import MAX_ID
from serials.services.findings import accepting
from serials.services.findings.fixes import MergeDuplicate, fix_of, target_ids_of
from serials.services.findings.rules import doubtful_statement
from serials.storage.findings import Finding, FindingState
from serials.storage.log import LoggedChange
from serials.web import form_input
from serials.web.differences import Difference, differences
from serials.web.rendering import render
from serials.web.routing import Done, Needs, form, local_address, page
from serials.web.wording import in_words

_FINDINGS_PER_PAGE: Final = 50
_REFUSALS_SHOWN: Final = 3
"""Only a few are shown, since their messages go to the next page in the small session cookie."""
_MAX_HEADING_LENGTH: Final = 80
_MAX_REASON_LENGTH: Final = 300
"""For the same reason, a refusal's title and reason are cut to these numbers of characters."""
_EVERY_LIBRARY: Final = "*"
"""In the filter by library, this asks for all findings. An empty filter gives the visitor's own."""


class _Decision(Code):
    """How to settle a finding. The button that was pressed sends it as `step`."""

    ACCEPT = "accept"
    DISMISS = "dismiss"


@dataclass
class _Tally:
    """What came of one decision on some findings."""

    decision: _Decision
    settled: int = 0
    refused: int = 0
    raised: int = 0
    """How many new findings the accepted fixes led to."""

    def message(self) -> Message:
        """Say it in a sentence, such as "Accepted: 2 of 3"."""
        key = f"done/{self.decision}-and-raised" if self.raised else f"done/{self.decision}"
        return Message(key, count=self.settled, of=self.settled + self.refused, raised=self.raised)


class _PreviewedChange(NamedTuple):
    """One change that a fix would make. `heading` is the title of the serial that it concerns."""

    change: LoggedChange
    heading: str
    differences: list[Difference]


# The inbox


@page("/findings", Needs.SIGN_IN)
def inbox() -> Response:
    """List findings. With no filter, they are the open ones that are the visitor's to settle."""
    uow = current_unit_of_work()
    library_code = form_input.text("library")
    criteria = findings.Criteria(
        rule=form_input.text("rule") or None,
        library=None if library_code in ("", _EVERY_LIBRARY) else library_code,
        state=form_input.text("state") or FindingState.OPEN,
        own=not library_code,  # only those that the visitor may settle
    )
    listing = findings.listing(uow, criteria, form_input.page_of_list(_FINDINGS_PER_PAGE))
    visible_libraries = [
        library for library in libraries.list_all(uow) if uow.actor.sees_staff_data(library.id)
    ]
    return render(
        "findings",
        listing=listing,
        # Every rule has a message that names it, such as `rule/probably-ceased`.
        rules=[key.removeprefix("rule/") for key in keys_under("rule/")],
        states=FindingState.choices(),
        libraries=visible_libraries,
        **_template_values(listing.items),
    )


def _template_values(shown: list[Finding]) -> dict[str, object]:
    """Return what a template needs to describe some findings.

    `titles` has the other serials that their fixes refer to, such as one to move some years to.
    """
    target_ids = [serial_id for finding in shown for serial_id in target_ids_of(fix_of(finding))]
    return {
        "evidence": _evidence,
        "may_settle": _may_settle,
        "fix_of": fix_of,
        "titles": current_unit_of_work().serials(target_ids),
    }


def _may_settle(finding: Finding) -> bool:
    return finding.state == FindingState.OPEN and findings.may_settle(
        current_unit_of_work(), finding
    )


@form("/findings", Needs.WRITER, shown_on=inbox, transaction=Transaction.LEFT_TO_VIEW)
def settle_findings() -> Done:
    """Accept or dismiss findings from the inbox.

    The button beside finding 12 sends `step=accept:12`, and settles only that one. The button for
    the whole list sends `step=accept`, and settles all those that are ticked.
    """
    step, _, single_id = form_input.text("step").partition(":")
    ticked_ids = form_input.texts("finding")[:_FINDINGS_PER_PAGE]  # no page has more boxes to tick
    id_texts = [single_id] if single_id else ticked_ids
    # An empty id becomes 0, which no finding has, so it is refused as not found.
    finding_ids = [form_input.whole_number(text, "finding", MAX_ID) or 0 for text in id_texts]
    if not finding_ids or step not in _Decision.choices():
        raise InvalidError("nothing-chosen")
    tally = _Tally(_Decision(step))
    for finding_id in finding_ids:
        _settle_from_inbox(finding_id, tally, in_bulk=not single_id)
    return Done(local_address(form_input.text("next")), tally.message())


def _evidence(finding: Finding) -> list[str]:
    """Word a finding's evidence as the pages do, with the labels of any fields that it names."""
    return [in_words(Message.from_json(stored)) for stored in finding.evidence]


def _settle_from_inbox(finding_id: int, tally: _Tally, *, in_bulk: bool) -> None:
    """Settle a finding in a transaction of its own, so that a refusal does not undo the others.

    They all join the operation of the first, so that one undo takes them back.
    """
    heading = ""
    try:
        with current_context().writing(g.actor, operation_id=g.get("operation_id")) as g.uow:
            finding = findings.get(current_unit_of_work(), finding_id)
            heading = finding.serial.heading
            if tally.decision == _Decision.ACCEPT:
                _refuse_risky_fix(finding, in_bulk=in_bulk)
            raised = _settle(finding_id, tally.decision, accepting.Choice())
    except (ConflictError, InvalidError, ForbiddenError, NotFoundError) as refusal:
        tally.refused += 1
        if tally.refused <= _REFUSALS_SHOWN:
            reason = in_words(refusal.message)
            flash(f"{heading[:_MAX_HEADING_LENGTH]}: {reason[:_MAX_REASON_LENGTH]}", "error")
    else:
        g.operation_id = g.uow.operation.id
        tally.settled += 1
        tally.raised += raised


def _refuse_risky_fix(finding: Finding, *, in_bulk: bool) -> None:
    """Refuse a fix that is too risky to accept from the inbox without a closer look."""
    # Merging two records deletes one of them, so it must be previewed on the finding's own page.
    if isinstance(fix_of(finding), MergeDuplicate):
        raise InvalidError("merge-needs-a-look")
    # This fix confirms our reading of a library's holdings, in a text that was only partly
    # understood. It may be accepted here, but only one at a time.
    if in_bulk and finding.rule == doubtful_statement.RULE:
        raise InvalidError("confirm-one-by-one")


def _settle(finding_id: int, decision: _Decision, choice: accepting.Choice) -> int:
    """Carry out a decision, and return how many new findings follow from it."""
    if decision == _Decision.DISMISS:
        findings.dismiss(current_unit_of_work(), finding_id)
        return 0
    accepted = accepting.accept(
        current_unit_of_work(), current_context().settings, finding_id, choice
    )
    return len(accepted.follow_ups)


# One finding


@page("/findings/<id:finding_id>", Needs.SIGN_IN, Transaction.LEFT_TO_VIEW)
def show_finding(finding_id: int) -> Response:
    """Show a finding, with what its fix would change or why it cannot be made.

    The preview really applies the fix and rolls it back, which holds up other writers. So it has a
    short transaction of its own, and is made only if there is a fix that this visitor may accept.
    """
    with current_context().reading(g.actor) as g.uow:
        finding = findings.get(current_unit_of_work(), finding_id)
        has_preview = bool(finding.fix) and _may_settle(finding)
    preview = obstacle = None
    if has_preview:
        try:
            preview = _preview_fix(finding_id)
        except (ConflictError, InvalidError) as refusal:
            obstacle = refusal.message
    with current_context().reading(g.actor) as g.uow:
        finding = findings.get(current_unit_of_work(), finding_id)
        return render(
            "finding",
            finding=finding,
            preview=preview,
            obstacle=obstacle,
            ticked=form_input.texts("serial_id"),
            **_template_values([finding]),
        )


def _preview_fix(finding_id: int) -> list[_PreviewedChange]:
    """Accept the fix, note what that changes, and roll it back."""
    context = current_context()
    with context.writing(g.actor) as uow, uow.rolled_back():
        changes = accepting.accept(uow, context.settings, finding_id, _typed_choice()).changes
        serials = uow.serials(change.serial_id for change in changes)
        previews = []
        for change in changes:
            # There is none if the change concerns no serial, or if the fix has deleted it.
            serial = serials.get(change.serial_id) if change.serial_id else None
            changed_fields = differences(*change_log.states(g.actor, change))
            previews.append(
                _PreviewedChange(change, serial.heading if serial else "", changed_fields)
            )
        return previews


def _typed_choice() -> accepting.Choice:
    """Read what some fixes leave open: the titles to move years to, or the year a title ended."""
    ticked = [
        form_input.whole_number(text, "serial_id", MAX_ID) for text in form_input.texts("serial_id")
    ]
    return accepting.Choice(
        serial_ids=list(filter(None, ticked)), last_year=form_input.number("last_year")
    )


@form("/findings/<id:finding_id>", Needs.WRITER, shown_on=show_finding)
def settle_finding(finding_id: int) -> Done | None:
    """Accept or dismiss a finding. The "Preview" button sends no `step`, and only redraws the page."""
    step = form_input.text("step")
    if step not in _Decision.choices():
        return None
    decision = _Decision(step)
    raised = _settle(finding_id, decision, _typed_choice())
    return Done(url_for(".inbox"), _Tally(decision, settled=1, raised=raised).message())
