// A tool's form holds one setting, as JSON. Each control writes the part that its data-path names.
(() => {
  const PAUSES = { range: 60, text: 400, number: 400 }; // milliseconds
  let pending;

  mse.editing = false;

  function valueOf(control) {
    if (control.type === "text") return control.value;
    if (control.matches("input")) return Number((control.valueAsNumber / (control.dataset.factor ?? 1)).toPrecision(12));
    return control.value ? JSON.parse(control.value) : undefined;
  }

  function write(control) {
    const { form } = control, value = valueOf(control);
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
    const form = document.querySelector("#form form");
    if (mse.editing && form) mse.change(form.dataset.setting, form.dataset.value);
    mse.editing = false;
  };

  document.addEventListener("input", ({ target }) => target.dataset.path && write(target));
  document.addEventListener("change", ({ target }) => target.dataset.path && target.reportValidity());
  document.addEventListener("click", ({ target }) => target.matches("button[data-path]") && write(target));
})();
