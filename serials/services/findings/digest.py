"""Mail each library its new findings.

A finding counts as sent only once the server has taken it.
"""

import smtplib
import ssl
from collections.abc import Iterator, Sequence
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from typing import Final, NamedTuple

from sqlalchemy import exists, select, update

from serials.messages import say
from serials.services import findings
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.settings import Settings
from serials.storage.catalogue import Library
from serials.storage.findings import Finding

MOST_LISTED: Final = 100
_TIMEOUT: Final = 20


class Sent(NamedTuple):
    library: str
    error: str | None = None


def send(context: AppContext, actor: Actor) -> Iterator[Sent]:
    settings = context.settings
    if not settings.digest:
        return
    unsent = (Finding.state == "open") & Finding.mailed.is_(False)
    with context.reading(actor) as uow:
        waiting = select(Library).where(
            Library.email.is_not(None), exists().where(Finding.library_id == Library.id, unsent)
        )
        libraries = uow.session.scalars(waiting.order_by(Library.key)).all()
    for library in libraries:
        own = unsent & (Finding.library_id == library.id)
        with context.reading(actor, snapshot=True) as uow:
            ids = uow.session.scalars(select(Finding.id).where(own).order_by(Finding.id)).all()
            listed = uow.session.scalars(
                select(Finding).where(own).order_by(Finding.id).limit(MOST_LISTED)
            ).all()
            if not ids:
                continue
            message = _compose(settings, library, listed, len(ids))
        try:
            _deliver(settings, message)
        except OSError as error:
            yield Sent(library.code, f"{type(error).__name__}: {error}")
            if not isinstance(error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError):
                return  # the server itself is out of reach, and would be for every library
            continue
        with context.writing(actor) as uow:
            uow.session.execute(
                update(Finding).where(own, Finding.id <= ids[-1]).values(mailed=True)
            )
        yield Sent(library.code)


def _compose(
    settings: Settings, library: Library, listed: Sequence[Finding], count: int
) -> EmailMessage:
    language = settings.language
    paragraphs = [
        f"{finding.serial.heading}: {say(f'rule/{finding.rule}', language)}\n"
        + " ".join(findings.evidence(finding, language))
        for finding in listed
    ]
    if count > len(listed):
        paragraphs.append(say("digest/more", language, count=count - len(listed)))
    if settings.public_url:
        paragraphs.append(f"{settings.public_url.rstrip('/')}/findings")
    message = EmailMessage()
    message["Subject"] = say("digest/subject", language, library=library.name, count=count)
    message["From"], message["To"] = settings.mail_from, library.email
    message["Date"], message["Message-ID"] = (
        formatdate(),
        make_msgid(domain=settings.mail_from.rpartition("@")[2].strip("> ")),
    )
    message.set_content("\n\n".join(paragraphs))
    return message


def _deliver(settings: Settings, message: EmailMessage) -> None:
    address = settings.smtp_host, settings.smtp_port
    if settings.smtp_security == "tls":
        server: smtplib.SMTP = smtplib.SMTP_SSL(
            *address, timeout=_TIMEOUT, context=ssl.create_default_context()
        )
    else:
        server = smtplib.SMTP(*address, timeout=_TIMEOUT)
    with server:
        if settings.smtp_security == "starttls":
            server.starttls(context=ssl.create_default_context())
        if settings.smtp_user:
            server.login(settings.smtp_user, settings.smtp_password)
        server.send_message(message)
