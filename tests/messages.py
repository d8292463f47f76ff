"""Brings the French catalogs up to date: `python -m tests.messages [CATALOG...]`.

It adds the code's new messages to the .po files of cstar/locale/fr/, drops those that are gone,
compiles the translations, and lists what is left to do. A translation may be typed with plain
spaces and apostrophes, which are made typographic here.
"""

import ast
import io
import re
import sys
import tomllib
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog, mofile, pofile

from cstar.language import FRENCH_CATALOG, NO_BREAK_SPACE
from examples.playground.translations import CONTEXT as PAGE_CONTEXT
from tests import page_messages

ROOT = Path(__file__).resolve().parents[1]
FOLDER = FRENCH_CATALOG.with_suffix("")

# Each catalog, and where its messages are. A file belongs to the first that holds it.
SOURCES = {
    "codes": [
        "cstar/diagnostics/codes.toml",
        "cstar/diagnostics/catalog.py",
        "cstar/cli/explain.py",
    ],
    "c": ["cstar/c/"],
    "grammar": ["cstar/grammar/", "cstar/cli/grammar.py"],
    "lab_tests": ["cstar/lab/testing/", "cstar/lab/back_end/", "cstar/cli/lab/testing.py"],
    "lab_tables": ["cstar/lab/", "cstar/cli/lab/"],
    "running": ["cstar/running/", "cstar/cli/run.py", "cstar/cli/runner.py"],
    "editor": ["cstar/editor/"],
    "semantics": ["cstar/semantics/", "cstar/including.py"],
    "front_end": ["cstar/"],
    "playground": ["examples/playground/"],
}
_PLAYGROUND_FILES = ("index.html", "src/*.js", "bridge/*.py")
_LEVELS = "cstar/lab/back_end/levels/"
# How many texts each function of cstar.language takes first.
_FUNCTIONS = {"tr": 1, "tr_later": 1, "tr_plural": 2, "tr_in": 2}
_PLACE = re.compile(r"\{\{|\}\}|(\{[a-z_][a-z_0-9]*(?:[:!][^{}]*)?\})")
_CODE = re.compile(r"(`[^`]*`|\{[a-z_][^{} ]*\})")
_ANY_DATE = datetime(2026, 1, 1, tzinfo=UTC)  # a compiled catalog must have one
_HEADER = "# French for cstar, model-translated. `python -m tests.messages` updates this file."


class Use(NamedTuple):
    """A message as the code has it."""

    file: str
    text: str | tuple[str, str]  # or its singular and its plural
    context: str | None = None
    given: frozenset[str] | None = None  # the places that the call fills, if that is known


def files_of(name):
    files = [*sorted(ROOT.glob("cstar/**/*.py")), ROOT / "cstar/diagnostics/codes.toml"]
    files += ROOT.glob(f"{_LEVELS}*.toml")
    for pattern in _PLAYGROUND_FILES:
        files += ROOT.glob(f"examples/playground/{pattern}")
    paths = [file.relative_to(ROOT).as_posix() for file in files]
    return sorted(path for path in paths if _catalog_for(path) == name)


def _catalog_for(path):
    return next(name for name, starts in SOURCES.items() if path.startswith(tuple(starts)))


@cache
def uses_in(file):
    text = (ROOT / file).read_text("utf-8")
    if file.startswith(_LEVELS):
        level = tomllib.loads(text)
        subjects = [Use(file, program["subject"]) for program in level["program"]]
        return [Use(file, level["title"], context="level"), *subjects]
    if file.endswith(".toml"):
        entries = tomllib.loads(text).values()
        return [Use(file, entry[key]) for entry in entries for key in ("title", "text")]
    if file.endswith((".html", ".js")):
        find = page_messages.in_html if file.endswith(".html") else page_messages.in_javascript
        return [Use(file, message, PAGE_CONTEXT, given) for message, given in find(text)]
    return uses_in_python(file, text)


def uses_in_python(file, text):
    module = ast.parse(text)
    constants = {
        statement.targets[0].id: statement.value.args[0]
        for statement in module.body
        if isinstance(statement, ast.Assign) and is_translation(statement.value)
    }
    calls = [node for node in ast.walk(module) if is_translation(node)]
    calls.sort(key=lambda call: (call.lineno, call.col_offset))
    return [use for call in calls if (use := _use_of(file, call, constants))]


def is_translation(node):
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") in _FUNCTIONS


def _use_of(file, call, constants):
    """The message of a call, or None for `tr(variable)`, whose message is marked elsewhere."""
    function = call.func.id
    arguments = call.args[: _FUNCTIONS[function]]
    if isinstance(arguments[-1], ast.Name) and arguments[-1].id in constants:
        arguments[-1] = constants[arguments[-1].id]
    is_variable = isinstance(arguments[-1], ast.Name | ast.Attribute | ast.Subscript)
    if is_variable and function in ("tr", "tr_in"):
        return None
    if not all(isinstance(argument, ast.Constant) for argument in arguments):
        raise ValueError(f"{file}:{call.lineno}: a message must be a plain string")
    texts = tuple(argument.value for argument in arguments)
    given = frozenset(keyword.arg for keyword in call.keywords)
    if function == "tr_plural":
        return Use(file, texts, given=given)
    if function == "tr_in":
        return Use(file, texts[1], context=texts[0], given=given)
    return Use(file, texts[0], given=given if function == "tr" else None)


def forms(text):
    """A text alone, or its singular and its plural."""
    return (text,) if isinstance(text, str) else tuple(text)


def places(text):
    """The places of a text, each with its format, as in `{n:,}`."""
    return {place for place in _PLACE.findall(text) if place}


