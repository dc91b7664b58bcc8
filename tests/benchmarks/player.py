"""Time the stepper in JupyterLab, from an action to its paint, beside `interact`."""

import sys
import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.lab_driver import BROWSER_FLAGS, Lab, find_chromium, running_lab

CLOUD = """
import numpy as np, clusterlab as cl, clusterlab_widgets as cw
rng = np.random.default_rng(0)
X = rng.uniform(0, 10, ({k}, 2))[rng.integers({k}, size={n})] + rng.normal(size=({n}, 2))
"""
# The peer has less to draw, and its steps are ready too.
PEER = """
import ipywidgets, matplotlib.pyplot as plt
steps = list(cl.lloyd_steps(X, {k}, init=X[:{k}]))[1:]

@ipywidgets.interact(step=ipywidgets.BoundedIntText(0, max=999))
def show(step):
    now = steps[step % len(steps)]
    plt.scatter(*X.T, c=now.labels, s=9)
    plt.scatter(*now.centres.T, c="black", marker="x")
    plt.title(step)
    plt.show()
"""
# Each time runs from the event until the frame that shows its result has been handed to the screen.
TIMER = """async (root, action) => {
    const painted = () => new Promise((done) => requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = done;
        port2.postMessage(0);
    }));
    const type = (value) => {
        const box = root.querySelector("input[type=number]");
        box.value = value;
        box.dispatchEvent(new Event("change", { bubbles: true }));
    };
    const player = root.querySelector(".cl-player")?.player;
    const state = () => player ? player.frame : root.querySelector("img")?.src;
    const [times, drag] = [[], { kind: "drag", key: "centres", index: 0 }];
    for (let i = 0; i < 15; i++) {
        await new Promise((done) => setTimeout(done, 600 + Math.random() * 17));
        const before = state();
        const changed = new Promise((done) => {
            const watcher = new MutationObserver(() => {
                if (state() && state() !== before) done(watcher.disconnect());
            });
            watcher.observe(root, { subtree: true, childList: true, attributes: true });
        });
        const began = performance.now();
        if (action === "next") root.querySelector(i % 6 < 3 ? ".cl-next" : ".cl-back").click();
        else if (action === "drag") player.emit({ ...drag, x: i / 2, y: 5, held: i < 14 });
        else type(action === "k" ? 5 - (i % 2) : i + 1);
        await changed;
        await root.querySelector("img")?.decode();
        await painted();
        times.push(performance.now() - began);
    }
    return times;
}"""


def main():
    with (
        tempfile.TemporaryDirectory() as scratch,
        running_lab(Path(scratch), "--expose-app-in-browser") as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(
            executable_path=find_chromium(playwright), args=BROWSER_FLAGS
        )
        lab = Lab(browser.new_page(viewport={"width": 1280, "height": 900}), server)
        lab.open_blank("timing.ipynb")
        for n, k, actions in [(300, 4, ["next", "drag", "k"]), (5000, 15, ["next"])]:
            cell = lab.run((CLOUD + PEER).format(n=n, k=k))
            cell.locator("img").scroll_into_view_if_needed()
            peer = median(cell.evaluate(TIMER, "peer"))
            widget = lab.widget(f"cw.KMeansStepper(X, {k}, init=X[:{k}])")
            for action in actions:
                ours = median(widget.root.evaluate(TIMER, action))
                print(f"{action:4} at {n:5,}: {ours:3.0f} ms ÷ {peer:.0f} ms = {ours / peer:.2f}")
            lab.command("notebook:select-all")
            lab.command("notebook:delete-cell")
        browser.close()


if __name__ == "__main__":
    main()
