#!/usr/bin/env bash
# Builds the wheel from an sdist, installs it in a new environment, and uses it away from the checkout.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'kill ${server:-} 2>/dev/null || true; rm -rf "$work" || true' EXIT
cd "$work"

"$root/.venv/bin/python" -m build --outdir dist "$root" >build.log 2>&1 || { cat build.log; exit 1; }
"$root/.venv/bin/python" -m venv env
env/bin/pip install --quiet --disable-pip-version-check --no-compile --constraint "$root/requirements.txt" dist/*.whl
export MSE_HOME="$work/home"

env/bin/python - <<'PYTHON'
import glob, zipfile
names = zipfile.ZipFile(glob.glob("dist/*.whl")[0]).namelist()
top = {name.split("/")[0] for name in names if ".dist-info/" not in name}
assert top == {"mse_core", "mse_ui"}, top
PYTHON
env/bin/mse precompute --check  # compiles and runs every kernel
env/bin/mse memo scup_2025 --proposal alt7 --output memo.xlsx
env/bin/mse validate >/dev/null
env/bin/mse compare control-rules --format csv >wheel.csv
"$root/run" compare control-rules --format csv | cmp - wheel.csv

cat >use.sh <<'SHELL'
set -e
"$1" stock template --output stock.xlsx
"$1" stock add stock.xlsx --id own --replace
"$1" project own --format csv | grep -c '^20'
"$1" compare control-rules --set stock=own --options alt1 --replicates 16 --no-cache | grep 'Alt. 1'
SHELL
sh use.sh env/bin/mse >/dev/null

env/bin/mse serve --port 0 --no-browser 2>serve.log &
server=$!
for _ in $(seq 300); do grep -q http serve.log && break; sleep 0.1; done
env/bin/python - "$(grep -o 'http[^ ]*' serve.log)" <<'PYTHON'
import sys, urllib.request
fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
assert b"control-rules" in fetch(sys.argv[1] + "_dash-layout").read()
assert b"mse.redraw" in fetch(sys.argv[1] + "assets/results.js").read()
PYTHON
kill "$server"

env/bin/python - <<'PYTHON'
from mse_core import STUDIES
from mse_ui.web.drawing import draw
from mse_ui.web.methods import methods
assert all(methods(f"?study={name}") for name in STUDIES)
assert all(draw(study, "", "", 900)["state"] == "finished" for study in STUDIES.values())
PYTHON

env/bin/pip install --quiet --disable-pip-version-check --no-compile --no-deps --force-reinstall "git+file://$root"
sh use.sh env/bin/mse >/dev/null
echo "The wheel works, and so does an install from git."
