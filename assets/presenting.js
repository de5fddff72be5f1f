// Presenting: no settings, each view fitted to the screen, and keys that step through the slides.
(() => {
  const LARGEST = 1.2, SMALLEST = 0.55; // a slide that would be smaller still is scrolled instead
  const STEPS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }; // a clicker sends Page keys
  const presenting = () => document.body.classList.contains("presenting");
  const pinned = () => new URLSearchParams(location.search).has("pins");
  const resizes = new ResizeObserver(() => requestAnimationFrame(fit));
  let shortcut = true, block = 0;

  // The memo shows one block a slide.
  mse.showSlide = () => {
    const blocks = mse.all("#memo .block");
    block = Math.max(Math.min(block, blocks.length - 1), 0);
    blocks.forEach((each, index) => each.classList.toggle("current", index === block));
  };

  function fit() {
    const slide = mse.element("slide"), [content] = mse.all(".workspace");
    if (!slide) return;
    const room = innerHeight - slide.getBoundingClientRect().top - scrollY - 10;
    const scale = Math.min(Math.max(room / content.offsetHeight, SMALLEST), LARGEST);
    slide.style.cssText = `--largest: ${LARGEST}; --scale: ${scale}; --height: ${scale * content.offsetHeight}px`;
  }

  mse.actions.present = () => {
    mse.actions.close();
    mse.actions.unfold();
    document.body.classList.toggle("presenting");
    block = 0;
    mse.showSlide();
    resizes.disconnect();
    if (presenting()) for (const part of mse.all("#answer, #view-row, .workspace, body")) resizes.observe(part);
    mse.actions.skip();
    scrollTo(0, 0);
    fit();
    mse.redraw(true);
    if (presenting() && pinned()) mse.actions.edit("step 0");
  };

  mse.actions.step = (by) => {
    if (mse.element("memo")) return (block += Number(by)), mse.showSlide();
    if (pinned()) return mse.actions.edit(`step ${by}`, mse.slide);
    const tabs = mse.all("[role=tab]");
    tabs[tabs.findIndex((tab) => tab.matches("[aria-selected=true]")) + Number(by)]?.click();
  };

  mse.listen("keydown", "*", (target, event) => {
    const typing = target.closest("input:not([type=checkbox], [type=radio]), select, textarea, dialog, [role=dialog]");
    if (typing || !mse.element("present") || event.ctrlKey || event.metaKey || event.altKey) return;
    if ((event.key.toLowerCase() === "p" && shortcut) || (event.key === "Escape" && presenting())) {
      mse.actions.present();
    } else if (presenting() && STEPS[event.key] && !target.closest("[role=tab], [type=radio]")) {
      event.preventDefault();
      mse.actions.step(STEPS[event.key]);
    }
  });

  // Speech input can set off a one-letter shortcut, so it can be turned off.
  mse.listen("change", "#shortcut", ({ checked }) => (shortcut = checked));
  mse.listen("opened", "dialog", () => mse.element("shortcut") && (mse.element("shortcut").checked = shortcut));
})();
