"""Reading a grammar file: its comments go, then come its rules, its notation and its symbols."""

import re
from contextlib import suppress
from itertools import zip_longest

from cstar.diagnostics.display import all_of, quote
from cstar.diagnostics.record import CStarError
from cstar.grammar.formats import alpaga, comments, tool_files
from cstar.grammar.formats.detection import detect_notation
from cstar.grammar.formats.detection.empty_word import lone_empties
from cstar.grammar.formats.detection.start_symbol import likely_start
from cstar.grammar.formats.grammar_file import (
    GUESS,
    GrammarFile,
    RawRule,
    Token,
    TokenizedRule,
    alternatives,
)
from cstar.grammar.formats.notations import NOTATIONS
from cstar.grammar.formats.rule_splitter import RuleSplitter
from cstar.grammar.formats.tokenizer import Tokenizer
from cstar.grammar.formats.unfolding import Contents, Unfolder
from cstar.grammar.symbols import EMPTY, END, Production
from cstar.language import tr
from cstar.source import Source

_NOTATION_LINE = re.compile(r"(?:^|(?<=[\r\n]))[ \t]*%notation[ \t]+(?!->|→|::=)(\S+)")


def read(source: Source, *, ebnf: bool = False, notation: str | None = None) -> Contents:
    """The productions in a text, with any EBNF operators unfolded. Raises CStarError."""
    default = "ebnf" if ebnf else "plain"
    file = GrammarFile(source)
    try:
        return _read(file, default, notation)
    except CStarError as error:
        if notation or not file.has_guesses():
            raise
        # A guess must not shut out a file that can be read without one.
        cause, file = error.diagnostics[0], GrammarFile(source)
        message = tr(
            "every sign is read as a terminal, since the other reading gives this error: {error}",
            error=cause.message,
        )
        advice = tr("`%notation {notation}` says so", notation=default)
        file.warn(Token("", cause.start), GUESS, message, advice)
        with suppress(CStarError):
            return _read(file, default, default)
        raise


def read_without_guessing(text: str) -> dict[int, Production] | None:
    """A text's productions, by number. None if it is malformed, or if it takes a guess."""
    try:
        contents = read(Source(text, "<grammar>"))
    except CStarError:
        return None
    return None if contents.file.has_guesses() else contents.productions


def _read(file: GrammarFile, default: str, wanted: str | None) -> Contents:
    tool_files.keep_largest_block(file)
    name = _named_notation(file, wanted) or tool_files.tool_of(file)
    is_tool = name in ("yacc", "antlr")
    if name == "yacc":
        tool_files.strip_yacc(file)
    elif name == "antlr":
        tool_files.strip_antlr(file)
    elif name == "alpaga":
        alpaga.strip(file)
    else:
        comments.remove(file, NOTATIONS[name] if name else None, default)

    splitter = RuleSplitter(file)
    raw_rules = splitter.split(is_tool=is_tool)
    notation = NOTATIONS[name] if name else detect_notation(file, raw_rules, default)
    heads = {rule.head.text for rule in raw_rules}
    tokenizer = Tokenizer(notation, heads, is_tool=is_tool)

    def tokenize(rule: RawRule) -> TokenizedRule:
        if is_tool and rule.head.text.startswith(("#", "%")):
            message = tr("{text} cannot name a non-terminal", text=quote(rule.head.text))
            raise file.refuse(rule.head, message)
        head = rule.head._replace(is_meta=rule.head.text in tokenizer.metasymbols)
        right = tokenizer.tokens(rule)
        if notation.has_brackets and notation.operators == "strict" and rule.arrow == "=":
            right = [token for token in right if token.text != ","]  # ISO's EBNF writes `a, b`
        return TokenizedRule(head, right)

    rules = [tokenize(rule) for rule in raw_rules]
    if splitter.is_numbered:
        rules = _without_blank_alternatives(file, rules)
    elif name is None:
        _warn_of_leading_bars(file, raw_rules)
    if name != "plain" and splitter.arrow in (":", "=") and not file.start:
        _guess_start(file, rules)
    rules = _without_end_marker(file, rules, (END, "EOF") if name == "antlr" else (END,))
    empties = {}
    if notation.has_other_empties:
        empties = lone_empties([rule.right for rule in rules], heads)
    preferences = [tokenize(rule) for rule in splitter.preferences]
    return Unfolder(file, rules, empties).unfold(preferences, splitter.labels)


