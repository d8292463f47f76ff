"""Gives each token its kind in C. C is LL(1) only once type names and labels are told apart."""

from collections.abc import Collection, Container, Mapping
from difflib import SequenceMatcher

from cstar.c.constructs import Construct, has
from cstar.c.syntax import sym
from cstar.c.syntax.tokens import Token
from cstar.semantics.headers import Standard, every_name
from cstar.source import Source
from cstar.syntax.dialects import Dialect

_TAGGERS = (sym.RECORD, "enum")
_AFTER_A_NAME = (sym.SEMICOLON, sym.COMMA, sym.ASSIGN, sym.LPAREN, sym.RPAREN, "[")
_BEFORE_A_STATEMENT = (sym.SEMICOLON, sym.LBRACE, sym.RBRACE, sym.EOF)
_OPERAND_STARTS = (sym.IDENTIFIER, sym.INTEGER, sym.CHAR, sym.LPAREN)
_TAKE_TYPES = ("va_arg", "offsetof", "__builtin_va_arg", "__builtin_offsetof")
# The macros of the standard headers that stand for a keyword.
_STANDARD_KEYWORDS = {
    "complex": "_Complex",
    "noreturn": "_Noreturn",
    "thread_local": "_Thread_local",
    "alignof": "_Alignof",
}
_ELSE_IF = ("elif", "elsif", "elseif")
# The words of French pseudo-code.
_FROM_FRENCH = {"si": "if", "sinon": "else", "tantque": "while", "renvoyer": "return"}


def resembles(word: str, keyword: str) -> bool:
    """Whether a word looks like a misspelt keyword, or is the French for it."""
    word = word.lower()
    if _FROM_FRENCH.get(word) == keyword:
        return True
    if not 1 < len(word) < 12:
        return False
    return sorted(word) == sorted(keyword) or SequenceMatcher(None, word, keyword).ratio() >= 0.7


def with_kinds(tokens: list[Token], dialect: Dialect, standard: Container[str]) -> list[Token]:
    """The tokens, with C's kinds for its keywords and operators."""
    names = _keywords_as_names(tokens) if has(dialect, Construct.KEYWORD_AS_NAME) else ()
    words_repeat = has(dialect, Construct.REPEATED_TYPE_WORD)
    for token in tokens:
        if token.text in _STANDARD_KEYWORDS and token.text in standard:
            token.text = _STANDARD_KEYWORDS[token.text]
        if token.kind in (sym.RESERVED, sym.IDENTIFIER, *sym.GAINED) and token.text not in names:
            token.kind = sym.KINDS.get(token.text, token.kind)
        elif token.kind == sym.UINT64 and words_repeat:
            token.kind = sym.TYPE_WORD
    return _with_decrements(tokens) if has(dialect, Construct.TOUCHING_MINUSES) else tokens


def _keywords_as_names(tokens: list[Token]) -> set[str]:
    """In selfie, most of C's keywords are free names: these are declared as such."""
    names = set()
    for index, token in enumerate(tokens):
        if (
            token.kind == sym.IDENTIFIER
            and token.text in sym.KINDS
            and _follows_a_type(tokens, index)
        ):
            ends_a_type = sym.KINDS[token.text] in (sym.TYPE_WORD, sym.QUALIFIER)
            after = tokens[index + 1].kind
            if after in _AFTER_A_NAME and not (ends_a_type and after in (sym.COMMA, sym.RPAREN)):
                names.add(token.text)
    return names


def _with_decrements(tokens: list[Token]) -> list[Token]:
    """selfie has no `--`: two minus signs that touch are C's unless they lie between operands."""
    done: list[Token] = []
    for index, token in enumerate(tokens):
        if (
            token.kind == sym.MINUS == tokens[index - 1].kind
            and tokens[index - 1].end == token.start
        ):
            after_operand = tokens[index - 2].kind in (
                sym.IDENTIFIER,
                sym.INTEGER,
                sym.CHAR,
                sym.RPAREN,
            )
            if not (after_operand and tokens[index + 1].kind in (*_OPERAND_STARTS, sym.STAR)):
                done[-1].kind, done[-1].text, done[-1].end = sym.STEP, "--", token.end
                continue
        done.append(token)
    return done


