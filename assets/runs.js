// The run bar. A run is a Dash background callback; see mse_ui/web/runs/callback.py.
(() => {
  const BETWEEN_REDRAWS = 900; // milliseconds; drawing takes time from the run itself
  const SOON = 0.2; // seconds; a run that ends within this needs no first drawing
  const SILENCE = 3000, PATIENCE = 15000; // milliseconds before asking again, and before giving up
  /** @type {{request: RunRequest, text: string, heard: number, asked: number, ready: number, drawn: number, share?: number, left?: string}} */
  let run = null;
  let offer = null, note = "";

  const duration = (seconds) =>
    seconds < 90 ? `${Math.max(1, Math.round(seconds))} s` : `${Math.round(seconds / 60)} min`;
  const release = (token) => token && mse.ask("leave", { token, search: "" });

  function show() {
    const hadFocus = ["run", "stop"].includes(document.activeElement.id);
    const pending = offer === null ? "" : `These settings need a run of about ${duration(offer)}.`;
    const text = run ? run.text : `${note} ${pending}`.trim();
    const bar = mse.element("run-bar"), progress = mse.element("run-progress");
    bar.hidden = !text;
    if (mse.element("run-text").textContent !== text) mse.element("run-text").textContent = text;
    mse.element("run-left").textContent = run?.left ?? "";
    mse.element("run").hidden = Boolean(run) || offer === null;
    mse.element("stop").hidden = progress.hidden = !run;
    document.body.classList.toggle("searching", Boolean(run?.request.work));
    if (run?.share) progress.value = run.share;
    else progress.removeAttribute("value");
    if (hadFocus) mse.element(run ? "stop" : "run").focus();
  }

  function finish(message) {
    run = null;
    mse.offerRun(null);
    mse.redraw(true);
    mse.say(message);
  }

  mse.on.runStatus = (/** @type {RunStatus} */ status) => {
    if (!status) return;
    if (status.token !== run?.request.token) return void release(status.token);
    const { share = 0, ready = 0, seconds_left = 0 } = status.progress ?? {};
    run.text = run.request.work ? "Searching" : "Simulating";
    if (status.waits_for) run.text = `Preparing the ${status.waits_for} model. After installing, it is compiled once, in about half a minute.`;
    if (status.place) run.text = `Waiting for others' runs: number ${status.place} in the queue`;
    run.heard = Date.now();
    run.share = share;
    run.left = share ? `${Math.round(100 * share)}%, about ${duration(seconds_left)} left` : "";
    show();
    if (ready > run.ready && !mse.waiting && (seconds_left > (run.drawn ? 1 : SOON) || mse.element("limits")) && Date.now() - run.drawn > BETWEEN_REDRAWS) {
      Object.assign(run, { ready, drawn: Date.now() });
      mse.redraw(true);
    }
  };

  mse.on.runOutcome = (/** @type {RunOutcome} */ outcome) => void (run && outcome?.token === run.request.token && finish(outcome.problem));

  // Dash stops polling for good when one poll is lost. The same request then joins the same run.
  setInterval(() => {
    if (!run || document.hidden || Date.now() - Math.max(run.heard, run.asked) < SILENCE) return;
    if (run.asked - run.heard > PATIENCE) return finish("The run was lost. The server is not answering.");
    run.asked = Date.now();
    mse.send("run-request", { ...run.request });
  }, 500);

  mse.idle = () => !run;
  mse.stopRun = () => {
    release(run?.request.token);
    run = null;
  };
  mse.runsHere = () => run?.request.search === location.search;
  mse.justStarted = () => mse.runsHere() && !run.share;

  mse.offerRun = (seconds) => {
    if (seconds === null) note = "";
    offer = seconds;
    show();
  };

  mse.say = (text) => {
    note = text;
    show();
  };

  // With `work`, the view's slow work is done too, such as a search.
  mse.actions.run = (work) => {
    mse.flushForm();
    release(run?.request.token);
    const request = { token: Math.random().toString(36).slice(2, 14), study: mse.study(), search: location.search, work: Boolean(work) };
    run = { request, text: "Starting", heard: Date.now(), asked: 0, ready: 0, drawn: 0 };
    mse.send("run-request", request);
    show();
  };

  // The button cancels the callback too, but Dash knows nothing of a job whose poll was lost.
  mse.actions.cancel = () => {
    mse.ranUnasked = location.search;
    if (run?.asked) release(run.request.token);
    finish(run?.request.work ? "Cancelled." : "Cancelled. What was finished is kept.");
  };

  addEventListener("pagehide", () => release(run?.request.token));
  document.addEventListener("visibilitychange", () => run && (run.heard = Date.now()));
})();
