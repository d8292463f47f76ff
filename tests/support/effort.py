"""How much the tests try: a sample by default, and all of it when CSTAR_THOROUGH is set.

.ci/run does both. A sample is the same at each run, and leaves out no feature.
"""

import os

import pytest

IS_THOROUGH = bool(os.environ.get("CSTAR_THOROUGH"))

thorough_only = pytest.mark.skipif(not IS_THOROUGH, reason="it is slow: set CSTAR_THOROUGH")


def amount(quick, thorough):
    """A count or a size, for each kind of run."""
    return thorough if IS_THOROUGH else quick


def one_in(step, items, start=0):
    """A list of every step-th item or, in a thorough run, of them all."""
    return list(items) if IS_THOROUGH else list(items)[start::step]
