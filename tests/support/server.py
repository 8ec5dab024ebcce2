"""A web server on loopback, whose answers a test decides."""

import hashlib
import mimetypes
import ssl
import threading
from collections.abc import Callable
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any


class Server(ThreadingHTTPServer):
    request_queue_size = 64
    site: "Site"


class Handler(BaseHTTPRequestHandler):
    server: Server

    def log_message(self, format: str, *arguments: Any) -> None:
        pass

    def answer(self, body: bytes | str = b"", status: int = 200, **headers: Any) -> None:
        body = body.encode() if isinstance(body, str) else body
        usual = {"Content_Type": mimetypes.guess_type(self.path)[0] or "text/html", "Content_Length": len(body)}
        self.send_response(status)
        for name, value in {**usual, **headers}.items():
            if value is not None:
                self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self) -> None:
        self.server.site.posts.append((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.do_GET()

    def do_HEAD(self) -> None:
        self.do_GET()

    def do_GET(self) -> None:
        site = self.server.site
        site.requests.append((self.path, self.headers))
        file = site.files.get(self.path)
        try:
            if callable(file):
                file(self)
            elif file is None:
                self.answer("no such file", 404)
            else:
                tag = f'"{hashlib.sha1(repr(file).encode()).hexdigest()}"'
                is_known = self.headers["If-None-Match"] == tag
                self.answer(b"" if is_known else file, 304 if is_known else 200, ETag=tag)
        except OSError:
            pass


def answer(*arguments: Any, **headers: Any) -> Callable[[Handler], None]:
    return lambda handler: handler.answer(*arguments, **headers)


class Site:
    """`files` maps a path to its content, or to a function that answers."""

    def __init__(self, certificate: Path | None = None) -> None:
        self.files: dict[str, Any] = {}
        self.requests: list[tuple[str, Message]] = []
        self.posts: list[tuple[str, Message, bytes]] = []
        self.port, self.certificate, self.released = 0, certificate, threading.Event()
        self.start()
        self.url = f"{'https' if certificate else 'http'}://127.0.0.1:{self.port}"

    def start(self) -> None:
        self.server = Server(("127.0.0.1", self.port), Handler)
        self.server.site, self.port = self, self.server.server_port
        if self.certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(self.certificate)
            self.server.socket = context.wrap_socket(self.server.socket, server_side=True)
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self) -> None:
        self.server.shutdown()
        self.server.server_close()

    def held(self, *arguments: Any) -> Callable[[Handler], None]:
        """An answer that comes only once `released` is set."""
        return lambda handler: handler.answer(*arguments) if self.released.wait(60) else None

    def paths(self) -> list[str]:
        return [path for path, _ in self.requests]
