"""What the client understands, as far as it bears on what the server sends."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lsprotocol.types import ClientCapabilities, MarkupKind, SymbolKind
from pygls.capabilities import get_capability  # type: ignore[attr-defined]


class Capabilities(NamedTuple):
    """A client's capabilities. The defaults are those of a client that has stated none."""

    related_information: bool = False
    hover_format: MarkupKind = MarkupKind.PlainText
    symbol_trees: bool = False
    symbol_kinds: Sequence[SymbolKind] = ()
    action_literals: bool = False  # without them, a code action can only be a command
    preferred_actions: bool = False
    apply_edit: bool = False  # without it, a command has no way to change a text
    versioned_edits: bool = False
    watchers: bool = False
    relative_patterns: bool = False

    @classmethod
    def of(cls, client: ClientCapabilities) -> "Capabilities":
        """The capabilities that a client has stated in `initialize`."""

        def stated(path: str) -> Any:
            return get_capability(client, path)

        def has(path: str) -> bool:
            return bool(stated(path))

        formats = stated("text_document.hover.content_format") or ()
        known_formats = [kind for kind in formats if isinstance(kind, MarkupKind)]
        return cls(
            related_information=has("text_document.publish_diagnostics.related_information"),
            hover_format=known_formats[0] if known_formats else MarkupKind.PlainText,
            symbol_trees=has("text_document.document_symbol.hierarchical_document_symbol_support"),
            symbol_kinds=stated("text_document.document_symbol.symbol_kind.value_set") or (),
            action_literals=has("text_document.code_action.code_action_literal_support"),
            preferred_actions=has("text_document.code_action.is_preferred_support"),
            apply_edit=has("workspace.apply_edit"),
            versioned_edits=has("workspace.workspace_edit.document_changes"),
            watchers=has("workspace.did_change_watched_files.dynamic_registration"),
            relative_patterns=has("workspace.did_change_watched_files.relative_pattern_support"),
        )
