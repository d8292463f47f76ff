"""A server in a thread of the test's own process, where it starts at once."""

import socket
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from cstar import language
from cstar.editor.server import serve
from cstar.editor.workspace import Workspace
from tests.support.client import Connection

PATIENCE = 60  # seconds, after which a test that waits for a message fails


@pytest.fixture
def client():
    """A connection that is not yet initialized. `client.status` is the future exit status."""
    ours, theirs = socket.socketpair()
    ours.settimeout(PATIENCE)
    with ours, theirs, ThreadPoolExecutor() as pool:
        connection = Connection(ours.makefile("wb"), ours.makefile("rb"))
        connection.status = pool.submit(serve, theirs.makefile("rb"), theirs.makefile("wb"), None)
        connection.status.add_done_callback(lambda _: theirs.shutdown(socket.SHUT_WR))
        yield connection
        ours.shutdown(socket.SHUT_WR)
        connection.status.result(PATIENCE)
    language.use("en")  # the server may have chosen French for the whole process


class LongWork:
    """In its `with` block, the server is in the middle of a check that `start` has brought on."""

    def __init__(self):
        self.is_armed, self.has_started, self.may_end = False, Event(), Event()
        self.checks = 0  # how often a document has been asked for, since `start`

    def start(self, client, method, params, **more):
        self.is_armed = True
        client.tell(method, params, **more)
        assert self.has_started.wait(PATIENCE)
        self.client = client
        return self

    def __enter__(self):
        pass

    def __exit__(self, *_):
        # The server reads on only once it has taken in all that came before: so when more than
        # the socket holds has been written, the block's messages have arrived.
        try:
            self.client.requests.write(b"X-Padding: " + b"x" * 8_000_000 + b"\r\n")
            self.client.requests.flush()
        finally:
            self.may_end.set()


@pytest.fixture
def long_work(monkeypatch):
    work, check = LongWork(), Workspace.check

    def slow_check(workspace, document):
        if work.is_armed:
            work.checks += 1
            work.has_started.set()
            work.may_end.wait(PATIENCE)
        return check(workspace, document)

    monkeypatch.setattr(Workspace, "check", slow_check)
    return work
