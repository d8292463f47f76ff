"""`report`: one self-contained page on a grammar."""

import html
import re
from importlib import resources
from typing import NamedTuple

from cstar import language
from cstar.diagnostics.display import printable
from cstar.diagnostics.record import Diagnostic
from cstar.grammar.commands.answer import Block, Heading, Paragraph, as_html, command
from cstar.grammar.commands.check import CheckAnswer, check
from cstar.grammar.commands.sets import SetsAnswer, numbered_rules
from cstar.grammar.commands.table import TableAnswer
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.language import tr


class _Section(NamedTuple):
    anchor: str
    title: str
    blocks: list[Block]


def _warning(warning: Diagnostic) -> Paragraph:
    """A warning, with what it has between backquotes set as code."""
    text = re.sub("`([^`]+)`", lambda match: command(match[1]), printable(warning.message))
    return Paragraph(tr("Line {line}: {warning}", line=warning.line, warning=text))


def _sections(checked: CheckAnswer) -> list[_Section]:
    """The sections of the page that have anything to show."""
    grammar, verdict = checked.grammar, checked.verdict
    warnings: list[Block] = [_warning(warning) for warning in grammar.warnings]
    # A section has its own heading, so these two lose theirs.
    _, *rules = numbered_rules(grammar)
    _, *table = TableAnswer(grammar, 1, verdict).table_alone()
    sets = SetsAnswer(grammar, steps=False, known=verdict.sets)
    details_title = tr("Conflicts") if checked.conflicts else tr("Remarks")
    sections = [
        _Section("warnings", tr("Warnings"), warnings),
        _Section("conflicts", details_title, [*checked.details()]),
        _Section("rules", tr("Rules"), rules),
        _Section("sets", tr("NULL, FIRST and FOLLOW"), [*sets.tables()]),
        _Section("table", tr("LL({k}) table", k=1), table),
    ]
    return [section for section in sections if section.blocks]


def report(grammar: Grammar | None = None) -> str:
    """An HTML page with the verdict, the conflicts, the rules, the three sets and the table."""
    grammar = grammar or builtin()
    checked = check(grammar)
    sections = _sections(checked)
    outcome = "good" if checked.ok else "bad"
    links = (f'<li><a href="#{anchor}">{title}</a></li>' for anchor, title, _ in sections)
    parts = [
        f'<p id="verdict" class="{outcome}">{html.escape(checked.summary)}</p>',
        f'<nav aria-label="{tr("Contents")}"><ol>{"".join(links)}</ol></nav>',
    ]
    for anchor, title, blocks in sections:
        parts += [f'<section id="{anchor}">', as_html(Heading(title))]
        parts += [*(as_html(block, level=3) for block in blocks), "</section>"]
    return html_page(tr("Grammar {name}", name=grammar.name), parts)


def html_page(title: str, parts: list[str]) -> str:
    """A self-contained page around some pieces of HTML."""
    body = "\n".join(parts)
    title = html.escape(printable(title))
    style = (resources.files("cstar.grammar") / "data" / "report.css").read_text("utf-8")
    return (
        f'<!doctype html>\n<html lang="{language.current()}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title}</title>\n<style>\n{style}</style>\n</head>\n"
        f"<body>\n<h1>{title}</h1>\n{body}\n</body>\n</html>\n"
    )
