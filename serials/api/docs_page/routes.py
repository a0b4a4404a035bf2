"""Serve Swagger UI, which shows the OpenAPI document as a page.

Its scripts come from the installed `flask_swagger_ui` package and all its addresses are relative,
so the page works without the internet and under any proxy's prefix.
"""

from importlib.resources import files
from pathlib import Path

from flask import Blueprint, Response, send_from_directory

blueprint = Blueprint(
    "docs",
    __name__,
    static_folder=str(files("flask_swagger_ui") / "dist"),
    static_url_path="/swagger",
)


@blueprint.get("/", defaults={"name": "index.html"})
@blueprint.get("/start.js", defaults={"name": "start.js"})
def page(name: str) -> Response:
    """Send one of the two files beside this module: the page, or the script that starts it."""
    return send_from_directory(Path(__file__).parent, name)
