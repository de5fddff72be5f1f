// The Stocks page. The server checks the grid after each change; see mse_ui/web/stocks.py.
(() => {
  let changes = 0, ownId = "", stamp = "", chosenId = "", unsaved = false;
  let filesRead = [], yearsChanged = false; // other years of biology need the files again

  const say = (text) => {
    const line = mse.element("stock-problem");
    if (line) line.textContent = text;
    mse.showProblem(line && line.getBoundingClientRect().top > 0 ? "" : text);
  };

  function grid() {
    const form = mse.element("stock-grid");
    if (!form) return null;
    const settings = mse.all("#stocks input[data-key]").map((each) => [each.dataset.key, each.value]);
    const found = { settings: [["setting", "value"], ...settings], origins: JSON.parse(form.dataset.origins), sources: JSON.parse(form.dataset.sources), doubts: JSON.parse(form.dataset.doubts) };
    for (const table of mse.all("table", form)) {
      found[table.dataset.table] = [...table.rows].map((row) => [...row.cells].map((cell) => cell.dataset.key ?? cell.firstChild.value));
    }
    return found;
  }

  async function ask(step, details = {}) {
    const page = mse.element("stocks"), asked = changes;
    const reply = await mse.ask("stocks", { step, width: page.clientWidth - 36, ...details });
    // A reply would overwrite whatever has been typed since it was asked for.
    if (page !== mse.element("stocks") || (step === "check" && asked !== changes)) return;
    if (reply.problem && !mse.element("stock-problem")) await ask("list");
    page.classList.toggle("stale", Boolean(reply.problem) && step === "check");
    if (reply.problem) return say(reply.problem);
    if (reply.content) return mse.save(reply);
    unsaved = step === "check";
    if (reply.link) return mse.go(reply, true);
    mse.showProblem("");
    const fromList = step === "check" && !mse.element("stock-grid");
    mse.morph(mse.element("stock-top"), reply.top);
    mse.morph(mse.element("stock-rest"), reply.rest);
    if (fromList) Object.assign(page.querySelector("h1"), { tabIndex: -1 }).focus();
    mse.plot(mse.element("figure"), reply.figure);
    mse.element("figure").setAttribute("aria-label", "The stock's history and biology. The tables below give the values.");
    if (step === "open") ({ own: ownId = "", stamp = "" } = mse.element("stock-problem").dataset);
    if (details.files) filesRead = details.again ? details.files : [...filesRead, ...details.files];
    yearsChanged = false;
    mse.element("value-biology_years")?.toggleAttribute("readonly", !filesRead.length);
    if (mse.element("stock-id")) mse.element("stock-id").value = chosenId || ownId || mse.element("stock-id").value;
  }

  const check = (files = []) =>
    mse.inTurn(() => ask("check", { grid: grid(), again: yearsChanged, files: yearsChanged ? [...filesRead, ...files] : files }));

  async function take(files) {
    const read = await mse.readFiles(files);
    if (read.length) check(read);
  }

  function markEdited(input) {
    const form = mse.element("stock-grid"), cell = input.closest("td");
    const key = input.dataset.key ?? cell.closest("table").rows[0].cells[cell.cellIndex].dataset.key;
    if (key !== "age" && key !== "year") form.dataset.origins = JSON.stringify({ ...JSON.parse(form.dataset.origins), [key]: "edited" });
    yearsChanged ||= key === "biology_years";
    changes += 1;
    unsaved = true;
  }

  function fill(input, lines) {
    const cell = input.closest("td"), body = cell.closest("tbody"), first = cell.parentElement.sectionRowIndex;
    lines.slice(0, 400).forEach((line, down) => {
      if (!body.rows[first + down + 1]) body.append(body.rows[first + down].cloneNode(true));
      line.split("\t").forEach((text, across) => {
        const target = body.rows[first + down].cells[cell.cellIndex + across]?.firstChild;
        if (target) markEdited(Object.assign(target, { value: text }));
      });
    });
  }

  mse.on.stocks = async () => {
    await mse.mounted("stocks");
    const given = new URLSearchParams(location.search);
    ownId = chosenId = stamp = "";
    filesRead = [];
    yearsChanged = false;
    if (given.has("stock")) ask("open", { id: given.get("stock") });
    else ask(given.has("new") ? "new" : "list", { kind: given.get("new") });
    return window.dash_clientside.no_update;
  };

  mse.actions.stock = (detail) => {
    const [step, id, kind] = detail.split(" ");
    if (!["save", "compare", "limits"].includes(step)) return mse.inTurn(() => ask(step, { id, kind }));
    mse.inTurn(() => ask("save", { grid: grid(), id: mse.element("stock-id")?.value.trim(), opened: ownId, stamp, compare: step !== "save" && step }));
  };

  mse.mayLeave = () => !(unsaved && mse.element("stock-grid")) || confirm("This stock is not saved. Leave it?");
  addEventListener("beforeunload", (event) => unsaved && mse.element("stock-grid") && event.preventDefault());

  mse.listen("input", "#stock-id", ({ value }) => (chosenId = value));
  mse.listen("input", ":is(#stock-grid, #stock-asked) input", markEdited);
  mse.listen("change", "#stock-grid, #stock-asked", () => check());
  mse.listen("change", "#stock-files", (chooser) => {
    take([...chooser.files]);
    chooser.value = "";
  });
  mse.listen("paste", "#stock-grid td input", (input, event) => {
    const text = event.clipboardData.getData("text"), lines = text.replace(/[\r\n]+$/, "").split(/\r?\n|\r/);
    if (!(lines[1] || lines[0].includes("\t"))) return;
    event.preventDefault();
    if (/^\W*[a-z]/i.test(lines[0])) return take([new File([text], "Pasted cells.tsv")]);
    fill(input, lines);
    check();
  });
  for (const kind of ["dragover", "drop"]) {
    mse.listen(kind, "*", (_, event) => {
      if (!mse.element("stock-files") || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (kind === "drop") take([...event.dataTransfer.files]);
    });
  }
})();
