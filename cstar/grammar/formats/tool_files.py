"""Files made for other tools: of yacc, ANTLR and Markdown, only the rules are kept."""

import re
from collections.abc import Iterator
from itertools import pairwise

from cstar.grammar.formats.notations import File, Piece

_STRING = r"""'(?:[^'\\\r\n]|\\.)*+'|"(?:[^"\\\r\n]|\\.)*+" """.strip()
_COMMENT = r"//[^\r\n]*+|/\*(?>[\s\S]*?\*/|[\s\S]*)"
_IN_CODE = re.compile(rf"{_STRING}|{_COMMENT}|[{{}}]")
_TOKEN = re.compile(rf"{_STRING}|{_COMMENT}|%\{{|%%|%?[\w.-]*\w|::|\+=|->|\S")
_ANTLR_TOKEN = re.compile(rf"{_STRING}|{_COMMENT}|\[(?:[^\]\\]|\\.)*+\]?|<\w+=\w+>|\w+|::|\+=|\S")
_FENCED = re.compile(r"^```.*\n((?:(?!```).*\n)*+)```", re.MULTILINE)

_SIGNS_OF = {
    "yacc": re.compile(r"^[ \t]*(?:%%|%token|%\{)(?![ \t]*(?:->|→|::=))", re.MULTILINE),
    "antlr": re.compile(r"^[ \t]*(?:(?:parser|lexer) +)?grammar +\w+\s*;", re.MULTILINE),
}
_EXTENSIONS = {".y": "yacc", ".yy": "yacc", ".g4": "antlr"}


def tool_of(file: File) -> str | None:
    """`yacc` or `antlr`, if the file has the name or the heading of one."""
    named = (tool for end, tool in _EXTENSIONS.items() if file.source.name.lower().endswith(end))
    headed = (tool for tool, sign in _SIGNS_OF.items() if sign.search(file.text))
    return next(named, None) or next(headed, None)


def keep_largest_block(file: File) -> None:
    """Of a Markdown page. The others are often the lexical rules."""
    blocks = (
        list(_FENCED.finditer(re.sub(r"\r(?!\n)", "\n", file.text))) if "```" in file.text else []
    )
    if blocks:
        kept = max(blocks, key=lambda block: len(block[1]))
        file.blank([(0, kept.start(1)), (kept.end(1), len(file.text))])
        if len(blocks) > 1:
            message = (
                f"this is the largest of the page's {len(blocks)} blocks, and the only one read"
            )
            file.warn(
                Piece("```", kept.start()),
                "notation-guess",
                message,
                "to read another, copy it to a file",
            )


def _tokens(file: File, pattern: re.Pattern[str]) -> Iterator[Piece]:
    """A piece of code between braces is one token."""
    at, text = 0, file.text
    while found := pattern.search(text, at):
        at = found.end()
        if found[0] == "%{":
            at = (text.find("%}", at) + 1 or len(text) - 1) + 1
        elif found[0] == "{":
            depth = 1
            while depth and (inner := _IN_CODE.search(text, at)):
                depth, at = depth + (inner[0] == "{") - (inner[0] == "}"), inner.end()
            if depth:
                raise file.refuse(Piece("{", found.start()), "this `{` is never closed")
        yield Piece(text[found.start() : at], found.start())


def _keep(file: File, kept: list[Piece]) -> None:
    bounds = [0, *(at for p in kept for at in (p.start, p.start + len(p.text))), len(file.text)]
    file.blank(list(zip(bounds[::2], bounds[1::2], strict=True)))


def strip_yacc(file: File) -> None:
    """Leave the rules without their actions."""
    tokens = [token for token in _tokens(file, _TOKEN) if not token.text.startswith(("//", "/*"))]
    marks = [index for index, token in enumerate(tokens) if token.text == "%%"]
    first_rule = next((i - 1 for i, token in enumerate(tokens) if token.text == ":"), 0)
    start = marks[0] + 1 if marks and marks[0] <= first_rule else max(first_rule, 0)
    stop = next((mark for mark in marks if mark >= start), len(tokens))
    has_priorities = False
    for token, following in pairwise(tokens[: start + 1]):
        if token.text == "%start":
            file.start = following
        elif token.text.isidentifier() and following.text.startswith('"'):
            file.aliases[following.text] = token.text
        elif token.text in ("%left", "%right", "%nonassoc", "%precedence") and not has_priorities:
            has_priorities = True
            advice = "give each priority a non-terminal of its own"
            file.warn(
                token, "grammar-erratum", "priorities are not read: only the rules count", advice
            )
    kept, skipped = [], 0
    for token in tokens[start:stop]:
        skipped = skipped or {"%prec": 2, "%dprec": 2, "%merge": 4, "[": 3, "<": 3}.get(
            token.text, 0
        )
        if not skipped and token.text[0] != "{":
            kept.append(token)
        skipped = max(skipped - 1, 0)
    _keep(file, kept)


def strip_antlr(file: File) -> None:
    """Leave the parser's rules without their actions, labels and arguments."""
    kept: list[Piece] = []
    statement: list[Piece] = []
    for token in _tokens(file, _ANTLR_TOKEN):
        if not token.text.startswith(("//", "/*")):
            statement.append(token)
        opens = statement[0].text if statement else ""
        is_section = opens in ("options", "tokens", "channels", "@", "catch", "finally")
        if token.text == ";" or (is_section and token.text[0] == "{"):
            kept += _antlr_rule(file, statement)
            statement = []
    _keep(file, kept + _antlr_rule(file, statement))


def _antlr_rule(file: File, tokens: list[Piece]) -> list[Piece]:
    texts = [token.text for token in tokens]
    if ":" not in texts or texts[0] == "fragment":
        return []
    colon = texts.index(":")
    head = tokens[texts[0] in ("public", "private", "protected")]
    if head.text[0].isupper():  # a lexer's rule
        if len(texts) == colon + 3 and texts[colon + 1].startswith("'"):
            file.aliases[head.text] = texts[colon + 1]
        return []
    kept = [head, tokens[colon]]
    for index in range(colon + 1, len(tokens)):
        text, before, after = texts[index], texts[index - 1], texts[index + 1 : index + 2]
        if text in ("~", "."):
            advice = "list the tokens that it stands for"
            raise file.refuse(tokens[index], f"ANTLR's `{text}` is not read", advice)
        is_label = text in ("=", "+=", "#") or before == "#" or after in (["="], ["+="])
        is_mark = text == "?" and (before in ("?", "*", "+") or before[0] == "{")
        is_option = text in ("options", ":") or text[0] in "{[<"
        if not (is_label or is_mark or is_option):
            kept.append(tokens[index])
    return kept