def names(text):
    """The names of the places in all the forms of a message."""
    return {re.match(r"\{(\w+)", place)[1] for form in forms(text) for place in places(form)}


def typeset(text):
    """A translation with French spaces and apostrophes, outside code and places."""
    parts = _CODE.split(text)
    for index in range(0, len(parts), 2):
        prose = re.sub(r" (?=[:;?!»%](?:\W|$))|(?<=«) ", NO_BREAK_SPACE, parts[index])
        parts[index] = re.sub(r"(?i)(?<=\b[cdjlmnst])'|(?<=qu)'", "’", prose)
    return "".join(parts)


def _new_catalog():
    catalog = Catalog("fr", header_comment=_HEADER, fuzzy=False)
    # Babel would add a third form, for "un million de fichiers".
    catalog.mime_headers = [("Plural-Forms", "nplurals=2; plural=(n > 1);")]
    return catalog


def read(name):
    path = FOLDER / f"{name}.po"
    if not path.exists():
        return _new_catalog()
    return pofile.read_po(io.BytesIO(path.read_bytes()), abort_invalid=True)


def updated(name, uses):
    """A catalog with the messages that are in use, and the translations that it has for them."""
    old, new = read(name), _new_catalog()
    for use in uses:
        known = old.get(use.text, use.context)
        if known and known.id == use.text:
            french = tuple(map(typeset, forms(known.string)))
        else:
            french = ("",) * len(forms(use.text))
        string = french[0] if isinstance(use.text, str) else french
        message = new.add(use.text, string, [(use.file, None)], context=use.context)
        message.flags.clear()  # Babel takes `%d` in a message about printf for a place
    return new


def as_po(catalog):
    """A catalog's file. The header has no date, so that only a change of messages changes it."""
    entries = io.BytesIO()
    pofile.write_po(entries, catalog, width=100, omit_header=True)
    header = "".join(f'"{field}: {value}\\n"\n' for field, value in _header_fields(catalog))
    return f'{_HEADER}\nmsgid ""\nmsgstr ""\n{header}\n{entries.getvalue().decode().rstrip()}\n'


def _header_fields(catalog):
    wanted = ("Language", "Plural-Forms", "Content-Type")
    return [(field, value) for field, value in catalog.mime_headers if field in wanted]


def as_mo(catalogs):
    """The one compiled catalog that holds all the translations."""
    whole = _new_catalog()
    whole.creation_date = whole.revision_date = _ANY_DATE
    for catalog in catalogs:
        for message in catalog:
            if message.id and all(forms(message.string)):
                whole.add(message.id, message.string, context=message.context)
    compiled = io.BytesIO()
    mofile.write_mo(compiled, whole)
    return compiled.getvalue()


def faults_of_call(use):
    """What is wrong between a message's places and those that its call fills."""
    wanted = names(use.text) - ({"n"} if isinstance(use.text, tuple) else set())
    if use.given is not None and wanted != use.given:
        yield f"{use.file}: {use.text!r} is given {sorted(use.given)}"


def faults_of_translation(message):
    """What is wrong with the French of a message. A singular may leave out its number."""
    english = set().union(*map(places, forms(message.id)))
    for index, french in enumerate(forms(message.string)):
        missing = english - places(french)
        if message.pluralizable and (index == 0 or "n" not in names(message.id[0])):
            missing -= {"{n}", "{n:,}"}
        prose = _CODE.sub("x", french)
        if not french:
            yield f"no translation: {message.id!r}"
        elif missing or places(french) - english:
            yield f"the places differ: {message.id!r} and {french!r}"
        elif english and re.search("[{}]", _PLACE.sub("", french)):
            yield f"a brace is not doubled: {french!r}"
        elif re.search(rf"[^{NO_BREAK_SPACE}][:;?!](\s|$)", prose):
            yield f"a space is missing before `:`, `;`, `?` or `!`: {french!r}"


def clashes(catalogs):
    """The messages that two catalogs translate differently. One of them needs `tr_in`."""
    seen = {}
    for message in (message for catalog in catalogs for message in catalog if message.id):
        key, french = (message.context, forms(message.id)[0]), forms(message.string)
        if seen.setdefault(key, french) != french:
            yield f"two translations of {message.id!r}: {seen[key]!r} and {french!r}"


def uses_of(name):
    return [use for file in files_of(name) for use in uses_in(file)]


def faults(name):
    """All that is wrong with the messages of a catalog."""
    uses = uses_of(name)
    found = [fault for use in uses for fault in faults_of_call(use)]
    messages = [message for message in updated(name, uses) if message.id]
    return found + [fault for message in messages for fault in faults_of_translation(message)]


def _rewrite(name):
    """Update a .po file. The French that it loses is printed, in case its English was reworded."""
    new = updated(name, uses_of(name))
    for message in read(name):
        if message.id and any(forms(message.string)) and not new.get(message.id, message.context):
            print(f"{name}.po: dropped {message.id!r}: {message.string!r}")
    (FOLDER / f"{name}.po").write_bytes(as_po(new).encode())


def main():
    chosen = sys.argv[1:] or list(SOURCES)
    if not set(chosen) <= set(SOURCES):
        sys.exit(f"The catalogs are: {', '.join(SOURCES)}.")
    for name in chosen:
        _rewrite(name)
    catalogs = [read(name) for name in SOURCES]
    FRENCH_CATALOG.write_bytes(as_mo(catalogs))
    left = [f"{name}.po: {fault}" for name in chosen for fault in faults(name)]
    left += clashes(catalogs)
    if left:
        sys.exit("\n".join(dict.fromkeys(left)))


if __name__ == "__main__":
    main()
