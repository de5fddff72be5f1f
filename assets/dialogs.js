// The dialog, and the changes to the address that the server works out; see mse_ui/web/edits.py.
(() => {
  let queue = Promise.resolve();

  async function apply(edit, value) {
    const dialog = mse.element("dialog");
    const reply = await mse.ask("edit", { edit, value });
    const alert = dialog.open && dialog.querySelector("[role=alert]");
    if (reply.problem) return alert ? (alert.textContent = reply.problem) : mse.showProblem(reply.problem);
    if (reply.link) mse.on.go(reply);
    if (!reply.dialog) return dialog.close();
    if (dialog.open) {
      mse.morph(dialog, reply.dialog);
    } else if (!reply.link) {
      dialog.innerHTML = reply.dialog;
      dialog.showModal();
    }
    dialog.dispatchEvent(new Event("filled", { bubbles: true }));
  }

  // One at a time, since each starts from the address that the last one left.
  mse.inTurn = (work) => (queue = queue.then(work, work));
  mse.actions.edit = (edit, value) => mse.inTurn(() => apply(edit, value));
  mse.actions.room = async () => {
    const { dialog, problem } = await mse.ask("room", { search: "" });
    if (problem) return mse.showProblem(problem);
    Object.assign(mse.element("dialog"), { innerHTML: dialog }).showModal();
  };
  mse.actions.close = () => mse.element("dialog").close();

  document.addEventListener("submit", (event) => {
    event.preventDefault();
    const { edit } = event.target.dataset;
    if (edit) mse.actions.edit(edit, Object.fromEntries(new FormData(event.target)));
  });
  document.addEventListener("change", ({ target }) => {
    if (target.dataset.edit) mse.actions.edit(target.dataset.edit, target.value);
  });
})();
