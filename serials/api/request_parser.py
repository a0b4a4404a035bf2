"""Read a request's query and JSON body more strictly than webargs does by default.

`/availability?yaer=1951` must be an error. If the unknown name were ignored, the caller would get
the libraries that hold any year, and take them for those that hold 1951.
"""

from typing import Any

from flask import Request
from marshmallow import RAISE, Schema, fields
from webargs.flaskparser import FlaskParser

from serials.errors import InvalidError


class StrictParser(FlaskParser):
    """Refuses unknown names, and a parameter that is repeated though it takes one value."""

    DEFAULT_UNKNOWN_BY_LOCATION = {"json": RAISE, "query": RAISE}  # noqa: RUF012

    def load_querystring(self, req: Request, schema: Schema) -> Any:
        """Return the query's values. `?year=1950&year=1960` is refused, not read as 1950."""
        for name, field in schema.fields.items():
            parameter = field.data_key or name
            is_repeated = len(req.args.getlist(parameter)) > 1
            if is_repeated and not isinstance(field, fields.List):
                raise InvalidError("repeated-parameter", name=parameter)
        return super().load_querystring(req, schema)

    def _raw_load_json(self, req: Request) -> Any:
        """Read the body as JSON whatever its `Content-Type` says, and an empty body as `{}`."""
        if not req.get_data().strip():
            return {}
        try:
            return req.get_json(force=True)
        except RecursionError:  # thousands of nested brackets
            raise InvalidError("too-deep") from None
