"""The results of a parser as JUnit XML, which GitLab and other CI services show."""

from pathlib import PurePosixPath
from xml.etree import ElementTree

from cstar.diagnostics.display import printable, shorten
from cstar.lab.testing.own_tree import tidied
from cstar.lab.testing.results import HEADINGS, MAX_DETAIL, Results
from cstar.lab.testing.running import Fault
from cstar.lab.testing.trials import Trial
from cstar.language import tr, tr_later

_MESSAGES = {
    Fault.HANGS: tr_later("it hangs: {cause}"),
    Fault.CRASHES: tr_later("it crashes: {cause}"),
    Fault.FLOODS: tr_later("it floods: {cause}"),
    Fault.REFUSES: tr_later("it refuses a valid program: {cause}"),
    Fault.ACCEPTS: tr_later("it accepts an invalid program: {cause}"),
    Fault.MISREADS: tr_later("it has another tree: {cause}"),
}


def as_junit(results: Results) -> str:
    """A test case for each program. A fault that does not count is skipped."""
    cause_of = {trial.case.text: bug.cause for bug in results.bugs for trial in bug.trials}
    root = ElementTree.Element("testsuite", name="cstar")
    for trial in results.trials:
        kind = "valid" if trial.case.is_valid else "invalid"
        path, text = trial.case.path, trial.case.text
        name = PurePosixPath(path).name if path else tidied(text)
        element = ElementTree.SubElement(root, "testcase", classname=kind, name=name)
        if trial.fault:
            tag = "failure" if trial.counts(results.strict) else "skipped"
            decision = trial.case.decision
            cause = printable(tr(decision) if decision else cause_of[text])
            message = tr(_MESSAGES[trial.fault], cause=cause)
            outcome = ElementTree.SubElement(element, tag, message=message)
            outcome.text = _text(trial, trial.fault, cause)
    for question, reason in results.unanswered:
        name = tidied(question.bare)
        element = ElementTree.SubElement(root, "testcase", classname="valid", name=name)
        ElementTree.SubElement(element, "skipped", message=tr(reason)).text = tr(reason)
    return junit_document(root)


def junit_document(root: ElementTree.Element) -> str:
    """The text of a `testsuite` element, with the counts of its cases."""
    root.set("tests", str(len(root)))
    root.set("failures", str(len(root.findall("*/failure"))))
    root.set("skipped", str(len(root.findall("*/skipped"))))
    ElementTree.indent(root)
    data: bytes = ElementTree.tostring(root, "us-ascii", xml_declaration=True)
    return data.decode() + "\n"


def _text(trial: Trial, fault: Fault, cause: str) -> str:
    """All that is known of a failure. GitLab shows this text, and not the `message`."""
    parts = [
        f"{tr(HEADINGS[fault])}.\n" + tr("Likely cause: {cause}.", cause=cause),
        trial.case.text,
        shorten(trial.detail, MAX_DETAIL),
    ]
    return printable("\n\n".join(part.rstrip("\n") for part in parts if part), keep="\n\t")
