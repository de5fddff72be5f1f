import os
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Compiled kernels are shared by every test and subprocess; results never are.
os.environ.setdefault(
    "NUMBA_CACHE_DIR", str(Path(__file__).parent.parent / ".pytest_cache/kernels")
)
_home = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
os.environ["MSE_HOME"] = _home.name

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("MSE_HOME", str(tmp_path / "home"))
    if drawing := sys.modules.get("mse_ui.web.drawing"):
        drawing._drawings.kept.clear()
        drawing._groups.kept.clear()
    return tmp_path / "home"


@pytest.fixture
def mse(capsys):
    """Runs the command line, and returns its status, output and errors."""
    from mse_ui.cli.main import run_command

    def call(*arguments):
        status = run_command([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return call
