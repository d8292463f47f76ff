"""The recognizer in Python, laid out as ruff formats it."""

from collections.abc import Iterator

from cstar.grammar.generating.recognizer import Call, Match
from cstar.grammar.generating.writer import COLUMNS, INDENT, Writer, comment, introduction
from cstar.language import tr

_HEAD = '''\
"""%(introduction)s
"""

import sys

END = ""


class Parser:
    def __init__(self, terminals):
        self.terminals = [*terminals, END]
        self.position = 0
        self.expected = []

    def at(self, *terminals):
        """%(on_at)s"""
        self.expected += terminals
        return self.terminals[self.position] in terminals

    def match(self, terminal):
        """%(on_match)s"""
        if not self.at(terminal):
            self.fail()
        self.position += 1
        self.expected = []

    def fail(self):
        found = describe(self.terminals[self.position])
        expected = " or ".join(map(describe, dict.fromkeys(self.expected)))
        place = f"terminal {self.position + 1}"
        raise SyntaxError(f"{place}: expected {expected}, but found {found}")'''

_TAIL = """

def describe(terminal):
    return "the end" if terminal == END else repr(terminal)


def main():
    sys.setrecursionlimit(1_000_000)
    words = sys.stdin.buffer.read().split()
    parser = Parser(word.decode("utf-8", "replace") for word in words)
    try:
        parser.{start}()
        parser.match(END)
    except SyntaxError as error:
        sys.exit(f"error: {{error}}")


if __name__ == "__main__":
    main()
"""


def _literal(terminal: str) -> str:
    """A terminal as a Python string. The empty one is the end of the input."""
    if not terminal:
        return "END"
    quote = "'" if terminal.count('"') > terminal.count("'") else '"'
    return quote + "".join(_escaped(character, quote) for character in terminal) + quote


def _escaped(character: str, quote: str) -> str:
    return "\\" + character if character == quote else repr(character)[1:-1]


def _call(before: str, terminals: list[str], after: str, margin: str) -> list[str]:
    """A call: on one line, or with its arguments on one, or with each on its own."""
    arguments = [*map(_literal, terminals)]
    joined = ", ".join(arguments)
    line = f"{margin}{before}({joined}){after}"
    if len(line) <= COLUMNS:
        return [line]
    fits = len(margin + INDENT + joined) <= COLUMNS or len(arguments) == 1
    inside = [joined] if fits else [f"{argument}," for argument in arguments]
    return [f"{margin}{before}(", *(margin + INDENT + text for text in inside), f"{margin}){after}"]


class PythonWriter(Writer):
    def program(self) -> str:
        comments = {
            "introduction": "\n".join(introduction()),
            "on_at": tr("Whether the next terminal is one of these."),
            "on_match": tr("Go past the next terminal, which must be this one."),
        }
        lines = [_HEAD % comments]
        for name, rules, steps in self.plan.functions:
            lines += ["", *comment(rules, f"{INDENT}# "), f"{INDENT}def {name}(self):"]
            lines += self.block(steps, INDENT * 2)
        return "\n".join([*lines, _TAIL.format(start=self.plan.functions[0].name)])

    def opening(self, keyword: str, terminals: list[str], margin: str) -> list[str]:
        if keyword == "else":
            return [f"{margin}else:"]
        return _call(f"{keyword.replace('unless', 'if not')} self.at", terminals, ":", margin)

    def closing(self, margin: str) -> list[str]:
        return []

    def statement(self, step: Match | Call | None, margin: str) -> Iterator[str]:
        match step:
            case Match(terminal):
                yield from _call("self.match", [terminal], "", margin)
            case Call(function):
                yield f"{margin}self.{function}()"
            case None:
                yield f"{margin}pass  # {tr('the empty word')}"