def _follows_a_type(tokens: list[Token], index: int) -> bool:
    """Whether a word stands where a declaration has its name."""
    before = index - 1
    while before > 0 and tokens[before].kind in (sym.STAR, sym.QUALIFIER):
        before -= 1
    if before > 0 and tokens[before].kind == sym.LPAREN and tokens[before + 1].kind == sym.STAR:
        before -= 1
    is_tag = (
        before > 0 and tokens[before].kind == sym.IDENTIFIER and tokens[before - 1].kind in _TAGGERS
    )
    return before >= 0 and (tokens[before].kind in sym.TYPES or is_tag)


def mark_names(tokens: list[Token], source: Source, standard: Mapping[str, Standard]) -> None:
    """Tell apart the names that are types, labels, or macros with a grammar of their own."""
    types = {name for name, entry in standard.items() if entry.kind == "types" or name == "bool"}
    _mark_types(tokens, types | _used_as_types(tokens, source))
    questions = 0  # the `?` and `case` that wait for their `:`
    for index, token in enumerate(tokens):
        kind = token.kind
        if kind == sym.IDENTIFIER:
            before, after = tokens[index - 1].kind, tokens[index + 1].kind
            # The name in `a := 2` is no label.
            if after == ":" and not questions and tokens[index + 2].kind != sym.ASSIGN:
                if before in (*_BEFORE_A_STATEMENT, ":", sym.RPAREN, sym.ELSE, "do"):
                    token.kind = sym.LABEL
            elif sym.STRING in (before, after) and token.text.startswith(("PRI", "SCN", "__")):
                token.kind, token.is_expanded = sym.STRING, True
            elif after == sym.LPAREN and token.text in _TAKE_TYPES:
                token.kind = sym.MACRO
            elif token.text in _ELSE_IF and _governs(tokens, index):
                token.kind = sym.ELIF
        elif kind in ("?", "case"):
            questions += 1
        elif kind == ":" or kind in _BEFORE_A_STATEMENT:
            questions = max(questions - 1, 0) if kind == ":" else 0


def _governs(tokens: list[Token], index: int) -> bool:
    """Whether a word between statements has a test and then a statement, as an `if` does."""
    if (
        tokens[index - 1].kind not in (sym.SEMICOLON, sym.RBRACE)
        or tokens[index + 1].kind != sym.LPAREN
    ):
        return False
    depth = 0
    for after in range(index + 1, len(tokens)):
        depth += sym.nesting(tokens[after].kind)
        if not depth or tokens[after].kind in _BEFORE_A_STATEMENT:
            break
    return not depth and tokens[after + 1].kind != sym.SEMICOLON


