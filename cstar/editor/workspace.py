"""The open documents: which of them need a check, and what the last one found."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from pygls.uris import from_fs_path, to_fs_path

from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.editor import grammar_view
from cstar.editor.positions import PositionMap
from cstar.editor.program_view import ProgramView
from cstar.editor.view import View
from cstar.project import Project, project_of
from cstar.source import Source
from cstar.syntax.incremental import IncrementalParser

_GRAMMAR_LANGUAGES = ("grammar", "ebnf", "bnf")


@dataclass(eq=False)
class Document:
    """A text that is open in the editor."""

    uri: str
    source: Source
    version: int
    is_grammar: bool
    is_file: bool
    parser: IncrementalParser = field(default_factory=IncrementalParser)
    dialect: str = ""  # the dialect in which `parser` last read it
    view: View | None = None  # None until this version is checked, or if the check failed
    diagnostics: list[Diagnostic] | None = None  # None until this version is checked
    headers: set[str] = field(default_factory=set)  # each path at which a header was looked for


class Workspace:
    """The open documents, and the settings that the client has chosen."""

    def __init__(self) -> None:
        self.documents: dict[str, Document] = {}
        # The documents whose diagnostics are to be published, in the order of their last edits.
        self.waiting: dict[Document, None] = {}
        self.dialect: str | None = None  # if set, it wins over cstar.toml
        self.encoding = "utf-16"
        self._by_path: dict[str, Document] = {}

    def open(self, uri: str, text: str, version: int, language: str) -> None:
        """Add a document that the editor has opened."""
        self.close(uri)
        path = to_fs_path(uri) if uri.startswith("file:") else None
        is_grammar = uri.lower().endswith(grammar_view.SUFFIXES) or language in _GRAMMAR_LANGUAGES
        source = Source(text, path or uri)
        document = Document(uri, source, version, is_grammar=is_grammar, is_file=path is not None)
        self.documents[uri] = self._by_path[_real_path(document)] = document
        self.invalidate(document)

    def close(self, uri: str) -> None:
        """Forget a document. Those that include it go back to the file on disk."""
        if document := self.documents.pop(uri, None):
            self._by_path.pop(_real_path(document), None)
            self.invalidate(document)
            del self.waiting[document]

    def invalidate(self, changed: Document) -> None:
        """Have a document checked again, and those that include it too."""
        for document in [*self._includers_of(changed), changed]:
            document.view = document.diagnostics = None
            self.waiting.pop(document, None)
            self.waiting[document] = None

    def _includers_of(self, header: Document) -> list[Document]:
        others = [one for one in self.documents.values() if one.headers and one is not header]
        if not others:
            return []  # the usual case, in which a keystroke need not wait for the disk
        path = _real_path(header)
        return [one for one in others if path in one.headers]

    def positions(self, source: Source) -> PositionMap:
        """The positions in a text, in the client's units."""
        return PositionMap(source, self.encoding)

    def uri_of(self, name: str) -> str:
        """The URI of a file: the one that the client gave, if it is open."""
        if document := self._by_path.get(os.path.realpath(name)):
            return document.uri
        return from_fs_path(str(Path(name).absolute())) or name

    def check(self, document: Document) -> list[Diagnostic]:
        """A document's diagnostics, worked out once for each version."""
        if document.diagnostics is None:
            try:
                document.view = self._view(document)
                document.diagnostics = [*document.view.diagnostics]
            except Exception as error:  # the server must go on, for the other documents
                document.parser = IncrementalParser()
                document.diagnostics = [_failure(document, error)]
        return document.diagnostics

    def _view(self, document: Document) -> View:
        if document.is_grammar:
            return grammar_view.GrammarView(document.source)
        project = project_of(document.source.name) if document.is_file else Project()
        project = project._replace(dialect=self.dialect or project.dialect)
        if document.dialect != project.dialect:
            document.parser, document.dialect = IncrementalParser(), project.dialect
        headers, by_path = set[str](), self._by_path
        document.headers = headers

        def opened(path: str) -> str | None:
            """The editor's text of a header, if it is open there."""
            real = os.path.realpath(path)
            headers.add(real)
            return by_path[real].source.text if real in by_path else None

        return ProgramView(document.source, project, document.parser, opened)


def _failure(document: Document, error: Exception) -> Diagnostic:
    """The diagnostic for a check that raised: on a faulty cstar.toml or prelude, or on a bug."""
    start = Span.of(document.source, 0, 0)
    if isinstance(error, CStarError | OSError):
        return Diagnostic.at(start, "invalid-settings", str(error))
    return Diagnostic.at(start, "worker-died", f"cstar failed on this file: {error!r}")


def _real_path(document: Document) -> str:
    return os.path.realpath(document.source.name.replace("\0", ""))
