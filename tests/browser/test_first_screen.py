"""The answer gets the screen: what a council member sees of each study, before scrolling."""

import pytest

from mse_core import STUDIES
from tests.browser.steps import visit

COUNTS = """() => {
  const isSeen = (box) => box.height > 1 && box.bottom > 0 && box.top < innerHeight;
  const isShown = (element) => element.checkVisibility({ visibilityProperty: true });
  const kinds = "a[href], button, input, select, textarea, summary";
  const controls = [...document.querySelectorAll(kinds)]
    .filter((each) => isShown(each) && isSeen(each.getBoundingClientRect()));
  const texts = controls.filter((each) => each.matches("input[type=text], input:not([type])"))
    .map((each) => each.value);
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const range = document.createRange(), node = walker.currentNode;
    range.selectNodeContents(node);
    if (isShown(node.parentElement) && isSeen(range.getBoundingClientRect())) texts.push(node.data);
  }
  return {
    controls: controls.length,
    words: texts.join(" ").split(/\\s+/).filter((word) => /\\w/.test(word)).length,
    top: document.querySelector(".scores").getBoundingClientRect().top / innerHeight,
    options: document.querySelectorAll(".scores tbody tr").length,
    measures: document.querySelectorAll(".scores tbody tr:first-child td").length,
  };
}"""


@pytest.mark.parametrize("study", STUDIES)
def test_the_first_screen_is_calm(page, study):
    visit(page, f"/{study}")
    seen = page.evaluate(COUNTS)
    assert 15 < seen["controls"] <= 30
    assert 100 < seen["words"] <= 250
    assert seen["top"] <= 0.4
    assert seen["options"] in (3, 4)
    assert seen["measures"] in (5, 6)
