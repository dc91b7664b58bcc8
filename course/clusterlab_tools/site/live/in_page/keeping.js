// Keeping a student's work, but not the views of widgets, which are lost with their kernel.

const VIEW = "application/vnd.jupyter.widget-view+json";
const REQUEST = "*This widget is not running. To bring it back, choose* **Run ▸ Run All Cells**.";

/** Return an output with its still picture, or a request to run it, in place of a widget's view. */
function withoutView(output) {
  if (!output.data?.[VIEW]) return output;
  const { [VIEW]: _, ...data } = output.data;
  if (!data["image/png"]) data["text/markdown"] = REQUEST;
  return { ...output, data };
}

/** Do the same to every output of a file, if the file is a notebook. */
function withoutViews(file) {
  if (!Array.isArray(file?.content?.cells)) return file;
  const cells = file.content.cells.map((cell) =>
    Array.isArray(cell.outputs) ? { ...cell, outputs: cell.outputs.map(withoutView) } : cell
  );
  return { ...file, content: { ...file.content, cells } };
}

const queued = new WeakSet();

/** Make a file's saves take turns. If two overlap, the second asks about "changes on disk". */
function queueSaves(context) {
  if (queued.has(context)) return;
  queued.add(context);
  const plain = context.save.bind(context);
  const save = async () => {
    const before = context.model.toString();
    await plain();
    // JupyterLab calls the file saved, even if it changed while it was being saved.
    if (!context.isDisposed && context.model.toString() !== before) context.model.dirty = true;
  };
  let last = Promise.resolve();
  context.save = () => (last = last.then(save, save));
}

/** Save each open file that has changed, and the one at `path` in any case. */
export async function saveAll(app, path) {
  for (const { context } of [...app.shell.widgets("main")]) {
    if (!context?.isReady || context.isDisposed) continue;
    queueSaves(context);
    if (context.model.dirty || context.path === path) await context.save();
  }
}

/** Save every few seconds. JupyterLab's own timer may start several saves at once. */
async function keepSaving(app) {
  // A save fails if the reader cancels a question about another tab. Do not ask again at once.
  const pause = await saveAll(app).then(() => 3000, () => 60000);
  setTimeout(keepSaving, pause, app);
}

/** Show what another tab has saved. An older text that stayed here could later replace it. */
function catchUp(app, path) {
  for (const { context } of [...app.shell.widgets("main")]) {
    if (context?.path === path && context.isReady && !context.model.dirty) context.revert();
  }
}

export function keepWork(app) {
  const { contents } = app.serviceManager;
  const { get, save, getDownloadUrl } = contents;
  const otherTabs = new BroadcastChannel(`clusterlab ${new URL("..", location.href)}`);
  otherTabs.addEventListener("message", ({ data: path }) => catchUp(app, path));
  contents.save = async (path, file) => {
    const saved = await save.call(contents, path, withoutViews(file));
    otherTabs.postMessage(path);
    return saved;
  };
  // An uploaded notebook may have views too.
  contents.get = async (...request) => withoutViews(await get.call(contents, ...request));
  // A download is of the stored file, which would lack the last few seconds of typing.
  contents.getDownloadUrl = async (path) => {
    await saveAll(app, path);
    return getDownloadUrl.call(contents, path);
  };
  document.addEventListener("visibilitychange", () => document.hidden && saveAll(app));
  app.shell.currentChanged.connect((_, { newValue }) => {
    if (newValue?.context) queueSaves(newValue.context);
  });
  keepSaving(app);
}

export function retireWidgetsOnRestart(app) {
  const watched = new WeakSet();
  app.shell.currentChanged.connect((_, { newValue: panel }) => {
    if (!panel?.model?.cells || watched.has(panel)) return;
    watched.add(panel);
    panel.sessionContext.statusChanged.connect((_, status) => {
      if (!status.endsWith("restarting")) return;
      for (const { outputs } of panel.model.cells) {
        const shown = outputs?.toJSON() ?? [];
        if (shown.some((output) => output.data?.[VIEW])) outputs.fromJSON(shown.map(withoutView));
      }
    });
  });
}
