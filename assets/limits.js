// The Catch limits page. Each change goes to the server, which answers with the new address and
// all that it shows; see mse_ui/web/limits_page.py.
(() => {
  const PARTS = ["side", "top", "chart", "rest"];
  const WRITTEN = ["to", "from", "recommendation"]; // these change no figure
  const PRESENTED = 1.5; // the chart's enlargement on a slide
  const SETTINGS = /\.(toml|docx|html?)$/i;
  let files = [], width, tried = "", waiting = 0;

  const page = () => mse.element("limits");
  const room = () => mse.element("limits-rest").clientWidth;
  const figuresOf = (search) => {
    const given = new URLSearchParams(search);
    for (const key of [...WRITTEN, "units", "others"]) given.delete(key);
    return `${given}`;
  };

  // With `search`, the change is made to that address, in place of the page's own.
  async function draw(change = {}, control = null) {
    const here = page(), presenting = document.body.classList.contains("presenting");
    if (!here) return;
    width = room();
    const zoom = presenting && innerWidth > 860 ? PRESENTED : 1;
    const drawing = await mse.ask("draw", { ...change, width: width / zoom, presenting });
    if (here !== page()) return;
    const beside = mse.showBeside(drawing.field_problem, control);
    mse.showProblem(beside ? "" : drawing.problem);
    // The figures are not those of a refused value, nor of an address that got no answer.
    here.toggleAttribute("data-refused", beside || !(drawing.link || drawing.field_problem));
    if (!drawing.link) return;
    mse.record(drawing.link, !change.control || "search" in change || WRITTEN.includes(change.control));
    for (const part of PARTS) mse.morph(mse.element(`limits-${part}`), drawing[part]);
    if (control?.matches("input") && control.value === change.text) control.value = control.getAttribute("value");
    mse.element("figure").setAttribute("aria-label", "Spawning biomass by year. The heading above gives its finding.");
    mse.plot(mse.element("figure"), drawing.figure);
    mse.showSlide();
    here.toggleAttribute("data-pending", drawing.pending);
    // Once for each address, so that a cancelled or failed run stays stopped.
    const figures = figuresOf(location.search), isNew = tried !== figures;
    tried = figures;
    if (drawing.pending && isNew) mse.actions.run();
    else if (!drawing.pending && isNew) mse.stopRun();
    mse.offerRun(drawing.pending ? 1 : null);
  }

  function change(control, text, source = null, more = {}) {
    const changesFigures = !WRITTEN.includes(control);
    waiting += Number(changesFigures);
    page().toggleAttribute("data-waiting", waiting > 0);
    return mse.inTurn(async () => {
      await draw({ control, text, ...more }, source);
      waiting -= Number(changesFigures);
      page()?.toggleAttribute("data-waiting", waiting > 0);
    });
  }

  mse.redrawLimits = () => mse.inTurn(draw);

  mse.on.limits = async () => {
    await mse.mounted("limits");
    tried = "";
    // A link that names only a stock takes along whatever was left on this page.
    const given = [...new URLSearchParams(location.search)], search = mse.lastSearch();
    if (given.length === 1 && given[0][0] === "stock" && search) change("stock", given[0][1], null, { search });
    else change("", undefined);
    return dash_clientside.no_update;
  };

  mse.actions.limits = (control) => change(control, undefined);
  mse.listen("change", "[data-control]", (control) => change(control.dataset.control, control.value, control));
  mse.listen("input", "#limits :is(aside, td, th) input[data-control]", (control) => page().toggleAttribute("data-refused", control.value !== control.getAttribute("value")));

  async function take(chosen) {
    if (chosen.length === 1 && SETTINGS.test(chosen[0].name)) {
      const reply = await mse.ask("open", { name: chosen[0].name, content: await mse.readFile(chosen[0]), search: "" });
      if (reply.link || !/toml$/i.test(chosen[0].name)) return mse.go(reply); // or it is a stock file
    }
    mse.say("Reading the file.");
    files = await mse.readFiles(chosen);
    const { dialog, problem } = files.length ? await mse.ask("upload", { files }) : {};
    mse.say("");
    if (problem) mse.showProblem(problem);
    if (dialog) mse.openDialog(dialog);
  }

  mse.listen("change", "#limits-files", (chooser) => {
    take([...chooser.files]);
    chooser.value = "";
  });
  for (const kind of ["dragover", "drop"]) {
    mse.listen(kind, "*", (_, event) => {
      if (!page() || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (kind === "drop") take([...event.dataTransfer.files]);
    });
  }
  mse.listen("submit", "#upload", async (form) => {
    if (form.inert) return;
    form.inert = true;
    const reply = await mse.ask("upload", { files, values: Object.fromEntries(new FormData(/** @type {any} */ (form))) });
    form.inert = false;
    if (reply.problem) return (form.querySelector("[role=alert]").textContent = reply.problem);
    files = [];
    mse.actions.close();
    mse.go(reply);
  });

  let resizing;
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => page() && room() !== width && mse.redrawLimits(), 200);
  });
})();
