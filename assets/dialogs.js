// The dialog, and the changes to the address that the server works out; see mse_ui/web/edits.py.
(() => {
  const TYPING_PAUSE = 300; // milliseconds
  const editor = () => /** @type {HTMLFormElement} */ (mse.all("dialog form[data-editor]")[0]);
  const valuesOf = (form) => (form ? Object.fromEntries(new FormData(form)) : {});
  /** @type {Promise<unknown>} */
  let queue = Promise.resolve();
  let typing, queued = false, draft = { address: "", values: {} };

  mse.openDialog = open;
  function open(markup) {
    const dialog = mse.element("dialog");
    if (!history.state?.dialog) history.pushState({ dialog: true }, "");
    dialog.innerHTML = markup;
    dialog.showModal();
    dialog.dispatchEvent(new Event("opened", { bubbles: true }));
  }

  async function apply(edit, value) {
    const dialog = mse.element("dialog"), wasOpen = dialog.open;
    const reply = await mse.ask("edit", { edit, value });
    const alert = dialog.open && dialog.querySelector("[role=alert]");
    if (reply.problem) return alert ? (alert.textContent = reply.problem) : mse.showProblem(reply.problem);
    if (!reply.dialog) dialog.close();
    if (reply.link) mse.go(reply);
    if (!reply.dialog || wasOpen !== dialog.open) return;
    if (!wasOpen) return reply.link || open(reply.dialog);
    // Whatever has been typed since the request was sent stays.
    const newer = Object.entries(valuesOf(editor())).filter(([name, text]) => text !== value?.[name]);
    mse.morph(dialog, reply.dialog);
    for (const [name, text] of newer) if (editor()?.elements[name]) editor().elements[name].value = text;
  }

  // One at a time, since each starts from the address that the last one left.
  mse.inTurn = (work) => (queue = queue.then(work, work));

  // An editor that was closed by mistake opens as it was left.
  mse.actions.edit = (edit, value) =>
    mse.inTurn(() => apply(edit, edit === "editor" && draft.address === location.href ? draft.values : value));

  mse.redrawEditor = (pressed = "") => {
    clearTimeout(typing);
    if (queued && !pressed) return;
    queued = true;
    mse.inTurn(async () => {
      queued = false;
      if (!mse.element("dialog").open) return;
      const address = location.href;
      await apply(`editor ${pressed}`, valuesOf(editor()));
      draft = { address: address === location.href ? address : "", values: valuesOf(editor()) };
      if (!queued) editor()?.removeAttribute("aria-busy");
    });
  };

  mse.actions.invite = async () => {
    const { dialog, problem } = await mse.ask("invitation", { search: "" });
    return problem ? mse.showProblem(problem) : open(dialog);
  };
  mse.actions.close = () => mse.element("dialog").close();

  mse.listen("submit", "form", (form, event) => {
    event.preventDefault();
    if (form === editor()) mse.redrawEditor("add");
    else if (form.dataset.edit) mse.actions.edit(form.dataset.edit, valuesOf(form));
  });
  mse.listen("click", "[data-editor] button[type=button][name]", ({ name }) => mse.redrawEditor(name));
  mse.listen("input", "[data-editor] :is(input, select)", (field) => {
    editor().setAttribute("aria-busy", "true");
    clearTimeout(typing);
    typing = setTimeout(mse.redrawEditor, field.matches("select") ? 0 : TYPING_PAUSE);
  });
  mse.listen("change", "input[data-edit]", ({ dataset, value }) => mse.actions.edit(dataset.edit, value));
})();
