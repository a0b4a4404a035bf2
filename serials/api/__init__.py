"""The REST interface. It turns HTTP into service calls, and has no rules of its own."""

from serials.api.registration import register

__all__ = ["register"]
