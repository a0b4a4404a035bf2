"""The staff pages. They turn forms into service calls, and have no rules of their own."""

from serials.web.registration import register

__all__ = ["register"]
