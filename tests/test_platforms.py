"""Faults of other systems, and of machines in a bad state, as far as any system can act them."""

import errno
import io
import mimetypes
import os
import shutil
import socket
import subprocess
import sys

import pytest

from mse_core import Comparison, InputError, open_stock, run
from mse_core.runs import cache, executors
from mse_core.stocks import library
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.stock import read_stock
from mse_core.toml import parse_toml
from mse_core.writing import write_whole
from mse_ui.exports.images_and_csv import scores_csv
from mse_ui.stocks.sheets import stock_file
from mse_ui.web import server
from mse_ui.web.app import create_app
from scripts import launch
from tests.support import ROOT, python

KERNEL = (
    "import numpy; from mse_core.bluefin.procedures.dfo_f01 import f_01;"
    "print(f_01(numpy.ones((1, 35)), 0))"
)
FULL = OSError(errno.ENOSPC, "No space left on device")
posix = pytest.mark.skipif(os.name != "posix", reason="Windows has no such thing")


def failing(error):
    def fail(*arguments, **keywords):
        raise error

    return fail


def test_scripts_are_served_as_scripts_whatever_the_registry_says():
    for ending in (".js", ".css"):
        mimetypes.add_type("text/plain", ending)
    client = create_app().server.test_client()
    assert client.get("/assets/results.js").mimetype == "text/javascript"
    assert client.get("/assets/shell.css").mimetype == "text/css"


def test_a_damaged_kernel_is_compiled_again_and_kept(tmp_path):
    folder = {"NUMBA_CACHE_DIR": str(tmp_path)}
    sound = python(KERNEL, **folder).stdout
    assert sound.startswith("[0.")
    for ending, kept in (("nbi", 0), ("nbc", 500)):
        [path] = tmp_path.rglob(f"*.{ending}")
        path.write_bytes(path.read_bytes()[:kept])
        again = python(KERNEL, **folder)
        assert (again.stdout, again.stderr) == (sound, "")
        assert path.stat().st_size > kept


def test_numba_s_switch_leaves_a_kernel_as_plain_python():
    kind = "from mse_core.bluefin.yield_per_recruit import find_f_01 as k; print(type(k).__name__)"
    done = python(f"{KERNEL}; {kind}", NUMBA_DISABLE_JIT="1")
    assert (done.stdout[:3], done.stdout.split()[-1], done.stderr) == ("[0.", "function", "")


def test_a_kernel_that_cannot_be_saved_still_runs(tmp_path):
    full = (
        "from numba.core.caching import IndexDataCacheFile as Files\n"
        "def save(*arguments): raise OSError(28, 'No space left on device')\n"
        "Files.save = save\n"
    )
    done = python(full + KERNEL, NUMBA_CACHE_DIR=str(tmp_path))
    assert (done.returncode, done.stderr, list(tmp_path.rglob("*.nbc"))) == (0, "", [])


@pytest.mark.parametrize(
    ("error", "words"),
    [(EOFError(), "ended too soon"), (MemoryError(), "Memory ran out"), (FULL, "No space left")],
)
def test_a_failure_of_the_machine_is_named_in_a_line(mse, monkeypatch, error, words):
    monkeypatch.setattr("mse_ui.cli.output.write", failing(error))
    status, _, errors = mse("compare", "control-rules")
    assert (status, len(errors.strip().splitlines()), words in errors) == (1, 1, True)


@pytest.mark.skipif(sys.platform != "linux", reason="it needs a device that is always full")
def test_output_to_a_full_device_is_reported_in_a_line():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "mse_ui", "studies"]
        done = subprocess.run(command, cwd=ROOT, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)


def test_more_futures_than_memory_holds_are_refused_at_once():
    with pytest.raises(InputError, match="what memory holds"):
        run(Comparison("life-histories", replicates=1_000_000))


def test_a_failed_output_leaves_the_earlier_file(mse, monkeypatch, tmp_path):
    (path := tmp_path / "scores.csv").write_bytes(b"earlier")
    monkeypatch.setattr(os, "fsync", failing(FULL))
    status, _, errors = mse("compare", "control-rules", "--output", path)
    assert (status, path.read_bytes(), "No space left" in errors) == (1, b"earlier", True)
    assert list(tmp_path.glob(".*")) == []


