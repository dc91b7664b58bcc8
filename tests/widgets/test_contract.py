"""What every widget promises."""

import ipywidgets
import pytest
from matplotlib.figure import Figure

import clusterlab as cl
import clusterlab_widgets as cw
from gestures import control, send, use

NAMES = ["<b>x</b>", "</script>", r"$a_\nonsense$", "東京", "=1+1"]
NAMED = cl.Table(
    [[0, 0], [2, 9], [5, 1], [9, 8], [7, 4]], ["$x_$", "<i>"], NAMES, name="</title>$_$"
)
EXAMPLES = {
    "KMeansStepper": lambda: cw.KMeansStepper(NAMED, k=2, init="k-means++"),
    "InertiaExplorer": lambda: cw.InertiaExplorer(NAMED, k=2, show_best=True),
    "DendrogramBuilder": lambda: cw.DendrogramBuilder(NAMED),
    "IndexDesigner": lambda: cw.IndexDesigner(NAMED),
    "ChoosingK": lambda: cw.ChoosingK(NAMED),
    "DensityExplorer": lambda: cw.DensityExplorer(NAMED),
    "KothariExplorer": lambda: cw.KothariExplorer(NAMED, k=4),
    "ShapesExplorer": lambda: cw.ShapesExplorer(NAMED, k=2, view="posteriors"),
    "CompetitiveLearning": lambda: cw.CompetitiveLearning(NAMED, k=3, method="rpcl"),
    "Workbench": lambda: cw.Workbench(NAMED, k=2),
    "StirlingExplorer": cw.StirlingExplorer,
    "ExhaustiveSearch": lambda: cw.ExhaustiveSearch(NAMED, k=2),
    "RestartsExplorer": lambda: cw.RestartsExplorer(NAMED, k=2, runs=2),
}


@pytest.fixture(params=[name for name in cw.__all__ if isinstance(getattr(cw, name), type)])
def make(request):
    return EXAMPLES[request.param]


def test_the_bundle_holds_a_view_a_picture_and_stable_text(make):
    widget = make()
    bundle = widget._repr_mimebundle_()
    assert isinstance(widget, ipywidgets.Widget)
    assert bundle["application/vnd.jupyter.widget-view+json"]["model_id"] == widget.model_id
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert bundle["text/plain"] == repr(make())
    assert widget.caption in bundle["text/plain"]


@pytest.mark.parametrize(
    "name", [name for name in cw.__all__ if hasattr(getattr(cw, name), "steps")]
)
def test_the_position_can_be_set_and_belongs_to_one_widget(name):
    widget, twin = EXAMPLES[name](), EXAMPLES[name]()
    start = twin.step
    widget.step = -1
    assert (widget.step, twin.step) == (len(widget.steps) - 1, start)
    assert isinstance(widget.figure(), Figure)
    with pytest.raises(ValueError, match="step must be a whole number"):
        widget.step = len(widget.steps)


def test_a_saved_page_keeps_names_as_text(make, tmp_path):
    text = make().save_html(tmp_path / "a.html").read_text("utf-8")
    assert (text.count("</script>"), text.count("</title>")) == (2, 1)
    assert "<b>x" not in text


def test_saving_replaces_only_an_earlier_page(tmp_path):
    widget, page, mine = cw.KMeansStepper(NAMED), tmp_path / "a.html", tmp_path / "mine.html"
    widget.save_html(page)
    widget.save_html(page)
    mine.write_text("my essay")
    with pytest.raises(FileExistsError, match="overwrite=True"):
        widget.save_html(mine)
    assert mine.read_text() == "my essay"
    assert widget.save_html(mine, overwrite=True).read_bytes() == page.read_bytes()


def test_a_callbacks_error_is_shown_and_loses_nothing(monkeypatch):
    monkeypatch.delenv("CLUSTERLAB_STRICT")
    widget = cw.KMeansStepper([0, 0, 5, 5], k=2)
    steps = widget.steps
    use(widget, "k", 3)
    assert "only 2 distinct points" in widget.caption
    assert widget.steps is steps
    assert control(widget, "k").value == 2
    use(widget, "k", 1)
    assert "distinct" not in widget.caption


def test_under_test_a_callbacks_error_is_raised_too():
    widget = cw.KMeansStepper([0, 0, 5, 5], k=2)
    with pytest.raises(ValueError, match="distinct"):
        use(widget, "k", 3)
    with pytest.raises(IndexError):
        send(widget, "drag", key="centres", index=9)
    assert "IndexError" in widget.caption
