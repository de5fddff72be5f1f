// The guided example on the home page; see mse_ui/web/tour.py.
(() => {
  let step = 0;

  mse.actions.tour = (by) => {
    const tour = mse.element("tour"), last = Number(tour.dataset.steps);
    step = Number(by) ? (tour.hidden ? 0 : step) + Number(by) : 0;
    tour.hidden = !step;
    if (!step) return mse.element("tour-start").focus();
    mse.element("tour-next").hidden = step === last;
    mse.element("tour-end").hidden = step < last;
    if (by > 0) mse.element(step < last ? "tour-next" : "tour-end").focus({ preventScroll: true });
    mse.send("tour-step", { step, width: mse.element("tour-figure").clientWidth });
  };
})();
