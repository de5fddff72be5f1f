"""The project's shape, and its documented examples."""

import ast
import graphlib
import importlib.metadata
import re
import shlex
import sys
import tomllib
from collections import Counter
from itertools import chain
from typing import is_typeddict

import pytest
import typer
from numba.core.dispatcher import Dispatcher

from mse_core import STUDIES, Comparison, run
from mse_core.studies.control_rules.stresses import STRESSES
from mse_core.studies.rules import ControlRule
from mse_ui.address import parameters, read_address
from mse_ui.cli.main import cli
from mse_ui.studies.recreational import first_years
from mse_ui.studies.recreational.own_state import AnglerChoice
from mse_ui.views.catalogue import display_of, presentation_of, views_of
from mse_ui.views.scene import Scene
from mse_ui.web import messages
from mse_ui.web.drawing import draw
from mse_ui.web.runs.callback import MODELS, load_model
from tests.support import ROOT
from tests.test_interface import commands

# Each layer may import those before it.
LAYERS = [
    "mse_core.kernels",
    "mse_core.stocks",
    "mse_core.loop",
    "mse_core.projections",
    "mse_core.recreational",
    "mse_core.bluefin",
    "mse_core.studies",
    "mse_core.runs",
    "mse_core.analysis",
    "mse_ui.text",
    "mse_ui.formats",
    "mse_ui.views",
    "mse_ui.limits",
    "mse_ui.studies",
    "mse_ui.stocks",
    "mse_ui.address",
    "mse_ui.rooms",
    "mse_ui.exports",
    "mse_ui.briefing",
    "mse_ui.web",
    "mse_ui.cli",
    "pages",
]
GUIDE = ROOT / "docs/contributing.md"
DOCUMENTS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    forbidden = LAYERS[LAYERS.index(layer) + 1 :] + ["dash", "plotly"] * layer.startswith(
        "mse_core"
    )
    files = list((ROOT / layer.replace(".", "/")).rglob("*.py"))
    assert files
    assert not [
        (path.name, name)
        for path in files
        for name in imports_of(path)
        if name.startswith(tuple(forbidden))
    ]


def test_no_modules_import_each_other_in_a_circle():
    files = [*(ROOT / "mse_core").rglob("*.py"), *(ROOT / "mse_ui").rglob("*.py")]
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in files
    }
    graph = {
        module: {name if name in modules else name.rpartition(".")[0] for name in imports_of(path)}
        for module, path in modules.items()
    }
    assert modules.keys() <= set(graphlib.TopologicalSorter(graph).static_order())


def test_the_script_s_types_have_the_keys_of_the_server_s_messages():
    declared = re.findall(
        r"interface (\w+) {\n(.*?)\n}", (ROOT / "assets/mse.d.ts").read_text("utf-8"), re.DOTALL
    )
    in_script = {name: re.findall(r"^  (\w+)", body, re.MULTILINE) for name, body in declared}
    on_server = {n: list(t.__annotations__) for n, t in vars(messages).items() if is_typeddict(t)}
    assert len(on_server) > 5
    assert on_server == {name: in_script[name] for name in on_server}


def blocks(language, documents=None):
    documents = documents or [path for path in DOCUMENTS if path != GUIDE]
    texts = (path.read_text(encoding="utf-8") for path in documents)
    return re.findall(rf"```{language}\n(.*?)```", "\n".join(texts), re.DOTALL)


# The commands that the next test cannot run, and what runs them.
RUN_ELSEWHERE = {
    "./test": ".ci/run",
    "python -m pip install": "scripts/check-wheel.sh",
    "python -m build": "scripts/check-wheel.sh",
    "mse serve": "scripts/check-wheel.sh",
    "dask ": "tests/runs/test_cluster.py",
    "mse compare control-rules --options alt1 --replicates 2000": "tests/runs/test_cluster.py",
    ".venv/bin/python -m benchmarks": "nothing, since speed is measured and not tested",
    "docker ": "nothing, as the manual says",
}


def test_no_documented_command_goes_untried():
    lines = "".join(blocks("sh")).splitlines()
    assert [line for line in lines if not line.startswith(("./run ", *RUN_ELSEWHERE))] == []


def test_every_flag_in_the_manual_exists():
    flags = {flag for _, own in commands(typer.main.get_command(cli)) for flag in own}
    synopses = [text for text in blocks("text") if text.startswith("mse ")]
    assert len(synopses) == 2
    assert set(re.findall(r"--[a-z-]+", "".join(synopses))) <= flags


