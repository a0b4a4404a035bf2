"""Settings: from a TOML file, and from `SERIALS_*` variables, which win."""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import datetime
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Final
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from platformdirs import user_config_path, user_data_path

from serials.errors import UnavailableError
from serials.messages import LANGUAGES, Language, Message

PREFIX: Final = "SERIALS_"
_TRUTH: Final = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "0"), False
)


def _default_database() -> str:
    return f"sqlite:///{user_data_path('serials', appauthor=False) / 'serials.sqlite3'}"


def system_language() -> Language:
    locale = os.environ.get("LC_ALL") or os.environ.get("LANG", "")
    return "it" if locale.startswith("it") else "en"


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Every setting is described in `docs/settings.md`."""

    database_url: str = field(default_factory=_default_database, repr=False)
    lock_timeout: int = 15
    language: Language = field(default_factory=system_language)
    time_zone: str = "Europe/Rome"
    public_catalogue: bool = True
    catalogue_name: str = ""
    public_url: str = ""
    proxies: int = 0
    log_level: str = "info"
    max_upload_mb: int = 500

    scheduler: bool = True
    check_schedule: str = "0 3 * * *"
    check_lease_seconds: int = 120
    quiet_years: int = 3
    stopped_years: int = 5
    overlap_years: int = 2
    review_years: int = 0

    digest: bool = False
    mail_from: str = ""
    smtp_host: str = "localhost"
    smtp_port: int = 25
    smtp_security: str = "none"
    smtp_user: str = ""
    smtp_password: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        for name, choices in (
            ("language", LANGUAGES),
            ("log_level", ("debug", "info", "warning", "error")),
            ("smtp_security", ("none", "starttls", "tls")),
        ):
            if getattr(self, name) not in choices:
                raise bad_setting(
                    name,
                    getattr(self, name),
                    Message("expected/one-of", choices=", ".join(choices)),
                )
        for name in ("check_lease_seconds", "quiet_years", "stopped_years"):
            if not 1 <= getattr(self, name) <= 3600:
                raise bad_setting(
                    name, getattr(self, name), Message("expected/range", low=1, high=3600)
                )
        if self.public_url and not re.fullmatch(
            r"https?://[\w.:-]+(/[\w./~-]*)?", self.public_url, re.ASCII
        ):
            raise bad_setting("public_url", self.public_url, Message("expected/url"))
        if self.digest and "@" not in self.mail_from:
            raise bad_setting("mail_from", self.mail_from, Message("expected/address"))
        try:
            ZoneInfo(self.time_zone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise bad_setting("time_zone", self.time_zone, Message("expected/time-zone")) from None

    def now(self) -> datetime:
        """The clock of the service. Everything else takes the time as a parameter."""
        return datetime.now(ZoneInfo(self.time_zone))


def bad_setting(name: str, value: object, expected: Message) -> UnavailableError:
    return UnavailableError(
        "bad-setting", name=name, variable=PREFIX + name.upper(), value=value, expected=expected
    )


def load_settings(environment: Mapping[str, str] = os.environ) -> Settings:
    types = {setting.name: setting.type for setting in fields(Settings)}
    values = _read_file(environment.get(PREFIX + "CONFIG"))
    for name in values.keys() - types.keys():
        raise UnavailableError("unknown-setting", name=name, known=", ".join(types))
    for variable, value in environment.items():
        name = variable.removeprefix(PREFIX).lower()
        if not variable.startswith(PREFIX) or not value:
            continue
        if name in types:
            values[name] = value
        elif close := get_close_matches(name, types, 1, cutoff=0.8):
            raise UnavailableError(
                "unknown-setting", name=variable, known=PREFIX + close[0].upper()
            )
    return Settings(**{name: _convert(name, value, types[name]) for name, value in values.items()})


def _read_file(named: str | None) -> dict[str, Any]:
    path = Path(named) if named else user_config_path("serials", appauthor=False) / "serials.toml"
    if not named and not path.exists():
        return {}
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise UnavailableError("unreadable-settings", path=path, cause=error) from None


def _convert(name: str, value: object, kind: object) -> Any:
    text = str(value).strip()
    if kind is bool:
        if text.lower() not in _TRUTH:
            raise bad_setting(name, value, Message("expected/one-of", choices="true, false"))
        return _TRUTH[text.lower()]
    if kind is int:
        if not (text.isascii() and text.isdigit() and len(text) < 10):
            raise bad_setting(name, value, Message("expected/number"))
        return int(text)
    return text
