import pytest

from cstar import language


@pytest.fixture
def french():
    """The test runs with French as the language of this process."""
    language.use("fr")
