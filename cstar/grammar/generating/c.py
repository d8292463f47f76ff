"""The recognizer in C99."""

import re
from collections.abc import Iterator

from cstar.grammar.generating.recognizer import Call, Match
from cstar.grammar.generating.writer import COLUMNS, INDENT, Writer, comment, introduction
from cstar.language import tr

_HEAD = r"""
#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define END ""

static char next[%(size)d]; // %(on_next)s
static long position;
static const char *expected[%(terminals)d];
static int expected_count;

static void advance(void) {
    size_t length = 0;
    int c = getchar();
    while (isspace(c)) {
        c = getchar();
    }
    for (; c != EOF && !isspace(c); c = getchar()) {
        if (length + 1 < sizeof next) {
            next[length++] = iscntrl(c) ? ' ' : (char)c;
        }
    }
    next[length] = '\0';
    position++;
    expected_count = 0;
}

// %(on_at)s
static bool at(const char *terminal) {
    int i = 0;
    while (i < expected_count && strcmp(expected[i], terminal) != 0) {
        i++;
    }
    if (i == expected_count) {
        expected[expected_count++] = terminal;
    }
    return strcmp(next, terminal) == 0;
}

static void describe(const char *before, const char *terminal) {
    fprintf(stderr, *terminal ? "%%s '%%s'" : "%%s the end%%s", before, terminal);
}

static void fail(void) {
    fprintf(stderr, "error: terminal %%ld:", position);
    for (int i = 0; i < expected_count; i++) {
        describe(i == 0 ? " expected" : " or", expected[i]);
    }
    describe(", but found", next);
    fputs("\n", stderr);
    exit(1);
}

// %(on_match)s
static void match(const char *terminal) {
    if (!at(terminal)) {
        fail();
    }
    advance();
}
"""

_TAIL = """
int main(void) {
    advance();
    %s();
    match(END);
    return 0;
}
"""
_KEYWORDS = {"while": "while", "if": "if", "unless": "if", "elif": "} else if"}


def _literal(terminal: str) -> str:
    """A terminal as a C string. The empty one is the end of the input."""
    if not terminal:
        return "END"
    # The generated `advance` turns a control character into a space.
    text = "".join(map(_escaped, re.sub(r"[\x00-\x1f\x7f]", " ", terminal)))
    without_trigraphs = re.sub(r"(?<=\?)\?", r"\\?", text)
    return f'"{without_trigraphs}"'


def _escaped(character: str) -> str:
    if character in '"\\':
        return "\\" + character
    if character.isprintable():
        return character
    return "".join(f"\\{byte:03o}" for byte in character.encode("utf-8", "replace"))


class CWriter(Writer):
    def program(self) -> str:
        words, functions = self.plan.words.values(), self.plan.functions
        size = max(64, *(len(word.encode("utf-8", "replace")) + 2 for word in words))
        places = {
            "size": size,
            "terminals": len(words),
            "on_next": tr("longer than any terminal"),
            "on_at": tr("Whether the next terminal is this one."),
            "on_match": tr("Go past the next terminal, which must be this one."),
        }
        lines = [f"// {line}".rstrip() for line in introduction()]
        lines.append(_HEAD % places)
        lines += [f"static void {function.name}(void);" for function in functions]
        for name, rules, steps in functions:
            lines.append("")
            for line in comment(rules, "// "):
                # A comment that ended with a backslash would swallow the next line.
                lines.append(f"{line} //" if line.endswith(("\\", "??/")) else line)
            lines += [f"static void {name}(void) {{", *self.block(steps, INDENT), "}"]
        return "\n".join([*lines, _TAIL % functions[0].name])

    def opening(self, keyword: str, terminals: list[str], margin: str) -> list[str]:
        if keyword == "else":
            return [f"{margin}}} else {{"]
        sign, joint = ("!", " &&") if keyword == "unless" else ("", " ||")
        first, *tests = (f"{sign}at({_literal(terminal)})" for terminal in terminals)
        lead = f"{margin}{_KEYWORDS[keyword]} ("
        lines = [lead + first]
        for test in tests:
            lines[-1] += joint
            if len(lines[-1] + test) + 4 > COLUMNS:
                lines.append(" " * (len(lead) - 1))
            lines[-1] += f" {test}"
        return [*lines[:-1], lines[-1] + ") {"]

    def closing(self, margin: str) -> list[str]:
        return [f"{margin}}}"]

    def statement(self, step: Match | Call | None, margin: str) -> Iterator[str]:
        match step:
            case Match(terminal):
                yield f"{margin}match({_literal(terminal)});"
            case Call(function):
                yield f"{margin}{function}();"
            case None:
                yield f"{margin}// {tr('the empty word')}"
