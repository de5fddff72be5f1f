"""What `run` and `test` do, on every system: set up .venv if need be, and then use it.

It needs nothing but Python itself. Its own messages go to standard error.
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
ASKING = "--install-browsers"
COMPILE = "import mse_ui.web.runs.callback as runs; list(map(runs.load_model, runs.MODELS))"


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.run(command, stdout=output, stderr=output, cwd=ROOT).returncode == 0
    except OSError:
        return False


def set_up(requirements: str) -> None:
    """Install the pinned packages, unless they are installed already."""
    sources = [ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    wanted = hashlib.sha256(bytes(ROOT) + b"".join(map(Path.read_bytes, sources))).digest()
    stamp = VENV / f"installed-{requirements}"
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Setting up {VENV}. This takes a minute or two, once.", file=sys.stderr, flush=True)
    pip = (PYTHON, "-m", "pip", "--disable-pip-version-check")
    made = succeeds(*pip, "--version", quiet=True) or succeeds(
        sys.executable, "-m", "venv", "--clear", VENV
    )
    if not (made and succeeds(*pip, "install", "--quiet", "-r", requirements, "-e", ROOT)):
        sys.exit("MSE Explorer could not be set up. The lines above give the cause.")
    for name in (requirements, "requirements.txt"):  # either file includes requirements.txt
        (VENV / f"installed-{name}").write_bytes(wanted)


def may_install(what: str, is_asked: bool) -> bool:
    """Nothing is installed outside this folder, except in CI or when asked."""
    is_allowed = is_asked or bool(os.environ.get("CI"))
    refusal = f"Some browser tests will be skipped. ./test {ASKING} would install {what}."
    print(f"Installing {what}." if is_allowed else refusal, file=sys.stderr, flush=True)
    return is_allowed


def set_up_browsers(is_asked: bool) -> None:
    missing = [] if any(map(shutil.which, BROWSERS)) else ["chromium"]
    if not (shutil.which("firefox-esr") or shutil.which("firefox")):
        missing.append("firefox-esr")
    has_apt = sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get")
    if missing and has_apt and may_install(f"{' and '.join(missing)} with apt", is_asked):
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        succeeds("apt-get", "update", quiet=True)
        for package in missing:
            succeeds("apt-get", "install", "--yes", package, quiet=True)
    if (
        not any(map(shutil.which, BROWSERS))
        and may_install("Playwright's Chromium in your cache folder", is_asked)
        and not succeeds(PYTHON, "-m", "playwright", "install", "chromium")
    ):
        print("Chromium could not be installed, so its tests will be skipped.", file=sys.stderr)
    driver = VENV / "geckodriver"  # which Firefox's test needs, and Debian does not package
    os.environ["PATH"] += os.pathsep + str(driver / "bin")
    if not shutil.which("geckodriver") and shutil.which("micromamba"):
        succeeds("micromamba", "create", "-qy", "-p", driver, "-c", "conda-forge", "geckodriver")
    wanted, stamp = (ROOT / "package.json").read_bytes(), ROOT / "node_modules/installed.json"
    if (npm := shutil.which("npm")) and not (stamp.exists() and stamp.read_bytes() == wanted):
        if succeeds(npm, "install", "--silent", "--no-package-lock"):
            stamp.write_bytes(wanted)
        else:
            print("axe-core could not be installed, so its tests will be skipped.", file=sys.stderr)


def hand_over(*command: str | Path) -> None:
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows cannot replace a process, so this one waits, and leaves Ctrl+C to the other.
    child = subprocess.Popen(command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(child.wait())


def main(task: str, *arguments: str) -> None:
    set_up("requirements.txt" if task == "run" else "requirements-dev.txt")
    if task == "run":
        hand_over(PROGRAMS / f"mse{PYTHON.suffix}", *(arguments or ["serve"]))
    elif task == "test":
        set_up_browsers(ASKING in arguments)
        arguments = tuple(each for each in arguments if each != ASKING)
        os.chdir(ROOT)
        if not arguments:
            # The whole suite runs in two processes. Compiling first spares each from doing it.
            os.environ.setdefault("NUMBA_CACHE_DIR", str(ROOT / ".pytest_cache/kernels"))
            succeeds(PYTHON, "-c", COMPILE)
            arguments = ("--numprocesses", "2", "--dist", "loadfile", "--durations", "10")
        hand_over(PYTHON, "-m", "pytest", *arguments)


if __name__ == "__main__":
    main(*sys.argv[1:])
