"""Grading a class, with a process for each student: whatever happens to one, the others go on."""

import multiprocessing
import signal
import sys
from collections.abc import Callable
from multiprocessing.connection import wait
from pathlib import Path

from cstar import language
from cstar.diagnostics.display import reason_for
from cstar.lab.grading.grades import Grade
from cstar.lab.grading.student import Assignment, grade_student, ungraded
from cstar.lab.tables import folders
from cstar.lab.tables.spellings import without_accents
from cstar.lab.testing import running
from cstar.language import tr, tr_later

if sys.platform == "win32":
    from multiprocessing.connection import PipeConnection as Connection
else:
    from multiprocessing.connection import Connection

_DIED = tr_later("the process that was grading it died, perhaps for lack of memory")


def entries_of(class_folder: Path) -> list[Path]:
    """The visible folders and files of a class, in a dictionary's order. Raises OSError."""
    visible = filter(folders.is_visible, class_folder.iterdir())
    return sorted(visible, key=lambda path: (without_accents(path.name).casefold(), path.name))


def grade_class(
    students: list[Path], assignment: Assignment, jobs: int, advance: Callable[[], None]
) -> list[Grade]:
    """The grade of each student's folder, in the same order."""
    waiting = list(students)
    under_way: dict[Connection, tuple[Path, multiprocessing.Process]] = {}
    grades: dict[Path, Grade] = {}
    try:
        while waiting or under_way:
            while waiting and len(under_way) < jobs:
                folder = waiting.pop(0)
                receiver, process = _start(folder, assignment)
                under_way[receiver] = (folder, process)
            for receiver in wait(under_way):  # type: ignore[assignment]
                folder, process = under_way[receiver]
                try:
                    grades[folder] = receiver.recv()
                except (EOFError, OSError):
                    grades[folder] = ungraded(folder, assignment, tr(_DIED))
                process.join()
                del under_way[receiver]
                advance()
    finally:
        for _, process in under_way.values():
            process.terminate()
        for _, process in under_way.values():
            process.join()
    return [grades[folder] for folder in students]


def _start(folder: Path, assignment: Assignment) -> tuple[Connection, multiprocessing.Process]:
    """Start a student's process, and give the end of the pipe on which it will send the grade."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    arguments = (folder, assignment, language.current(), sender)
    process = multiprocessing.Process(target=_work, args=arguments)
    process.start()
    sender.close()  # so that the pipe ends if the process dies
    return receiver, process


def _work(folder: Path, assignment: Assignment, chosen_language: str, sender: Connection) -> None:
    language.use(chosen_language)  # a process that is not forked starts in English
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Ctrl-C, the main process ends this one
    running.prepare_process()
    try:
        grade = grade_student(folder, assignment)
    except OSError as error:
        why = tr("it cannot be read: {reason}", reason=reason_for(error))
        grade = ungraded(folder, assignment, why)
    except Exception as error:  # a bug of ours must not cost the rest of the class
        grade = ungraded(folder, assignment, tr("cstar failed on it: {error}", error=repr(error)))
    sender.send(grade)
