"""Folders that cannot be written. An audit hook refuses the writes, as root ignores permissions."""

import subprocess
import sys

from tests.support import ROOT

PROGRAM = """
import os, sys

sys.dont_write_bytecode = True
_, locked, *arguments = sys.argv

def refuse(event, details):
    opens_to_write = event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR)
    if opens_to_write or event in ("os.mkdir", "os.rename", "sqlite3.connect"):
        path = os.path.abspath(str(details[0]))
        if path.startswith(locked) and not path.startswith(os.environ["NUMBA_CACHE_DIR"]):
            raise OSError(30, "Read-only file system", path)

sys.addaudithook(refuse)
from mse_ui.cli.main import run_command
sys.exit(run_command(arguments))
"""
NEW_RUN = ("compare", "control-rules", "--options", "alt1", "--replicates", "8", "--seed", "77")


def with_locked(folder, *arguments):
    command = [sys.executable, "-c", PROGRAM, str(folder), *arguments, "--format", "csv"]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)


def test_a_read_only_install_simulates_as_usual(mse):
    ended = with_locked(ROOT, *NEW_RUN)
    assert (ended.returncode, ended.stdout) == mse(*NEW_RUN, "--format", "csv", "--no-cache")[:2]
    assert ended.returncode == 0


def test_a_read_only_cache_is_named_and_precomputed_results_do_not_need_it(home):
    ended = with_locked(home, *NEW_RUN)
    assert (ended.returncode, ended.stdout) == (1, "")
    assert "Read-only file system" in ended.stderr
    assert "set MSE_HOME" in ended.stderr
    assert with_locked(home, "compare", "control-rules").returncode == 0
