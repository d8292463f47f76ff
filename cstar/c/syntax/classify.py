"""Gives each token its kind in C. C is LL(1) only once type names and labels are told apart."""

from collections.abc import Collection, Mapping
from difflib import SequenceMatcher

from cstar.c.syntax import tokens as c
from cstar.c.syntax.tokens import Row
from cstar.semantics.headers import Standard, every_name
from cstar.source import Source
from cstar.syntax import tokens as t

_TAGGERS = (c.RECORD, "enum")
_AFTER_A_NAME = (t.SEMICOLON, t.COMMA, t.ASSIGN, t.LPAREN, t.RPAREN, "[")
_BEFORE_A_STATEMENT = (t.SEMICOLON, t.LBRACE, t.RBRACE, t.EOF)
_OPERAND_STARTS = (t.IDENTIFIER, t.INTEGER, t.CHAR, t.LPAREN)
_TAKE_TYPES = ("va_arg", "offsetof", "__builtin_va_arg", "__builtin_offsetof")
_ELSE_IF = ("elif", "elsif", "elseif")


def resembles(word: str, keyword: str) -> bool:
    """Whether a word looks like a misspelt keyword."""
    word = word.lower()
    if not 1 < len(word) < 12:
        return False
    return sorted(word) == sorted(keyword) or SequenceMatcher(None, word, keyword).ratio() >= 0.7


def with_kinds(rows: list[Row], dialect: str) -> list[Row]:
    """The rows, with C's kinds for its keywords and operators."""
    names = _keywords_as_names(rows) if dialect == "selfie" else ()
    for row in rows:
        if row.kind in (t.RESERVED, t.IDENTIFIER) and row.text not in names:
            row.kind = c.KINDS.get(row.text, row.kind)
        elif row.kind == t.UINT64 and dialect == "selfie":
            row.kind = c.TYPE_WORD  # its words may repeat
    return _with_decrements(rows) if dialect == "selfie" else rows


def _keywords_as_names(rows: list[Row]) -> set[str]:
    """In selfie, most of C's keywords are free names: these are declared as such."""
    names = set()
    for index, row in enumerate(rows):
        if row.kind == t.IDENTIFIER and row.text in c.KINDS and _follows_a_type(rows, index):
            ends_a_type = c.KINDS[row.text] in (c.TYPE_WORD, c.QUALIFIER)
            after = rows[index + 1].kind
            if after in _AFTER_A_NAME and not (ends_a_type and after in (t.COMMA, t.RPAREN)):
                names.add(row.text)
    return names


def _with_decrements(rows: list[Row]) -> list[Row]:
    """selfie has no `--`: two minus signs that touch are C's unless they lie between operands."""
    done: list[Row] = []
    for index, row in enumerate(rows):
        if row.kind == t.MINUS == rows[index - 1].kind and rows[index - 1].end == row.start:
            after_operand = rows[index - 2].kind in (t.IDENTIFIER, t.INTEGER, t.CHAR, t.RPAREN)
            if not (after_operand and rows[index + 1].kind in (*_OPERAND_STARTS, t.STAR)):
                done[-1].kind, done[-1].text, done[-1].end = c.STEP, "--", row.end
                continue
        done.append(row)
    return done


def _follows_a_type(rows: list[Row], index: int) -> bool:
    """Whether a word stands where a declaration has its name."""
    before = index - 1
    while before > 0 and rows[before].kind in (t.STAR, c.QUALIFIER):
        before -= 1
    if before > 0 and rows[before].kind == t.LPAREN and rows[before + 1].kind == t.STAR:
        before -= 1
    is_tag = before > 0 and rows[before].kind == t.IDENTIFIER and rows[before - 1].kind in _TAGGERS
    return before >= 0 and (rows[before].kind in c.TYPES or is_tag)


def mark_names(rows: list[Row], source: Source, standard: Mapping[str, Standard]) -> None:
    """Tell apart the names that are types, labels, or macros with a grammar of their own."""
    types = {name for name, entry in standard.items() if entry.kind == "types" or name == "bool"}
    _mark_types(rows, types | _used_as_types(rows, source))
    questions = 0  # the `?` and `case` that wait for their `:`
    for index, row in enumerate(rows):
        kind = row.kind
        if kind == t.IDENTIFIER:
            before, after = rows[index - 1].kind, rows[index + 1].kind
            if after == ":" and not questions:
                if before in (*_BEFORE_A_STATEMENT, ":", t.RPAREN, t.ELSE, "do"):
                    row.kind = c.LABEL
            elif t.STRING in (before, after) and row.text.startswith(("PRI", "SCN", "__")):
                row.kind, row.is_expanded = t.STRING, True
            elif after == t.LPAREN and row.text in _TAKE_TYPES:
                row.kind = c.MACRO
            elif row.text in _ELSE_IF and _governs(rows, index):
                row.kind = c.ELIF
        elif kind in ("?", "case"):
            questions += 1
        elif kind == ":" or kind in _BEFORE_A_STATEMENT:
            questions = max(questions - 1, 0) if kind == ":" else 0


