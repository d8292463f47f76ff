"""Brings the generated parts of the manual up to date: `python -m tests.manual`.

In a page, a `console` block is a transcript. Each `$ ` line is run, and what it prints follows it;
`$ cat NAME` makes the file from the text shown, unless it exists. After `$ git apply`, the
commands run a patched copy of cstar. The text between `<!-- generated: NAME -->` and `<!-- end -->`
comes from GENERATORS, from a `cstar` command, or from some files of a patch.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from cstar import grammar
from cstar.c.recovery import tables
from cstar.diagnostics import catalog
from cstar.grammar import loading
from cstar.grammar.commands.answer import as_markdown
from tests.support import ROOT, environment, run
from tests.support.patched import changes_of, copy_project

PAGES = [ROOT / "README.md", *sorted((ROOT / "spec").glob("*.md"))]
SCHEMA = ROOT / "spec" / "ast.schema.json"

_PROGRAMS = {"cstar": [sys.executable, "-m", "cstar"], "python": [sys.executable]}


def _grammar(name):
    return lambda: f"```\n{loading.builtin_text(name)}```\n"


def _codes():
    return "\n".join(entry.as_markdown() for entry in catalog.entries().values())


def _table():
    return "\n\n".join(map(as_markdown, grammar.table().table_alone())) + "\n"


GENERATORS = {
    "codes": _codes,
    "table": _table,
    **{f"grammar {name}": _grammar(name) for name in loading.BUILTIN},
}


def _hunks(patch, files):
    """What a patch does to some files of cstar/, with `...` between the places."""
    shown = ""
    for file in files:
        hunks = re.split(r"(?m)^@@.*\n", changes_of(patch)[f"cstar/{file}"])[1:]
        shown += f"--- cstar/{file}\n" + " ...\n".join(hunks)
    return "```diff\n" + re.sub(r"(?m)^ $", "", shown) + "```\n"


def _generated(name):
    if name in GENERATORS:
        return GENERATORS[name]()
    first, *arguments = shlex.split(name)
    if first.endswith(".patch"):
        return _hunks(first.removesuffix(".patch"), arguments)
    return run(*arguments).stdout


def _with_slashes(shown, folder):
    """An output with the folder's files named as the manual names them, even under Windows."""
    if os.sep != "/":
        for name in (path.relative_to(folder) for path in folder.rglob("*.*")):
            shown = shown.replace(str(name), name.as_posix())
    return shown


def _transcript(block, folder):
    steps = []
    prompt = r"\$ (?=(?:cat|cstar|git|python) )"
    for line, shown in re.findall(rf"^{prompt}(.*)\n((?:(?!{prompt}).*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(line)
        if program == "cat":
            path = folder / arguments[0]
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(shown, "utf-8", newline="\n")
            shown = path.read_text("utf-8")
        elif program == "git":
            if not (folder / "cstar").exists():
                copy_project(folder)
            subprocess.run(["git", *arguments], cwd=folder, check=True)
        else:
            shown = subprocess.run(
                _PROGRAMS[program] + [sys.executable if a == "python3" else a for a in arguments],
                cwd=folder,
                env=environment(PYTHONUNBUFFERED="1"),
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
            ).stdout
            assert "Traceback" not in shown and "Usage:" not in shown, shown
            shown = _with_slashes(shown, folder)
        steps.append(f"$ {line}\n{shown}")
    return "".join(steps)


def refreshed(text, folder):
    """A page as it should be. Its transcripts run in the folder, beside a copy of examples/."""
    installed = shutil.ignore_patterns("node_modules")
    shutil.copytree(ROOT / "examples", folder / "examples", ignore=installed)
    text = re.sub(
        r"(?ms)^(<!-- generated: (.*?) -->\n).*?^(?=<!-- end -->)",
        lambda match: match[1] + _generated(match[2]),
        text,
    )
    return re.sub(
        r"(?ms)^(```console\n)(.*?)^(?=```)", lambda m: m[1] + _transcript(m[2], folder), text
    )


def main():
    tables.STORED.write_text(tables.tables_as_json(), "utf-8", newline="\n")
    SCHEMA.write_text(run("schema").stdout, "utf-8", newline="\n")
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder:
            text = refreshed(page.read_text("utf-8"), Path(folder))
        page.write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    main()
