// The address is the state: controls write it, and a page is built from it on arrival or Back.
(() => {
  const here = () => ({ path: mse.unprefixed(location.pathname), search: location.search, time: Date.now() });
  const TYPING_PAUSE = 450; // milliseconds before typed text is acted on
  let visit, written, values, typing;

  function go(link) {
    const moved = new URL(link, location).pathname !== location.pathname;
    history.pushState(null, "", link);
    if (moved) scrollTo(0, 0);
    arrive();
  }

  function arrive() {
    clearTimeout(typing);
    mse.leave();
    // Dash is silent when a request of its own fails.
    mse.ask("ping", { search: "" }).then(({ problem }) => problem && mse.showProblem(problem));
    const study = mse.study();
    if (mse.element(`study-${study}`)) return mse.send("revisit", { study, ...here() });
    mse.send("revisit", null);
    mse.send("visit", here());
  }

  function searchOf(settings, frame) {
    const changed = Object.keys(frame.defaults).filter((key) => key in settings && settings[key] !== frame.defaults[key]);
    const editions = (settings.stock ?? "").split(",").map((id) => frame.editions[id]).filter(Boolean);
    const pairs = changed.map((key) => [key, settings[key]]);
    if (editions.length) pairs.push(["editions", editions.join(",")]);
    pairs.push(["model", frame.model]);
    return "?" + new URLSearchParams(pairs).toString().replaceAll("%2C", ",");
  }

  // The baseline and the focus must be among the options compared.
  function followOptions(frame) {
    const chosen = values.options.split(",").filter(Boolean);
    if (!chosen.length) return;
    const data = chosen.map((value) => ({ value, label: frame.options[value] }));
    for (const key of ["baseline", "focus"]) {
      if (!chosen.includes(values[key])) values[key] = key === "focus" ? values.baseline : chosen[0];
      mse.setControl(key, { data, value: values[key] });
    }
  }

  mse.on.start = here;

  mse.on.settings = async ([frame], controls, [page], ids) => {
    if (frame) {
      // Dash may call this just before the page is in the document.
      for (let tries = 0; tries < 500 && !mse.element(`study-${page.frame}`); tries++) {
        await mse.pause(10);
      }
      follow(frame, controls, page.frame, ids);
    }
    return window.dash_clientside.no_update;
  };

  function follow(frame, controls, study, ids) {
    const before = values;
    values = Object.fromEntries(ids.map((id, index) => [id.setting, [controls[index] ?? ""].flat().join(",")]));
    for (const tool of document.querySelectorAll("[data-views]")) {
      tool.hidden = !tool.dataset.views.split(" ").includes(values.view);
    }
    if (frame.visit !== visit?.visit) {
      visit = frame;
      followOptions(frame);
      written = searchOf(values, frame);
      if (!new URLSearchParams(location.search).has("model")) {
        history.replaceState(null, "", `${location.search || "?"}${location.search && "&"}model=${frame.model}`);
      }
      if (matchMedia("(max-width: 860px)").matches) mse.element("settings").open = false;
      mse.enter(study);
      return;
    }
    if (values.options !== before.options) {
      // Ticking puts an option last; keep the order of the list.
      const ticked = values.options.split(",");
      values.options = Object.keys(frame.options).filter((id) => ticked.includes(id)).join(",");
      if (values.options !== ticked.join(",")) mse.setControl("options", { value: values.options.split(",").filter(Boolean) });
      followOptions(frame);
    }
    clearTimeout(typing);
    const search = searchOf(values, frame);
    if (search === written) return;
    if (!document.activeElement.matches(".study .mantine-TextInput-input")) return write(search);
    typing = setTimeout(write, TYPING_PAUSE, search);
  }

  function write(search) {
    written = search;
    history.pushState(null, "", search);
    mse.redraw();
  }

  // The address changes at once, so that whatever comes next starts from it.
  mse.change = (key, value) => {
    values = { ...values, [key]: value };
    write(searchOf(values, visit));
    mse.setControl(key, { value });
  };

  mse.actions.view = (id) => mse.setControl("view", { value: id });

  mse.on.title = (title) => {
    document.title = title;
    for (const link of document.querySelectorAll("header nav a")) {
      link.ariaCurrent = link.pathname === location.pathname ? "page" : null;
    }
  };

  mse.on.go = ({ link, run, reload, problem }) => {
    if (problem) return mse.showProblem(problem);
    if (reload) return location.assign(mse.prefix + link);
    go(mse.prefix + link);
    if (run) mse.actions.run();
  };

  mse.actions.remove = (id) => {
    const { [id]: _, ...custom } = JSON.parse(values.custom);
    const options = values.options.split(",").filter((each) => each !== id);
    const kept = { ...values, custom: Object.keys(custom).length ? JSON.stringify(custom) : "" };
    kept.options = options.join(",") || Object.keys(visit.options)[0];
    for (const key of ["baseline", "focus"]) if (kept[key] === id) kept[key] = kept.options.split(",")[0];
    go(searchOf(kept, visit));
  };

  // Offered only where the address holds a mistake that the controls do not show.
  mse.addressDiffers = () => visit && written !== location.search;
  mse.actions.repair = () => go(written);

  mse.actions.skip = () => {
    const target = mse.element("results") ?? mse.element("page");
    target.tabIndex = -1;
    target.focus();
  };

  addEventListener("popstate", arrive);
  document.addEventListener("click", (event) => {
    const sorter = event.target.closest("[data-sort]");
    if (sorter) mse.setControl("sort", { value: sorter.dataset.sort });
    const link = event.target.closest("a[href^='/']");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      mse.actions.close();
      if (mse.mayLeave()) go(link.href);
    }
  });
})();
