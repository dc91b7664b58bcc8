"""What every widget promises."""

import gc
import inspect
import re
import weakref
from functools import partial

import ipywidgets
import pytest
from matplotlib.figure import Figure

import clusterlab as cl
import clusterlab_widgets as cw
from support.gestures import control, parts, send, use
from support.manual import stepper_example

OLD_WIDGETS = ipywidgets.__version__.startswith("7.")  # as in Colab
open_models = ipywidgets.Widget.widgets if OLD_WIDGETS else ipywidgets.widgets.widget._instances
NAMES = ["<b>x</b>", "</script>", r"$a_\nonsense$", "東京", "=1+1"]
NAMED = cl.Table(
    [[0, 0], [2, 9], [5, 1], [9, 8], [7, 4]], ["$x_$", "<i>"], NAMES, name="</title>$_$"
)
EXAMPLES = {
    "KMeansStepper": partial(cw.KMeansStepper, NAMED, k=2, init="k-means++"),
    "InertiaExplorer": partial(cw.InertiaExplorer, NAMED, k=2, show_best=True),
    "DendrogramBuilder": partial(cw.DendrogramBuilder, NAMED),
    "IndexDesigner": partial(cw.IndexDesigner, NAMED),
    "ChoosingK": partial(cw.ChoosingK, NAMED),
    "DensityExplorer": partial(cw.DensityExplorer, NAMED),
    "KothariExplorer": partial(cw.KothariExplorer, NAMED, k=4),
    "ShapesExplorer": partial(cw.ShapesExplorer, NAMED, k=2, view="posteriors"),
    "CompetitiveLearning": partial(cw.CompetitiveLearning, NAMED, k=3, method="rpcl"),
    "MixtureStepper": partial(cw.MixtureStepper, NAMED, k=2),
    "DBSCANStepper": partial(cw.DBSCANStepper, NAMED, 5, 2),
    "Stepper": lambda **options: stepper_example().LeaderStepper(NAMED, 5, **options),
    "PCAExplorer": partial(cw.PCAExplorer, NAMED),
    "MedoidsStepper": partial(cw.MedoidsStepper, NAMED, 2, init=[0, 2]),
    "ValleyExplorer": partial(cw.ValleyExplorer, NAMED, 2),
    "Workbench": partial(cw.Workbench, NAMED, k=2),
    "StirlingExplorer": cw.StirlingExplorer,
    "ExhaustiveSearch": partial(cw.ExhaustiveSearch, NAMED, k=2),
    "RestartsExplorer": partial(cw.RestartsExplorer, NAMED, k=2, runs=2),
}


WIDGETS = [
    name
    for name in cw.__all__
    if isinstance(kind := getattr(cw, name), type)
    and issubclass(kind, ipywidgets.Widget)
    and kind is not cw.Practice  # which has no run to show or save; practice/ has its promises
]


@pytest.fixture(params=WIDGETS)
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


@pytest.mark.parametrize("name", [name for name in WIDGETS if hasattr(getattr(cw, name), "steps")])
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
    mine.write_text("my essay", "utf-8")
    with pytest.raises(FileExistsError, match="overwrite=True"):
        widget.save_html(mine)
    assert mine.read_text("utf-8") == "my essay"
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


def in_view(widget):
    """Return the controls that the learner can see."""
    rows = [row for row in widget.children if "cl-controls" in row._dom_classes]
    shown = [each for row in rows if row.layout.display != "none" for each in row.children]
    return {each for each in shown if each.layout.display != "none"}


def test_controls_fold_under_more(make):
    every, widget = make(), make(controls=[])
    below = 3 * isinstance(widget, cw.Workbench)  # its Save buttons, and the message beside them
    assert len(in_view(widget)) == 1 + below
    use(widget, "More", True)
    assert len(in_view(widget)) == 1 + len(in_view(every))


@pytest.mark.parametrize("name", [name for name in WIDGETS if name != "Stepper"])
def test_the_docstring_names_every_control_and_each_can_be_kept_in_view(name):
    make = EXAMPLES[name]
    entry = inspect.getdoc(type(make())).partition("controls : list")[2].partition(".")[0]
    names = re.findall(r'"(\w+)"', entry)
    with pytest.raises(ValueError, match="no control called 'colour'") as error:
        make(controls=["colour"])
    assert set(re.findall(r"'(\w+)'", str(error.value))) == {*names, "colour", "layers"}
    assert len(in_view(make(controls=names))) == 1 + len(in_view(make()))


def test_a_control_can_be_asked_for_by_its_label():
    widget = cw.KMeansStepper(NAMED, controls=["Start", "k", "init"])
    assert {each.description for each in in_view(widget)} == {"Start", "k", "More"}
    with pytest.raises(TypeError, match="list of names"):
        cw.KMeansStepper(NAMED, controls="k")


@pytest.mark.parametrize("controls", [None, []])
def test_closing_frees_every_model_and_the_widget(make, controls):
    before = set(open_models)
    widget = make(controls=controls)
    if isinstance(widget, cw.RestartsExplorer):
        send(widget, "pick", key="lloyd", index=0)
    caption, reference = widget.caption, weakref.ref(widget)
    widget.close()
    assert not set(open_models) - before
    assert widget.caption == caption
    del widget
    gc.collect()
    assert reference() is None


def test_a_control_that_comes_back_is_never_given_the_display_none_of_python(make):
    """A live chapter's page is not told of that value, so the control would stay hidden."""
    widget, changes = make(controls=[]), []
    for part in parts(widget):
        part.layout.observe(lambda change: changes.append(change.new), "display")
    use(widget, "More", True)
    assert set(changes) == {""}


def test_a_request_to_drag_or_click_is_kept_apart_from_what_a_saved_page_shows(make):
    reel = make()._reel_to_save()
    for scene in map(reel.scene, {0, reel.count // 2, reel.count - 1}):
        assert not re.search(r"(?i)\b(drag|click|press)\b", f"{scene.caption} {scene.note}")


@pytest.mark.parametrize("kind", [cw.KMeansStepper, cw.MixtureStepper, cw.CompetitiveLearning])
def test_starting_centres_are_matched_to_the_data_by_their_columns_names(kind):
    init = cl.Table([[1, 0], [8, 9]], NAMED.columns[::-1])
    first = kind(NAMED, 2, init=init).steps[0].centres
    assert first.round(9).tolist() == [[0, 1], [9, 8]]
