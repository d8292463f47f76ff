"""The client's messages. They are read as they come, so the server can look at those that wait."""

import json
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum, auto
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

from lsprotocol import types

from cstar.limits import MAX_FILE_BYTES

_LENGTH = re.compile(rb"content-length: *(\d{1,9})\s*$", re.IGNORECASE)
# A wrong length must not take all the memory. A longer message is cut, and so is not JSON.
_MAX_MESSAGE_BYTES = 4 * MAX_FILE_BYTES


class NoMessage(Enum):
    """What the inbox gives in the place of a message."""

    QUIET = auto()  # nothing has come in time
    NOT_JSON = auto()
    END = auto()  # the client has closed the stream


class Inbox:
    """The messages that have not been handled yet, as JSON values, oldest first."""

    def __init__(self, stream: BinaryIO) -> None:
        self._arriving = SimpleQueue[Any]()  # filled by the thread that reads
        self._waiting = deque[Any]()  # moved here to be looked at, which a queue does not allow
        Thread(target=self._read, args=(stream,), daemon=True).start()

    def take(self, timeout: float | None) -> Any:
        """The next message, or a NoMessage."""
        if self._waiting:
            return self._waiting.popleft()
        try:
            return self._arriving.get(timeout=timeout)
        except Empty:
            return NoMessage.QUIET

    def is_empty(self) -> bool:
        """Whether all that has come has been taken."""
        return not self._waiting and self._arriving.empty()

    def has_cancel_for(self, request_id: object) -> bool:
        """Whether a waiting message cancels a request."""
        return any(params.get("id") == request_id for params in self._params(types.CANCEL_REQUEST))

    def has_change_for(self, uri: str) -> bool:
        """Whether a waiting message changes or closes a document."""
        for params in self._params(types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE):
            match params:
                case {"textDocument": {"uri": changed}} if changed == uri:
                    return True
        return False

    def _params(self, *methods: str) -> Iterator[dict[str, Any]]:
        """The parameters of each waiting message that has one of some methods."""
        while not self._arriving.empty():
            self._waiting.append(self._arriving.get())
        for message in self._waiting:
            match message:
                case {"method": method, "params": dict(params)} if method in methods:
                    yield params

    def _read(self, stream: BinaryIO) -> None:
        length = 0
        with suppress(OSError):
            while line := stream.readline():
                if found := _LENGTH.search(line):
                    length = min(int(found[1]), _MAX_MESSAGE_BYTES)
                elif length and not line.strip():
                    self._arriving.put(_decoded(stream.read(length)))
                    length = 0
        self._arriving.put(NoMessage.END)


def _decoded(body: bytes) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        return NoMessage.NOT_JSON
