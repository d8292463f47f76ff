"""A bare client of the language server protocol: it can send any bytes, and costs little time."""

import json
import subprocess

from tests.support import environment


def framed(body):
    return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)


def encoded(method, params, **more):
    return json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()


class Connection:
    """The client's end of two streams."""

    def __init__(self, requests, replies):
        self.requests, self.replies = requests, replies

    def initialize(self, **params):
        answer = self.ask("initialize", {"processId": None, "capabilities": {}, **params})
        self.offered = answer["result"]["capabilities"]
        self.tell("initialized", {})

    def send(self, *bodies):
        self.requests.write(b"".join(map(framed, bodies)))
        self.requests.flush()

    def tell(self, method, params, **more):
        self.send(encoded(method, params, **more))

    def messages(self):
        while line := self.replies.readline():
            if line.startswith(b"Content-Length"):
                length = int(line.split(b":")[1])
            elif not line.strip():
                yield json.loads(self.replies.read(length))

    def exchange(self, method, params):
        """Send a request. Gives all that the server sends, up to and with the response."""
        self.tell(method, params, id=1)
        received = []
        for message in self.messages():
            received.append(message)
            if message.get("id") == 1:
                break
        return received

    def ask(self, method, params):
        return self.exchange(method, params)[-1]

    def next_call(self, method):
        """The parameters of the server's next request or notification with a method."""
        return next(one["params"] for one in self.messages() if one.get("method") == method)

    def open(self, uri, text):
        item = {"uri": uri, "languageId": "c", "version": 1, "text": text}
        self.tell("textDocument/didOpen", {"textDocument": item})

    def change(self, uri, version, place, text):
        start, end = ({"line": place[i], "character": place[i + 1]} for i in (0, 2))
        change = {"range": {"start": start, "end": end}, "text": text}
        params = {"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]}
        # clangd would else wait for more edits.
        self.tell("textDocument/didChange", {**params, "wantDiagnostics": True})

    def close_document(self, uri):
        self.tell("textDocument/didClose", {"textDocument": {"uri": uri}})

    def published(self, version):
        found = (message.get("params") or {} for message in self.messages())
        return next(p["diagnostics"] for p in found if p.get("version") == version)

    def codes(self, uri):
        """The codes of the next diagnostics of a document."""
        found = (message.get("params") or {} for message in self.messages())
        diagnostics = next(p["diagnostics"] for p in found if p.get("uri") == uri)
        return [diagnostic["code"] for diagnostic in diagnostics]


class Client(Connection):
    """A connection to a server that it starts, in a process of its own."""

    def __init__(self, command, **initialize):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen(command, env=environment(), **pipes)
        super().__init__(self.process.stdin, self.process.stdout)
        self.initialize(**initialize)

    def close(self):
        self.ask("shutdown", None)
        self.tell("exit", None)
        self.process.communicate(timeout=30)
        return self.process.returncode
