"""The project's shape, and its documented examples."""

import ast
import graphlib
import re
import shlex
from typing import is_typeddict

import pytest

from mse_core import STUDIES, Comparison, run
from mse_core.studies.rules import ControlRule
from mse_ui.views.catalogue import display_of, views_of
from mse_ui.views.scene import Scene
from mse_ui.web import messages
from mse_ui.web.drawing import draw
from tests.support import ROOT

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
GUIDE = ROOT / "docs/adding-a-study.md"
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


def blocks(language):
    texts = (
        path.read_text(encoding="utf-8")
        for path in DOCUMENTS
        if path.name not in ("cluster.md", "contributing.md", GUIDE.name)
    )
    return re.findall(rf"```{language}\n(.*?)```", "\n".join(texts), re.DOTALL)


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
        exec(text, {})
    assert (tmp_path / "trade-offs.html").exists()


def test_the_guide_s_study_gets_the_shared_views_and_commands(mse, monkeypatch):
    made = {}
    exec(re.search(r"```python\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.DOTALL)[1], made)
    monkeypatch.setitem(STUDIES, "surplus", study := made["Surplus"]())
    assert "“Harvest 20%” gives the most mean catch" in mse("compare", "surplus")[1]
    assert all(
        draw(study, f"?view={v.id}", "", 900)["state"] == "finished" for v in views_of(study)
    )


def test_the_contributor_s_rule_and_view_work(monkeypatch):
    monkeypatch.setattr(ControlRule, "KINDS", dict(ControlRule.KINDS))
    made, text = {}, (ROOT / "docs/contributing.md").read_text(encoding="utf-8")
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, made)
    custom = {"own": {"kind": "share", "points": [[0, 0.75]]}}
    results = run(Comparison("control-rules", options=["own"], custom=custom, replicates=8))
    years = results.trajectories()
    assert (years.abc / years.ofl).tolist() == pytest.approx([0.75] * len(years), rel=0.01)
    scene = Scene(results, display_of(results.comparison.study, {}), 900)
    assert made["CLOSURES"].answer(scene) == ["Under own, the fishery closes in 0% of futures."]


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_links_between_documents_resolve(path):
    targets = re.findall(r"\]\((?!http)([^)#]+)", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []
