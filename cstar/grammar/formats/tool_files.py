"""Files made for other tools: of yacc, ANTLR and Markdown, only the rules are kept."""

import re
from collections.abc import Iterator
from itertools import pairwise

from cstar.grammar.formats.grammar_file import GUESS, GrammarFile, Token
from cstar.grammar.formats.rule_splitter import PRIORITY_ADVICE
from cstar.language import tr
from cstar.syntax.comments import COMMENT, OPEN_COMMENT

_STRING = r"'(?:[^'\\\r\n]|\\.)*+'" + "|" + r'"(?:[^"\\\r\n]|\\.)*+"'
_COMMENT = rf"{COMMENT}|{OPEN_COMMENT}"
_IN_CODE = re.compile(rf"{_STRING}|{_COMMENT}|[{{}}]")
_YACC_TOKEN = re.compile(rf"{_STRING}|{_COMMENT}|%\{{|%%|%?[\w.-]*\w|::|\+=|->|\S")
_ANTLR_TOKEN = re.compile(rf"{_STRING}|{_COMMENT}|\[(?:[^\]\\]|\\.)*+\]?|<\w+=\w+>|\w+|::|\+=|\S")
_FENCED = re.compile(r"^```.*\n((?:(?!```).*\n)*+)```", re.MULTILINE)

_HEADINGS = {
    "yacc": re.compile(r"^[ \t]*(?:%%|%token|%\{)(?![ \t]*(?:->|→|::=))", re.MULTILINE),
    "antlr": re.compile(r"^[ \t]*(?:(?:parser|lexer) +)?grammar +\w+\s*;", re.MULTILINE),
    "alpaga": re.compile(r"(?:^|[\r\n])[ \t]*non-terminals[ \t]+\w"),
}
_EXTENSIONS = {".y": "yacc", ".yy": "yacc", ".g4": "antlr"}
_PRECEDENCES = ("%left", "%right", "%nonassoc", "%precedence")
# How many tokens each annotation of a yacc rule has: `%prec X`, `%merge <f>`, `[name]`, `<type>`.
_ANNOTATION_LENGTHS = {"%prec": 2, "%dprec": 2, "%merge": 4, "[": 3, "<": 3}
# These end with their code in braces, and not with a `;`.
_ANTLR_SECTIONS = ("options", "tokens", "channels", "@", "catch", "finally")


def tool_of(file: GrammarFile) -> str | None:
    """`yacc`, `antlr` or `alpaga`, if the file has the name, the heading or the rules of one."""
    for extension, tool in _EXTENSIONS.items():
        if file.source.name.lower().endswith(extension):
            return tool
    for tool, heading in _HEADINGS.items():
        if heading.search(file.text):
            return tool
    if has_colon_rules(file.text):
        if has_yacc_actions(file.text):
            return "yacc"
        if has_antlr_labels(file.text):
            return "antlr"
    return None


def has_colon_rules(text: str) -> bool:
    """Guess that rules may come from a tool because they have `:` and no arrow, as `e : t ;`."""
    has_colon = re.search(r"^\s*\w+\s*:(?![:=])", text, re.MULTILINE) is not None
    return has_colon and not re.search(r"→|::=|^\s*\S+\s*->", text, re.MULTILINE)


def has_yacc_actions(text: str) -> bool:
    """Guess that rules are yacc's from an action such as `{ $$ = $1; }`, `%prec` or `%empty`."""
    return re.search(r"\{[^{}]*(?:\$[$\d<]|;\s*\})|%prec\b|%empty\b", text) is not None


def has_antlr_labels(text: str) -> bool:
    """Guess that rules are ANTLR's from a label such as `a=ID`, an `EOF ;` or `ID : [a-z]`."""
    return re.search(r"\w\+?=[\w'(]|\bEOF\s*;|^\s*[A-Z]+\s*:\s*\[", text, re.MULTILINE) is not None


def keep_largest_block(file: GrammarFile) -> None:
    """Leave only a Markdown page's largest code block. The others are often the lexical rules."""
    if "```" not in file.text:
        return
    blocks = list(_FENCED.finditer(re.sub(r"\r(?!\n)", "\n", file.text)))
    if not blocks:
        return
    kept = max(blocks, key=lambda block: len(block[1]))
    file.blank([(0, kept.start(1)), (kept.end(1), len(file.text))])
    if len(blocks) > 1:
        message = tr(
            "this is the largest of the page's {number} blocks, and the only one read",
            number=len(blocks),
        )
        advice = tr("to read another, copy it to a file")
        file.warn(Token("```", kept.start()), GUESS, message, advice)


