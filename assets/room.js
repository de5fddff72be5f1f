// A workshop's room: the shared screen, and a phone's answer. See mse_ui/web/room_page.py.
(() => {
  const BETWEEN_POLLS = 1500; // milliseconds
  const POINTS = 100;
  const SURE = { clear: "Remove every answer? This cannot be undone.", delete: "Delete this room and its answers? This cannot be undone." };
  let timer, asked = 0, hasFailed = false;

  async function show(step = "show") {
    const view = mse.element("room-view"), number = ++asked;
    if (!view) return;
    clearTimeout(timer);
    const reply = await mse.ask("room", { step, seen: mse.all("[data-stamp]", view)[0]?.dataset.stamp });
    if (view !== mse.element("room-view")) return;
    if (reply.link) return mse.go(reply);
    if (reply.content) mse.save(reply);
    // A poll clears only the problem that another poll met, as when the server was restarted.
    if (reply.problem || step !== "show" || hasFailed) mse.showProblem(reply.problem);
    hasFailed = Boolean(reply.problem) && step === "show";
    if (number !== asked) return;
    if (reply.top) mse.morph(view, reply.top);
    if (new URLSearchParams(location.search).has("room")) timer = setTimeout(show, BETWEEN_POLLS);
  }

  mse.on.room = async () => {
    await mse.mounted("room-view");
    show();
    return dash_clientside.no_update;
  };

  mse.actions.room = (step) => (!SURE[step] || confirm(SURE[step])) && show(step);

  const points = () => Object.fromEntries(new FormData(/** @type {any} */ (mse.element("room-answer"))));

  function count() {
    const left = Object.values(points()).reduce((rest, each) => rest - Number(each), POINTS);
    const text = left > 0 ? `You have ${left} left to give.` : left < 0 ? `That is ${-left} too many.` : "";
    mse.element("points-left").textContent = text;
  }

  // The form is drawn once, so that stepping the rules does not undo what was typed in it.
  mse.joinRoom = async () => {
    const holder = mse.element("angler-room"), given = new URLSearchParams(location.search);
    if (!given.has("room") || !given.has("state")) return void (holder.innerHTML = "");
    const { rest, problem } = await mse.ask("room", { step: "form" });
    if (rest) holder.innerHTML = rest;
    else holder.textContent = problem;
  };

  mse.listen("input", "#room-answer", count);
  mse.listen("submit", "#room-answer", async (form, event) => {
    event.preventDefault();
    const { rest, problem } = await mse.ask("room", { step: "send", points: points() });
    if (rest) mse.morph(mse.element("angler-room"), rest);
    else form.querySelector("[role=alert]").textContent = problem;
  });
})();
