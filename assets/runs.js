// The run bar. A run goes on while this keeps asking after it; see mse_ui/web/runs/queue.py.
(() => {
  const BETWEEN_REDRAWS = 900; // milliseconds; drawing takes time from the run itself
  const POLL = 80, SLOW_POLL = 600, QUICK_FOR = 4000, PATIENCE = 15000; // milliseconds
  let run = null, offer = null, note = "";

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
    mse.offerRun(null);
    mse.redraw(true);
    mse.say(message);
  }

  function report({ place, prepared, share, ready, seconds_left }) {
    run.text = run.work ? "Searching" : "Simulating";
    if (!prepared && !share) run.text = "Preparing the model. After installing, this takes up to a minute, once.";
    if (place) run.text = `Waiting for others' runs: number ${place} in the queue`;
    run.share = share;
    run.left = share ? `${Math.round(100 * share)}%, about ${duration(seconds_left)} left` : "";
    show();
    const soonDone = run.drawn && seconds_left < 0.3;
    if (ready > run.ready && !mse.waiting && !soonDone && Date.now() - run.drawn > BETWEEN_REDRAWS) {
      Object.assign(run, { ready, drawn: Date.now() });
      mse.redraw(true);
    }
  }

  const release = (ended) => ended && mse.ask("run", { step: "cancel", token: ended.token, search: "" }, true);

  mse.idle = () => !run;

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
  mse.actions.run = async (work) => {
    mse.flushForm();
    release(run);
    const mine = (run = { token: `${Math.random()}`, text: "Starting", work, ready: 0, drawn: 0 });
    const { token } = mine, started = Date.now();
    let heard = started;
    show();
    let news = await mse.ask("run", { step: "start", token, work });
    if (run !== mine) return release(mine);
    if (news.problem) return finish(`The run could not start. ${news.problem}`);
    while (run === mine) {
      if ("outcome" in news) return finish(news.outcome);
      // A poor network drops a request now and then, and the run goes on meanwhile.
      if (news.problem && Date.now() - heard > PATIENCE) return finish(`The run was lost. ${news.problem}`);
      if (!news.problem) (heard = Date.now()), report(news);
      // Asking takes time from the run, so it is done often only near the start and the end.
      const quick = Date.now() - started < QUICK_FOR ? POLL : SLOW_POLL;
      await mse.pause(mine.drawn && news.share ? Math.min(Math.max(POLL / 2, 400 * news.seconds_left), SLOW_POLL) : quick);
      if (run === mine) news = await mse.ask("run", { step: "news", token, search: "" });
    }
  };

  mse.actions.cancel = () => {
    release(run);
    finish(run?.work ? "Cancelled." : "Cancelled. What was finished is kept.");
  };

  addEventListener("pagehide", () => release(run));
})();
