// The bar above the menus. It says where work is kept, and what Python is doing.

import { saveAll } from "./keeping.js";

const KEPT = "Run the cells in order, from the top. Your work is saved only in this browser.";
const STARTING = "Python is starting. On your first visit, this can take a minute.";
const STOPPED = "Python was stopped. Correct your code, then run the cells again from the top.";

const HELP = {
  "Where is my work?": "It is saved every few seconds, but only in this browser, on this " +
    "computer. It is lost if you clear the browser's data, or close a private window. " +
    "Press “Download this notebook” to keep a copy.",
  "How do I run a cell?": "Click the grey box of code, and press Shift+Enter. Start with the " +
    "first cell. When you come back to a chapter, choose Run ▸ Run All Cells.",
  "A cell never finishes.": "Press “Stop the code”. Your text is kept, but Python forgets its " +
    "variables. Correct the cell, then run the cells again from the top.",
  "How do I open a handout, or a notebook that I downloaded?": "Drag the file into the list of " +
    "files on the left, and double-click it. If you see no list, click the folder on the left. " +
    "When you have finished a handout, download it, and hand in that file.",
};

function element(tag, text, parent) {
  const made = document.createElement(tag);
  made.textContent = text;
  parent?.append(made);
  return made;
}

function button(text, parent, action) {
  element("button", text, parent).addEventListener("click", action);
}

function makeHelp() {
  const dialog = element("dialog", "", document.body);
  dialog.className = "cl-live-help";
  for (const [question, answer] of Object.entries(HELP)) {
    element("h3", question, dialog);
    element("p", answer, dialog);
  }
  button("Close", dialog, () => dialog.close());
  return dialog;
}

/** Return the bar. `resized` is called when its height may have changed. */
export function makeBar(app, resized) {
  const style = element("link", "", document.head);
  style.rel = "stylesheet";
  style.href = new URL("bar.css", import.meta.url);
  style.addEventListener("load", resized);
  addEventListener("resize", resized);

  const bar = element("div", "");
  bar.id = "cl-live-bar";
  const message = element("span", KEPT, bar);
  message.setAttribute("aria-live", "polite");
  const current = () => app.shell.currentWidget;
  const help = makeHelp();
  let stopped = null; // the notebook that was stopped, until it runs a cell again

  button("Download this notebook", bar, () => app.commands.execute("docmanager:download"));
  button("Stop the code", bar, async () => {
    const panel = current();
    if (!panel?.sessionContext?.session?.kernel) return;
    await saveAll(app);
    stopped = panel;
    await panel.sessionContext.restartKernel();
  });
  button("How this works", bar, () => help.showModal());

  function report() {
    const status = current()?.sessionContext?.kernelDisplayStatus ?? "idle";
    const starting = ["initializing", "connecting", "starting", "unknown"].includes(status);
    message.textContent = stopped && stopped === current() ? STOPPED : starting ? STARTING : KEPT;
  }

  function noteRun(_, { direction, msg }) {
    if (direction === "send" && msg.header.msg_type === "execute_request") stopped = null;
  }

  function watchKernel(session) {
    session.session?.kernel?.anyMessage.connect(noteRun);
    report();
  }

  app.shell.currentChanged.connect((_, { newValue: panel }) => {
    // A signal ignores a function that is already connected to it.
    panel?.sessionContext?.statusChanged.connect(watchKernel);
    panel?.sessionContext?.connectionStatusChanged.connect(watchKernel);
    report();
  });
  return bar;
}
