// The anglers' page. Its address holds the steps taken; see mse_ui/web/anglers_page.py.
(() => {
  const RETRY = 2000; // milliseconds, while the model is being compiled
  let asking = false;

  // One request at a time, so that quick taps cost the server no more than the last of them.
  async function show() {
    const view = mse.element("angler-view"), { search } = location;
    if (!view || asking) return;
    asking = true;
    view.setAttribute("aria-busy", "true");
    const reply = await mse.ask("anglers", {});
    asking = false;
    if (view !== mse.element("angler-view") || search !== location.search) return show();
    view.setAttribute("aria-busy", `${Boolean(reply.problem)}`);
    mse.showProblem(reply.problem);
    if (reply.top) mse.morph(view, reply.top);
    if (reply.again) setTimeout(show, RETRY);
  }

  mse.on.anglers = async () => {
    await mse.mounted("angler-view");
    show().then(mse.joinRoom);
    return window.dash_clientside.no_update;
  };

  mse.actions.angler = (detail) => {
    const [key, value] = detail.split(" "), old = new URLSearchParams(location.search);
    const given = new URLSearchParams(key === "all" ? value : old);
    const next = key === "where" ? value : `${Number(given.get(key)) + Number(value)}`;
    given.delete("level"); // its seasons were for the rules before this step
    if (next === "0" || next === "state") given.delete(key);
    else if (key !== "all") given.set(key, next);
    if (old.has("room")) given.set("room", old.get("room"));
    history.replaceState(null, "", `?${given}`);
    show();
  };

  // A room's server is plain HTTP, where a browser may allow neither sharing nor the clipboard.
  mse.actions.share = async () => {
    try {
      await navigator.clipboard.writeText(location.href);
      mse.element("share").textContent = "Copied";
    } catch {
      prompt("Copy this link:", location.href);
    }
  };
})();
