"""Packs the extension for VS Code as a .vsix file. It needs npm, with Node.js 20 or later."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
LICENCE_FILES = ("license", "licence", "thirdpartynotices")


def npm(arguments: str, folder: Path) -> None:
    program = shutil.which("npm")  # on Windows it is npm.cmd, which the bare name would not start
    if program is None:
        sys.exit("npm is not installed: it comes with Node.js")
    if subprocess.run([program, *arguments.split()], cwd=folder).returncode:
        sys.exit(f"this has failed: npm {arguments}")


def bundled_packages(work: Path) -> set[Path]:
    """The folder of each package from which esbuild has taken code."""
    inputs = json.loads((work / "bundled.json").read_text("utf-8"))["inputs"]
    return {
        folder
        for name in inputs
        for folder in (work / name).parents
        if folder.is_relative_to(work / "node_modules") and is_package(folder)
    }


def is_package(folder: Path) -> bool:
    """Whether a folder is node_modules/NAME or node_modules/@SCOPE/NAME."""
    above = folder.parent
    is_placed_as_one = above.name == "node_modules" or above.name.startswith("@")
    return is_placed_as_one and (folder / "package.json").is_file()


def licence_of(package: Path) -> str:
    """A package's name and version, then its licence and its notices."""
    manifest = json.loads((package / "package.json").read_text("utf-8"))
    files = sorted(one for one in package.iterdir() if one.name.lower().startswith(LICENCE_FILES))
    if not files:
        sys.exit(f"{manifest['name']} has no licence file, so it cannot be bundled")
    heading = f"===== {manifest['name']} {manifest['version']} ====="
    return "\n\n".join([heading, *(file.read_text("utf-8") for file in files)])


def build(vsix: Path, *, check: bool) -> None:
    """Pack a copy of the extension's folder, so that nothing is left in the checkout."""
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch, "extension")
        leftovers = shutil.ignore_patterns("node_modules", "dist")
        shutil.copytree(HERE, work, ignore=leftovers, copy_function=shutil.copyfile)
        npm("install --ignore-scripts --no-audit --no-fund --loglevel=error", work)
        if check:
            npm("run lint", work)
            npm("run types", work)
        npm("run bundle", work)
        licences = "\n\n".join(map(licence_of, sorted(bundled_packages(work))))
        (work / "THIRD-PARTY-LICENSES.txt").write_text(licences, "utf-8")
        npm("run vsix", work)
        shutil.copyfile(work / "cstar.vsix", vsix)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, nargs="?", default="cstar.vsix", help="what to write")
    parser.add_argument("--check", action="store_true", help="lint and type-check the TypeScript")
    options = parser.parse_args()
    if options.file.suffix != ".vsix":
        parser.error(f"the name {options.file} must end in .vsix")
    if not options.file.parent.is_dir():
        parser.error(f"there is no folder {options.file.parent}")
    build(options.file, check=options.check)
    print(f'To install it: code --install-extension "{options.file}"')
