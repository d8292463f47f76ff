"""A slip in a `#define` shows only where the macro is used. It is reported where it was made."""

import re
from collections.abc import Iterator

from cstar.c.recovery.search import Slip
from cstar.c.syntax import sym
from cstar.c.syntax.comments import comment_spans
from cstar.c.syntax.macros import Macro, Macros
from cstar.c.syntax.tokens import Token
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Edit, Fix, Note, Span
from cstar.language import tr
from cstar.source import Source

_HEAD = r"#\s*\w+\s+\w+(?:\([^)]*\))?(?P<gap>\s*)(?P<equals>=[ \t]*)?"
_TYPED = r"#\s*\w+\s+(?P<type>\w+[ \t]+)(?P<name>[A-Za-z_]\w*)"
_GO_ON = {*sym.ADDITIVE, *sym.MULTIPLICATIVE, *sym.COMPARISONS, sym.RPAREN, sym.COMMA}
_END_A_TARGET = (sym.IDENTIFIER, sym.RPAREN)
_MAX_ARGUMENTS = 500  # in tokens


def mend_definitions(macros: Macros, tokens: list[Token], source: Source) -> list[Diagnostic]:
    """Take the usual slips out of the macros. Each is right in C, until a use shows it up."""
    errors = [error for macro in macros.defined if (error := _typed(macro, macros, source))]
    for index, token in enumerate(tokens) if macros.defined else ():
        macro = macros.at(token.text, token.start)
        if macro is None or macro.is_mended or macro.start < 0 or len(macro.body) < 2:
            continue
        for mistake in (_equals_sign, _final_semicolon, _space_before_parameters):
            if error := mistake(macro, tokens, index, source):
                macro.is_mended = True
                errors.append(error)
    return errors


def _removal(
    source: Source, start: int, end: int, message: str, advice: str, *, is_certain: bool = True
) -> Diagnostic:
    fix = Fix(advice, (Edit(Span.of(source, start, end), ""),), is_certain)
    return Diagnostic.slip(Span.of(source, start, start + 1), "unexpected-token", message, fix)


def _typed(macro: Macro, macros: Macros, source: Source) -> Diagnostic | None:
    """`#define int N 10`"""
    typed = re.compile(_TYPED).match(source.text, macro.start)
    if typed is None or typed["name"] in sym.KINDS or sym.KINDS.get(macro.name) not in sym.TYPES:
        return None
    if len(macro.body) < 2 or macro.body[1][0] == sym.STAR:
        return None
    message = tr(
        "a `#define` has no type: this one makes a macro of {name}", name=quote(macro.name)
    )
    advice = tr("remove {code}", code=quote(macro.name))
    macros.rename(macro, typed["name"])
    del macro.body[0]
    macro.is_mended = True
    return _removal(source, *typed.span("type"), message, advice)


def _equals_sign(macro: Macro, tokens: list[Token], use: int, source: Source) -> Diagnostic | None:
    """`#define N = 10`, used where nothing is being assigned"""
    head = re.compile(_HEAD).match(source.text, macro.start)
    if macro.body[0][0] != sym.ASSIGN or head is None or not head["equals"]:
        return None
    if tokens[use - 1].kind in _END_A_TARGET or tokens[use - 1].text == "]":
        return None
    del macro.body[0]
    start, end = head.span("equals")
    if not head["gap"]:  # the `=` is all that parts the name from its text
        fix = Fix(tr("write a space"), (Edit(Span.of(source, start, end), " "),), True)
        span = Span.of(source, start, start + 1)
        return Diagnostic.slip(span, "unexpected-token", _has_no(macro, "="), fix)
    return _removal(source, start, end, _has_no(macro, "="), tr("remove `=`"))


