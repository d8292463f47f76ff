"""Diagnostics as a SARIF 2.1.0 log, which editors and code-review sites read."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from cstar.diagnostics import catalog
from cstar.diagnostics.record import Diagnostic, Fix, Span
from cstar.language import tr

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)


def log(diagnostics: Sequence[Diagnostic], version: str) -> dict[str, Any]:
    """A log of one run, with a rule for each code that occurs."""
    codes = sorted({diagnostic.code for diagnostic in diagnostics})
    entries = [catalog.entry(code) for code in codes]
    rules = [
        {
            "id": entry.code,
            "shortDescription": _message(entry.title),
            "fullDescription": _message(entry.text),
            "help": _message(entry.as_text()),
        }
        for entry in entries
    ]
    run = {
        "tool": {"driver": {"name": "cstar", "version": version, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "results": [_result(diagnostic) for diagnostic in diagnostics],
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def _result(diagnostic: Diagnostic) -> dict[str, Any]:
    advice = [note.message for note in diagnostic.notes if note.span is None]
    return {
        "ruleId": diagnostic.code,
        "level": diagnostic.severity,
        "message": _message(tr("; ").join([diagnostic.message, *advice])),
        "locations": [_location(diagnostic.span)],
        "relatedLocations": [
            {"id": number, "message": _message(message), **_location(span)}
            for number, (message, span) in enumerate(diagnostic.notes)
            if span is not None
        ],
        "fixes": [_fix(fix) for fix in diagnostic.fixes],
        "properties": {"category": diagnostic.category},
    }


def _message(text: str) -> dict[str, str]:
    # SARIF reads `[text](target)` as a link and `{0}` as a placeholder (3.11.5, 3.11.6).
    return {"text": text.replace("](", "\\](").replace("{", "{{").replace("}", "}}")}


def _fix(fix: Fix) -> dict[str, Any]:
    replacements = [
        {"deletedRegion": _region(span), "insertedContent": {"text": text}}
        for span, text in fix.edits
    ]
    change = {"artifactLocation": _artifact(fix.edits[0].span), "replacements": replacements}
    return {
        "description": _message(fix.message),
        "artifactChanges": [change],
        "properties": {"certain": fix.certain, "unsafe": fix.unsafe},
    }


def _location(span: Span) -> dict[str, Any]:
    return {"physicalLocation": {"artifactLocation": _artifact(span), "region": _region(span)}}


def _artifact(span: Span) -> dict[str, str]:
    path = Path(span.file)
    return {"uri": path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))}


def _region(span: Span) -> dict[str, int]:
    return {
        "startLine": span.line,
        "startColumn": span.column,
        "endLine": span.end_line,
        "endColumn": span.end_column,
    }
