// The address is the state: controls write it, and a page is built from it on arrival or Back.
(() => {
  const here = () => ({ path: mse.path(), search: location.search, time: Date.now() });
  const items = (text = "") => text.split(",").filter(Boolean);
  const TYPING_PAUSE = 450; // milliseconds before typed text is acted on
  const RESULTS_FIRST = 900; // milliseconds, at most
  /** @type {Frame} */
  let frame;
  let arrivals = 0, entered; // the address whose results were asked for before its controls were set
  let written, values, typing, current = location.href, asked = mse.study();
  // Where the user left each study, by its path.
  let left = {};
  try {
    left = sessionStorage;
  } catch {} // some browsers are set to refuse it

  // A dialog has an entry of its own in the history, which the next address takes over.
  function record(link, replaces = false) {
    const isSame = new URL(link, location.href).href === location.href;
    if (isSame && mse.element("dialog").open) return;
    history[replaces || isSame || history.state?.dialog ? "replaceState" : "pushState"](null, "", link);
    current = location.href;
  }

  function remember(search) {
    left[mse.path()] = search;
  }

  mse.lastSearch = () => left[mse.path()] ?? "";
  mse.record = (link, replaces) => {
    record(mse.prefix + link, replaces);
    remember(location.search);
  };

  // Whatever drops the user's work offers the way back to it.
  mse.offerUndo = (text = "", href = "") => {
    mse.element("undo").hidden = !text;
    mse.element("undo-text").textContent = text;
    mse.element("undo").dataset.href = href;
  };
  mse.actions.undo = () => go(mse.element("undo").dataset.href);
  mse.actions.dismiss = () => mse.offerUndo();
  mse.actions.again = () => {
    const { href } = location, stock = mse.element("limits-stock")?.value;
    remember("");
    go(location.pathname + (stock ? `?stock=${stock}` : ""));
    mse.offerUndo("Started again.", href);
  };

  // Returns the link with the options that the user has made in that study, and its pins.
  function withWork(link) {
    const url = new URL(link, location.href), last = new URLSearchParams(left[mse.path(url.pathname)]);
    if (mse.path(url.pathname) === "/limits") return url.href; // that page keeps its own
    for (const key of ["custom", "pins", "units"]) if (last.has(key) && !url.searchParams.has(key)) url.searchParams.set(key, last.get(key));
    return url.href.replaceAll("%2C", ",");
  }

  function go(link, run = false, isLink = false) {
    const { pathname } = location;
    // Settings that another link takes the place of are not lost.
    const { pathname: to, search } = new URL(link, location.href), last = left[mse.path(to)];
    const drops = (key) => ![null, new URLSearchParams(search).get(key)].includes(new URLSearchParams(last).get(key));
    const replaces = isLink && mse.path(to) !== "/limits" && ["custom", "pins", "assume"].some(drops);
    mse.offerUndo(replaces ? "This replaced your earlier settings." : "", to + last);
    record(link);
    if (run) mse.actions.run();
    if (location.pathname !== pathname) scrollTo(0, 0);
    arrive();
  }

  function arrive() {
    clearTimeout(typing);
    (arrivals += 1), (entered = null);
    mse.leave();
    mse.actions.unfold();
    // Dash is silent when a request of its own fails.
    mse.ask("ping", { search: "" }).then(({ problem }) => problem && mse.showProblem(problem));
    // The page that is shown may be about to give way to another, which was asked for since.
    const study = mse.study(), stays = study === asked;
    asked = study;
    if (stays && study === "limits" && mse.element("limits")) return mse.on.limits();
    if (stays && mse.element(`study-${study}`)) return revisit(study);
    mse.send("revisit", null);
    mse.send("visit", here());
  }

  const holdControls = (inert) => mse.all("#settings, .tab-row, .toolbar").forEach((each) => (each.inert = inert));

  // Resetting the controls takes the browser a third of a second. After a new rule is added, its
  // results go first, and the controls, which do not have that rule yet, are held still meanwhile.
  async function revisit(study) {
    const number = arrivals;
    if (mse.justStarted()) {
      holdControls(true);
      mse.enter(study);
      entered = location.search;
      remember(entered);
      const end = Date.now() + RESULTS_FIRST;
      while (Date.now() < end && mse.element("results")?.dataset.state !== "finished") await mse.pause(40);
      await mse.pause(40);
    }
    if (number === arrivals) mse.send("revisit", { study, ...here() });
  }

  function searchOf(settings) {
    const changed = Object.keys(frame.defaults).filter((key) => key in settings && settings[key] !== frame.defaults[key]);
    const editions = items(settings.stock).map((id) => frame.editions[id]).filter(Boolean);
    const pairs = changed.map((key) => [key, settings[key]]);
    if (editions.length) pairs.push(["editions", editions.join(",")]);
    pairs.push(["model", `${frame.model}`]);
    return "?" + new URLSearchParams(pairs).toString().replaceAll("%2C", ",");
  }

  // The baseline and the focus must be among the options compared.
  function settle(settings) {
    const chosen = items(settings.options);
    if (!chosen.includes(settings.baseline)) settings.baseline = chosen[0];
    if (!chosen.includes(settings.focus)) settings.focus = chosen.findLast((id) => id !== settings.baseline) ?? chosen[0];
    return settings;
  }

  function followOptions() {
    const data = items(values.options).map((value) => ({ value, label: frame.options[value] }));
    if (data.length) for (const key of ["baseline", "focus"]) mse.setControl(key, { data, value: settle(values)[key] });
  }

  mse.on.start = here;

  mse.on.settings = async ([shown], controls, [page], ids) => {
    if (!shown) return dash_clientside.no_update;
    await mse.mounted(`study-${page.frame}`);
    const before = values;
    values = Object.fromEntries(ids.map((id, index) => [id.setting, [controls[index] ?? ""].flat().join(",")]));
    for (const part of mse.all("[data-views]")) part.hidden = !part.dataset.views.split(" ").includes(values.view);
    mse.all("[data-ticked]").forEach(nameTicked);
    if (shown.visit === frame?.visit) follow(before);
    else if (page.frame === mse.study()) enter(shown);
    return dash_clientside.no_update;
  };

  function nameTicked(summary) {
    const { ticked, empty } = summary.dataset, boxes = mse.all("[type=checkbox]", summary.closest("details"));
    const chosen = items(values[ticked]), first = boxes.find((box) => box.value === chosen[0]);
    const name = first?.labels[0].firstChild.textContent ?? "";
    const many = chosen.length === boxes.length ? `All ${chosen.length}` : `${chosen.length} of ${boxes.length}`;
    summary.textContent = chosen.length > 1 || ticked === "options" ? many : name || empty || "None";
  }

  function enter(shown) {
    frame = shown;
    followOptions();
    written = searchOf(values);
    // With no query, the server opens on the study's first starting point.
    const fresh = !location.search, search = location.search || frame.search;
    if (!new URLSearchParams(search).has("model")) history.replaceState(null, "", `${search ? `${search}&` : "?"}model=${frame.model}`);
    current = location.href;
    remember(fresh ? "" : location.search);
    holdControls(false);
    if (entered !== location.search) mse.enter(mse.study());
  }

  function follow(before) {
    if (values.options !== before.options) {
      // Ticking puts an option last; keep the order of the list.
      const ticked = items(values.options), ordered = Object.keys(frame.options).filter((id) => ticked.includes(id));
      values.options = ordered.join(",");
      values.focus = ticked.find((id) => !items(before.options).includes(id)) ?? values.focus;
      if (values.options !== ticked.join(",")) mse.setControl("options", { value: ordered });
      followOptions();
    } else if (values.baseline !== before.baseline && values.baseline === values.focus) {
      values.focus = before.baseline;
      followOptions();
    }
    if (values.view !== before.view) mse.actions.unfold();
    clearTimeout(typing);
    const search = searchOf(values);
    if (search === written) return;
    if (!document.activeElement.matches(".study .mantine-TextInput-input")) return write(search);
    typing = setTimeout(write, TYPING_PAUSE, search);
  }

  function write(search) {
    record((written = search));
    remember(search);
    mse.redraw();
  }

  // The address changes at once, so that whatever comes next starts from it.
  mse.change = (key, value) => {
    values = { ...values, [key]: value };
    write(searchOf(values));
    mse.setControl(key, { value });
  };

  mse.actions.set = (detail) => {
    const [key, value] = detail.split(" ");
    mse.setControl(key, { value });
  };

  mse.on.title = (title) => {
    document.title = title;
    for (const link of mse.all("header nav a")) link.setAttribute("aria-current", link.pathname === location.pathname ? "page" : "false");
    setTimeout(() => mse.all("[data-autofocus]")[0]?.focus({ preventScroll: true }));
  };

  mse.go = ({ link, run, reload, problem }, keepsWork = false) => {
    if (problem) return mse.showProblem(problem);
    if (reload) return location.assign(mse.prefix + link);
    go(keepsWork ? withWork(mse.prefix + link) : mse.prefix + link, run);
  };

  mse.actions.remove = (id) => {
    const { [id]: _, ...custom } = JSON.parse(values.custom);
    const options = items(values.options).filter((each) => each !== id).join(",") || Object.keys(frame.options)[0];
    go(searchOf(settle({ ...values, options, custom: Object.keys(custom).length ? JSON.stringify(custom) : "" })));
  };

  // Changes several settings at once. A new baseline joins the options.
  mse.actions.amend = (detail) => {
    const changes = JSON.parse(detail), { baseline = values.baseline } = changes, { href } = location;
    const chosen = items(values.options), drops = values.assume && changes.assume === "";
    const options = chosen.includes(baseline) ? values.options : [...chosen, baseline].join(",");
    for (const picker of mse.all(".picker[open]")) (picker.open = false), mse.all("summary", picker)[0].focus();
    go(searchOf(settle({ ...values, options, ...changes, ...(values.focus === baseline && { focus: "" }) })));
    if (drops) mse.offerUndo("The changed assumptions were left behind.", href);
  };
  mse.actions.include = (ids) => mse.actions.amend(JSON.stringify({ options: [...new Set([...items(ids), ...items(values.options)])].join(",") }));

  // Offered only where the address holds a mistake that the controls do not show.
  mse.addressDiffers = () => frame && written !== location.search;
  mse.actions.repair = () => go(written);

  mse.actions.skip = () => Object.assign(mse.element("results") ?? mse.element("memo") ?? mse.element("page"), { tabIndex: -1 }).focus({ preventScroll: true });

  addEventListener("popstate", () => {
    if (mse.element("dialog").open) {
      mse.actions.close();
      return record(current); // whatever the dialog changed is kept
    }
    // The entry of a dialog that has been closed is passed over.
    if (location.href === current) return history.state?.dialog || history.back();
    current = location.href;
    arrive();
  });

  mse.listen("click", "a[href^='/']", (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    mse.actions.close();
    const last = link.search ? "" : (left[mse.path(link.pathname)] ?? "");
    if (mse.mayLeave()) go("keepsWork" in link.dataset ? withWork(link.href) : link.href + last, false, true);
  });
})();
