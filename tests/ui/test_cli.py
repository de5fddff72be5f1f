"""The command line's public interface."""

import io
import json
import socket
import subprocess
import sys

import pandas as pd
import pytest

from mse_core import Comparison, read_comparison, run, summarize
from tests.support import CONTROL_RULES, ROOT

COLUMNS = "option,metric,value,se,mean,q05,q25,q50,q75,q95,n"


@pytest.mark.parametrize(
    ("flags", "grouping"),
    [
        ([], ""),
        (
            ["--set", "stock=scup,butterfish", "--set", "productivity=good,poor"],
            "stock,productivity,",
        ),
        (["--set", "stock=all", "--by", "option"], ""),
        (["--by", "assessment_error,stock"], "assessment_error,stock,"),
    ],
)
def test_csv_columns(mse, flags, grouping):
    status, out, errors = mse("compare", "control-rules", "--format", "csv", *flags)
    assert (status, out.splitlines()[0]) == (0, grouping + COLUMNS)
    assert "seed 1" in errors


def test_csv_json_and_python_agree(mse):
    command = [
        "compare",
        "control-rules",
        "--options",
        "alt2,alt3",
        "--baseline",
        "alt3",
        "--format",
    ]
    document = json.loads(mse(*command, "json")[1])
    expected = summarize(run(Comparison.from_settings(document["settings"])))
    assert document["settings"]["baseline"] == "alt3"
    pd.testing.assert_frame_equal(pd.DataFrame(document["results"]), expected)
    pd.testing.assert_frame_equal(
        pd.read_csv(io.StringIO(mse(*command, "csv")[1])), expected, rtol=1e-5
    )


def test_flags_override_a_file_and_a_saved_csv_has_its_settings_beside_it(mse, tmp_path):
    source, target = tmp_path / "rules.toml", tmp_path / "scores.csv"
    source.write_text('study = "control-rules"\nreplicates = 500\n[factors]\nstock = "scup"\n')
    assert mse("compare", source, "--replicates", 20, "--output", target)[:2] == (0, "")
    assert set(pd.read_csv(target).n) == {20}
    saved = read_comparison(tmp_path / "scores.csv.settings.toml")
    assert saved == Comparison("control-rules", factors={"stock": "scup"}, replicates=20)
    assert mse("compare", source, "--output", source)[0] == 2


def test_a_name_stays_text_in_the_table(mse, tmp_path):
    path = tmp_path / "rules.toml"
    path.write_text(
        'study = "control-rules"\n[custom.a]\nname = "[/b]:fish:"\npoints = [[0.1, 0], [1, 0.4]]'
    )
    status, out, _ = mse("compare", path)
    assert status == 0
    assert " [/b]:fish: " in out
    assert "failed assessment fits" in out


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_one_replicate_and_an_empty_split_still_print(mse, form):
    flags = ["--replicates", 1, "--by", "assessment_error", "--format", form]
    status, out, _ = mse("compare", "control-rules", *flags)
    assert status == 0
    assert "nan" not in out.lower()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("compare cod", ["study", "cod", "control-rules"]),
        ("compare absent.toml", ["absent.toml", "No such file"]),
        ("compare control-rules --set stock", ["--set", "FACTOR=LEVEL"]),
        ("compare control-rules --set stock=cod", ["stock", "cod", "scup"]),
        ("compare control-rules --options alt1,alt9", ["options", "alt9", "alt8"]),
        ("compare control-rules --replicates many", ["replicates", "many", "whole number"]),
        ("compare control-rules --seed -1", ["seed", "-1", "from 0"]),
        ("compare control-rules --workers 0", ["workers", "0", "from 1"]),
        ("compare control-rules --format xml", ["format", "xml", "json"]),
        ("compare control-rules --output no/such/folder.csv", ["output", "folder that exists"]),
        ("compare control-rules --colour", ["--colour", "--help"]),
        ("compare", ["STUDY"]),
        ("studies cod", ["study", "cod"]),
        ("serve --port 99999", ["port", "65,535"]),
    ],
)
def test_bad_input_exits_with_status_2_and_one_line(mse, arguments, words):
    status, out, errors = mse(*arguments.split())
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert all(word in errors for word in words), errors


def test_a_port_in_use_is_named(mse):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, errors = mse("serve", "--no-browser", "--port", port)
    assert status == 2
    assert f"127.0.0.1:{port}" in errors


def test_studies_lists_every_id_whole(mse):
    words = mse("studies", "control-rules")[1].replace(",", " ").split()
    declared = (*CONTROL_RULES.columns, *CONTROL_RULES.options, *CONTROL_RULES.metrics)
    assert {each.id for each in declared} | {"summer_flounder", "poor"} <= set(words)


def test_validate_shows_both_figures(mse):
    status, out, _ = mse("validate", "control-rules")
    assert status == 0
    assert "2,354" in out
    assert "Median rank correlation" in out


def test_precomputed_results_need_no_heavy_import():
    script = (
        "import sys; from mse_ui.cli.main import run_command;"
        "run_command(['compare', 'control-rules']);"
        "sys.exit(sorted({'numba', 'scipy', 'pandas', 'dash', 'plotly'} & sys.modules.keys()) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
