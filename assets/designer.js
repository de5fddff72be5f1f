// Moving a rule's points by pointer or keys. This fills in their fields, and the server redraws.
(() => {
  const WIDTH = 440, HEIGHT = 250, STEP = 0.01; // the plot's size is as in designer.html
  const WAYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
  const within = (value, low, high) => Number(Math.min(Math.max(value, low), high).toFixed(2));
  const field = (axis, point) => mse.element(`field-${axis}${point}`);
  const limits = () => ["widest", "highest"].map((name) => Number(mse.element("curve").dataset[name]));

  function at({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(mse.element("curve").getScreenCTM().inverse());
    const [widest, highest] = limits();
    // Short of the right edge, where the axis would grow under the pointer.
    return [within((widest * x) / WIDTH, 0, widest - 0.1), within((-highest * y) / HEIGHT, 0, highest)];
  }

  function move(handle, ratio, value) {
    const [widest, highest] = limits(), { point } = handle.dataset;
    const [before, after] = [handle.previousElementSibling, handle.nextElementSibling].map((each) => Number(each?.dataset.x));
    const x = within(ratio, before + STEP || 0, after - STEP || widest), y = within(value, 0, highest);
    [field("x", point).value, field("y", point).value] = [x, y];
    handle.setAttribute("transform", `translate(${(WIDTH * x) / widest},${(-HEIGHT * y) / highest})`);
    mse.redrawEditor();
  }

  mse.listen("pointerdown", "#curve circle", (handle, { pointerId }) => handle.setPointerCapture(pointerId));
  mse.listen("pointermove", "#curve circle", (handle, event) => handle.hasPointerCapture(event.pointerId) && move(handle, at(event)[0], at(event)[1]));
  mse.listen("dblclick", "#curve", (_, event) => event.target.matches("circle") || mse.redrawEditor(`point ${at(event).join(" ")}`));
  mse.listen("keydown", "#curve circle", (handle, event) => {
    if (!WAYS[event.key]) return;
    event.preventDefault();
    // The fields are ahead of the drawing, unless they hold something like 45%.
    const [x, y] = ["x", "y"].map((axis) => Number(field(axis, handle.dataset.point).value) || Number(handle.dataset[axis]));
    move(handle, x + STEP * WAYS[event.key][0], y + STEP * WAYS[event.key][1]);
  });
})();
