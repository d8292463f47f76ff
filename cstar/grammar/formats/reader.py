"""Reading a grammar file: comments, rules, the notation, symbols, and last the warnings."""

import re
from contextlib import suppress

from cstar.diagnostics.display import one_of, quote
from cstar.diagnostics.record import CStarError
from cstar.grammar.formats import comments, tool_files
from cstar.grammar.formats.detection import Detector, alternatives, lone_empties
from cstar.grammar.formats.notations import NOTATIONS, File, Piece, Statement
from cstar.grammar.formats.rule_splitter import Splitter
from cstar.grammar.formats.tokenizer import Cutter
from cstar.grammar.formats.unfolding import Contents, Unfolder, Written
from cstar.grammar.symbols import END, Production
from cstar.source import Source

_MAX_STARTS = 20  # unused non-terminals that are weighed as the start symbol
_SETTING = re.compile(r"(?:^|(?<=[\r\n]))[ \t]*%notation[ \t]+(?!->|→|::=)(\S+)")


def read(source: Source, *, ebnf: bool = False, notation: str | None = None) -> Contents:
    """The grammar in a text, with any EBNF operators unfolded. Raises CStarError."""
    file, base = File(source), "ebnf" if ebnf else "plain"
    try:
        return _read(file, base, notation)
    except CStarError as refusal:
        if notation or not any(found.code == "notation-guess" for found in file.warnings):
            raise
        # A guess must not shut out a file that can be read without one.
        first, file = refusal.diagnostics[0], File(source)
        reading = f"every sign is read as a terminal, for with another reading {first.message}"
        file.warn(Piece("", first.start), "notation-guess", reading, f"`%notation {base}` says so")
        with suppress(CStarError):
            return _read(file, base, base)
        raise


def read_without_guessing(text: str) -> set[Production] | None:
    """The productions of a text. None if it is malformed, or if its notation takes a guess."""
    try:
        contents = read(Source(text, "<grammar>"))
    except CStarError:
        return None
    if any(found.code == "notation-guess" for found in contents.file.warnings):
        return None
    return set(contents.productions)


def _read(file: File, base: str, notation: str | None) -> Contents:
    tool_files.keep_largest_block(file)
    name = _named_in(file, notation) or tool_files.tool_of(file) or _tool_by_its_rules(file)
    is_tool = name in ("yacc", "antlr")
    if is_tool:
        (tool_files.strip_yacc if name == "yacc" else tool_files.strip_antlr)(file)
    else:
        comments.remove(file, NOTATIONS.get(name or ""), base)
    splitter = Splitter(file)
    statements = splitter.split(is_tool=is_tool)
    chosen = NOTATIONS[name] if name else Detector(file, statements, base).detect()
    heads = {rule.head.text for rule in statements}
    cutter = Cutter(chosen, heads, is_tool=is_tool)

    def written(rule: Statement) -> Written:
        if is_tool and rule.head.text.startswith(("#", "%")):
            raise file.refuse(rule.head, f"{quote(rule.head.text)} cannot name a non-terminal")
        pieces = cutter.pieces(rule)
        if chosen.has_brackets and chosen.operators == "strict" and rule.arrow == "=":
            pieces = [piece for piece in pieces if piece.text != ","]  # as ISO's EBNF has them
        return rule.head._replace(is_sign=rule.head.text in cutter.signs), pieces

    rules = [*map(written, statements)]
    if splitter.is_numbered:
        rules = _without_blanks(file, rules)
    elif name is None:
        _check_leading_bars(file, statements)
    if name != "plain" and splitter.arrow in (":", "="):
        _find_start(file, rules)
    rules = _without_end_marker(file, rules, (END, "EOF") if name == "antlr" else (END,))
    empties = lone_empties([right for _, right in rules], heads) if chosen.has_other_empties else ()
    return Unfolder(file, rules, empties).unfold([*map(written, splitter.preferences)])


