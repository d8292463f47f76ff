"""A bare client of the language server protocol: it can send any bytes, and costs little time."""

import json
import subprocess

from tests.support import environment


class Client:
    def __init__(self, command, **initialize):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen(command, env=environment(), **pipes)
        self.ask("initialize", {"processId": None, "capabilities": {}, **initialize})
        self.tell("initialized", {})

    def send(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def tell(self, method, params, **more):
        self.send(
            json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        )

    def messages(self):
        while line := self.process.stdout.readline():
            if line.startswith(b"Content-Length"):
                length = int(line.split(b":")[1])
            elif not line.strip():
                yield json.loads(self.process.stdout.read(length))

    def ask(self, method, params):
        self.tell(method, params, id=1)
        return next(message for message in self.messages() if message.get("id") == 1)

    def open(self, uri, text):
        item = {"uri": uri, "languageId": "c", "version": 1, "text": text}
        self.tell("textDocument/didOpen", {"textDocument": item})

    def change(self, uri, version, place, text):
        start, end = ({"line": place[i], "character": place[i + 1]} for i in (0, 2))
        change = {"range": {"start": start, "end": end}, "text": text}
        params = {"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]}
        # clangd would else wait for more edits.
        self.tell("textDocument/didChange", {**params, "wantDiagnostics": True})

    def published(self, version):
        found = (message.get("params") or {} for message in self.messages())
        return next(p["diagnostics"] for p in found if p.get("version") == version)

    def close(self):
        self.ask("shutdown", None)
        self.tell("exit", None)
        self.process.communicate(timeout=30)
        return self.process.returncode
