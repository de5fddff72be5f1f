// What the other scripts share. Dash loads these files in the order of their names.
window.mse = {
  // Functions that Dash calls when a store changes; see mse_ui/web/app.py.
  on: {},
  // Functions behind buttons, by their data-action.
  actions: {},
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
