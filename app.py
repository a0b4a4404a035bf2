"""The WSGI entry point: `gunicorn -c config/gunicorn.py app:app`."""

from serials.application import create_app
from serials.errors import SerialsError

try:
    app = create_app(scheduled=True)
except SerialsError as error:
    # A bad setting or an unreachable database is told in one line, not in a traceback.
    raise SystemExit(f"serials: {error}") from None
