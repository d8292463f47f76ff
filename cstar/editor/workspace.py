"""The open documents: which of them need a check, and what the last one found."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from pygls.uris import from_fs_path, to_fs_path

from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.editor import grammar_view
from cstar.editor.positions import Ruler
from cstar.editor.program_view import ProgramView
from cstar.editor.view import View
from cstar.project import Project, project_of
from cstar.source import Source
from cstar.syntax.memory import Memory


@dataclass(eq=False)
class Document:
    """`view` is None until it is checked, or if it could not be."""

    uri: str
    source: Source
    version: int
    is_grammar: bool
    is_file: bool
    memory: Memory = field(default_factory=Memory)
    dialect: str = ""  # that of its memory
    view: View | None = None
    diagnostics: list[Diagnostic] | None = None  # None until this version is checked
    reads: set[str] = field(default_factory=set)  # the headers that it looked for


class Workspace:
    """`waiting` has the documents whose diagnostics are to be published, the last edited last."""

    def __init__(self) -> None:
        self.documents: dict[str, Document] = {}
        self.waiting: dict[Document, None] = {}
        self.dialect: str | None = None  # if set, it wins over cstar.toml
        self.encoding = "utf-16"
        self._by_path: dict[str, Document] = {}

    def open(self, uri: str, text: str, version: int, language: str) -> None:
        """A document is opened."""
        self.close(uri)
        path = to_fs_path(uri) if uri.startswith("file:") else None
        is_grammar = uri.lower().endswith(grammar_view.SUFFIXES) or language in (
            "grammar",
            "ebnf",
            "bnf",
        )
        document = Document(uri, Source(text, path or uri), version, is_grammar, path is not None)
        self.documents[uri] = self._by_path[_real(document)] = document
        self.touch(document)

    def close(self, uri: str) -> None:
        """What includes it goes back to the file on disk."""
        if document := self.documents.pop(uri, None):
            self._by_path.pop(_real(document), None)
            self.touch(document)
            del self.waiting[document]

    def touch(self, changed: Document) -> None:
        """It needs a new check, and so does what includes it."""
        others = [one for one in self.documents.values() if one.reads and one is not changed]
        path = _real(changed) if others else ""
        for document in (*(one for one in others if path in one.reads), changed):
            document.view = document.diagnostics = None
            self.waiting.pop(document, None)
            self.waiting[document] = None

    def ruler(self, source: Source) -> Ruler:
        """For any text, in the client's units."""
        return Ruler(source, self.encoding)

    def uri_of(self, name: str) -> str:
        """That of a source."""
        document = self._by_path.get(os.path.realpath(name))
        return document.uri if document else from_fs_path(str(Path(name).absolute())) or name

    def checked(self, document: Document) -> list[Diagnostic]:
        """Its diagnostics. A failure is one of them, and the other documents go on."""
        if document.diagnostics is None:
            try:
                document.view = self._view(document)
                document.diagnostics = [*document.view.diagnostics]
            except Exception as error:
                is_known = isinstance(error, CStarError | OSError)
                code = "invalid-settings" if is_known else "worker-died"
                message = str(error) if is_known else f"cstar failed on this file: {error!r}"
                document.memory = Memory()
                document.diagnostics = [
                    Diagnostic.at(Span.of(document.source, 0, 0), code, message)
                ]
        return document.diagnostics

    def _view(self, document: Document) -> View:
        if document.is_grammar:
            return grammar_view.GrammarView(document.source)
        project = project_of(document.source.name) if document.is_file else Project()
        project = project._replace(dialect=self.dialect or project.dialect)
        if document.dialect != project.dialect:
            document.memory, document.dialect = Memory(), project.dialect
        reads, by_path = set[str](), self._by_path
        document.reads = reads

        def opened(path: str) -> str | None:
            reads.add(real := os.path.realpath(path))
            return by_path[real].source.text if real in by_path else None

        return ProgramView(document.source, project, document.memory, opened)


def _real(document: Document) -> str:
    return os.path.realpath(document.source.name.replace("\0", ""))
