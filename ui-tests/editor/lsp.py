"""Just enough of the Language Server Protocol to edit one file in rust-analyzer."""

from __future__ import annotations

import json
import subprocess
from pathlib import Path
from typing import Any

Json = Any

# The server's answers to a request that an edit has overtaken.
TRY_AGAIN = (-32801, -32802)


class Editor:
    """A running server, with FILE open. The file is ASCII, so an offset counts characters."""

    def __init__(self, file: Path) -> None:
        self.uri = file.resolve().as_uri()
        self.text = file.read_text()
        self.count = 0
        command = ["rust-analyzer", "--log-file", "rust-analyzer.log"]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        options = {"procMacro": {"enable": True}, "checkOnSave": False, "cachePriming": {"enable": False}}
        capabilities = {
            "experimental": {"serverStatusNotification": True},
            "workspace": {"workspaceEdit": {"documentChanges": True}},
            "textDocument": {"hover": {"contentFormat": ["markdown"]}},
        }
        start = {"rootUri": Path.cwd().as_uri(), "capabilities": capabilities, "initializationOptions": options}
        self.request("initialize", start)
        self.send({"method": "initialized", "params": {}})
        document = {"uri": self.uri, "languageId": "rust", "version": 0, "text": self.text}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": document}})
        while not self.receive().get("params", {}).get("quiescent"):
            pass

    def close(self) -> None:
        self.request("shutdown", None)
        self.send({"method": "exit"})
        self.server.communicate()

    def send(self, message: dict[str, Json]) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Json:
        assert self.server.stdout
        length = 0
        while header := self.server.stdout.readline().strip():
            if header.startswith(b"Content-Length:"):
                length = int(header.split(b":")[1])
        if length == 0:
            raise RuntimeError("rust-analyzer has stopped")
        return json.loads(self.server.stdout.read(length))

    def request(self, method: str, params: Json) -> Json:
        self.count += 1
        self.send({"id": self.count, "method": method, "params": params})
        while (answer := self.receive()).get("id") != self.count or "method" in answer:
            pass
        if "error" not in answer:
            return answer.get("result")
        if answer["error"]["code"] in TRY_AGAIN:
            return self.request(method, params)
        raise RuntimeError(f"{method}: {answer['error']['message']}")

    def ask(self, method: str, marked: str, **more: Json) -> Json:
        """Makes MARKED the file's text, and asks about the place of its `$`."""
        before, after = marked.split("$")
        if before + after != self.text:
            self.text = before + after
            self.count += 1
            document = {"uri": self.uri, "version": self.count}
            change = {"textDocument": document, "contentChanges": [{"text": self.text}]}
            self.send({"method": "textDocument/didChange", "params": change})
        position = {"line": before.count("\n"), "character": len(before.rsplit("\n", 1)[-1])}
        place = {"textDocument": {"uri": self.uri}, "position": position}
        return self.request(f"textDocument/{method}", {**place, **more})

    def offset(self, position: Json) -> int:
        lines = self.text.splitlines(keepends=True)
        return sum(map(len, lines[: position["line"]])) + int(position["character"])

    def edited(self, edit: Json) -> str:
        """The text after a workspace edit."""
        text = self.text
        (document,) = edit["documentChanges"]
        changes = document["edits"]
        for change in sorted(changes, key=lambda it: self.offset(it["range"]["start"]), reverse=True):
            start, end = (self.offset(change["range"][side]) for side in ("start", "end"))
            text = text[:start] + change["newText"] + text[end:]
        return text
