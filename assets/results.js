// Asking the server what the address should show, and putting that on the page.
(() => {
  const SHORT_RUN = 700; // milliseconds
  let study, shown = {}, asked = 0, width;

  mse.waiting = false;

  mse.leave = () => {
    study = null;
    asked += 1;
    mse.waiting = false;
    mse.showProblem();
    mse.showBeside();
    mse.offerRun(null);
    mse.element("results")?.setAttribute("data-state", "waiting");
  };

  mse.enter = (id) => {
    study = id;
    if (!mse.justStarted()) return mse.redraw();
    // Most such runs end within a second, and drawing meanwhile would only slow them.
    const number = asked;
    setTimeout(() => number === asked && mse.redraw(), SHORT_RUN);
  };

  // A quiet redraw brings more replicates of what is already shown, so nothing dims.
  mse.redraw = async (quiet = false) => {
    if (!study) return void mse.redrawLimits();
    if (!quiet) {
      mse.element("results").dataset.state = "waiting";
      mse.offerRun(null);
    }
    width = mse.element("view").clientWidth;
    mse.waiting = true;
    const number = ++asked;
    const drawing = await mse.ask("draw", { study, search: location.search, shown: shown[study] ?? "", width });
    if (number === asked) show(drawing);
  };

  // The server's templates escape whatever users wrote.
  function fill(id, markup) {
    const target = mse.element(id);
    if (target.markup === markup) return;
    const [focused] = mse.all(":focus", target), opened = mse.all("details[open]", target);
    const scrolls = mse.all(".scroller", target).map((each) => each.scrollLeft);
    target.innerHTML = target.markup = markup;
    mse.all(".scroller", target).forEach((each, index) => (each.scrollLeft = scrolls[index] ?? 0));
    opened.forEach((each) => mse.element(each.id)?.setAttribute("open", ""));
    mse.element(focused?.id)?.focus({ preventScroll: true });
  }

  // Loading Plotly takes a while, so the first results go before it.
  mse.plot = (holder, figure) => {
    holder.hidden = !figure;
    holder.setAttribute("role", "img");
    if (figure) holder.style.height = `${figure.layout.height}px`;
    // Dash may keep the holder's element while it gives the page a new layout, with no graph.
    if (dash_component_api.getLayout("figure").props.children) return figure && dash_clientside.set_props("graph", { figure });
    // The tool bar holds a button that uploads the figure to a cloud service.
    const config = { displayModeBar: false, showSendToCloud: false };
    const props = { id: "graph", config, responsive: false, ...(figure && { figure }) };
    dash_clientside.set_props("figure", { children: { namespace: "dash_core_components", type: "Graph", props } });
  };

  /** @param {Drawing} drawing */
  function show(drawing) {
    mse.waiting = false;
    if (drawing.moved) return location.replace(mse.prefix + drawing.moved);
    // Its settings were sound when the run began, so their stock has since been removed.
    if (drawing.field_problem && mse.runsHere()) mse.stopRun();
    // A refused value leaves the last results and what was typed as they are.
    const beside = mse.showBeside(drawing.field_problem);
    if ("answer" in drawing && !beside) {
      shown[study] = drawing.shown;
      fill("answer", drawing.answer);
      fill("table", drawing.table);
      fill("notes", drawing.notes);
      if (!mse.editing) mse.morph(mse.element("form"), drawing.form);
      mse.element("pin").dataset.count = `${drawing.pins ?? 0}`;
      mse.slide = drawing.slide || mse.slide;
      mse.element("figure").setAttribute("aria-label", drawing.label ?? "");
      mse.plot(mse.element("figure"), drawing.figure);
    }
    mse.element("results").dataset.state = drawing.state ?? "old";
    mse.showProblem(beside ? "" : drawing.problem, Boolean(drawing.field_problem) && mse.addressDiffers());
    mse.offerRun(drawing.seconds ?? null);
    // Once for each address, so that a cancelled or failed run stays stopped.
    if (drawing.unasked && mse.ranUnasked !== location.search && mse.idle()) {
      mse.ranUnasked = location.search;
      mse.actions.run();
    }
  }

  // A point may carry an action, and its detail.
  mse.on.graph = (click) => {
    const [action, detail] = click?.points[0].customdata ?? [];
    mse.actions[action]?.(detail);
  };

  let resizing;
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => mse.element("view")?.clientWidth !== width && mse.redraw(true), 200);
  });
})();
