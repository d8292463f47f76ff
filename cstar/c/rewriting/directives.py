"""The rewrites that do the preprocessor's work."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from cstar.c.rewriting.code import comments_of, without_comments
from cstar.c.rewriting.context import Context, Rewrite
from cstar.c.syntax import sym
from cstar.c.syntax.macros import Macro
from cstar.diagnostics.record import Edit
from cstar.semantics import headers

_CONSTANT = {
    sym.INTEGER,
    sym.CHAR,
    sym.STRING,
    sym.IDENTIFIER,
    sym.LPAREN,
    sym.RPAREN,
    *sym.ADDITIVE,
    *sym.MULTIPLICATIVE,
}
_OPERATORS = ("<<", ">>", "~", "&", "|", "^", "sizeof", "uint64_t")


def rewrites(context: Context) -> Iterator[Rewrite]:
    """Those of each directive that has one."""
    directives = context.file.parsed.directives
    stream = directives.stream
    if not directives.lines:
        return
    yield from _constants(context)
    for index, stretches in directives.conditionals.items():
        edits = [
            _without(context, stream.starts[first], stream.ends[last]) for first, last in stretches
        ]
        yield Rewrite(stream.starts[index], stream.ends[index], edits, is_certain=False)
    for index in map(stream.index_at, directives.lines):
        start, end = stream.starts[index], stream.ends[index]
        if re.match(r"#\s*(pragma|line|warning)\b", stream.texts[index]):
            yield Rewrite(start, end, [_without(context, start, end)], is_certain=False)
        elif (
            stream.kinds[index : index + 2] == [sym.INCLUDE, sym.STRING]
            and start > context.tokens[0].start
        ):
            name = stream.texts[index + 1]
            is_certain = headers.is_standard(name[1:-1]) and len(directives.includes) == len(
                directives.lines
            )
            edits = [
                context.at_the_top(f"#include {name}"),
                context.page.removal(start, stream.ends[index + 1]),
            ]
            yield Rewrite(start, end, edits, is_certain, "late-include")


def _without(context: Context, start: int, end: int) -> Edit:
    """Remove some lines, but for their comments."""
    page = context.page
    if comments := comments_of(page.text[start:end]):
        return page.edit(start, end, page.line_end.join(comments))
    return page.removal(start, end)


def _constants(context: Context) -> Iterator[Rewrite]:
    """`#define N 10` goes, and each `N` becomes `10`: which is just what C does."""
    directives = context.file.parsed.directives
    stream, macros = directives.stream, directives.macros.defined
    uses = defaultdict(list)
    for index in directives.kept if macros else ():
        uses[stream.texts[index]].append(index)
    lines = (stream.texts[stream.index_at(start)] for start in directives.lines)
    in_directives = Counter(
        word for line in lines for word in re.findall(r"\w+", without_comments(line))
    )
    if any(macro.parameters is not None and "#" in macro.text for macro in macros):
        return  # a macro may quote or paste the name itself
    for macro in macros:
        is_alone = in_directives[macro.name] == 1 and macro.name not in directives.unseen
        if is_alone and _is_constant(macro) and not _may_steer_headers(context, macro):
            text = " ".join(
                re.sub(r"\\[ \t]*[\r\n]+", " ", without_comments(macro.text)).splitlines()
            ).strip()
            text = text[1:-1] if re.fullmatch(r"\(\w+\)", text) else text
            later = [index for index in uses[macro.name] if stream.starts[index] > macro.start]
            edits = [context.page.edit(stream.starts[i], stream.ends[i], text) for i in later]
            yield Rewrite(
                macro.start, macro.end, [_without(context, macro.start, macro.end), *edits]
            )


def _is_constant(macro: Macro) -> bool:
    fits = (
        kind in _CONSTANT or text in _OPERATORS or text[0].isdigit() for kind, text in macro.body
    )
    return macro.parameters is None and bool(macro.body) and all(fits)


def _may_steer_headers(context: Context, macro: Macro) -> bool:
    """Whether a header, or a file that includes this one, may look at a macro."""
    file = context.file
    later = [one.path for one in file.parsed.directives.includes if one.start > macro.start]
    is_setting = macro.name.startswith("_") or macro.name == "NDEBUG"
    is_header = file.source.name.endswith(".h")
    return is_header or (bool(later) and is_setting) or not all(map(headers.is_standard, later))
