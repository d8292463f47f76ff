"""`report`: one self-contained page on a grammar."""

import html
from importlib import resources

from cstar.diagnostics.display import printable
from cstar.grammar.commands.check import check
from cstar.grammar.commands.document import Heading, as_html
from cstar.grammar.commands.sets import numbered_rules, sets
from cstar.grammar.commands.table import table
from cstar.grammar.model import Grammar
from cstar.grammar.reading.loading import builtin


def report(grammar: Grammar | None = None) -> str:
    """An HTML page with the rules, the three sets, the table and its conflicts."""
    grammar = grammar or builtin()
    sections = {
        "rules": numbered_rules(grammar),
        "sets": sets(grammar).tables(),
        "table": table(grammar).table_alone(),
        "verdict": [Heading("Is it LL(1)?"), *check(grammar).blocks(narrow=False)],
    }
    body = "\n".join(
        f'<section id="{name}">\n' + "\n".join(map(as_html, blocks)) + "\n</section>"
        for name, blocks in sections.items()
    )
    title = html.escape(printable(f"Grammar {grammar.name}"))
    style = (resources.files("cstar.grammar") / "data" / "report.css").read_text("utf-8")
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title}</title>\n<style>\n{style}</style>\n</head>\n"
        f"<body>\n<h1>{title}</h1>\n{body}\n</body>\n</html>\n"
    )
