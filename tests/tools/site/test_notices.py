"""Which passages get a notice, where it stands, and what it says."""

import pytest

from clusterlab_tools.site.book.pages import chapter_page
from clusterlab_tools.site.content.blocks import Chapter, Code, Fold, Heading, Notice, Text
from clusterlab_tools.site.content.notices import needs_of, with_notices
from clusterlab_tools.site.content.recordings import Recording

WIDGET = Recording("03-lloyd-1", 360, 9, 9, "step 2", [], False, ["Seed"], "")


@pytest.mark.parametrize(
    ("text", "needs"),
    [
        ("Improve it by *dragging* one centre.", {"drag"}),
        ("Press Next twice, and click a point.", {"click"}),
        ("Compare several values of **Seed**.", {"controls"}),
        ("Press **Undo**.", {"controls"}),
        ("Then set $n = 30$.", {"controls"}),
        ("Try *rings* too.", {"controls"}),
        ("Change `k`, and run the\ncell again.", {"code"}),
        ("Click the cell, and press Shift+Enter.", {"code"}),
        ("Choose **Run ▸ Run All Cells** in the menu.", {"files"}),
        ("Press **Play**. This sum is the **inertia**.", set()),
        ("Each cluster lies in one Voronoi cell. Run the algorithm by hand.", set()),
        ("| Term | Meaning |\n| --- | --- |\n| widget | A picture with a menu |", set()),
        ("```python\ndrag = 1\n```", set()),
    ],
)
def test_what_a_passage_needs(text, needs):
    assert needs_of(text, ["Seed"], ["Play"]) == needs


def test_a_notice_stands_before_the_first_request_and_never_splits_a_list_from_its_opening():
    blocks = [Text("Theory."), Text("Try these:"), Text("- Drag it."), Text("Click it.")]
    noticed = with_notices(Chapter("03-lloyd", "Lloyd", blocks)).blocks
    assert noticed == [blocks[0], Notice(frozenset({"drag", "click"})), *blocks[1:]]


def test_a_fold_gets_a_notice_only_for_something_new():
    same, new = Fold("", [Text("If you drag it, W falls.")]), Fold("", [Text("Click it.")])
    blocks = [Text("Drag it."), same, new, Heading(2, "Later"), same]
    _, _, first, second, _, third = with_notices(Chapter("03-lloyd", "Lloyd", blocks)).blocks
    assert [len(fold.blocks) for fold in (first, second, third)] == [1, 2, 2]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("controls=[]", None),
        ('controls=["seed"]', "To use the widget's other controls"),
        ("predict=True, controls=[]", "make each guess in your head"),
    ],
)
@pytest.mark.parametrize(
    ("live", "link"),
    [(True, '"live/lab/index.html?path=03-lloyd.ipynb#"'), (False, '"own-computer.html"')],
)
def test_a_widgets_arguments_decide_its_notice(tmp_path, arguments, said, live, link):
    blocks = [Text("Theory."), Text("Watch."), Code(f"cw.Stepper({arguments})", [], WIDGET)]
    page = chapter_page(with_notices(Chapter("03-lloyd", "Lloyd", blocks)), tmp_path, live=live)
    between = page.partition("Theory.")[2].partition("Watch.")[0].strip()
    assert (said in between and link in between) if said else between == ""
