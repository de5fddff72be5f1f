"""Auditing a page with axe-core, against WCAG 2.1 AA."""

import os

import pytest

from tests.support import ROOT

AXE = ROOT / "node_modules/axe-core/axe.min.js"
AUDIT = """async () => {
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"];
  const { violations } = await axe.run({ runOnly: tags, preload: false });
  return violations.flatMap((each) => each.nodes.map((node) => `${each.id}: ${node.html}`));
}"""

needs_axe = pytest.mark.skipif(
    not AXE.exists() and not os.environ.get("CI"), reason="axe-core needs npm, which was not found"
)


def violations(page):
    if page.evaluate("typeof axe") == "undefined":
        page.evaluate(AXE.read_text(encoding="utf-8"))
    return page.evaluate(AUDIT)
