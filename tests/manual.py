"""Brings the generated parts of the manual up to date: `python -m tests.manual`.

In a page, a `console` block is a transcript. Each `$ ` line is run, and what it prints follows it;
`$ cat NAME` makes the file from the text shown, unless it exists. The text between
`<!-- generated: NAME -->` and `<!-- end -->` comes from GENERATORS, or from a `cstar` command.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from cstar import grammar
from cstar.c.recovery import tables
from cstar.c.recovery.grammars import tables_as_json
from cstar.diagnostics import catalog
from cstar.grammar import loading
from cstar.grammar.commands.answer import as_markdown
from tests.support import ROOT, environment, run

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


def _generated(name):
    return GENERATORS[name]() if name in GENERATORS else run(*shlex.split(name)[1:]).stdout


def _transcript(block, folder):
    steps = []
    prompt = r"\$ (?=(?:cat|cstar|python) )"
    for line, shown in re.findall(rf"^{prompt}(.*)\n((?:(?!{prompt}).*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(line)
        if program == "cat":
            path = folder / arguments[0]
            if not path.exists():
                path.write_text(shown, "utf-8")
            shown = path.read_text("utf-8")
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
        steps.append(f"$ {line}\n{shown}")
    return "".join(steps)


def refreshed(text, folder):
    """A page as it should be. Its transcripts run in the folder, beside a copy of examples/."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    text = re.sub(
        r"(?ms)^(<!-- generated: (.*?) -->\n).*?^(?=<!-- end -->)",
        lambda match: match[1] + _generated(match[2]),
        text,
    )
    return re.sub(
        r"(?ms)^(```console\n)(.*?)^(?=```)", lambda m: m[1] + _transcript(m[2], folder), text
    )


def main():
    tables.STORED.write_text(tables_as_json(), "utf-8")
    SCHEMA.write_text(run("schema").stdout, "utf-8")
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder:
            page.write_text(refreshed(page.read_text("utf-8"), Path(folder)), "utf-8")


if __name__ == "__main__":
    main()
