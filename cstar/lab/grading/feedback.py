"""The page of feedback for one student."""

from cstar.diagnostics.display import printable
from cstar.grammar.commands.answer import Heading, Paragraph, as_html
from cstar.grammar.commands.report import html_page
from cstar.lab.grading.gradebook import name_of, summary
from cstar.lab.grading.grades import Grade

_NOTHING = "Nothing of the kind was found in your folder."


def feedback_page(grade: Grade) -> str:
    """A self-contained HTML page: the student's row, then all that is said of each piece."""
    parts = [as_html(summary([grade]))]
    for piece, remarks in grade.remarks.items():
        blocks = [*(Paragraph(printable(note)) for note in remarks.notes), *remarks.feedback]
        if not blocks and piece in ("folder", "parser"):
            continue  # nothing is amiss, or no parser was asked for
        parts.append(as_html(Heading(f"Your {piece}")))
        parts += [as_html(block, level=3) for block in blocks or [Paragraph(_NOTHING)]]
    return html_page(f"Lab feedback for {name_of(grade)}", parts)
