"""The open documents: which of them need a check, and what the last one found."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path

from cstar import language
from cstar.diagnostics.display import reason_for
from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.editor import grammar_view
from cstar.editor.capabilities import Capabilities
from cstar.editor.positions import PositionMap
from cstar.editor.program_view import ProgramView
from cstar.editor.view import View
from cstar.grammar.loading import GRAMMAR_SUFFIXES
from cstar.language import tr
from cstar.project import SETTINGS_FILE, Project, find_settings, language_of, read_settings
from cstar.source import Source
from cstar.syntax.incremental import IncrementalParser

_GRAMMAR_IDS = ("grammar", "ebnf", "bnf")


@dataclass(eq=False)
class Document:
    """A text that is open in the editor."""

    uri: str
    source: Source
    version: int
    is_grammar: bool
    real_path: str | None  # None if it is not a file
    last_edit: int = 0  # the edits of all documents are numbered in one series, from 1
    parser: IncrementalParser = field(default_factory=IncrementalParser)
    dialect: str = ""  # the dialect in which `parser` last read it
    language: str = "en"  # that of the last check, and so of all that is said of the document
    view: View | None = None  # None until this version is checked, or if the check failed
    diagnostics: list[Diagnostic] | None = None  # None until this version is checked
    # The files that the last check read or looked for, each by its plain and its real path.
    inputs: set[str] = field(default_factory=set)


class Workspace:
    """The open documents, and the settings that the client has chosen."""

    def __init__(self, dialect: str | None, chosen_language: str | None) -> None:
        self.documents: dict[str, Document] = {}  # by URI, as the client spells it
        # The documents whose diagnostics are to be published, in the order of their last edits.
        # This dict is an ordered set.
        self.to_publish: dict[Document, None] = {}
        self.dialect = dialect  # if set, it wins over cstar.toml
        self.chosen_language = chosen_language  # so does this
        self.client_language = "en"
        self.encoding = "utf-16"
        self.client = Capabilities()
        self._edit_numbers = count(1)

    @property
    def default_language(self) -> str:
        """The language of the messages where no cstar.toml has a say."""
        return self.chosen_language or self.client_language

    def open(self, uri: str, text: str, version: int, language_id: str) -> None:
        """Add a document that the editor has opened."""
        self.close(uri)
        path = _path_of(uri)
        is_grammar = uri.lower().endswith(GRAMMAR_SUFFIXES) or language_id in _GRAMMAR_IDS
        real_path = _real_path(path) if path else None
        document = Document(uri, Source(text, path or uri), version, is_grammar, real_path)
        self.documents[uri] = document
        self._invalidate(document)

    def edit(
        self,
        document: Document,
        changes: Sequence[types.TextDocumentContentChangeEvent],
        version: int,
    ) -> None:
        """Make some changes to a document. Each replaces either a range or the whole text."""
        for change in changes:
            old, text = document.source, change.text
            if isinstance(change, types.TextDocumentContentChangePartial):
                ends = change.range.start, change.range.end
                start, end = sorted(map(self.positions(old).offset, ends))
                text = old.text[:start] + text + old.text[end:]
            document.source = Source(text, old.name)
        document.version, document.last_edit = version, next(self._edit_numbers)
        self._invalidate(document)

    def close(self, uri: str) -> None:
        """Forget a document. Its includers read the saved file, unless a symlink has it open."""
        if document := self.documents.pop(uri, None):
            self._invalidate(document)  # for those that include it
            del self.to_publish[document]

    def changed_on_disk(self, uris: Iterable[str]) -> None:
        """Have those checked again that depend on some created, changed or deleted files."""
        paths = [path for uri in uris if (path := _path_of(uri))]
        changed = {*map(_plain_path, paths), *map(_real_path, paths)}
        if any(Path(path).name == SETTINGS_FILE for path in changed):
            self.invalidate_all()
            return
        self._follow_links_again()
        folders = tuple(path + os.sep for path in changed)  # a folder stands for all that it holds
        for document in self.documents.values():
            if any(path in changed or path.startswith(folders) for path in document.inputs):
                self._check_later(document)

    def invalidate_all(self) -> None:
        """Have every document checked again."""
        self._follow_links_again()
        for document in self.documents.values():
            self._check_later(document)

    def _follow_links_again(self) -> None:
        for document in self.documents.values():
            if document.real_path:
                document.real_path = _real_path(document.source.name)

    def _invalidate(self, changed: Document) -> None:
        """Have a document checked again, and those that include it too."""
        for document in self.documents.values():
            if changed.real_path in document.inputs:
                self._check_later(document)
        self._check_later(changed)

    def _check_later(self, document: Document) -> None:
        document.view = document.diagnostics = None
        self.to_publish.pop(document, None)
        self.to_publish[document] = None

    def positions(self, source: Source) -> PositionMap:
        """The positions in a text, in the client's units."""
        return PositionMap(source, self.encoding)

    def uri_of(self, name: str) -> str:
        """The URI of a file: the one that the client gave, if it is open."""
        if document := self._document_at(_real_path(name)):
            return document.uri
        path = Path(name)
        # An editor would take `src/../a.h` for another file than `a.h`.
        return from_fs_path(str(path.resolve() if ".." in path.parts else path.absolute())) or name

    def _document_at(self, real_path: str) -> Document | None:
        """The document of a file. If links have it open twice, the one that was edited last."""
        found = [one for one in self.documents.values() if one.real_path == real_path]
        return max(found, key=lambda one: one.last_edit, default=None)

    def check(self, document: Document) -> list[Diagnostic]:
        """A document's diagnostics, worked out once for each version.

        The messages that follow, as of a hover or of a fix, are in the document's language too.
        """
        if document.diagnostics is None:
            try:
                project = self._project(document)
                document.view = self._view(document, project)
                document.diagnostics = [*document.view.diagnostics]
            except Exception as error:  # the server must go on, for the other documents
                document.parser = IncrementalParser()
                document.diagnostics = [_failure(document, error)]
        language.use(document.language)
        return document.diagnostics

    def _project(self, document: Document) -> Project:
        """A document's settings. Its language comes first, as their faults are told in it."""
        _set_language(document, self.default_language)
        settings = find_settings(document.source.name) if document.real_path else None
        document.inputs = {_plain_path(str(settings))} if settings else set()
        if settings is None:
            return Project()
        if self.chosen_language is None and (own := language_of(settings.parent)):
            _set_language(document, own)
        return Project() if document.is_grammar else read_settings(settings)

    def _view(self, document: Document, project: Project) -> View:
        if document.is_grammar:
            return grammar_view.GrammarView(document.source)
        project = project._replace(dialect=self.dialect or project.dialect)
        if document.dialect != project.dialect:
            document.parser, document.dialect = IncrementalParser(), project.dialect

        def opened(path: str) -> str | None:
            """The editor's text of a header or a prelude, if it is open there."""
            real_path = _real_path(path)
            document.inputs.update((_plain_path(path), real_path))
            header = self._document_at(real_path)
            return header.source.text if header else None

        return ProgramView(document.source, project, document.parser, opened)


