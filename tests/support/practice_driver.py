"""Answering cw.Practice in a real browser."""

from playwright.sync_api import expect


class Sheet:
    """The one Practice inside `place`."""

    def __init__(self, page, place):
        self.page, self.root = page, place.locator(".cl-practice")
        expect(self.root.locator("fieldset")).to_be_visible(timeout=60_000)

    def part(self, index):
        return self.root.locator("fieldset").nth(index)

    def type_in(self, answer):
        """Give an answer by keyboard, starting wherever the focus is."""
        keyboard = self.page.keyboard
        if isinstance(answer, str):
            keyboard.press("Space")
            for _ in range(ord(answer) - ord("a")):
                keyboard.press("ArrowDown")
            keyboard.press("Enter")
            return
        for value in answer if isinstance(answer, list) else [answer]:
            keyboard.type(str(round(value, 2) if isinstance(value, float) else value))
            keyboard.press("Enter")

    def says(self, index, text):
        expect(self.part(index).get_by_role("status")).to_contain_text(text, timeout=15_000)
