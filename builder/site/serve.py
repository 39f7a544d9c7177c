"""Serves a database folder on loopback: its files to clients, and its search page to browsers."""

import errno
import socket
from pathlib import Path

from werkzeug import Request, Response
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound
from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server
from werkzeug.utils import send_file

from builder.database.provenance import DATABASE_FILE, PROVENANCE
from builder.emblcd.layout import FILES
from builder.site.live_page import LivePage
from builder.site.page_files import INDEX, is_page_file
from validator.core.errors import InputError
from validator.core.quoting import quote_path

HOST = "127.0.0.1"
_CORS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Headers": "Range",
    "Access-Control-Allow-Private-Network": "true",
    "Access-Control-Expose-Headers": "Accept-Ranges, Content-Length, Content-Range",
}
# Not left to the mimetypes module, which on Windows may call a script plain text.
_PAGE_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".json": "application/json",
    ".gz": "application/octet-stream",
    ".blocks": "application/octet-stream",
}


def _is_served(name: str) -> bool:
    """Tells whether a name is that of a database's file.

    Any web page may read from this server, so it hands out no others.
    """
    return bool(DATABASE_FILE.fullmatch(name)) or name == PROVENANCE or name in FILES


class _Handler(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Logs nothing, since one query makes dozens of requests."""


def _respond(folder: Path, page: LivePage, request: Request) -> Response:
    name = request.path.lstrip("/")
    if request.method == "OPTIONS":
        return Response(status=204)
    if request.method not in ("GET", "HEAD"):
        raise MethodNotAllowed(["GET", "HEAD", "OPTIONS"])
    if not name:
        is_browser = "text/html" in request.accept_mimetypes.values()
        response = _page_file(page, INDEX) if is_browser and page.exists() else _file_list(folder)
        response.vary.add("Accept")
        return response
    if is_page_file(name) and page.exists():
        return _page_file(page, name)
    if not _is_served(name) or not (folder / name).is_file():
        raise NotFound
    # Left to guess, werkzeug calls a .gz file gzip-encoded, and clients would unpack it twice.
    return send_file(folder / name, request.environ, "application/octet-stream")


def _file_list(folder: Path) -> Response:
    names = sorted(path.name for path in folder.iterdir() if _is_served(path.name))
    return Response("".join(f"{name}\n" for name in names), mimetype="text/plain")


def _page_file(page: LivePage, name: str) -> Response:
    try:
        files = page.files()
    except InputError as error:
        return Response(f"{error.message}\n{error.hint}\n", 500, mimetype="text/plain")
    if name not in files:
        raise NotFound
    mimetype = _PAGE_TYPES[Path(name).suffix]
    return Response(files[name], mimetype=mimetype, headers={"Cache-Control": "no-cache"})


def make_preview(folder: Path, port: int) -> BaseWSGIServer:
    """Returns a server for the folder, bound to the port but not yet running."""
    if not any(_is_served(path.name) for path in folder.iterdir()):
        raise InputError(
            f"{quote_path(folder)} holds no database.",
            "Give the folder that feedstock build wrote.",
        )
    folder = folder.absolute()
    page = LivePage(folder)

    @Request.application
    def application(request: Request) -> Response:
        try:
            response = _respond(folder, page, request)
        except HTTPException as refusal:
            response = refusal.get_response()
        response.headers.update(_CORS)
        return response

    # werkzeug would end the process with its own advice if it could not bind the port itself.
    try:
        with socket.create_server((HOST, port)) as listener:
            return make_server(
                HOST, port, application, True, request_handler=_Handler, fd=listener.fileno()
            )
    except OSError as error:
        reason = (
            "another program is using it" if error.errno == errno.EADDRINUSE else error.strerror
        )
        raise InputError(
            f"Port {port} cannot be used: {reason}.", "Give another --port, or 0 for any."
        ) from None
