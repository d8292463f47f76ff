"""What holds for every test: none of the developer's settings, and no time lost by Python."""

import gc
import os

import pytest

from cstar import language
from tests.support import USER_SETTINGS

for name in USER_SETTINGS:
    os.environ.pop(name, None)


@pytest.fixture(autouse=True)
def back_to_english():
    """The language is one value for the process, which a test may change."""
    yield
    language.use("en")


@pytest.fixture(scope="session", autouse=True)
def bytecode_cache(tmp_path_factory):
    """Where Python may write no bytecode, each process that a test starts would compile cstar."""
    with pytest.MonkeyPatch.context() as patch:
        if os.environ.get("PYTHONDONTWRITEBYTECODE"):
            folder = tmp_path_factory.getbasetemp()
            if "PYTEST_XDIST_WORKER" in os.environ:
                folder = folder.parent  # which the workers share
            patch.delenv("PYTHONDONTWRITEBYTECODE")
            patch.setenv("PYTHONPYCACHEPREFIX", str(folder / "bytecode"))
        yield


def pytest_collection_finish():
    """Set the collector as `cstar.__main__` does: it need not look at all that is loaded."""
    gc.freeze()
    gc.set_threshold(50_000)
