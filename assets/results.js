// Asking the server what the address should show, and putting that on the page.
(() => {
  let study, shown = {}, asked = 0, width, ranUnasked;

  mse.waiting = false;

  mse.leave = () => {
    study = null;
    asked += 1;
    mse.waiting = false;
    mse.showProblem("");
    mse.offerRun(null);
    mse.element("results")?.setAttribute("data-state", "waiting");
  };

  mse.enter = (id) => {
    study = id;
    mse.redraw();
  };

  // A quiet redraw brings more replicates of what is already shown, so nothing dims.
  mse.redraw = (quiet = false) => {
    if (!study) return;
    const results = mse.element("results");
    if (!quiet) {
      results.dataset.state = "waiting";
      mse.offerRun(null);
    }
    width = mse.element("view").clientWidth;
    mse.waiting = true;
    const request = { study, search: location.search, shown: shown[study] ?? "", width: Math.floor(width / mse.zoom()) };
    const number = ++asked;
    mse.send("request", request);
    mse.ask("draw", request).then((drawing) => number === asked && show({ state: "old", seconds: null, ...drawing }));
  };

  // The server's templates escape whatever users wrote.
  function fill(id, markup) {
    const target = mse.element(id);
    if (target.markup === markup) return;
    const focused = target.contains(document.activeElement) && document.activeElement.id;
    const scrolls = [...target.querySelectorAll(".scroller")].map((each) => each.scrollLeft);
    const opened = [...target.querySelectorAll("details[open]")].map((each) => each.id);
    target.innerHTML = target.markup = markup;
    target.querySelectorAll(".scroller").forEach((each, index) => (each.scrollLeft = scrolls[index] ?? 0));
    opened.forEach((each) => mse.element(each)?.setAttribute("open", ""));
    if (focused) mse.element(focused)?.focus();
  }

  // Loading Plotly takes a while, so the first results go before it.
  mse.plot = (holder, figure) => {
    const { set_props } = window.dash_clientside;
    Object.assign(holder, { hidden: !figure, role: "img" });
    if (figure) holder.style.height = `${figure.layout.height * mse.zoom()}px`;
    if (holder.mounted) return figure && set_props("graph", { figure });
    holder.mounted = true;
    // The tool bar holds a button that uploads the figure to a cloud service.
    const config = { displayModeBar: false, showSendToCloud: false };
    const props = { id: "graph", config, responsive: false, ...(figure && { figure }) };
    set_props("figure", { children: { namespace: "dash_core_components", type: "Graph", props } });
  };

  function show(drawing) {
    mse.waiting = false;
    if ("answer" in drawing) {
      shown[study] = drawing.shown;
      for (const part of ["answer", "table", "notes"]) fill(part, drawing[part]);
      // A form that holds a mistake, or a newer change, keeps what was typed.
      const form = mse.element("form");
      if (!mse.editing && !(drawing.problem && form.firstChild)) mse.morph(form, drawing.form);
      mse.element("pin").dataset.count = drawing.pins ?? 0;
      const figure = mse.element("figure");
      figure.ariaLabel = drawing.label;
      mse.plot(figure, drawing.figure);
    }
    mse.element("results").dataset.state = drawing.state;
    mse.showProblem(drawing.problem, drawing.fixable && mse.addressDiffers());
    mse.offerRun(drawing.seconds);
    // Once for each address, so that a cancelled or failed run stays stopped.
    if (drawing.unasked && ranUnasked !== location.search && mse.idle()) {
      ranUnasked = location.search;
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
    resizing = setTimeout(() => {
      const view = mse.element("view");
      if (view && view.clientWidth !== width) mse.redraw(true);
      if (view && !matchMedia("(max-width: 860px)").matches) mse.element("settings").open = true;
    }, 200);
  });
})();
