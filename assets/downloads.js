// Files in and out. This browser draws every image, so that the server needs none of its own.
(() => {
  const SCALE = 2, LARGEST_FILE = 100e6; // bytes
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

  mse.readFiles = async (files) => {
    const large = files.find((file) => file.size > LARGEST_FILE);
    if (large) return mse.showProblem(`${large.name} is too large: a file may have at most 100 MB.`), [];
    return Promise.all(files.map(async (file) => [file.name, await mse.readFile(file)]));
  };

  // A picture cannot use the page's typeface, so the typeface goes inside it.
  let face;
  async function imageOf(figure, format) {
    const { scale, ...size } = await sized(figure, format);
    face ??= await mse.readFile(await (await fetch(`${mse.prefix}/assets/inter.ttf`)).blob());
    const drawn = decodeURIComponent((await Plotly.toImage(figure, { ...size, format: "svg" })).replace(/^[^,]*,/, ""));
    const svg = drawn.replace(/<svg[^>]*>/, `$&<style>@font-face { font-family: Inter; font-weight: 100 900; src: url(${face}); }</style>`);
    const source = await mse.readFile(new Blob([svg], { type: "image/svg+xml" }));
    if (format === "svg") return source;
    const picture = Object.assign(new Image(), { src: source });
    await picture.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: scale * size.width, height: scale * size.height });
    canvas.getContext("2d").drawImage(picture, 0, 0, canvas.width, canvas.height);
    return canvas.toDataURL();
  }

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
    while (reply.again && !mse.idle()) {
      await mse.pause(300);
      reply = await mse.ask("export", { kind, search });
    }
    if (reply.again) reply = await mse.ask("export", { kind, search });
    if (reply.again) return mse.showProblem("Some figures are not simulated yet: run them, then download.");
    if (reply.figures) {
      const images = [];
      for (const figure of reply.figures) images.push(await imageOf(figure, "png"));
      reply = await mse.ask("export", { kind, search, images });
    }
    mse.showProblem(reply.problem);
    if (reply.content) mse.save(reply);
    if (reply.figure) mse.save({ name: `${reply.name}.${kind}`, content: (await imageOf(reply.figure, kind)).replace(/^[^,]*,/, "") });
  }

  mse.actions.export = (kind) =>
    mse.inTurn(async () => {
      mse.actions.close();
      mse.say("Preparing the file.");
      await download(kind).catch(() => mse.showProblem("This browser could not draw the figures."));
      mse.say("");
    });
})();
