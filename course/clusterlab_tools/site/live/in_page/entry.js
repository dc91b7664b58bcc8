// JupyterLab loads an extension through an object of this shape, which a bundler usually writes.

(() => {
  const here = document.currentScript.src;
  let shared;

  async function library(name) {
    const [{ get }] = Object.values(shared[name]);
    return (await get())();
  }

  globalThis._JUPYTERLAB ??= {};
  globalThis._JUPYTERLAB["clusterlab-live"] = {
    init(scope) {
      shared = scope;
    },
    async get() {
      const { plugin } = await import(new URL("plugin.js", here));
      const { Widget } = await library("@lumino/widgets");
      const { PageConfig } = await library("@jupyterlab/coreutils");
      const made = plugin(Widget, PageConfig.getOption("firstChapter"));
      return () => ({ __esModule: true, default: made });
    },
  };
})();
