"""`report`: one self-contained page on a grammar."""

import html
from importlib import resources

from cstar.diagnostics.display import printable
from cstar.grammar.commands.answer import Block, Heading, Paragraph, as_html
from cstar.grammar.commands.check import check
from cstar.grammar.commands.sets import SetsAnswer, numbered_rules
from cstar.grammar.commands.table import TableAnswer
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar


def _sections(grammar: Grammar) -> tuple[str, dict[str, tuple[str, list[Block]]]]:
    """The verdict, and each section's title and contents."""
    checked = check(grammar)
    verdict = checked.verdict
    warnings = [Paragraph(f"Line {w.line}: {printable(w.message)}.") for w in grammar.warnings]
    sections: dict[str, tuple[str, list[Block]]] = {
        "warnings": ("Warnings", [*warnings]),
        "conflicts": ("Conflicts" if checked.conflicts else "Remarks", [*checked.details()]),
        "rules": ("Rules", [*numbered_rules(grammar)][1:]),
        "sets": (
            "NULL, FIRST and FOLLOW",
            [*SetsAnswer(grammar, False, known=verdict.sets).tables()],
        ),
        "table": ("LL(1) table", [*TableAnswer(grammar, 1, verdict).table_alone()][1:]),
    }
    shown = (
        f'<p id="verdict" class="{"good" if checked.ok else "bad"}">{html.escape(str(verdict))}</p>'
    )
    return shown, {name: section for name, section in sections.items() if section[1]}


def report(grammar: Grammar | None = None) -> str:
    """An HTML page with the verdict, the conflicts, the rules, the three sets and the table."""
    grammar = grammar or builtin()
    verdict, sections = _sections(grammar)
    links = (f'<li><a href="#{name}">{title}</a></li>' for name, (title, _) in sections.items())
    parts = [verdict, f'<nav aria-label="Contents"><ol>{"".join(links)}</ol></nav>']
    for name, (title, blocks) in sections.items():
        parts += [f'<section id="{name}">', as_html(Heading(title))]
        parts += [*(as_html(block, level=3) for block in blocks), "</section>"]
    body = "\n".join(parts)
    title = html.escape(printable(f"Grammar {grammar.name}"))
    style = (resources.files("cstar.grammar") / "data" / "report.css").read_text("utf-8")
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title}</title>\n<style>\n{style}</style>\n</head>\n"
        f"<body>\n<h1>{title}</h1>\n{body}\n</body>\n</html>\n"
    )
