"""The page at `/api/v1/docs/`, where a person can read about the API and try it."""

from serials.api.docs_page.routes import blueprint

__all__ = ["blueprint"]