@posix
def test_an_output_keeps_its_link_and_its_permissions(mse, tmp_path):
    (real := tmp_path / "real.json").touch(0o640)
    (link := tmp_path / "link.json").symlink_to(real)
    assert mse("compare", "control-rules", "--output", link)[0] == 0
    assert (link.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o640)
    assert real.read_bytes().startswith(b"{")


@posix
def test_a_cache_deleted_under_the_server_is_opened_afresh(home):
    cache.store("before", b"1")
    shutil.rmtree(home / "cache")
    assert python("from mse_core.runs.cache import store; store('after', b'2')").returncode == 0
    assert (cache.load("before"), cache.load("after")) == (None, b"2")


@posix
def test_the_server_raises_a_low_limit_on_open_files():
    done = python(
        "import resource as r; from mse_ui.web.server import allow_open_files\n"
        "r.setrlimit(r.RLIMIT_NOFILE, (256, 1000)); allow_open_files(4000)\n"
        "print(r.getrlimit(r.RLIMIT_NOFILE))"
    )
    assert done.stdout == "(1000, 1000)\n"


def test_a_port_in_use_is_noticed_before_waitress_can_share_it():
    with socket.socket() as first:
        first.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # as Waitress does
        first.bind(("127.0.0.1", 0))
        first.listen()
        with pytest.raises(OSError, match="in use"):
            server.check_port_is_free(*first.getsockname())


@pytest.mark.parametrize(("quota", "most"), [("50000 100000", 1), ("max 100000", 999)])
def test_a_container_s_share_of_the_cores_is_respected(monkeypatch, tmp_path, quota, most):
    monkeypatch.setattr(executors, "CPU_QUOTA", tmp_path / "cpu.max")
    unlimited = executors.available_cores()
    executors.CPU_QUOTA.write_text(quota, encoding="utf-8")
    assert executors.available_cores() == min(most, unlimited)


def test_a_rule_s_name_keeps_its_letters_in_a_csv():
    custom = {"own": {"name": "Maß", "points": [[0, 0.3]]}}
    results = run(Comparison("control-rules", options=["own"], custom=custom, replicates=2))
    assert "Maß" in io.StringIO(scores_csv(results, "t")).read().partition("custom.own")[2]


def test_a_stock_file_that_is_cut_short_is_refused():
    content = library.stock_toml(bundled_stock("scup")).encode().rstrip()
    for end in range(len(content)):
        with pytest.raises(InputError):
            read_stock("cut", parse_toml(content[:end], "cut"))


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@pytest.mark.parametrize("name", ["=x", "'=x", "''-x", "'x"])
def test_a_name_with_an_apostrophe_comes_back_from_a_spreadsheet(tmp_path, form, name):
    stock = bundled_stock("scup").model_copy(update={"name": name})
    (path := tmp_path / f"stock.{form}").write_bytes(stock_file(stock, form))
    assert open_stock(path).name == name


def test_a_draft_left_by_a_killed_process_is_removed_and_a_fresh_one_is_not(tmp_path):
    old, fresh = (tmp_path / f".{letter * 16}.draft" for letter in "ab")
    old.touch(), fresh.touch()
    os.utime(old, (0, 0))
    write_whole(tmp_path / "stock.toml", b"")
    assert {path.name for path in tmp_path.iterdir()} == {fresh.name, "stock.toml"}


@pytest.mark.parametrize(("ci", "is_asked"), [("", False), ("true", False), ("", True)])
def test_browsers_are_installed_only_in_ci_or_when_asked(monkeypatch, capsys, ci, is_asked):
    commands = []
    monkeypatch.setattr(os, "environ", {"CI": ci, "PATH": ""})
    monkeypatch.setattr(launch.shutil, "which", lambda name: None)
    monkeypatch.setattr(launch, "succeeds", lambda *command, **_: not commands.append(command))
    launch.set_up_browsers(is_asked)
    assert len(commands) == bool(ci or is_asked)
    assert "Playwright's Chromium" in capsys.readouterr().err


@pytest.mark.skipif(os.name == "nt", reason="it is the shell's script")
@pytest.mark.parametrize("minor", [10, 15])
def test_a_python_that_the_pins_do_not_suit_is_refused_in_a_line(tmp_path, minor):
    pretend = f"import sys; sys.version_info = (3, {minor}, 0); exec(sys.argv[2])"
    (python := tmp_path / "python3").write_text(f"#!{sys.executable}\n{pretend}\n")
    python.chmod(0o755)
    command = ["/bin/sh", ROOT / "scripts/launch.sh", "run"]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "3.13 or 3.14" in done.stderr
