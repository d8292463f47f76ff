"""The statements that a rewrite makes, and their text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

_QUOTED_OR_COMMENT = re.compile(
    r""""(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'|(//[^\r\n]*|/\*.*?\*/)""", re.DOTALL
)


class NoRewriteError(Exception):
    """There is no rewrite that is known to keep the meaning."""


class Line(NamedTuple):
    """A statement as text, or what lies between two. Its further lines have no margin."""

    text: str
    # A trailing comment stands on the line of what comes before it.
    kind: Literal["simple", "return", "compound", "comment", "trailing"] = "simple"


class Leave(NamedTuple):
    """A `break` or a `continue` that is still to be removed."""

    word: str


class Test(NamedTuple):
    """A condition, and its opposite if it has one."""

    text: str
    opposite: str | None = None


@dataclass(frozen=True)
class Suite:
    """What an `if` or a loop governs or, among other items, a block."""

    items: tuple["Item", ...] = ()
    declarations: tuple[Line, ...] = ()
    names: frozenset[str] = frozenset()  # which it declares
    has_braces: bool = False

    @cached_property
    def statements(self) -> list["Item"]:
        """The items that are not comments."""
        return [item for item in self.items if not is_comment(item)]

    @cached_property
    def jumps(self) -> frozenset[str]:
        """The words of the jumps that it holds."""
        return frozenset().union(*[jumps_in(item) for item in self.items])

    @property
    def is_small(self) -> bool:
        """Whether it may be written twice."""
        is_plain = all(map(is_simple, self.items)) and not self.declarations
        return is_plain and len(self.items) <= 1

    def with_items(self, items: Iterable["Item"]) -> "Suite":
        """The same declarations, with other statements."""
        return Suite(tuple(items), self.declarations, self.names, self.has_braces)


@dataclass(frozen=True)
class Branch:
    """An `if`. It has no `else` if `otherwise` is empty."""

    test: Test
    then: Suite
    otherwise: Suite = Suite()


@dataclass(frozen=True)
class Loop:
    """A `while`, from which nothing jumps."""

    test: str
    body: Suite


Item = Line | Leave | Suite | Branch | Loop


def suite(*items: Item) -> Suite:
    """Some statements, with braces only if they need them."""
    return Suite(items)


def is_comment(item: Item) -> bool:
    """Whether this is a comment or an empty line."""
    return isinstance(item, Line) and item.kind in ("comment", "trailing")


def opening_remark(items: Sequence[Item]) -> list[Item]:
    """The first item, if it is a trailing comment: nothing may be put before it."""
    return [item for item in items[:1] if isinstance(item, Line) and item.kind == "trailing"]


def comments_of(text: str) -> list[str]:
    """Those in a piece of C."""
    return [*filter(None, _QUOTED_OR_COMMENT.findall(text))] if "/" in text else []


def without_comments(text: str) -> str:
    """A piece of C with a space for each of them."""
    return _QUOTED_OR_COMMENT.sub(lambda found: " " if found[1] else found[0], text)


def comments_in(items: Iterable[Item]) -> list[str]:
    """Those in some items, at any depth."""
    found = []
    for item in items:
        if isinstance(item, Line):
            found += comments_of(item.text)
        elif isinstance(item, Branch):
            found += comments_of(item.test.text) + comments_in([item.then, item.otherwise])
        elif isinstance(item, Loop):
            found += comments_of(item.test) + comments_in([item.body])
        elif isinstance(item, Suite):
            found += comments_in([*item.declarations, *item.items])
    return found


def is_simple(item: Item) -> bool:
    """Whether this is one statement with none inside it, and no comment."""
    if isinstance(item, Line):
        return item.kind in ("simple", "return") and not comments_of(item.text)
    return isinstance(item, Leave)


def jumps_in(item: Item) -> frozenset[str]:
    """The words of the jumps that an item holds."""
    if isinstance(item, Branch):
        return item.then.jumps | item.otherwise.jumps
    if isinstance(item, Leave):
        return frozenset({item.word})
    return item.jumps if isinstance(item, Suite) else frozenset()


def leaves(item: Item) -> bool:
    """Whether what follows an item is never reached through it."""
    if isinstance(item, Branch):
        return leaves(item.then) and leaves(item.otherwise)
    if isinstance(item, Suite):
        return bool(item.statements) and leaves(item.statements[-1])
    return isinstance(item, Leave) or (isinstance(item, Line) and item.kind == "return")