def _mark_types(tokens: list[Token], given: Collection[str]) -> None:
    """Follow the `typedef`s, and the variables that hide a type until their block ends."""
    is_type = dict.fromkeys(given, True)
    undo: list[list[tuple[str, bool]]] = [[]]  # for each open block
    header: list[tuple[str, bool]] = []  # the same, for the parameters before a block
    typedef: list[int] = []  # the depths of blocks at which one is being read
    parentheses, wants_name = 0, False
    for index, token in enumerate(tokens):
        kind, in_typedef = token.kind, typedef[-1:] == [len(undo)]
        if kind == sym.IDENTIFIER or (kind == sym.UINT64 and in_typedef):
            before = tokens[index - 1]
            if before.kind in (*_TAGGERS, sym.MEMBER, "goto"):
                continue
            if (
                in_typedef
                and wants_name
                and (
                    before.kind in (sym.COMMA, sym.RBRACE, sym.STAR)
                    or _follows_a_type(tokens, index)
                )
            ):
                undo[-1].append((token.text, is_type.get(token.text, False)))
                token.kind, is_type[token.text], wants_name = sym.IDENTIFIER, True, False
            elif kind == sym.IDENTIFIER and (
                is_type.get(token.text) or (in_typedef and wants_name)
            ):
                listed = before.kind == sym.COMMA and not parentheses
                if listed or _follows_a_type(tokens, index):
                    (header if parentheses else undo[-1]).append((token.text, True))
                    is_type[token.text] = False
                elif tokens[index + 1].kind not in (":", sym.ASSIGN, sym.SEMICOLON):
                    token.kind = sym.TYPE_NAME
        elif kind in (sym.LPAREN, sym.RPAREN):
            parentheses = max(parentheses + (1 if kind == sym.LPAREN else -1), 0)
        elif kind == sym.LBRACE:
            undo.append(header)
            header, parentheses = [], 0
        elif kind == sym.RBRACE and len(undo) > 1:
            is_type.update(reversed(undo.pop()))
            wants_name = True
        elif kind == sym.SEMICOLON:
            if in_typedef:
                typedef.pop()
            if not parentheses:
                is_type.update(reversed(header))
                header = []
        elif kind == sym.COMMA and not parentheses:
            wants_name = True
        elif token.text == "typedef" and kind == sym.QUALIFIER:
            typedef.append(len(undo))
            wants_name = True


def _used_as_types(tokens: list[Token], source: Source) -> set[str]:
    """The words that stand as a type somewhere, and nowhere as anything else."""
    types: set[str] = set()
    others: set[str] = set()
    seen: set[str] = set()  # in this function
    depth = 0
    for index, token in enumerate(tokens):
        if token.kind in (sym.LBRACE, sym.RBRACE):
            depth = max(depth + (1 if token.kind == sym.LBRACE else -1), 0)
            seen = seen if depth else set()
        if token.kind != sym.IDENTIFIER:
            continue
        seen.add(token.text)
        if token.text in others or tokens[index - 1].kind in (*_TAGGERS, sym.MEMBER):
            continue
        may_be = tokens[index + 1].kind in (
            sym.IDENTIFIER,
            sym.STAR,
            sym.RPAREN,
            sym.COMMA,
            sym.QUALIFIER,
        )
        if not may_be or _follows_a_type(tokens, index):
            others.add(token.text)
        elif token.text not in types and _starts_a_type(tokens, index, source, seen, depth):
            types.add(token.text)
    return {word for word in types - others if _could_be_a_type(word)}


def _starts_a_type(
    tokens: list[Token], index: int, source: Source, seen: set[str], depth: int
) -> bool:
    """As in `Node *n = ...`, `(Node *)` or `(size_t) n`."""
    before, after = tokens[index - 1].kind, index + 1
    while tokens[after].kind in (sym.STAR, sym.QUALIFIER):
        after += 1
    name, has_stars = tokens[after], after > index + 1
    if name.kind == sym.RPAREN and before in (sym.LPAREN, sym.QUALIFIER):
        is_test = tokens[index - 2].kind in (sym.IF, sym.WHILE, "switch", sym.IDENTIFIER)
        return has_stars or (
            not is_test and tokens[after + 1].kind in (sym.IDENTIFIER, sym.INTEGER)
        )
    if (
        name.kind != sym.IDENTIFIER
        or name.text in seen
        or tokens[after + 1].kind not in _AFTER_A_NAME
    ):
        return False
    # In a body, `f(a * b)` is a product.
    in_list = before in (sym.LPAREN, sym.COMMA) and (not depth or tokens[index - 2].kind == "for")
    starts = in_list or before in (*_BEFORE_A_STATEMENT, sym.QUALIFIER, sym.EXTERN)
    return starts and source.position(tokens[index].start)[0] == source.position(name.start)[0]


def _could_be_a_type(word: str) -> bool:
    entry = every_name().get(word)
    if entry is not None:
        return entry.kind in ("types", "usual") or word == "bool"
    return not any(resembles(word, keyword) for keyword in ("return", "else", "extern"))