def _final_semicolon(
    macro: Macro, tokens: list[Token], use: int, source: Source
) -> Diagnostic | None:
    """`#define N 10;`, used where the expression goes on"""
    *value, last = [kind for kind, _ in macro.body]
    if last != sym.SEMICOLON or any(kind in sym.STATEMENT_ENDS for kind in value):
        return None
    after = tokens[use + 1 if macro.parameters is None else _after_arguments(tokens, use)]
    goes_on = after.kind in _GO_ON or after.text in ("]", "?", ":", "&&", "||", "<<", ">>", "&")
    if not goes_on or tokens[use - 1].kind in sym.STATEMENT_ENDS:
        return None
    if after.kind == sym.STAR and "\n" in source.text[tokens[use].end : after.start]:
        return None  # which starts the next statement
    del macro.body[-1]
    end = macro.end
    for start, stop in reversed([*comment_spans(source.text, macro.start, macro.end)]):
        end = start if ";" not in source.text[stop:end] else end
    at = source.text.rindex(";", macro.start, end)
    may_be_c = after.text in ("+", "-", "*", "&")  # as in `a = 10; - 1;`, which does something else
    message = _has_no(macro, ";")
    return _removal(source, at, at + 1, message, tr("remove `;`"), is_certain=not may_be_c)


def _space_before_parameters(
    macro: Macro, tokens: list[Token], use: int, source: Source
) -> Diagnostic | None:
    """`#define TWICE (n) (2 * (n))`, used with arguments"""
    head = re.compile(_HEAD).match(source.text, macro.start)
    listed = re.match(r"\(\s*([A-Za-z_]\w*(?:\s*,\s*[A-Za-z_]\w*)*)\s*\)", macro.text)
    if head is None or listed is None or macro.parameters is not None:
        return None
    names = re.findall(r"\w+", listed[1])
    body = macro.body[2 * len(names) + 1 :]
    if tokens[use + 1].kind != sym.LPAREN or any((sym.IDENTIFIER, n) not in body for n in names):
        return None
    macro.parameters, macro.body = names, body
    message = tr(
        "with this space, {code} is part of the text of {name}",
        code=quote(listed[0]),
        name=quote(macro.name),
    )
    advice = tr("remove it, to give the macro parameters")
    return _removal(source, *head.span("gap"), message, advice)


def _has_no(macro: Macro, sign: str) -> str:
    return tr(
        "a `#define` has no `{sign}`: this one is copied to each use of {name}",
        sign=sign,
        name=quote(macro.name),
    )


def _after_arguments(tokens: list[Token], name: int) -> int:
    depth = 0
    for index in range(name + 1, min(name + _MAX_ARGUMENTS, len(tokens) - 1)):
        depth += sym.nesting(tokens[index].kind)
        if depth <= 0:
            return index + 1
    return name + 1


def errors_of(
    slips: list[Slip], tokens: list[Token], macros: Macros, source: Source
) -> Iterator[Diagnostic]:
    """The errors of some slips. One in a macro's text moves to its `#define`, and stands once."""
    reported = set()
    for slip in slips:
        macro = _macro_at_fault(slip, tokens, macros) if slip.error else None
        if slip.error and macro is None:
            yield slip.error
        elif slip.error and macro and macro not in reported:
            reported.add(macro)
            message = tr(
                "in the text of {name}: {error}", name=quote(macro.name), error=slip.error.message
            )
            use = Note(tr("this is where it is used"), slip.error.span)
            yield Diagnostic.slip(
                Span.of(source, macro.start, macro.end), slip.error.code, message, use
            )


def _macro_at_fault(slip: Slip, tokens: list[Token], macros: Macros) -> Macro | None:
    """The macro that a repair is made inside, or whose own parentheses it closes."""
    start, stop, kinds = slip.repair
    if slip.error is None or slip.error.category == "subset" or not 0 < start <= stop < len(tokens):
        return None
    before, after = tokens[start - 1], tokens[stop]
    touched = tokens[start:stop] or [before]
    macro = macros.defined_at(touched[0].defined_at)
    if macro is None or any(token.defined_at != macro.start for token in touched):
        return None
    if before.is_expanded and after.is_expanded and before.start == after.start:
        return macro if start < stop or after.defined_at == macro.start else None
    is_balanced = sum(sym.nesting(kind) for kind, _ in macro.body) == 0
    changes = [*kinds, *(token.kind for token in tokens[start:stop])]
    return macro if not is_balanced and any(map(sym.nesting, changes)) else None