def test_the_documented_examples_run(mse, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for text in blocks("toml"):
        name = text.splitlines()[0].removeprefix("# ")
        (tmp_path / name).write_text(text, encoding="utf-8")
    lines = "".join(blocks("sh")).splitlines()
    commands = [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("./run ")]
    served = []
    monkeypatch.setattr("mse_ui.web.server.serve", lambda host, *_, **rest: served.append(host))
    monkeypatch.setenv("MSE_ACCESS_CODE", "")  # so that it is put back
    assert len(commands) > 15
    for command in filter(None, commands):
        assert mse(*command)[0] == 0, command
    assert served == ["0.0.0.0"]
    for text in blocks("python"):
        if "SLURMCluster" not in text:  # which the manual says is untested
            exec(text, {})
    assert (tmp_path / "trade-offs.html").exists()


def test_the_guide_s_study_gets_the_shared_views_and_commands(mse, monkeypatch):
    made = {}
    exec(blocks("python", [GUIDE])[-1], made)
    monkeypatch.setitem(STUDIES, "surplus", study := made["Surplus"]())
    assert "“Harvest 20%” gives the most mean catch" in mse("compare", "surplus")[1]
    assert all(
        draw(study, f"?view={v.id}", "", 900)["state"] == "finished" for v in views_of(study)
    )


def test_the_contributor_s_rule_and_view_work(monkeypatch):
    monkeypatch.setattr(ControlRule, "KINDS", dict(ControlRule.KINDS))
    made = {}
    for block in blocks("python", [GUIDE])[:-1]:
        exec(block, made)
    custom = {"own": {"kind": "share", "points": [[0, 0.75]]}}
    results = run(Comparison("control-rules", options=["own"], custom=custom, replicates=8))
    years = results.trajectories()
    assert (years.abc / years.ofl).tolist() == pytest.approx([0.75] * len(years), rel=0.01)
    scene = Scene(results, display_of(results.comparison.study, {}), 900)
    assert made["CLOSURES"].answer(scene) == ["Under own, the fishery closes in 0% of futures."]

    monkeypatch.setitem(STRESSES, "fish_move", made["FISH_MOVE"])
    study, [calm] = STUDIES["control-rules"], results.comparison.scenarios
    rule = [study.options[0].definition]
    [usual], [moved] = (
        study.simulate(s, rule, 1, range(8)) for s in (calm, calm | {"stress": "fish_move"})
    )
    assert moved["biomass_error"].mean() < usual["biomass_error"].mean()


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_links_between_documents_resolve(path):
    targets = re.findall(r"\]\((?!http)([^)#]+)", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []
    for page, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", path.read_text(encoding="utf-8")):
        text = (path.parent / page if page else path).read_text(encoding="utf-8").lower()
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_every_package_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *chain(*project["optional-dependencies"].values())]
    declared = {name for each in wanted for name in re.findall(r"[a-z][\w-]+", each)}
    files = [*(ROOT / "mse_core").rglob("*.py"), *(ROOT / "mse_ui").rglob("*.py")]
    imported = {name.partition(".")[0] for path in files for name in imports_of(path)}
    makers = importlib.metadata.packages_distributions()
    assert not [
        name
        for name in imported - {*sys.stdlib_module_names, "mse_core", "mse_ui"}
        if not declared & {each.lower().replace("_", "-") for each in makers[name]}
    ]


def test_no_two_classes_share_a_name():
    files = [*(ROOT / "mse_core").rglob("*.py"), *(ROOT / "mse_ui").rglob("*.py")]
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in files)
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_loading_the_models_leaves_a_page_nothing_to_compile():
    for model in MODELS:
        load_model(model)
    modules = [each for name, each in sys.modules.items() if name.startswith("mse_core")]
    kernels = {each for m in modules for each in vars(m).values() if isinstance(each, Dispatcher)}
    before = {each: len(each.signatures) for each in kernels}
    for study in STUDIES.values():
        for _, search in presentation_of(study).starts:
            comparison = read_address(study, parameters(search)).comparison
            definitions = [each.definition for each in comparison.options]
            study.simulate(comparison.scenarios[-1], definitions, 1, range(3))
    assert first_years.level_seasons(AnglerChoice("NJ", size=-1))
    assert len(before) >= 7
    assert {each: len(each.signatures) for each in kernels} == before
    assert all(before.values())
