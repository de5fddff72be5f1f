// Files in and out. This browser draws every image, so that the server needs none of its own.
(() => {
  const SCALE = 2;
  const TALLEST = 16000; // pixels; browsers cannot draw a picture much higher

  async function sized(figure, format) {
    while (!window.Plotly) await mse.pause(100);
    const { width, height } = figure.layout;
    return { format, width, height, scale: format === "png" ? Math.min(SCALE, TALLEST / height) : 1 };
  }

  mse.save = ({ name, content }) => {
    const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };

  mse.readFile = (file) =>
    new Promise((done) => Object.assign(new FileReader(), { onloadend: ({ target }) => done(`${target.result}`) }).readAsDataURL(file));

  mse.actions.open = () => {
    const chooser = Object.assign(document.createElement("input"), { type: "file" });
    chooser.onchange = async () => {
      const [file] = chooser.files;
      // A little more than the server takes, so that it can say what the limit is.
      const content = await mse.readFile(file.slice(0, 20.1e6));
      mse.go(await mse.ask("open", { name: file.name, content, search: "" }));
    };
    chooser.click();
  };

  async function download(kind) {
    const { search } = location;
    let reply = await mse.ask("export", { kind });
    if (reply.figures) {
      const images = [];
      for (const figure of reply.figures) {
        const options = await sized(figure, "png");
        images.push(await Plotly.toImage(figure, options));
      }
      reply = await mse.ask("export", { kind, search, images });
    }
    mse.showProblem(reply.problem);
    if (reply.content) mse.save(reply);
    if (reply.figure) {
      const options = await sized(reply.figure, kind);
      await Plotly.downloadImage(reply.figure, { filename: reply.name, ...options });
    }
  }

  mse.actions.export = (kind) =>
    mse.inTurn(async () => {
      mse.actions.close();
      mse.say("Preparing the file.");
      await download(kind).catch(() => mse.showProblem("This browser could not draw the figures."));
      mse.say("");
    });
})();
