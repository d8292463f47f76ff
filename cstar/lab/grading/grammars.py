"""Finding a student's grammar, and judging it."""

from pathlib import Path

from cstar.diagnostics.display import all_of, one_of, printable, quote
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands.answer import Paragraph
from cstar.grammar.commands.check import check
from cstar.grammar.commands.compare import compare
from cstar.grammar.commands.handout import is_dangling_else, is_of_c_star
from cstar.grammar.model import Grammar
from cstar.lab.grading.grades import GrammarVerdicts, Problem, Remarks
from cstar.lab.tables import folders
from cstar.language import tr

_MAX_NAMES = 5


def find_grammar(folder: Path, remarks: Remarks) -> Grammar | Problem:
    """The one grammar in a folder. Several files may hold it: a report often quotes it.

    The cause of a problem goes in `remarks`.
    """
    files = folders.grammar_files(folder)
    if not files:
        return Problem.MISSING
    try:
        grammars = [folders.load_grammar(file) for file in files]
    except CStarError as error:
        remarks.note_at(error.diagnostics[0].place, error.diagnostics[0].message)
        return Problem.UNREAD
    if any(grammar.rules != grammars[0].rules for grammar in grammars):
        names = one_of([str(file) for file in files[:_MAX_NAMES]])
        remarks.notes.append(tr("it may be {names}: keep only one", names=names))
        return Problem.SEVERAL
    return grammars[0]


def judge_grammar(grammar: Grammar, remarks: Remarks) -> GrammarVerdicts | Problem:
    """The verdicts of `grammar check` and `grammar compare`. What they say goes in `remarks`."""
    for warning in grammar.warnings:
        remarks.note_at(warning.place, warning.message)
    try:
        checked, compared = check(grammar), compare(grammar)
    except CStarError as error:
        remarks.notes.append(error.diagnostics[0].message)
        return Problem.UNREAD
    is_ll1 = _is_ll1_but_for_else(checked.verdict)
    remarks.feedback.append(Paragraph(tr("File: {name}.", name=printable(grammar.name))))
    if is_ll1 and checked.conflicts:
        summary = tr("It is LL(1) but for the dangling else, which the handout expects.")
        remarks.feedback.append(Paragraph(summary))
    else:
        remarks.feedback += checked.blocks(narrow=False)
    remarks.feedback += compared.blocks(narrow=False)
    if is_of_c_star(grammar) and compared.unknown_terminals:
        names = all_of([quote(name) for name in compared.unknown_terminals[:_MAX_NAMES]])
        remarks.notes.append(tr("terminals that are no token of C★: {names}", names=names))
        if compared.lacking_tokens:  # so it may be right, with names of its own for those
            return GrammarVerdicts(grammar.name, is_ll1, is_c_star=None, groups_as_c_star=None)
    groups_as_c_star = compared.grouping is None if compared.same_language else None
    return GrammarVerdicts(grammar.name, is_ll1, compared.same_language, groups_as_c_star)


def _is_ll1_but_for_else(verdict: Verdict) -> bool:
    """Whether each conflict is the dangling else, with a right `%prefer` or with none."""
    if not verdict.is_sound or verdict.lost_sentence is not None:
        return False
    return all(is_dangling_else(verdict, head, terminal) for head, terminal in verdict.conflicts)
