"""The REST interface, under `/api/v1`. It turns HTTP into service calls, and has no rules of its own.

Each resource has one module with its schemas and its routes, and `libraries` is the simplest.
`routing` explains how a route is declared. `docs/api.md` is a tour for callers.
"""

from serials.api.registration import register

__all__ = ["register"]
