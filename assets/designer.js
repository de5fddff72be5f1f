// The rule designer: a P* curve whose points are dragged or typed. The server checks the rule.
(() => {
  const HEIGHT = 330, LEFT = 52, RIGHT = 16, TOP = 36, BOTTOM = 46; // pixels
  const HIGHEST = 0.5, STEP = 0.01;
  const TOO_HIGH = "P* cannot be above 0.5: the ABC would then exceed the overfishing limit.";
  let form, svg, start, points, widest, width;

  const round = (value) => Number(value.toFixed(2));
  const within = (value, low, high) => Math.min(Math.max(value, low), high);
  // What is not a number is sent as it was typed, so that the server can name it.
  const typed = (text) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : text);
  const x = (ratio) => LEFT + ((width - LEFT - RIGHT) * ratio) / widest;
  const y = (chance) => TOP + (HEIGHT - TOP - BOTTOM) * (1 - chance / HIGHEST);
  const sound = ([ratio, chance]) => Number.isFinite(ratio) && Number.isFinite(chance);
  const say = (text) => (form.querySelector("[role=alert]").textContent = text);

  function path({ shape, points, closure = 0 }) {
    const known = points.filter(sound).toSorted(([a], [b]) => a - b);
    if (!known.length) return "";
    const corners = [[0, known[0][1]]];
    for (const [ratio, chance] of [...known, [widest, known.at(-1)[1]]]) {
      if (shape === "step") corners.push([ratio, corners.at(-1)[1]]);
      corners.push([ratio, chance]);
    }
    const open = corners.findIndex(([ratio]) => ratio > closure);
    if (closure > 0 && open > 0) {
      const [[a, low], [b, high]] = corners.slice(open - 1);
      corners.splice(0, open, [0, 0], [closure, 0], [closure, low + ((high - low) * (closure - a)) / (b - a)]);
    }
    return corners.map(([ratio, chance]) => `${x(ratio)},${y(chance)}`).join(" ");
  }

  function rule() {
    const { shape, closure, ofl_cv, change_limit, name } = form.elements;
    const made = { name: name.value, shape: shape.value, points, f_share: start.f_share };
    for (const field of [closure, ofl_cv]) if (field.value.trim()) made[field.name] = typed(field.value);
    const percent = typed(change_limit.value.replace("%", ""));
    if (change_limit.value.trim()) made.change_limit = typeof percent === "number" ? percent / 100 : percent;
    return made;
  }

  function draw() {
    const parts = [], floor = y(0);
    for (let tenth = 0; tenth <= 5; tenth++) {
      const level = y(tenth / 10);
      parts.push(`<path class="grid" d="M${LEFT} ${level}H${x(widest)}"/><text x="${LEFT - 12}" y="${level + 5}" text-anchor="end">${tenth / 10}</text>`);
    }
    for (let ratio = 0; ratio <= widest; ratio += widest > 4 ? 2 : 0.5) {
      parts.push(`<path class="grid" d="M${x(ratio)} ${TOP}V${floor}"/><text x="${x(ratio)}" y="${floor + 24}" text-anchor="middle">${ratio}</text>`);
    }
    parts.push(`<text x="0" y="12">P*, the accepted chance of overfishing</text>`);
    parts.push(`<text x="${x(widest / 2)}" y="${HEIGHT - 3}" text-anchor="middle">Biomass over its target (B/Bmsy)</text>`);
    parts.push(`<polyline class="start" points="${path(start)}"/><polyline class="own" points="${path(rule())}"/>`);
    svg.firstChild.innerHTML = parts.join("");
    [...svg.lastChild.children].forEach((handle, index) => {
      const [ratio, chance] = sound(points[index]) ? points[index] : [0, 0];
      handle.setAttribute("cx", x(ratio));
      handle.setAttribute("cy", y(within(chance, 0, HIGHEST)));
      handle.ariaLabel = `Point ${index + 1}: B/Bmsy ${ratio}, P* ${chance}`;
    });
  }

  function layOut() {
    width = svg.getBoundingClientRect().width;
    widest = within(Math.ceil(2 * Math.max(...points.filter(sound).map(([ratio]) => ratio)) + 0.2) / 2, 2, 10.5);
    svg.setAttribute("viewBox", `0 0 ${width} ${HEIGHT}`);
    svg.innerHTML = `<g aria-hidden="true"></g><g>${points.map((_, index) => `<circle r="9" tabindex="0" role="img" data-point="${index}"/>`).join("")}</g>`;
    draw();
  }

  function list() {
    const field = (index, part, name) => `<input inputmode="decimal" data-point="${index}" data-part="${part}" aria-label="${name} of point ${index + 1}">`;
    const remover = (index) => `<button type="button" class="link" data-point="${index}" aria-label="Remove point ${index + 1}">Remove</button>`;
    const rows = points.map((_, index) => `<div class="point">${field(index, 0, "B/Bmsy")}${field(index, 1, "P*")}${points[1] ? remover(index) : ""}</div>`);
    mse.element("points").innerHTML = rows.join("");
    mse.element("add-point").hidden = points.length >= form.dataset.mostPoints;
    showNumbers();
    layOut();
  }

  function showNumbers() {
    for (const field of form.querySelectorAll("[data-part]")) field.value = points[field.dataset.point][field.dataset.part];
  }

  function load() {
    const { shape, closure, ofl_cv, change_limit } = form.elements;
    start = JSON.parse(form.dataset.rules)[form.elements.start.value];
    points = structuredClone(start.points);
    [shape.value, closure.value, ofl_cv.value] = [start.shape, start.closure ?? "", start.ofl_cv ?? ""];
    change_limit.value = start.change_limit ? round(100 * start.change_limit) : "";
    say(start.f_share ? `Like its start, this rule fishes at ${100 * start.f_share}% of the limit F.` : "");
    list();
  }

  function move(index, ratio, chance) {
    const [before, after] = [points[index - 1]?.[0] + STEP || 0, points[index + 1]?.[0] - STEP || widest];
    points[index] = [round(within(ratio, before, after)), round(within(chance, 0, HIGHEST))];
    say(round(chance) > HIGHEST ? TOO_HIGH : "");
    showNumbers();
    draw();
  }

  function at({ clientX, clientY }) {
    const box = svg.getBoundingClientRect();
    return [(clientX - box.left - LEFT) / (x(1) - LEFT), (clientY - box.top - y(0)) / (y(1) - y(0))];
  }

  function add([ratio, chance]) {
    if (mse.element("add-point").hidden || points.some(([other]) => other === round(ratio))) return;
    points = [...points, [round(Math.max(ratio, 0)), round(within(chance, 0, HIGHEST))]].sort(([a], [b]) => a - b);
    list();
  }

  document.addEventListener("filled", () => {
    form = document.querySelector("form.designer");
    if (!form) return;
    svg = mse.element("curve");
    load();

    svg.onpointerdown = ({ target, pointerId }) => target.dataset.point && target.setPointerCapture(pointerId);
    svg.onpointermove = (event) => {
      const { target, pointerId } = event;
      if (target.dataset.point && target.hasPointerCapture(pointerId)) move(Number(target.dataset.point), ...at(event));
    };
    svg.ondblclick = (event) => event.target.dataset.point || add(at(event));
    svg.onkeydown = (event) => {
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      const index = Number(event.target.dataset.point);
      if (!way || !points[index] || !sound(points[index])) return;
      event.preventDefault();
      move(index, ...points[index].map((value, part) => value + way[part] * STEP));
    };
    form.oninput = ({ target }) => {
      if (target.name === "start") return load();
      if (target.dataset.part) points[target.dataset.point][target.dataset.part] = typed(target.value);
      say(points.some(([, chance]) => chance > HIGHEST) ? TOO_HIGH : "");
      layOut();
    };
    form.onclick = ({ target }) => {
      const [ratio, chance] = points.findLast(sound) ?? [0, 0];
      if (target.id === "add-point") add([ratio + 0.5, chance]);
      if (!target.matches("button[data-point]")) return;
      points.splice(target.dataset.point, 1);
      list();
      mse.element("add-point").focus();
    };
    form.onsubmit = () => void mse.actions.edit("add-option", { ...rule(), points: points.toSorted(([a], [b]) => a - b) });
  });
})();
