"""Builds the playground into a folder for any static host. It needs pip and npm."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from licences import licences
from translations import translations

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# These go with the version of Pyodide in package.json.
PLATFORM = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]
PYODIDE = "pyodide.mjs pyodide.asm.mjs pyodide.asm.wasm python_stdlib.zip pyodide-lock.json".split()
BUNDLE = "npx esbuild src/main.js src/worker.js --bundle --minify --format=esm".split()
LINT = "npx biome ci --colors=off --indent-style=space --line-width=100".split()
TYPES = (
    "npx tsc --noEmit --checkJs --strict --skipLibCheck --target es2023 --module preserve".split()
)
# The sentence that comes with each grammar among the examples.
SENTENCES = {
    "dangling_else.ebnf": "if c then if c then s else s",
    "g1.grammar": "a a a b b",
    "left_recursive.grammar": "i + i * i",
    "ll2.grammar": "a b a a",
    "methods.grammar": "type ID [ INT ID ] ;",
    "nebut.grammar": "a b b",
    "sums.grammar": "3 + 4 * 5",
    "tp.grammar": "void f() { if (a < b) if (c < d) x = 1; else x = 2; }",
}


def run(command: list[str], folder: Path) -> None:
    if (program := shutil.which(command[0])) is None:
        sys.exit(f"{command[0]} is not installed")
    if subprocess.run([program, *command[1:]], cwd=folder).returncode:
        sys.exit(f"this has failed: {' '.join(command)}")


def pack_python(work: Path, archive: Path) -> None:
    """cstar, what it depends on, and the header that the examples include."""
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-compile", "--only-binary", ":all:"]
    pinned = ["--no-deps", "--requirement", str(HERE / "requirements.txt")]
    run([*pip, *PLATFORM, "--target", "python", *pinned], work)
    packages = work / "python"
    unused = shutil.ignore_patterns(
        "__pycache__", "*.po", "cli", "editor", "testing", "back_end", "grading"
    )
    shutil.copytree(ROOT / "cstar", packages / "cstar", ignore=unused)
    shutil.copytree(HERE / "bridge", packages / "bridge", ignore=unused)
    shutil.rmtree(packages / "pydantic" / "v1")
    for path in HERE.parent.glob("*.h"):
        shutil.copy(path, packages)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        for path in sorted(packages.rglob("*")):
            packed.write(path, path.relative_to(packages))


def examples() -> dict[str, dict[str, str]]:
    """The texts of the page's menu, by group and by name."""

    def text(path: Path) -> str:
        # In the page, a grammar has no suffix to tell its notation.
        return ("%notation ebnf\n" if path.suffix == ".ebnf" else "") + path.read_text("utf-8")

    def texts(*paths: Path) -> dict[str, str]:
        return {path.name: text(path) for path in sorted(paths)}

    grammars = texts(*HERE.parent.glob("grammars/*"), ROOT / "cstar/grammar/data/tp.grammar")
    return {
        "tp": texts(*HERE.parent.glob("*.c")),
        "selfie": texts(*HERE.glob("*.c")),
        "grammar": grammars,
        "sentences": {name: SENTENCES.get(name, "") for name in grammars},
    }


def build(out: Path, *, check: bool) -> None:
    (out / "pyodide").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        shutil.copy(HERE / "package.json", work)
        shutil.copytree(HERE / "src", work / "src")
        (work / "src/examples.json").write_text(json.dumps(examples()), "utf-8")
        french = translations(ROOT / "cstar/locale/fr.mo")
        (work / "src/french.json").write_text(json.dumps(french), "utf-8")
        run("npm install --no-audit --no-fund --loglevel=error".split(), work)
        for command in (LINT, TYPES) if check else ():
            run([*command, *(f"src/{path.name}" for path in HERE.glob("src/*.js"))], work)
        run([*BUNDLE, "--log-level=warning", "--metafile=bundle.json", f"--outdir={out}"], work)
        for name in PYODIDE:  # src/worker.js says why the modules are renamed
            copy = out / "pyodide" / name.replace(".mjs", ".js")
            shutil.copy(work / "node_modules/pyodide" / name, copy)
        pack_python(work, out / "python.zip")
        bundled_files = json.loads((work / "bundle.json").read_text("utf-8"))["inputs"]
        # With a byte-order mark, a browser reads it as UTF-8 whatever the server says.
        (out / "licences.txt").write_text(licences(work, [*bundled_files]), "utf-8-sig")
    for name in ("index.html", "style.css"):
        shutil.copy(HERE / name, out)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new one, or that of an earlier build")
    parser.add_argument("--check", action="store_true", help="lint and type-check the JavaScript")
    options = parser.parse_args()
    folder = options.folder.resolve()
    if folder.is_file() or (any(folder.glob("*")) and not (folder / "pyodide").is_dir()):
        parser.error(f"{folder} is not an empty folder")
    build(folder, check=options.check)
    print(f"To try it: python -m http.server --directory {options.folder}")
