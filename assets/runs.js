// The run bar. Dash reports a job that died as it does one that was cancelled, so the state of a
// run is kept here.
(() => {
  const BETWEEN_REDRAWS = 500; // milliseconds; drawing takes time from the run itself
  let run = null, offer = null, note = "", prepared = false;

  const duration = (seconds) =>
    seconds < 90 ? `${Math.max(1, Math.round(seconds))} s` : `${Math.round(seconds / 60)} min`;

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
    if (run?.share) progress.value = run.share;
    else progress.removeAttribute("value");
    if (hadFocus) mse.element(run ? "stop" : "run").focus();
  }

  function finish(message) {
    run = null;
    note = "";
    mse.offerRun(null);
    mse.redraw(true);
    note = message;
    show();
  }

  mse.idle = () => !run;

  mse.offerRun = (seconds) => {
    if (seconds === null) note = "";
    offer = seconds;
    show();
  };

  mse.modelsReady = async () => {
    prepared ||= (await (await fetch("/health")).json()).models_ready;
    return prepared;
  };

  mse.say = (text) => {
    note = text;
    show();
  };

  // With `work`, the view's slow work is done too, such as a search.
  mse.actions.run = async (work) => {
    mse.flushForm();
    if (run) mse.send("cancel", Date.now());
    const job = { token: `${Math.random()}`, study: location.pathname.replaceAll("/", ""), search: location.search, work };
    const mine = (run = { token: job.token, text: "Starting", ready: 0, drawn: 0 });
    show();
    try {
      while (run === mine && !(await mse.modelsReady())) {
        mine.text = "Preparing the model. After installing, this takes up to a minute, once.";
        show();
        await mse.pause(300);
      }
    } catch {
      if (run === mine) finish("The run could not start: the server is not answering.");
    }
    if (run !== mine) return;
    mine.text = work ? "Searching" : "Simulating";
    mine.work = work;
    mine.sent = true;
    show();
    mse.send("job", job);
  };

  mse.actions.cancel = () => {
    if (run?.sent) mse.send("cancel", Date.now());
    finish(run?.work ? "Cancelled." : "Cancelled. What was finished is kept.");
  };

  mse.on.progress = (progress) => {
    if (!run || progress?.token !== run.token) return;
    run.share = progress.share;
    run.left = `${Math.round(100 * progress.share)}%, about ${duration(progress.seconds_left)} left`;
    show();
    const soonDone = run.drawn && progress.seconds_left < 0.3;
    if (progress.ready > run.ready && !mse.waiting && !soonDone && Date.now() - run.drawn > BETWEEN_REDRAWS) {
      Object.assign(run, { ready: progress.ready, drawn: Date.now() });
      mse.redraw(true);
    }
  };

  mse.on.outcome = (outcome) => {
    if (run && outcome?.token === run.token) finish(outcome.problem && `The run failed. ${outcome.problem}`);
  };

  mse.on.running = (running) => {
    const mine = run;
    if (mine) mine.alive = running;
    if (running || !mine?.sent) return;
    // An outcome, if there is one, arrives a moment after this.
    setTimeout(() => {
      if (run === mine && !mine.alive) finish("The run stopped unexpectedly: its process or the server ended.");
    }, 1000);
  };
})();