def _governs(rows: list[Row], index: int) -> bool:
    """Whether a word between statements has a test and then a statement, as an `if` does."""
    if rows[index - 1].kind not in (t.SEMICOLON, t.RBRACE) or rows[index + 1].kind != t.LPAREN:
        return False
    depth = 0
    for after in range(index + 1, len(rows)):
        depth += (rows[after].kind == t.LPAREN) - (rows[after].kind == t.RPAREN)
        if not depth or rows[after].kind in _BEFORE_A_STATEMENT:
            break
    return not depth and rows[after + 1].kind != t.SEMICOLON


def _mark_types(rows: list[Row], given: Collection[str]) -> None:
    """Follow the `typedef`s, and the variables that hide a type until their block ends."""
    is_type = dict.fromkeys(given, True)
    undo: list[list[tuple[str, bool]]] = [[]]  # for each open block
    header: list[tuple[str, bool]] = []  # the same, for the parameters before a block
    typedef: list[int] = []  # the depths of blocks at which one is being read
    parentheses, wants_name = 0, False
    for index, row in enumerate(rows):
        kind, in_typedef = row.kind, typedef[-1:] == [len(undo)]
        if kind == t.IDENTIFIER or (kind == t.UINT64 and in_typedef):
            before = rows[index - 1]
            if before.kind in (*_TAGGERS, c.MEMBER, "goto"):
                continue
            if (
                in_typedef
                and wants_name
                and (before.kind in (t.COMMA, t.RBRACE, t.STAR) or _follows_a_type(rows, index))
            ):
                undo[-1].append((row.text, is_type.get(row.text, False)))
                row.kind, is_type[row.text], wants_name = t.IDENTIFIER, True, False
            elif kind == t.IDENTIFIER and (is_type.get(row.text) or (in_typedef and wants_name)):
                listed = before.kind == t.COMMA and not parentheses
                if listed or _follows_a_type(rows, index):
                    (header if parentheses else undo[-1]).append((row.text, True))
                    is_type[row.text] = False
                elif rows[index + 1].kind not in (":", t.ASSIGN, t.SEMICOLON):
                    row.kind = c.TYPE_NAME
        elif kind in (t.LPAREN, t.RPAREN):
            parentheses = max(parentheses + (1 if kind == t.LPAREN else -1), 0)
        elif kind == t.LBRACE:
            undo.append(header)
            header, parentheses = [], 0
        elif kind == t.RBRACE and len(undo) > 1:
            is_type.update(reversed(undo.pop()))
            wants_name = True
        elif kind == t.SEMICOLON:
            if in_typedef:
                typedef.pop()
            if not parentheses:
                is_type.update(reversed(header))
                header = []
        elif kind == t.COMMA and not parentheses:
            wants_name = True
        elif row.text == "typedef" and kind == c.QUALIFIER:
            typedef.append(len(undo))
            wants_name = True


def _used_as_types(rows: list[Row], source: Source) -> set[str]:
    """The words that stand as a type somewhere, and nowhere as anything else."""
    types: set[str] = set()
    others: set[str] = set()
    seen: set[str] = set()  # in this function
    depth = 0
    for index, row in enumerate(rows):
        if row.kind in (t.LBRACE, t.RBRACE):
            depth = max(depth + (1 if row.kind == t.LBRACE else -1), 0)
            seen = seen if depth else set()
        if row.kind != t.IDENTIFIER:
            continue
        seen.add(row.text)
        if row.text in others or rows[index - 1].kind in (*_TAGGERS, c.MEMBER):
            continue
        may_be = rows[index + 1].kind in (t.IDENTIFIER, t.STAR, t.RPAREN, t.COMMA, c.QUALIFIER)
        if not may_be or _follows_a_type(rows, index):
            others.add(row.text)
        elif row.text not in types and _starts_a_type(rows, index, source, seen, depth):
            types.add(row.text)
    return {word for word in types - others if _could_be_a_type(word)}


def _starts_a_type(rows: list[Row], index: int, source: Source, seen: set[str], depth: int) -> bool:
    """As in `Node *n = ...`, `(Node *)` or `(size_t) n`."""
    before, after = rows[index - 1].kind, index + 1
    while rows[after].kind in (t.STAR, c.QUALIFIER):
        after += 1
    name, has_stars = rows[after], after > index + 1
    if name.kind == t.RPAREN and before in (t.LPAREN, c.QUALIFIER):
        is_test = rows[index - 2].kind in (t.IF, t.WHILE, "switch", t.IDENTIFIER)
        return has_stars or (not is_test and rows[after + 1].kind in (t.IDENTIFIER, t.INTEGER))
    if name.kind != t.IDENTIFIER or name.text in seen or rows[after + 1].kind not in _AFTER_A_NAME:
        return False
    # In a body, `f(a * b)` is a product.
    in_list = before in (t.LPAREN, t.COMMA) and (not depth or rows[index - 2].kind == "for")
    starts = in_list or before in (*_BEFORE_A_STATEMENT, c.QUALIFIER, t.EXTERN)
    return starts and source.position(rows[index].start)[0] == source.position(name.start)[0]


def _could_be_a_type(word: str) -> bool:
    entry = every_name().get(word)
    if entry is not None:
        return entry.kind in ("types", "usual") or word == "bool"
    return not any(resembles(word, keyword) for keyword in ("return", "else", "extern"))