def tokens_of(file: GrammarFile, pattern: re.Pattern[str]) -> Iterator[Token]:
    """The tokens of a tool's file, without its comments. Code between braces is one token."""
    at, text = 0, file.text
    while found := pattern.search(text, at):
        at = found.end()
        if found[0] == "%{":
            closer = text.find("%}", at)
            at = closer + 2 if closer >= 0 else len(text)
        elif found[0] == "{":
            at = _end_of_code(file, Token("{", found.start()))
        if not found[0].startswith(("//", "/*")):
            yield Token(text[found.start() : at], found.start())


def _end_of_code(file: GrammarFile, opener: Token) -> int:
    """The offset just after the `}` that closes a `{`."""
    depth = 1
    for found in _IN_CODE.finditer(file.text, opener.end):
        if found[0] == "{":
            depth += 1
        elif found[0] == "}":
            depth -= 1
        if depth == 0:
            return found.end()
    raise file.refuse(opener, tr("this `{sign}` is never closed", sign=opener.text))


def keep_only(file: GrammarFile, kept: list[Token]) -> None:
    """Blank all but some tokens, which are in order."""
    gap_starts = [0, *(token.end for token in kept)]
    gap_ends = [*(token.start for token in kept), len(file.text)]
    file.blank(list(zip(gap_starts, gap_ends, strict=True)))


def strip_yacc(file: GrammarFile) -> None:
    """Leave the rules without their actions."""
    tokens = list(tokens_of(file, _YACC_TOKEN))
    start, stop = _rules_section([token.text for token in tokens])
    _read_declarations(file, tokens[: start + 1])
    kept, at = [], start
    while at < stop:
        token = tokens[at]
        if token.text not in _ANNOTATION_LENGTHS and not token.text.startswith("{"):
            kept.append(token)
        at += _ANNOTATION_LENGTHS.get(token.text, 1)
    keep_only(file, kept)


def _rules_section(texts: list[str]) -> tuple[int, int]:
    """Where the rules start and stop among yacc's tokens. Either `%%` may be missing."""
    start = max(texts.index(":") - 1, 0) if ":" in texts else 0
    if "%%" in texts[: start + 1]:
        start = texts.index("%%") + 1
    stop = texts.index("%%", start) if "%%" in texts[start:] else len(texts)
    return start, stop


def _read_declarations(file: GrammarFile, tokens: list[Token]) -> None:
    """Note yacc's start symbol and its tokens' other spellings, and warn of any precedence."""
    precedences = []
    for token, following in pairwise(tokens):
        if token.text == "%start":
            file.start = following
        elif token.text.isidentifier() and following.text.startswith('"'):
            file.aliases[following.text] = token.text
        elif token.text in _PRECEDENCES:
            precedences.append(token)
    if precedences:
        message = tr("priorities are not read: only the rules count")
        file.warn(precedences[0], "grammar-erratum", message, tr(PRIORITY_ADVICE))


def strip_antlr(file: GrammarFile) -> None:
    """Leave the parser's rules without their actions, labels and arguments."""
    kept: list[Token] = []
    statement: list[Token] = []
    for token in tokens_of(file, _ANTLR_TOKEN):
        statement.append(token)
        is_section = statement[0].text in _ANTLR_SECTIONS
        if token.text == ";" or (is_section and token.text.startswith("{")):
            kept += _antlr_rule(file, statement)
            statement = []
    keep_only(file, kept + _antlr_rule(file, statement))


def _antlr_rule(file: GrammarFile, tokens: list[Token]) -> list[Token]:
    """The tokens to keep of one statement: none, unless it is a rule of the parser."""
    texts = [token.text for token in tokens]
    if ":" not in texts or texts[0] == "fragment":
        return []
    colon = texts.index(":")
    head = tokens[1] if texts[0] in ("public", "private", "protected") else tokens[0]
    if head.text[0].isupper():  # a lexer's rule
        if len(texts) == colon + 3 and texts[colon + 1].startswith("'"):
            file.aliases[head.text] = texts[colon + 1]
        return []
    kept = [head, tokens[colon]]
    for index in range(colon + 1, len(tokens)):
        text, before, after = texts[index], texts[index - 1], texts[index + 1 : index + 2]
        if text in ("~", "."):
            advice = tr("list the tokens that it stands for")
            raise file.refuse(tokens[index], tr("ANTLR's `{sign}` is not read", sign=text), advice)
        is_label = text in ("=", "+=", "#") or before == "#" or after in (["="], ["+="])
        # The last `?` of `x*?` makes it lazy, and that of `{...}?` makes a predicate.
        is_modifier = text == "?" and (before in ("?", "*", "+") or before[0] == "{")
        is_option = text in ("options", ":") or text[0] in "{[<"
        if not (is_label or is_modifier or is_option):
            kept.append(tokens[index])
    return kept
