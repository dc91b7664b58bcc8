"""Visiting the live chapters with a real browser."""

import json

from support.lab_driver import Lab, Widget

PATIENCE = 180_000  # milliseconds


class LiveWidget(Widget):
    """Its clicks are not forced, so a test says so if a dialog covers the button."""

    def press(self, name, times=1):
        for _ in range(times):
            self.root.get_by_role("button", name=name, exact=True).click()


class Visit(Lab):
    """One tab on the live chapters at `url`, in a browser that has never been there."""

    def __init__(self, browser, url, **options):
        self.url, self.troubles = url, []
        self.context = browser.new_context(**{"viewport": {"width": 1280, "height": 900}} | options)
        self.context.set_default_timeout(PATIENCE)
        self.context.on("request", self._note_request)
        self.context.on("console", self._note_message)
        self.context.on("weberror", lambda error: self.troubles.append(str(error.error)))
        self.page = self.context.new_page()

    def _note_request(self, request):
        origin = "/".join(self.url.split("/")[:3])
        if not request.url.startswith((f"{origin}/", "blob:", "data:", "attachment:")):
            self.troubles.append(f"An outside request: {request.url}")

    def _note_message(self, message):
        # JupyterLab puts a figure's attachment: address in the page before it has the data.
        if message.type == "error" and not message.location["url"].startswith("attachment:"):
            self.troubles.append(f"{message.text} {message.location['url']}")

    def open(self, name):
        self.page.goto(f"{self.url}lab/index.html?path={name}")
        self.wait_for_notebook(name)

    def wait_for_notebook(self, name):
        self.page.wait_for_function(
            """name => {
                const panel = window.jupyterapp?.shell.currentWidget;
                return panel?.context?.path === name && panel.sessionContext.session?.kernel;
            }""",
            arg=name,
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def command(self, name, **arguments):
        """Playwright would wait for ever for a cell that hangs."""
        self.page.evaluate(
            """async ([name, args, patience]) => {
                const late = new Promise((_, fail) => setTimeout(fail, patience, `${name} hangs`));
                await Promise.race([jupyterapp.commands.execute(name, args), late]);
            }""",
            [name, arguments, PATIENCE],
        )

    def replace_cells(self, cells):
        self.page.evaluate(
            """cells => {
                const notebook = jupyterapp.shell.currentWidget.model.sharedModel;
                const old = notebook.cells.length;
                notebook.insertCells(old, cells);
                notebook.deleteCellRange(0, old);
            }""",
            cells,
        )

    def notebook(self):
        return self.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON()")

    def select(self, cell_id, source=None):
        """Go to a cell, perhaps write in it, and return it."""
        index = self.page.evaluate(
            """async ([id, source]) => {
                const notebook = jupyterapp.shell.currentWidget.content;
                const index = notebook.widgets.findIndex(cell => cell.model.id === id);
                if (source !== null) notebook.widgets[index].model.sharedModel.setSource(source);
                notebook.activeCellIndex = index;
                await notebook.scrollToItem(index, "center");
                return index;
            }""",
            [cell_id, source],
        )
        return self.page.locator(f".jp-Cell[data-windowed-list-index='{index}']:visible")

    def run_cell(self, cell_id, source=None):
        cell = self.select(cell_id, source)
        self.command("notebook:run-cell")
        return cell

    def widget(self, code):
        return LiveWidget(self.page, super().widget(code).root)

    def first_widget(self):
        return LiveWidget(self.page, self.run_first_cell().locator(".cl-widget"))

    def run_first_cell(self):
        cells = self.notebook()["cells"]
        return self.run_cell(next(cell["id"] for cell in cells if cell["cell_type"] == "code"))

    def press(self, name):
        self.page.locator("#cl-live-bar").get_by_role("button", name=name).click()

    def download(self, target):
        with self.page.expect_download() as download:
            self.press("Download this notebook")
        download.value.save_as(target)
        return json.loads(target.read_text("utf-8"))
