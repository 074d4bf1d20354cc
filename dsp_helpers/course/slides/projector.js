// Runs each chapter that is opened, starts its slides, and magnifies every slide as far as it fits.
(async () => {
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  while (!window.jupyterapp) await pause(100);
  const app = window.jupyterapp;
  await app.restored;

  const codeSwitch = Object.assign(document.createElement("button"), { id: "dsp-code-switch", textContent: "code" });
  codeSwitch.onmousedown = (event) => event.preventDefault(); // the slide keeps the keyboard
  codeSwitch.onclick = () => document.body.classList.toggle("dsp-show-code");
  document.body.append(codeSwitch);

  // JupyterLab looks for shortcuts before a slider sees the key, unless the slider's element says not to.
  const NEXT = { direction: "down", alternate: "forward" }, PREVIOUS = { direction: "up", alternate: "back" };
  const onKey = (event) => {
    if (document.body.dataset.jpDeckMode !== "presenting") return;
    const inExplorer = event.target.closest?.(".dsp-explorer");
    const onControl = inExplorer && !event.target.closest("button");
    inExplorer?.setAttribute("data-lm-suppress-shortcuts", "true");
    if (event.target.closest?.(".cm-editor, input[type=text]") || event.altKey || event.ctrlKey || event.metaKey) return;
    const pages = { PageDown: NEXT, PageUp: PREVIOUS };
    const arrows = { ArrowRight: NEXT, ArrowDown: NEXT, ArrowLeft: PREVIOUS, ArrowUp: PREVIOUS };
    const move = pages[event.key] ?? (onControl ? undefined : arrows[event.key]);
    if (!move) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    app.commands.execute("deck:go", move).then(() => app.shell.currentWidget.content.activeCell.node.focus());
  };
  window.addEventListener("keydown", onKey, true);

  let fitted = "";
  const fit = () => {
    const cells = [...document.querySelectorAll(".jp-Deck .jp-Cell.jp-deck-mod-onscreen")];
    if (!cells.length) return;
    const sum = () => cells.reduce((total, cell) => total + cell.getBoundingClientRect().height, 0);
    const state = () => `${innerWidth} ${innerHeight} ${cells.map((cell) => cell.offsetTop)} ${Math.round(sum())}`;
    if (state() === fitted) return;
    const tooWide = (part) => part.scrollWidth > part.clientWidth + 2;
    const parts = cells.flatMap((cell) => [...cell.querySelectorAll(".jp-RenderedMarkdown, .cm-scroller")]);
    const largest = Math.min(innerWidth / 940, innerHeight / 520);
    for (let zoom = largest; zoom > largest / 2; zoom *= 0.96) {
      document.body.style.setProperty("--dsp-zoom", zoom);
      if (sum() <= innerHeight - 24 && !parts.some(tooWide)) break;
    }
    fitted = state();
  };
  setInterval(fit, 80);

  const started = new WeakSet();
  for (;; await pause(200)) {
    const panel = app.shell.currentWidget;
    if (!panel?.sessionContext?.session?.kernel || !panel.content?.widgets || started.has(panel)) continue;
    started.add(panel);
    document.body.dataset.dspSlides = "running";
    await panel.sessionContext.ready;
    await app.commands.execute("notebook:run-all-cells");
    panel.content.deselectAll();
    panel.content.activeCellIndex = 0;
    await app.commands.execute("deck:start");
    panel.content.activeCell.node.focus();
    document.body.dataset.dspSlides = "ready";
  }
})();
