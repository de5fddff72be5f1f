// A tool's form holds one setting, as JSON. Each control writes the part that its data-path names.
(() => {
  const PAUSES = { range: 60, text: 400 }; // milliseconds
  const message = Object.assign(document.createElement("p"), { className: "field-problem", id: "beside", role: "alert" });
  const refused = new Map(); // the control that each problem was first shown beside
  let pending, edited, form;

  mse.editing = false;

  // Text goes as it was typed, in the field's unit unless it names one, and the server reads it.
  function valueOf({ type, value, dataset }) {
    if (type === "text") return /[a-z%]\s*$/i.test(value) || !value.trim() ? value : value + (dataset.unit ?? "");
    return value ? JSON.parse(value) : undefined;
  }

  function write(control) {
    if (control.form !== form) mse.flushForm();
    form = control.form;
    const value = valueOf(control);
    if (!control.checkValidity() || (control.matches("select") && value === undefined)) return;
    const root = { whole: JSON.parse(form.dataset.value) }, path = ["whole", ...JSON.parse(control.dataset.path)];
    const last = path.pop(), holder = path.reduce((part, key) => part[key], root);
    if (value === undefined) holder.splice(last, 1);
    else holder[last] = value;
    form.dataset.value = JSON.stringify(root.whole);
    if ("once" in control.dataset) control.value = "";
    control.parentElement.querySelector("output")?.replaceChildren(control.value);

    mse.editing = true;
    clearTimeout(pending);
    pending = setTimeout(mse.flushForm, PAUSES[control.type] ?? 0);
  }

  mse.flushForm = () => {
    if (mse.editing && form?.isConnected) mse.change(form.dataset.setting, form.dataset.value);
    mse.editing = false;
  };

  // Returns whether there was a control in sight to show the problem beside.
  mse.showBeside = (problem, source) => {
    message.remove();
    for (const each of mse.all("[aria-describedby=beside]")) ["aria-invalid", "aria-describedby"].forEach((name) => each.removeAttribute(name));
    if (!problem) return refused.clear(), (edited = null), false;
    const control = source ?? refused.get(problem) ?? edited;
    if (!control?.offsetParent) return false;
    refused.set(problem, control);
    if (control.type === "text") Object.entries({ "aria-invalid": true, "aria-describedby": "beside" }).forEach((pair) => control.setAttribute(...pair));
    message.textContent = problem;
    control.closest(".toolbar, .mantine-InputWrapper-root, #form :is(form, fieldset) > *, .assumption, .side-part, th, .block").append(message);
    return true;
  };

  mse.listen("input", ":is(#settings, .toolbar, #form) :is(input, select)", (control) => (edited = control));
  mse.listen("input", "[data-path]", write);
  mse.listen("change", "[data-path]", (control) => control.reportValidity());
  mse.listen("click", "button[data-path]", write);
})();
