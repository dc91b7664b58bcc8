"""Time Practice in JupyterLab, from a press of New question to the paint of that question."""

import sys
import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.lab_driver import BROWSER_FLAGS, Lab, find_chromium, running_lab
from support.practice_driver import Sheet

QUESTIONS = 150
TIMER = """async (root, count) => {
    const [form, times] = [root.querySelector(".cl-form"), []];
    const frame = () => new Promise(requestAnimationFrame);
    for (let i = 0; i < count; i++) {
        await new Promise((done) => setTimeout(done, 100));
        const [before, began] = [form.dataset.serial, performance.now()];
        form.querySelector(".cl-form-buttons").lastChild.click();
        while (form.dataset.serial === before) await frame();
        await frame();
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
        path = find_chromium(playwright)
        page = playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS).new_page()
        lab = Lab(page, server)
        lab.open_blank("timing.ipynb")
        sheet = Sheet(page, lab.run("import clusterlab_widgets as cw\ncw.Practice(seed=0)"))
        times = sheet.root.evaluate(TIMER, QUESTIONS)
        print(f"{QUESTIONS} new questions: median {median(times):.0f} ms, most {max(times):.0f} ms")


if __name__ == "__main__":
    main()
