"""The page of feedback for one student."""

from cstar.diagnostics.display import printable
from cstar.grammar.commands.answer import Heading, Paragraph, as_html
from cstar.grammar.commands.report import html_page
from cstar.lab.grading.gradebook import name_of, summary
from cstar.lab.grading.grades import Grade
from cstar.language import tr, tr_later

_NOTHING = tr_later("Nothing of the kind was found in your folder.")
_HEADINGS = {
    "folder": tr_later("Your folder"),
    "grammar": tr_later("Your grammar"),
    "sheets": tr_later("Your sheets"),
    "parser": tr_later("Your parser"),
}


def feedback_page(grade: Grade) -> str:
    """A self-contained HTML page: the student's row, then all that is said of each piece."""
    parts = [as_html(summary([grade]))]
    for piece, remarks in grade.remarks.items():
        blocks = [*(Paragraph(printable(note)) for note in remarks.notes), *remarks.feedback]
        if not blocks and piece in ("folder", "parser"):
            continue  # nothing is amiss, or no parser was asked for
        parts.append(as_html(Heading(tr(_HEADINGS[piece]))))
        parts += [as_html(block, level=3) for block in blocks or [Paragraph(tr(_NOTHING))]]
    return html_page(tr("Lab feedback for {student}", student=name_of(grade)), parts)
