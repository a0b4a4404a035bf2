"""List what a refused form contained, for the error page, so that nothing typed is lost.

Someone who edits a long record, and whose session expires meanwhile, cannot be given the form
back. They get its values under their labels instead, and can copy them.
"""

from typing import Final, NamedTuple

from flask import request

from serials.messages import has_text
from serials.web import form_input
from serials.web.wording import code_name, has_label, label, translate

# `code` may be the secret of the setup link. The others are ids, or the state of a form.
_NEVER_SHOWN: Final = ("version", "code", "target", "restore", "upload", "serial_id", "finding")


class TypedValue(NamedTuple):
    """One filled-in control of a form, in the words that the form showed."""

    label: str
    value: str


def typed_values() -> list[TypedValue]:
    """Return what a person filled in. Passwords, buttons and hidden state are left out."""
    if request.mimetype != "application/x-www-form-urlencoded":
        return []  # an upload may be huge, and is not read just to be quoted
    shown = []
    for name, value in form_input.values().items(multi=True):
        if not value or name in _NEVER_SHOWN or "password" in name:
            continue
        if typed_value := _as_shown(name, value):
            shown.append(typed_value)
    return shown


def _as_shown(name: str, value: str) -> TypedValue | None:
    """Return a control's label and value in words, or None for one with no label, such as a button."""
    if name == "relation":  # the menu of kinds of link, whose values are link codes such as `4`
        return TypedValue(label(name), code_name("code", value))
    if has_label(name):
        return TypedValue(label(name), code_name(name, value))
    # A cell in a list of rows is named like `other_titles-kind`.
    field, _, column = name.partition("-")
    if has_label(field) and has_text(f"column/{column}"):
        return TypedValue(
            f"{label(field)}: {translate(f'column/{column}')}", code_name(column, value)
        )
    return None