def _named_in(file: File, wanted: str | None) -> str | None:
    """The notation that the caller asks for, or else the one that a line of the file names."""
    if wanted is not None and wanted not in NOTATIONS:
        raise ValueError(f"unknown notation {wanted!r}: choose from {', '.join(NOTATIONS)}")
    if found := _SETTING.search(file.text):
        if found[1] not in NOTATIONS:
            advice = f"they are {one_of([*NOTATIONS], 'and')}"
            raise file.refuse(
                Piece(found[1], found.start(1)), f"there is no notation {quote(found[1])}", advice
            )
        file.blank([found.span()])
    return wanted or (found[1] if found else None)


def _tool_by_its_rules(file: File) -> str | None:
    """Rules with `:`, copied out of a tool's file: their actions or their labels give them away."""
    if not re.search(r"^\s*\w+\s*:(?![:=])", file.text, re.MULTILINE) or re.search(
        "→|::=|^\\s*\\S+\\s*->", file.text, re.MULTILINE
    ):
        return None
    if re.search(r"\{[^{}]*(?:\$[$\d<]|;\s*\})|%prec\b|%empty\b", file.text):
        return "yacc"
    return (
        "antlr"
        if re.search(r"\w\+?=[\w'(]|\bEOF\s*;|^\s*[A-Z]+\s*:\s*\[", file.text, re.MULTILINE)
        else None
    )


def _without_blanks(file: File, rules: list[Written]) -> list[Written]:
    """Where rules are numbered and the empty word is written out, a blank rule is a misprint."""
    if not any(piece.text == "ε" for _, right in rules for piece in right):
        return rules
    kept = []
    for head, right in rules:
        bars = [head, *(piece for piece in right if piece.is_sign and piece.text == "|")]
        pieces: list[Piece] = []
        for bar, body in zip(bars, alternatives(right), strict=True):
            pieces += [bar, *body] if body and pieces else body
            if not body:
                advice = "for the empty word, write `ε`"
                file.warn(
                    bar._replace(text=""),
                    "grammar-erratum",
                    "this rule is blank, and is left out",
                    advice,
                )
        kept.append((head, pieces))
    return kept


def _check_leading_bars(file: File, statements: list[Statement]) -> None:
    for head, arrow, lines in statements:
        if arrow != ":" and len(lines) > 1 and not lines[0].text.strip() and lines[1].is_sign:
            message = (
                f"nothing stands before this `|`, which gives the rule {quote(f'{head.text} -> ε')}"
            )
            advice = "write `ε` there if it is meant, and else remove the `|`"
            file.warn(lines[1], "notation-guess", message, advice)


def _find_start(file: File, rules: list[Written]) -> None:
    """Manuals often give the lexical rules first. The start is then one that no rule uses."""
    uses: dict[str, set[str]] = {head.text: set() for head, _ in rules}
    for head, right in rules:
        uses[head.text] |= {piece.text for piece in right if piece.text in uses} - {head.text}

    def reach(head: Piece) -> int:
        reached = {head.text}
        for name in (queue := [head.text]):
            queue += uses[name] - reached
            reached |= uses[name]
        return len(reached)

    first, used = rules[0][0], set().union(*uses.values())
    if file.start or first.text not in used or 2 * reach(first) >= len(uses):
        return
    unused = [head for head, _ in rules if head.text not in used][:_MAX_STARTS]
    if 2 * reach(best := max(unused, key=reach, default=first)) > len(uses):
        file.start = best
        message = f"{quote(best.text)} is taken for the start symbol, as no rule uses it"
        advice = f"for the first, add the line `%start {first.text}`"
        file.warn(best, "notation-guess", message, advice)


def _without_end_marker(
    file: File, rules: list[Written], markers: tuple[str, ...]
) -> list[Written]:
    """`S' -> S $` says what every grammar has anyway."""
    start = (file.start or rules[0][0]).text
    is_used = any(piece.text == start for _, right in rules for piece in right)
    done = []
    for head, right in rules:
        kept: list[Piece] = []
        for piece, after in zip(right, [*right[1:], None], strict=False):
            is_last = after is None or (after.is_sign and after.text == "|")
            is_marker = piece.text in markers or (
                piece.text == "#" and kept and not kept[-1].is_sign
            )
            if not (is_marker and is_last and head.text == start and not is_used):
                kept.append(piece)
        done.append((head, kept))
    return done
