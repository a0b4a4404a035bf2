"""The pages that people use in a browser.

They turn forms into calls to the services, and have no rules of their own. Start with `routing`,
which shows how a page and its form are declared. `form_input` reads what was sent, and
`rendering` makes the answer. `registration` lists the modules that declare pages.
"""

from serials.web.registration import register

__all__ = ["register"]
