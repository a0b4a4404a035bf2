"""The service's settings, read from a TOML file and overridden by `SERIALS_*` variables.

`time_zone = "UTC"` in the file and `SERIALS_TIME_ZONE=UTC` in the environment mean the same. A bad
value or a misspelt name raises at start-up, and is never ignored. To add a setting, add a field to
`Settings` and a row to `docs/settings.md`.
"""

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
from serials.messages import LANGUAGES, Language, Message, language_of_locale

_VARIABLE_PREFIX: Final = "SERIALS_"
_TRUE_WORDS: Final = ("true", "yes", "on", "1")
_FALSE_WORDS: Final = ("false", "no", "off", "0")
_MAX_DIGITS: Final = 9
_PUBLIC_URL: Final = re.compile(r"https?://[\w.:-]+(/[\w./~-]*)?", re.ASCII)


def _default_database_url() -> str:
    return f"sqlite:///{user_data_path('serials', appauthor=False) / 'serials.sqlite3'}"


def system_language() -> Language:
    """Return the language of the locale, or English if there are no texts in that language."""
    locale = os.environ.get("LC_ALL") or os.environ.get("LANG", "")
    return language_of_locale(locale)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Every setting, with its default. A bad value raises `UnavailableError`."""

    # The service. `docs/settings.md` describes these for operators.
    database_url: str = field(default_factory=_default_database_url, repr=False)
    lock_timeout: int = 15
    """The seconds for which a write waits for another before it fails."""
    language: Language = field(default_factory=system_language)
    time_zone: str = "Europe/Rome"
    public_catalogue: bool = True
    """Whether the catalogue can be read without signing in."""
    catalogue_name: str = ""
    public_url: str = ""
    """The address at which users reach the service, for links. It may end with a path."""
    proxies: int = 0
    """How many proxies stand in front. With 0, `X-Forwarded-*` headers are ignored."""
    log_level: str = "info"
    max_upload_mb: int = 500

    # The checks, which look through the catalogue for likely mistakes. See `docs/checks.md`.
    scheduler: bool = True
    """Whether the service runs the checks itself."""
    check_schedule: str = "0 3 * * *"
    """When it runs them, as a cron expression."""
    check_lease_seconds: int = 120
    """A run of the checks that gives no sign of life for this long is taken to have died."""
    quiet_years: int = 3
    """Suspect that a title has ceased if no library has received an issue of it for this long."""
    stopped_years: int = 5
    """Suspect that a title has ceased if every library's set of it stopped more than this long ago."""
    overlap_years: int = 2
    """For how many years a renamed serial's old and new titles may both seem to be published."""
    review_years: int = 0
    """After how long a person should confirm that a title is still published. With 0, never."""

    # The digests: e-mails that tell each library what the checks have found.
    digest: bool = False
    mail_from: str = ""
    smtp_host: str = "localhost"
    smtp_port: int = 25
    smtp_security: str = "none"
    smtp_user: str = ""
    smtp_password: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        _require_one_of("language", self.language, LANGUAGES)
        _require_one_of("log_level", self.log_level, ("debug", "info", "warning", "error"))
        _require_one_of("smtp_security", self.smtp_security, ("none", "starttls", "tls"))
        _require_in_range("check_lease_seconds", self.check_lease_seconds)
        _require_in_range("quiet_years", self.quiet_years)
        _require_in_range("stopped_years", self.stopped_years)
        if self.public_url and not _PUBLIC_URL.fullmatch(self.public_url):
            raise bad_setting("public_url", self.public_url, Message("expected/url"))
        if self.digest and "@" not in self.mail_from:
            raise bad_setting("mail_from", self.mail_from, Message("expected/address"))
        try:
            ZoneInfo(self.time_zone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise bad_setting("time_zone", self.time_zone, Message("expected/time-zone")) from None

    @property
    def max_upload_bytes(self) -> int:
        """`max_upload_mb`, in bytes."""
        return self.max_upload_mb * 1024 * 1024

    def now(self) -> datetime:
        """Read the clock. Other code takes the time from here, so that tests can override it."""
        return datetime.now(ZoneInfo(self.time_zone))


def bad_setting(name: str, value: object, expected: Message) -> UnavailableError:
    """Return the error for a setting's value, which names both the setting and its variable."""
    return UnavailableError(
        "bad-setting", name=name, variable=_variable_for(name), value=value, expected=expected
    )


def _variable_for(name: str) -> str:
    return _VARIABLE_PREFIX + name.upper()


def _require_one_of(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise bad_setting(name, value, Message("expected/one-of", choices=", ".join(choices)))


def _require_in_range(name: str, value: int, low: int = 1, high: int = 3600) -> None:
    if not low <= value <= high:
        raise bad_setting(name, value, Message("expected/range", low=low, high=high))


_TYPE_BY_NAME: Final = {setting.name: setting.type for setting in fields(Settings)}


def load_settings(environment: Mapping[str, str] = os.environ) -> Settings:
    """Read the settings file, and override its values with those of the environment."""
    raw_values = _read_file(environment.get("SERIALS_CONFIG")) | _read_variables(environment)
    return Settings(**{name: _convert(name, value) for name, value in raw_values.items()})


def _read_file(named_path: str | None) -> dict[str, Any]:
    """Read the file that was named, which must exist, or else the user's own if there is one."""
    if named_path:
        path = Path(named_path)
    else:
        path = user_config_path("serials", appauthor=False) / "serials.toml"
        if not path.exists():
            return {}
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise UnavailableError("unreadable-settings", path=path, cause=error) from None
    for name in values:
        if name not in _TYPE_BY_NAME:
            raise UnavailableError("unknown-setting", name=name, known=", ".join(_TYPE_BY_NAME))
    return values


def _read_variables(environment: Mapping[str, str]) -> dict[str, str]:
    """Return the settings that the environment gives. An empty variable counts as unset.

    `SERIALS_DATABSE_URL` is refused as a misspelling. A variable that resembles no setting, such as
    `SERIALS_TEST_DATA`, is there for some other purpose, and is ignored.
    """
    values = {}
    for variable, value in environment.items():
        if not variable.startswith(_VARIABLE_PREFIX) or not value:
            continue
        name = variable.removeprefix(_VARIABLE_PREFIX).lower()
        if name in _TYPE_BY_NAME:
            values[name] = value
        elif similar := get_close_matches(name, _TYPE_BY_NAME, n=1, cutoff=0.8):
            raise UnavailableError(
                "unknown-setting", name=variable, known=_variable_for(similar[0])
            )
    return values


def _convert(name: str, value: object) -> Any:
    """Turn a value into its setting's type. It goes by way of text, so `15` and `"15"` are alike."""
    text = str(value).strip()
    if _TYPE_BY_NAME[name] is bool:
        if text.lower() not in _TRUE_WORDS + _FALSE_WORDS:
            raise bad_setting(name, value, Message("expected/one-of", choices="true, false"))
        return text.lower() in _TRUE_WORDS
    if _TYPE_BY_NAME[name] is int:
        if not (text.isascii() and text.isdigit() and len(text) <= _MAX_DIGITS):
            raise bad_setting(name, value, Message("expected/number"))
        return int(text)
    return text