def branch(test: Test, then: Suite, otherwise: Suite) -> Branch:
    """An `if`, turned round if only its `else` does anything."""
    if otherwise.statements and not then.statements and not then.declarations and test.opposite:
        turned = otherwise.with_items((*then.items, *otherwise.items))
        return Branch(Test(test.opposite, test.text), turned)
    return Branch(test, then, otherwise)


class Printer:
    """Writes items in a file's own manner. Margins start from that of the first line."""

    def __init__(self, indent: str, brace_has_own_line: bool) -> None:
        self.indent = indent
        self.brace_has_own_line = brace_has_own_line
        self.lines: list[str] = []
        self.ends_with_comment = False  # one that runs to the end of the line

    def add(self, text: str, depth: int) -> None:
        """Start a line."""
        self.lines += [self.indent * depth + line if line else "" for line in text.split("\n")]
        self._note(text)

    def _note(self, text: str) -> None:
        self.ends_with_comment = any(c[1] == "/" and text.endswith(c) for c in comments_of(text))

    def append(self, text: str, depth: int) -> None:
        """Go on with the last line, if that can be done."""
        if self.ends_with_comment or not self.lines or not self.lines[-1]:
            self.add(text, depth)
        else:
            first, *others = text.split("\n")
            self.lines[-1] += f" {first}"
            self.lines += [self.indent * depth + line for line in others]
            self._note(text)

    def items(self, items: Iterable[Item], depth: int) -> None:
        """Write statements one under another."""
        for item in items:
            if isinstance(item, Line):
                (self.append if item.kind == "trailing" else self.add)(item.text, depth)
            elif isinstance(item, Branch):
                self.chain(item, depth)
            elif isinstance(item, Loop):
                self.add(f"while ({item.test})", depth)
                self.body(item.body, depth)
            elif isinstance(item, Suite) and (item.has_braces or item.declarations):
                self.add("{", depth)
                self.inside(item, depth)
            else:
                assert isinstance(item, Suite), "a jump was left"
                self.items(item.items, depth)

    def chain(self, item: Branch, depth: int) -> None:
        """An `if` and its `else if`s."""
        self.add(f"if ({item.test.text})", depth)
        while True:
            otherwise = _flat(item.otherwise)
            has_else = bool(otherwise.statements or otherwise.declarations)
            is_closed = self.body(item.then, depth, before_else=has_else)
            if not has_else:
                self.items(otherwise.items, depth)
                return
            joins = is_closed and not self.brace_has_own_line
            (self.append if joins else self.add)("else", depth)
            following = otherwise.items[0]
            is_chain = len(otherwise.items) == 1 and not (
                otherwise.has_braces or otherwise.declarations
            )
            if not (is_chain and isinstance(following, Branch)):
                self.body(otherwise, depth, is_braced=is_closed)
                return
            item = following
            self.append(f"if ({item.test.text})", depth)

    def body(
        self, body: Suite, depth: int, *, before_else: bool = False, is_braced: bool = False
    ) -> bool:
        """What a header governs. True if it is written with braces."""
        body = _flat(body)
        if not (is_braced or needs_braces(body, before_else=before_else)):
            self.items(body.items, depth + 1)
            return False
        (self.add if self.brace_has_own_line else self.append)("{", depth)
        if body.items or body.declarations or self.brace_has_own_line:
            self.inside(body, depth)
        else:
            self.append("}", depth)
        return True

    def inside(self, block: Suite, depth: int) -> None:
        """What follows a `{`."""
        items = [*block.declarations, *block.items]
        while items and items[-1] == Line("", "comment"):
            items.pop()
        first = next((i for i, item in enumerate(items) if item != Line("", "comment")), 0)
        self.items(items[first:], depth + 1)
        self.add("}", depth)


def _flat(body: Suite) -> Suite:
    """A block that is all that a header governs needs no second pair of braces."""
    while len(body.items) == 1 and not body.declarations and isinstance(body.items[0], Suite):
        body = body.items[0]
    return body


def needs_braces(body: Suite, *, before_else: bool) -> bool:
    """One simple statement does without, and so do nested `if`s of which none has an `else`."""
    while len(body.statements) == 1 and not (body.has_braces or body.declarations):
        (only,) = body.statements
        if isinstance(only, Line):
            return only.kind == "compound"
        if before_else or not isinstance(only, Branch) or only.otherwise.items:
            break
        if needs_braces(only.then, before_else=False):
            break
        return False
    return True
