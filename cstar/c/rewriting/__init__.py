"""How to write in the dialect what C allows: the edits, and the errors that they go with."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cstar.c.file import CFile, Violation, within
from cstar.c.rewriting import directives, signatures
from cstar.c.rewriting.context import Context, Rewrite
from cstar.c.rewriting.pieces import Pieces
from cstar.c.rewriting.unsafe import Unsafe
from cstar.c.syntax import tree
from cstar.diagnostics.display import printable
from cstar.diagnostics.record import Diagnostic, Fix, Note, UnsafeFix
from cstar.semantics.analyzer import Unit
from cstar.semantics.unread import Unread

_MAX_ADVICE = 80  # characters of code in a help line
_MAX_SHARING = 6  # errors that carry the same fix
# What the rewrite of a statement leaves as it is.
_OF_DECLARATIONS = frozenset(
    "unknown-type no-qualifier void-pointer void-parameter pointer-depth no-struct no-float "
    "no-directive no-address-of invalid-name no-extension no-function-pointer".split()
)


def with_fixes(
    file: CFile,
    violations: Sequence[Violation],
    errors: Sequence[Diagnostic],
    before: Sequence[Unit],
    unread: Unread,
) -> list[Diagnostic]:
    """The errors, which are in order, with their fixes and with advice in the user's own code."""
    context = Context(file, violations, errors, before, unread)
    rewrites = [*filter(None, map(context.completed, _rewrites(context, violations)))]
    advice = {(file.offsets(one.place)[0], one.code): _advice(context, one) for one in violations}
    found = [_advised(error, advice.get((error.start, error.code))) for error in errors]
    starts = [error.start for error in found]
    for rewrite in rewrites:
        inside = range(bisect_left(starts, rewrite.start), bisect_left(starts, rewrite.end))
        mended = [index for index in inside if _is_mended(found[index], rewrite)]
        for index in mended[: 1 if len(mended) > _MAX_SHARING else None]:
            found[index] = _fixed(found[index], rewrite)
    return found


def _rewrites(context: Context, violations: Sequence[Violation]) -> Iterator[Rewrite]:
    yield from directives.rewrites(context)
    unsafe = Unsafe(context)
    for violation in violations:
        if violation.category != "subset":
            continue
        if rewrite := signatures.rewrite(context, violation) or unsafe.rewrite(violation):
            yield rewrite
    for item in context.file.parsed.tree.items:
        match item:
            case tree.Declaration(body=tree.Block() as body) if within(context.dirty, body):
                yield from Pieces(context, item, body).rewrites()


def _advice(context: Context, violation: Violation) -> str | None:
    """The rewritten code of the construct or, if that takes statements, of its statement."""
    node, text = violation.node, None
    if node is None or violation.code in _OF_DECLARATIONS or violation.category != "subset":
        return None
    if violation.code in ("missing-comparison", "comparison-as-value") and not isinstance(
        node, tree.Expression
    ):
        node = getattr(node, "test", None)
    while node is not None and (text := context.advice.get(node)) is None:
        node = node.parent if isinstance(node, tree.Expression) else None
    if not text or len(text) > _MAX_ADVICE or "\n" in text or violation.is_suspect:
        return None
    if violation.code == "no-initializer":
        return f"write `{printable(text)}{';' * (not text.endswith(';'))}` after the declarations"
    return None if isinstance(violation.node, tree.Declarator) else f"write `{printable(text)}`"


def _advised(error: Diagnostic, advice: str | None) -> Diagnostic:
    if error.code == "invalid-number" and error.category == "subset" and error.fixes:
        return replace(error, fixes=tuple(UnsafeFix(*fix) for fix in error.fixes))
    return replace(error, notes=(Note(advice),)) if advice else error


def _is_mended(error: Diagnostic, rewrite: Rewrite) -> bool:
    if error.category != "subset" or any(fix.certain for fix in error.fixes):
        return False
    if rewrite.code is not None or (error.start == rewrite.start and error.code == "no-directive"):
        return rewrite.code in (None, error.code)
    is_array = error.code == "no-array" and any(f.unsafe for f in error.fixes)
    return error.code not in _OF_DECLARATIONS and not is_array


def _fixed(error: Diagnostic, rewrite: Rewrite) -> Diagnostic:
    """The advice becomes the message of the fix."""
    advice = next((note.message for note in error.notes if note.span is None), None)
    message = rewrite.message or advice or "keep what it means in C"
    edits = tuple(sorted(dict.fromkeys(rewrite.edits), key=lambda edit: edit.span[-2:]))
    fix = Fix(message, edits, True) if rewrite.is_certain else UnsafeFix(message, edits, False)
    notes = error.notes if rewrite.message else tuple(note for note in error.notes if note.span)
    others = () if rewrite.is_certain else error.fixes
    return replace(error, notes=notes, fixes=(*others, fix))
