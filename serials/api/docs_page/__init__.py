"""The page that documents the API. Its addresses are relative, and it needs no other host."""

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
    return send_from_directory(Path(__file__).parent, name)
