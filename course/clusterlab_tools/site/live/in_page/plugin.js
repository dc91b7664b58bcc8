// What the course adds to JupyterLite.

import { makeBar } from "./bar.js";
import { keepWork, retireWidgetsOnRestart } from "./keeping.js";

/** Keep the open notebook in the address, so that a reload or a bookmark comes back to it. */
function followInAddress(app) {
  const note = () => {
    const path = app.shell.currentWidget?.context?.path;
    const address = new URL(location.href);
    if (path && address.searchParams.get("path") !== path) {
      address.searchParams.set("path", path);
      history.replaceState(history.state, "", address);
    }
  };
  app.shell.currentPathChanged.connect(note);
  app.restored.then(note);
  // A link in the book only adds a # to this address. JupyterLite would then drop the path.
  const ignore = (event) => location.href.endsWith("#") && event.stopImmediatePropagation();
  addEventListener("popstate", ignore, { capture: true });
}

/** On a phone, the list of files would leave no room for the notebook that was just opened. */
function makeRoom(app) {
  app.restored.then(() => innerWidth < 900 && app.shell.toggleSideTabBarVisibility("right"));
  app.shell.currentChanged.connect((_, { newValue: panel }) => {
    if (innerWidth < 900) panel?.context?.ready.then(() => app.shell.collapseLeft());
  });
}

export function plugin(Widget, firstChapter) {
  const asksForFile = new URLSearchParams(location.search).has("path");
  return {
    id: "clusterlab-live:plugin",
    autoStart: true,
    activate(app) {
      keepWork(app);
      retireWidgetsOnRestart(app);
      followInAddress(app);
      makeRoom(app);
      const bar = new Widget({ node: makeBar(app, () => bar.parent?.fit()) });
      app.shell.add(bar, "header");
      app.restored.then(() => {
        if (!asksForFile) app.commands.execute("docmanager:open", { path: firstChapter });
      });
    },
  };
}
