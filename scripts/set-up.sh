# Sourced by ./run and ./test: makes .venv, or brings it up to date. Messages go to standard error.
root=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd)
venv="$root/.venv"

find_python() {
    for python in python3 python3.14 python3.13 python3.12 python3.11 python; do
        "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && return
    done
    echo "MSE Explorer needs Python 3.11 or later on the PATH." >&2
    exit 1
}

# set_up FILE installs the pins in FILE, unless they are installed already.
set_up() {
    wanted="$root $(cat "$root/pyproject.toml" "$root"/requirements*.txt | cksum)"
    stamp="$venv/installed-$1"
    [ -x "$venv/bin/python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return
    echo "Setting up $venv. This takes a minute or two, once." >&2
    if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
        find_python
        "$python" -m venv --clear "$venv" >&2
    fi
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
        --requirement "$root/$1" --editable "$root" >&2
    # Either file includes requirements.txt.
    echo "$wanted" | tee "$venv/installed-requirements.txt" >"$stamp"
}
