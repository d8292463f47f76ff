"""The rewrites that do the preprocessor's work."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from cstar.c.rewriting.code import comments_of, without_comments
from cstar.c.rewriting.context import Context, Rewrite
from cstar.c.syntax.macros import Macro
from cstar.diagnostics.record import Edit
from cstar.semantics import headers
from cstar.syntax import tokens as t

_CONSTANT = {
    t.INTEGER,
    t.CHAR,
    t.STRING,
    t.IDENTIFIER,
    t.LPAREN,
    t.RPAREN,
    *t.ADDITIVE,
    *t.MULTIPLICATIVE,
}
_OPERATORS = ("<<", ">>", "~", "&", "|", "^", "sizeof", "uint64_t")


def rewrites(context: Context) -> Iterator[Rewrite]:
    """Those of each directive that has one."""
    directives = context.study.wide.directives
    tokens = directives.tokens
    if not directives.lines:
        return
    yield from _constants(context)
    for index, stretches in directives.conditionals.items():
        edits = [
            _without(context, tokens.starts[first], tokens.ends[last]) for first, last in stretches
        ]
        yield Rewrite(tokens.starts[index], tokens.ends[index], edits, is_certain=False)
    for index in map(tokens.index_at, directives.lines):
        start, end = tokens.starts[index], tokens.ends[index]
        if re.match(r"#\s*(pragma|line|warning)\b", tokens.texts[index]):
            yield Rewrite(start, end, [_without(context, start, end)], is_certain=False)
        elif (
            tokens.kinds[index : index + 2] == [t.INCLUDE, t.STRING]
            and start > context.rows[0].start
        ):
            name = tokens.texts[index + 1]
            is_certain = headers.is_standard(name[1:-1]) and len(directives.includes) == len(
                directives.lines
            )
            edits = [
                context.at_the_top(f"#include {name}"),
                context.page.removal(start, tokens.ends[index + 1]),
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
    directives = context.study.wide.directives
    tokens, macros = directives.tokens, directives.macros.defined
    uses = defaultdict(list)
    for index in directives.kept if macros else ():
        uses[tokens.texts[index]].append(index)
    lines = (tokens.texts[tokens.index_at(start)] for start in directives.lines)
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
            later = [index for index in uses[macro.name] if tokens.starts[index] > macro.start]
            edits = [context.page.edit(tokens.starts[i], tokens.ends[i], text) for i in later]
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
    study = context.study
    later = [one.path for one in study.wide.directives.includes if one.start > macro.start]
    is_setting = macro.name.startswith("_") or macro.name == "NDEBUG"
    is_header = study.source.name.endswith(".h")
    return is_header or (bool(later) and is_setting) or not all(map(headers.is_standard, later))
