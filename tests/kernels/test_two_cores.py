"""A kernel whose longest stage is compiled by a second process."""

import pytest

from mse_core.kernels.compiler import compiled_folder
from tests.support import finished_state, python, world

TOTALS = "-1 -1 21 30 39 48 -1 -1"


def report(folder, first=""):
    code = f"import sys; {first}\nfrom tests.kernels.in_two import report; report()"
    done = python(code, NUMBA_CACHE_DIR=str(folder))
    assert done.stderr == ""
    return done.stdout.strip()


def test_the_second_process_compiles_the_stage_and_a_later_start_loads_both(tmp_path):
    assert report(tmp_path) == f"{TOTALS} and 0 compiled here"
    assert report(tmp_path, "sys.executable = 'missing'") == f"{TOTALS} and 0 compiled here"

    [stage] = tmp_path.rglob("*add_up*.nbc")
    stage.write_bytes(stage.read_bytes()[:500])
    assert report(tmp_path) == f"{TOTALS} and 0 compiled here"


@pytest.mark.parametrize(
    "fault",
    [
        "sys.executable = 'missing'",
        "sys.executable = ''",
        "import os; os.environ['PYTHONHASHSEED'] = 'bad'",
    ],
)
def test_without_a_second_process_the_first_compiles_both(tmp_path, fault):
    assert report(tmp_path, fault) == f"{TOTALS} and 1 compiled here"


def test_with_no_folder_to_share_the_first_compiles_both(tmp_path):
    (tmp_path / "file").touch()
    assert report(tmp_path / "file") == f"{TOTALS} and 1 compiled here"


def test_the_loop_calls_the_fit_that_was_compiled_beside_it():
    """If the fit's annotations drift from its calls, it is silently compiled twice."""
    finished_state(*world("butterfish", years=3))

    def holds_the_fit(pattern):
        return {
            b"factorise" in path.read_bytes() for path in compiled_folder("loop").rglob(pattern)
        }

    assert (holds_the_fit("cycle.*.nbc"), holds_the_fit("fit.*.nbc")) == ({False}, {True})
