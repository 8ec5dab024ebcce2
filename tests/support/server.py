"""A web server on loopback, whose answers a test decides."""

import hashlib
import mimetypes
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def answer(self, body=b"", status=200, **headers):
        body = body.encode() if isinstance(body, str) else body
        usual = {"Content_Type": mimetypes.guess_type(self.path)[0] or "text/html", "Content_Length": len(body)}
        self.send_response(status)
        for name, value in {**usual, **headers}.items():
            if value is not None:
                self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self):
        self.server.site.posts.append((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.do_GET()

    def do_HEAD(self):
        self.do_GET()

    def do_GET(self):
        site = self.server.site
        site.requests.append((self.path, self.headers))
        file = site.files.get(self.path)
        try:
            if callable(file):
                return file(self)
            if file is None:
                return self.answer("no such file", 404)
            tag = f'"{hashlib.sha1(repr(file).encode()).hexdigest()}"'
            self.answer(*((b"", 304) if self.headers["If-None-Match"] == tag else (file,)), ETag=tag)
        except OSError:
            pass


def answer(*arguments, **headers):
    return lambda handler: handler.answer(*arguments, **headers)


class Site:
    """`files` maps a path to its content, or to a function that answers."""

    def __init__(self, certificate=None):
        self.files, self.requests, self.port, self.certificate = {}, [], 0, certificate
        self.posts, self.released = [], threading.Event()
        self.start()
        self.url = f"{'https' if certificate else 'http'}://127.0.0.1:{self.port}"

    def start(self):
        ThreadingHTTPServer.request_queue_size = 64
        self.server = ThreadingHTTPServer(("127.0.0.1", self.port), Handler)
        self.server.site, self.port = self, self.server.server_port
        if self.certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(self.certificate)
            self.server.socket = context.wrap_socket(self.server.socket, server_side=True)
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self):
        self.server.shutdown()
        self.server.server_close()

    def held(self, *arguments):
        """An answer that comes only once `released` is set."""
        return lambda handler: self.released.wait(60) and handler.answer(*arguments)

    def paths(self):
        return [path for path, _ in self.requests]
