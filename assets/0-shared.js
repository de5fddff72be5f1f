// What the other scripts share. Dash loads these files in the order of their names.
window.mse = {
  // Functions that Dash calls when a store changes; see mse_ui/web/app.py.
  on: {},
  // Functions behind buttons, by their data-action.
  actions: {},
  // The dashboard may be served under a path. The server's links leave that out.
  prefix: document.documentElement.dataset.prefix,
  unprefixed: (path) => (`${path}/`.startsWith(`${mse.prefix}/`) ? path.slice(mse.prefix.length) : path),
  study: () => mse.unprefixed(location.pathname).replaceAll("/", ""),
  element: (id) => document.getElementById(id),
  pause: (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds)),
  send: (store, data) => window.dash_clientside.set_props(store, { data }),
  setControl: (key, properties) => window.dash_clientside.set_props({ setting: key }, properties),

  showProblem(text, fixable = false) {
    mse.element("problem").hidden = !text;
    mse.element("problem-text").textContent = text;
    mse.element("repair").hidden = !fixable;
  },
};
window.dash_clientside = { ...window.dash_clientside, mse: mse.on };

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-action]");
  if (button) mse.actions[button.dataset.action](button.dataset.detail);
});

// Puts a question about the page's address to the server; see mse_ui/web/requests.py.
mse.ask = async (name, details, keepalive = false) => {
  const body = JSON.stringify({ study: mse.study(), search: location.search, ...details });
  const headers = { "Content-Type": "application/json" };
  const signal = AbortSignal.timeout(name === "run" || name === "draw" ? 30000 : 300000);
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
      for (const { name } of [...held.attributes]) if (!wanted.hasAttribute(name)) held.removeAttribute(name);
      for (const { name, value } of wanted.attributes) held.setAttribute(name, value);
      const { value } = wanted, inUse = held === document.activeElement && held.matches("input");
      match(held, wanted);
      if (held.matches("input, select") && !inUse) held.value = value;
    });
  }
  const focused = target.contains(document.activeElement) && document.activeElement;
  match(target, Object.assign(document.createElement("div"), { innerHTML: markup }));
  if (focused && (!focused.isConnected || focused.disabled)) {
    const same = mse.element(focused.id);
    (same && !same.disabled ? same : target.querySelector("button:enabled, input, select"))?.focus();
  }
};

// A menu closes on a choice, a click elsewhere, or Escape.
for (const kind of ["click", "keydown"]) {
  document.addEventListener(kind, (event) => {
    if (kind === "keydown" && event.key !== "Escape") return;
    for (const menu of document.querySelectorAll(".drop[open]")) {
      if (kind === "click" && event.target === menu.firstChild) continue;
      if (menu.contains(document.activeElement)) menu.firstChild.focus();
      menu.open = false;
    }
  });
}

if (mse.prefix) {
  new MutationObserver(() => {
    for (const link of document.querySelectorAll(`a[href^="/"]:not([href^="${mse.prefix}/"])`)) {
      link.href = mse.prefix + link.getAttribute("href");
    }
  }).observe(document.documentElement, { subtree: true, childList: true, attributeFilter: ["href"] });
}