def _named_notation(file: GrammarFile, wanted: str | None) -> str | None:
    """The notation that the caller asks for, or else the one that a line of the file names."""
    if wanted is not None and wanted not in NOTATIONS:
        raise ValueError(f"unknown notation {wanted!r}: choose from {', '.join(NOTATIONS)}")
    line = _NOTATION_LINE.search(file.text)
    if line is None:
        return wanted
    name = Token(line[1], line.start(1))
    if name.text not in NOTATIONS:
        advice = tr("they are {notations}", notations=all_of([*NOTATIONS]))
        raise file.refuse(name, tr("there is no notation {name}", name=quote(name.text)), advice)
    file.blank([line.span()])
    return wanted or name.text


def _without_blank_alternatives(
    file: GrammarFile, rules: list[TokenizedRule]
) -> list[TokenizedRule]:
    """Numbered rules without the blank ones, which are misprints if others write out `ε`.

    A blank that is the whole right side of its head stays the empty word.
    """
    if not any(token.text == EMPTY for rule in rules for token in rule.right):
        return rules
    mended = []
    for head, right in rules:
        bars = [token for token in right if token.metasymbol == "|"]
        kept: list[Token] = []
        for before, body in zip([head, *bars], alternatives(right), strict=True):
            if not body and bars:
                message = tr("this rule is blank, and is left out")
                advice = tr("for the empty word, write `ε`")
                file.warn(Token("", before.start), "grammar-erratum", message, advice)
            elif kept:
                kept += [before, *body]
            else:
                kept = body
        mended.append(TokenizedRule(head, kept))
    return mended


def _warn_of_leading_bars(file: GrammarFile, rules: list[RawRule]) -> None:
    """Warn of a `|` just after an arrow, which is often there only for the layout."""
    for head, arrow, lines in rules:
        if arrow != ":" and len(lines) > 1 and not lines[0].text.strip() and lines[1].is_meta:
            empty_rule = quote(f"{head.text} -> ε")
            message = tr(
                "nothing stands before this `|`, which gives the rule {rule}", rule=empty_rule
            )
            advice = tr("write `ε` there if it is meant, and else remove the `|`")
            file.warn(lines[1], GUESS, message, advice)


def _guess_start(file: GrammarFile, rules: list[TokenizedRule]) -> None:
    if start := likely_start(rules):
        file.start = start
        message = tr(
            "{head} is taken for the start symbol, as no rule uses it", head=quote(start.text)
        )
        advice = tr("for the first, add the line `%start {head}`", head=rules[0].head.text)
        file.warn(start, GUESS, message, advice)


def _without_end_marker(
    file: GrammarFile, rules: list[TokenizedRule], markers: tuple[str, ...]
) -> list[TokenizedRule]:
    """The rules without the `$` or `#` of `S' -> S $`, which every grammar has anyway."""
    start = (file.start or rules[0].head).text
    if any(token.text == start for rule in rules for token in rule.right):
        return rules

    def without_marker(rule: TokenizedRule) -> TokenizedRule:
        kept: list[Token] = []
        for token, after in zip_longest(rule.right, rule.right[1:]):
            is_last = after is None or after.metasymbol == "|"
            follows_symbol = bool(kept) and not kept[-1].is_meta
            is_marker = token.text in markers or (token.text == "#" and follows_symbol)
            if not (is_marker and is_last):
                kept.append(token)
        return TokenizedRule(rule.head, kept)

    return [without_marker(rule) if rule.head.text == start else rule for rule in rules]
