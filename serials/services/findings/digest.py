"""Mail each library a digest of its new findings, after the catalogue has been checked.

A finding is a problem that waits for a person's decision, such as an overdue issue. It counts as
mailed only once the mail server has taken the message, so what fails tonight goes out after the
next check. No transaction is open while the server is being talked to.
"""

import smtplib
import ssl
from collections.abc import Iterator, Sequence
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from typing import Final, NamedTuple

from sqlalchemy import exists, select, update

from serials.messages import say
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import inbox
from serials.settings import Settings
from serials.storage.catalogue import Library
from serials.storage.findings import Finding, FindingState

MOST_LISTED: Final = 100
"""How many findings a message spells out. The rest are only counted."""
_TIMEOUT_SECONDS: Final = 20
_IS_UNMAILED: Final = (Finding.state == FindingState.OPEN) & Finding.mailed.is_(False)


class Delivery(NamedTuple):
    """How the mail to one library went."""

    library_code: str
    error: str | None = None


class _Digest(NamedTuple):
    """A message that is ready to be sent."""

    message: EmailMessage
    last_finding_id: int
    """The newest finding that it covers. One raised while it is being sent waits for the next."""


def send_all(context: AppContext, actor: Actor) -> Iterator[Delivery]:
    """Mail every library that has an address and new findings, yielding after each attempt."""
    if not context.settings.digest:
        return
    with context.reading(actor) as uow:
        libraries = _libraries_to_mail(uow)
    for library in libraries:
        with context.reading(actor, snapshot=True) as uow:
            digest = _prepare(uow, context.settings, library)
        if digest is None:
            continue
        try:
            _deliver(context.settings, digest.message)
        except OSError as error:
            yield Delivery(library.code, f"{type(error).__name__}: {error}")
            if isinstance(error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError):
                continue  # only this message was refused
            return  # the server itself is out of reach, and would be for every library
        with context.writing(actor) as uow:
            _mark_as_mailed(uow, library, digest.last_finding_id)
        yield Delivery(library.code)


def _libraries_to_mail(uow: UnitOfWork) -> Sequence[Library]:
    has_news = exists().where(Finding.library_id == Library.id, _IS_UNMAILED)
    query = select(Library).where(Library.email.is_not(None), has_news)
    return uow.session.scalars(query.order_by(Library.key)).all()


def _prepare(uow: UnitOfWork, settings: Settings, library: Library) -> _Digest | None:
    """Return a library's digest, or None if its findings have been settled in the meantime."""
    is_news = _IS_UNMAILED & (Finding.library_id == library.id)
    finding_ids = uow.session.scalars(select(Finding.id).where(is_news)).all()
    if not finding_ids:
        return None
    oldest = select(Finding).where(is_news).order_by(Finding.id).limit(MOST_LISTED)
    message = _compose(settings, library, uow.session.scalars(oldest).all(), len(finding_ids))
    return _Digest(message, max(finding_ids))


def _mark_as_mailed(uow: UnitOfWork, library: Library, last_finding_id: int) -> None:
    uow.session.execute(
        update(Finding)
        .where(_IS_UNMAILED, Finding.library_id == library.id, Finding.id <= last_finding_id)
        .values(mailed=True)
    )


def _compose(
    settings: Settings, library: Library, listed: Sequence[Finding], total: int
) -> EmailMessage:
    language = settings.language
    paragraphs = []
    for finding in listed:
        rule = say(f"rule/{finding.rule}", language)
        evidence = " ".join(inbox.evidence(finding, language))
        paragraphs.append(f"{finding.serial.heading}: {rule}\n{evidence}")
    if total > len(listed):
        paragraphs.append(say("digest/more", language, count=total - len(listed)))
    if settings.public_url:
        paragraphs.append(f"{settings.public_url.rstrip('/')}/findings")

    # The sender may be written as `Serials <serials@example.org>`.
    _, _, sender_domain = settings.mail_from.rpartition("@")
    message = EmailMessage()
    message["Subject"] = say("digest/subject", language, library=library.name, count=total)
    message["From"] = settings.mail_from
    message["To"] = library.email
    message["Date"] = formatdate()
    message["Message-ID"] = make_msgid(domain=sender_domain.strip("> "))
    message.set_content("\n\n".join(paragraphs))
    return message


def _deliver(settings: Settings, message: EmailMessage) -> None:
    with _connect(settings) as server:
        if settings.smtp_security == "starttls":
            server.starttls(context=ssl.create_default_context())
        if settings.smtp_user:
            server.login(settings.smtp_user, settings.smtp_password)
        server.send_message(message)


def _connect(settings: Settings) -> smtplib.SMTP:
    if settings.smtp_security == "tls":
        return smtplib.SMTP_SSL(
            settings.smtp_host,
            settings.smtp_port,
            timeout=_TIMEOUT_SECONDS,
            context=ssl.create_default_context(),
        )
    return smtplib.SMTP(settings.smtp_host, settings.smtp_port, timeout=_TIMEOUT_SECONDS)