def _set_language(document: Document, name: str) -> None:
    document.language = name
    language.use(name)


def _failure(document: Document, error: Exception) -> Diagnostic:
    """The diagnostic for a check that raised: on a faulty cstar.toml or prelude, or on a bug."""
    start = Span.of(document.source, 0, 0)
    if isinstance(error, OSError):
        message = tr(
            "cannot read {file}, a prelude of cstar.toml: {reason}",
            file=error.filename,
            reason=reason_for(error),
        )
        return Diagnostic.at(start, "invalid-settings", message)
    if isinstance(error, CStarError):
        return Diagnostic.at(start, "invalid-settings", str(error))
    message = tr("cstar failed on this file: {error}", error=repr(error))
    return Diagnostic.at(start, "worker-died", message)


def _path_of(uri: str) -> str | None:
    """The path that a URI names, if it names one."""
    path = to_fs_path(uri) if uri.startswith("file:") else None
    return None if path is None or "\0" in path else path


def _plain_path(path: str) -> str:
    """A path in a form that can be compared: absolute, and under Windows in small letters."""
    return os.path.normcase(os.path.abspath(path))  # noqa: PTH100 (links are not to be followed)


def _real_path(path: str) -> str:
    """The plain path of the file to which any links in a path lead."""
    return os.path.normcase(os.path.realpath(path))
