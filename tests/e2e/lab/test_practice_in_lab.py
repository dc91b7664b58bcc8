"""Practice in a real JupyterLab, by keyboard alone."""

import json

from playwright.sync_api import expect

import clusterlab as cl
from support.practice_driver import Sheet


def opened(lab, topics):
    """Return the sheet of a new Practice, with no record behind it."""
    (lab.folder / "practice.jsonl").unlink(missing_ok=True)
    cell = lab.run(f"import clusterlab_widgets as cw\np = cw.Practice({topics!r}, seed=1)\np")
    return Sheet(lab.page, cell)


def question_in_hand(lab):
    """Read from the record which question is shown. It is there after the first answer."""
    line = json.loads((lab.folder / "practice.jsonl").read_text("utf-8").splitlines()[-1])
    return cl.drill(line["drill"], line["seed"])


def test_a_whole_question_by_keyboard_with_one_mistake(lab):
    sheet = opened(lab, "ward-tree")
    sheet.root.get_by_role("textbox").first.focus()
    sheet.type_in(["1,5", 2, 3, 4, 5, "six"])
    sheet.says(0, "“six” is not one number")
    assert not (lab.folder / "practice.jsonl").exists()
    lab.page.keyboard.press("ControlOrMeta+a")
    sheet.type_in([6])
    sheet.says(0, "You can try again")
    question = question_in_hand(lab)

    for _ in range(2):  # past Check, into the next part
        lab.page.keyboard.press("Tab")
    for index, answer in list(enumerate(question.answers))[1:]:
        sheet.type_in(answer)
        sheet.says(index, "✓ Right.")
    expect(sheet.root.locator(".cl-score")).to_be_focused()
    expect(sheet.root).to_contain_text("Your first answers earned 4 of 5 points.")
    expect(sheet.part(0).get_by_role("textbox").first).to_have_value("1,5")
    expect(sheet.part(3)).to_contain_text("The last merge joins the last two clusters.")

    replay = sheet.root.locator(".cl-widget")
    replay.get_by_role("button", name="Next").click()
    expect(replay.get_by_role("status")).to_contain_text("Merge 1:")

    sheet.root.locator(".cl-score").focus()
    lab.page.keyboard.press("Tab")
    lab.page.keyboard.press("Enter")
    expect(replay).to_have_count(0)
    expect(sheet.root.locator("fieldset")).to_have_count(1)
    expect(sheet.root.get_by_role("textbox").first).to_be_focused()
    expect(sheet.root.get_by_role("textbox").first).to_have_value("")


def test_the_mistake_is_named_and_text_stays_text(lab):
    sheet = opened(lab, "silhouette-of-a-point")
    sheet.root.get_by_role("textbox").focus()
    sheet.type_in(["<img src=x>"])
    sheet.says(0, "“<img src=x>” is not one number")
    lab.page.keyboard.press("ControlOrMeta+a")
    sheet.type_in(999)
    sheet.says(0, "too high")
    advice, wrong = question_in_hand(lab).parts[0].mistakes[0]
    lab.page.keyboard.press("ControlOrMeta+a")
    sheet.type_in(round(wrong, 2))
    sheet.says(0, advice)


def test_every_drill_is_shown_and_solved_without_an_error(lab):
    sheet = opened(lab, None)
    for id in cl.drills():
        question = cl.drill(id, 0)
        sheet.root.get_by_label("Topic").select_option(
            label=f"{question.chapter}. {question.title}"
        )
        expect(sheet.root.locator(".cl-setting")).to_contain_text(question.title)
        expect(sheet.root.locator("fieldset")).to_have_count(1)
        picture = sheet.root.locator(".cl-desk canvas")
        (expect(picture).to_be_visible if question.picture else expect(picture).to_be_hidden)()
        sheet.root.get_by_role("button", name="Show the solution").click()
        expect(sheet.root.locator(".cl-solution:visible")).to_have_count(len(question.parts))


def test_a_saved_notebook_has_no_dead_view(lab):
    opened(lab, 3)
    lab.save()
    notebook = json.loads((lab.folder / "scratch.ipynb").read_text("utf-8"))
    (output,) = notebook["cells"][-1]["outputs"]
    assert not [kind for kind in output["data"] if "widget-view" in kind]
    assert "Run the cell" in "".join(output["data"]["text/plain"])
