"""Copies of the project with the patches of examples/extensions applied."""

import shutil
import subprocess

from tests.support import ROOT

PATCHES = ROOT / "examples" / "extensions"


def copy_project(folder):
    """Put in a folder what it takes to run cstar and its tests there."""
    for name in ("cstar", "tests", "examples"):
        ignored = shutil.ignore_patterns("__pycache__", "cases", "node_modules")
        shutil.copytree(ROOT / name, folder / name, ignore=ignored, dirs_exist_ok=True)
    shutil.copy(ROOT / "pyproject.toml", folder)


def apply_patch(folder, name, *, leave_out=()):
    """Apply a patch as a user would, but for the files that a student may forget."""
    patch = PATCHES / f"{name}.patch"
    if not patch.exists():  # the manual's exercise, whose answer is not among the examples
        patch = ROOT / "tests" / "extensions" / patch.name
    excluded = [f"--exclude={path}" for path in leave_out]
    subprocess.run(["git", "apply", *excluded, patch], cwd=folder, check=True)


def changes_of(name):
    """The hunks of a patch, by file."""
    _, *parts = (PATCHES / f"{name}.patch").read_text("utf-8").split("diff --git a/")
    return {part.split()[0]: part[part.index("@@") :] for part in parts}
