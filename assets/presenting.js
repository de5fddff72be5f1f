// Presenting: no settings, larger type, and the arrow keys step through the pins or the tabs.
(() => {
  const ENLARGED = 1.2;
  const STEPS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }; // a clicker sends Page keys
  const presenting = () => document.body.classList.contains("presenting");
  const pinned = () => new URLSearchParams(location.search).has("pins");
  let shortcut = true;

  mse.zoom = () => (presenting() && innerWidth > 860 ? ENLARGED : 1);

  mse.actions.present = () => {
    mse.actions.close();
    document.body.classList.toggle("presenting");
    document.body.style.setProperty("--zoom", mse.zoom());
    mse.element("present").textContent = presenting() ? "Stop presenting" : "Present";
    mse.actions.skip();
    scrollTo(0, 0);
    mse.redraw(true);
    if (presenting() && pinned()) mse.actions.edit("step 0");
  };

  mse.actions.step = (by) => {
    if (pinned()) return mse.actions.edit(`step ${by}`);
    const tabs = [...document.querySelectorAll("[role=tab]")];
    tabs[tabs.findIndex((tab) => tab.ariaSelected === "true") + Number(by)]?.click();
  };

  document.addEventListener("keydown", (event) => {
    const typing = event.target.closest("input:not([type=checkbox], [type=radio]), select, textarea, dialog, [role=dialog]");
    if (typing || !mse.element("results") || event.ctrlKey || event.metaKey || event.altKey) return;
    if ((event.key.toLowerCase() === "p" && shortcut) || (event.key === "Escape" && presenting())) {
      mse.actions.present();
    } else if (presenting() && STEPS[event.key] && !event.target.closest("[role=tab]")) {
      event.preventDefault();
      mse.actions.step(STEPS[event.key]);
    }
  });

  // Speech input can set off a one-letter shortcut, so it can be turned off.
  document.addEventListener("change", ({ target }) => target.id === "shortcut" && (shortcut = target.checked));
  document.addEventListener("filled", () => mse.element("shortcut") && (mse.element("shortcut").checked = shortcut));
})();
