// What the other scripts share. Dash loads these files in the order of their names.
window.mse = /** @type {Scripts} */ (/** @satisfies {Shared} */ ({
  // Functions that Dash calls when a store changes; see mse_ui/web/app.py.
  on: {},
  // Functions behind buttons, by their data-action.
  actions: {},
  // The dashboard may be served under a path. The server's links leave that out.
  prefix: document.documentElement.dataset.prefix,
  path: (path = location.pathname) => (`${path}/`.startsWith(`${mse.prefix}/`) ? path.slice(mse.prefix.length) : path),
  study: () => mse.path().replaceAll("/", ""),
  element: (id) => document.getElementById(id),
  all: (selector, within = document) => /** @type {Part[]} */ ([...within.querySelectorAll(selector)]),
  listen: (kind, selector, handler) =>
    document.addEventListener(kind, (/** @type {any} */ event) => {
      const target = event.target.closest?.(selector);
      if (target) handler(target, event);
    }),
  pause: (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds)),
  // Dash may call a page's script just before the page is in the document.
  async mounted(id) {
    for (let tries = 0; tries < 500 && !mse.element(id); tries++) await mse.pause(10);
  },
  send: (store, data) => dash_clientside.set_props(store, { data }),
  setControl: (key, properties) => dash_clientside.set_props({ setting: key }, properties),

  showProblem(text = "", fixable = false) {
    mse.element("problem").hidden = !text;
    mse.element("problem-text").textContent = text;
    mse.element("repair").hidden = !fixable;
  },
}));
window.dash_clientside = { ...window.dash_clientside, mse: mse.on };

mse.listen("click", "[data-action]", ({ dataset }) => mse.actions[dataset.action](dataset.detail));

// Puts a question about the page's address to the server; see mse_ui/web/requests.py.
mse.ask = async (name, details) => {
  const body = JSON.stringify({ study: mse.study(), search: location.search, ...details });
  const headers = { "Content-Type": "application/json" }, keepalive = name === "leave";
  const signal = AbortSignal.timeout(name === "draw" ? 30000 : 300000);
  try {
    const response = await fetch(`${mse.prefix}/ask/${name}`, { method: "POST", headers, body, keepalive, signal });
    if (response.status === 401) return { problem: "The access code has changed. Reload the page." };
    if (response.status === 413) return { problem: "That is too large for the server to take." };
    return await response.json();
  } catch {
    return { problem: "The server is not answering. Check that it is running, then try again." };
  }
};

// Brings an element's content into line with new markup, sparing the control that is in use.
mse.morph = (target, markup) => {
  function match(old, fresh) {
    [...old.childNodes].slice(fresh.childNodes.length).forEach((each) => each.remove());
    [...fresh.childNodes].forEach((wanted, index) => {
      const held = old.childNodes[index];
      if (!held) return old.append(wanted);
      if (held.nodeName !== wanted.nodeName || held.id !== wanted.id) return held.replaceWith(wanted);
      if (!held.attributes) return (held.data = wanted.data);
      for (const { name } of [...held.attributes]) if (name !== "open" && !wanted.hasAttribute(name)) held.removeAttribute(name);
      for (const { name, value } of wanted.attributes) held.setAttribute(name, value);
      const { value } = wanted, inUse = held === document.activeElement && held.matches("input, textarea");
      match(held, wanted);
      if (held.matches("input:not([type=file]), select, textarea") && !inUse) held.value = value;
    });
  }
  const [focused] = mse.all(":focus", target);
  match(target, Object.assign(document.createElement("div"), { innerHTML: markup }));
  if (focused && (!focused.isConnected || focused.disabled || focused.hidden)) {
    const same = mse.element(focused.id), usable = ":is(button, input, select):enabled:not([hidden], [type=hidden])";
    (same?.matches(usable) ? same : mse.all(usable, target)[0])?.focus();
  }
};

// A menu closes on a choice, a click elsewhere, or Escape.
for (const kind of ["click", "keydown"]) {
  mse.listen(kind, "*", (target, { key }) => {
    if (kind === "keydown" && key !== "Escape") return;
    for (const summary of mse.all(".drop[open] > summary")) {
      if (kind === "click" && target === summary) continue;
      if (summary.parentElement.contains(document.activeElement)) summary.focus();
      summary.parentElement.removeAttribute("open");
    }
  });
}

// On a phone, one of the menu and the settings is unfolded at a time.
mse.actions.unfold = (part = "") => {
  const { dataset } = document.body;
  dataset.unfolded = dataset.unfolded === part ? "" : part;
  for (const button of mse.all("[data-action=unfold]")) button.setAttribute("aria-expanded", `${button.dataset.detail === dataset.unfolded}`);
};

if (mse.prefix) {
  new MutationObserver(() => {
    for (const link of mse.all(`a[href^="/"]:not([href^="${mse.prefix}/"])`)) link.href = mse.prefix + link.getAttribute("href");
  }).observe(document.documentElement, { subtree: true, childList: true, attributeFilter: ["href"] });
}
