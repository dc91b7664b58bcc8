import asyncio
import html
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.player.look import PALETTE
from clusterlab_widgets.workbench import verdict
from support.gestures import control, layers, use

SPENDING = cl.load("wholesale").columns[2:]


def survey(n=150):
    rng = np.random.default_rng(0)
    kind = np.arange(n) % 2
    answers = {f"q{j}": np.where(kind ^ (rng.random(n) < 0.08), "yes", "no") for j in range(7)}
    frame = pd.DataFrame({"age": rng.lognormal(3, 1, n).round(), **answers})
    frame.loc[3, "age"], frame.loc[5, "q2"] = np.nan, None
    return frame, kind


def rerun(page, capsys, **names):
    exec(html.unescape(re.search("(?s)<pre>(.*)</pre>", page.read_text("utf-8"))[1]), names)
    return names["labels"].tolist(), capsys.readouterr().out


def test_logarithms_answer_the_warning_and_give_the_published_clusters():
    table = cl.load("wholesale")
    bench = cw.Workbench(table, 2, columns=SPENDING)
    assert any("are skewed" in text for text in bench.warnings)
    assert "are skewed" in bench._cautions.value
    use(bench, "Logarithms", "skewed")
    assert not any("are skewed" in text for text in bench.warnings)
    assert sorted(np.bincount(bench.labels)) == [188, 252]
    assert "You can report these clusters as segments" in bench.verdict


def test_a_survey_is_not_passed_off_as_its_one_number():
    frame, kind = survey()
    bench = cw.Workbench(frame, 2)
    assert "come from age alone. They ignore 7 columns of text" in bench.caption
    bench = cw.Workbench(frame, 2, columns=list(frame))
    assert control(bench, "Method").value == "kmedoids"
    assert "Gower's" in bench.caption
    assert len(bench.labels) == len(frame)
    assert cl.adjusted_rand(kind, bench.labels) > 0.9
    assert "supports 2 separate groups" in bench.verdict


def test_a_table_of_text_starts_with_all_but_its_known_groups():
    bench = cw.Workbench(cl.load("votes"), 2)
    assert "from 16 columns" in bench.caption
    assert "known groups is 0.49" in bench.caption


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"logs": "all", "axes": 1, "method": "ward"},
        {"logs": "skewed", "method": "kmedoids", "scaling": "raw"},
        {"columns": ["age", "q0", "q1", "q2", "q3"]},
        {"columns": ["age", "q0", "q1", "q2", "q3"], "logs": "all", "method": "average"},
    ],
)
def test_the_reports_code_repeats_the_clusters_and_the_verdict(settings, tmp_path, capsys):
    frame = survey()[0].assign(debt=np.linspace(-3, 9, 150) ** 3)
    bench = cw.Workbench(frame, 3, **settings)
    labels, printed = rerun(bench.save_report(tmp_path / "r.html"), capsys, your_table=frame)
    assert labels == bench.labels.tolist()
    assert re.search(r"Valleys: (.*?\.)", bench.verdict)[1] in printed
    overlaps = re.findall(r"\((\d\.\d\d)\)", bench.verdict)
    assert re.findall(r"(\d\.\d\d) +(?:un)?(?:stable|doubtful)", printed) == overlaps
    assert len(overlaps) == 3


@pytest.mark.parametrize(
    "settings", [{"data": cl.load("eurodist")}, {"method": "dbscan"}, {"k": 1}]
)
def test_every_kind_of_analysis_has_a_report(settings, tmp_path, capsys):
    bench = cw.Workbench(**settings)
    assert rerun(bench.save_report(tmp_path / "r.html"), capsys)[0] == bench.labels.tolist()


def test_a_report_keeps_text_as_text_and_overwrites_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame({"<b>": [0, 1, 9, 8], "<i>": ["<script>", "<script>", "$x_$", "$x_$"]})
    bench = cw.Workbench(cl.Table(frame, name="</title>"), 2, columns=list(frame))
    (tmp_path / "__title_-report.html").write_text("mine")
    use(bench, "Save report")
    text = (tmp_path / "__title_-report-2.html").read_text("utf-8")
    assert (tmp_path / "__title_-report.html").read_text() == "mine"
    assert not re.search("<b>|<i>|<script>", text)
    assert (text.count("</title>"), text.count("<img")) == (1, 2)


def test_a_cluster_has_one_colour_in_the_picture_and_in_the_profiles():
    bench = cw.Workbench()
    assert layers(bench, key="points")[0].colour.tolist() == bench.labels.tolist()
    legend = cw.plot_profiles(bench.kept, bench.labels).axes[0].get_legend()
    assert [line.get_color() for line in legend.legend_handles] == list(PALETTE[:3])
    sizes = np.bincount(bench.labels)
    assert [t.get_text() for t in legend.get_texts()] == [
        f"cluster {c}, {size} points" for c, size in enumerate(sizes)
    ]


def test_noise_gets_no_groups():
    X = np.random.default_rng(0).normal(size=(2500, 12))
    assert "Do not report these clusters" in (text := cw.Workbench(X).verdict)
    assert "sample of 2,000 rows" in text


def test_the_verdict_follows_the_picture_and_only_for_the_last_click(monkeypatch):
    judged = []
    monkeypatch.setattr(verdict, "DELAY", 0)
    monkeypatch.setattr(
        cl, "valleys", lambda X, k, real=cl.valleys, **more: judged.append(k) or real(X, k, **more)
    )

    async def clicks():
        bench = cw.Workbench(cl.load("faithful"), 4)
        use(bench, "k", 2)
        assert (judged, "2 clusters" in bench.caption) == ([], True)
        await asyncio.sleep(0.01)
        return bench

    with ThreadPoolExecutor() as pool:  # since a browser test may have left a loop in this thread
        bench = pool.submit(asyncio.run, clicks()).result()
    assert "supports 2 separate groups" in bench._verdict.value
    assert judged == [2]


def test_a_code_starts_switched_off_and_that_is_said():
    frame = pd.DataFrame({"a": [0.1, 0.2, 0.8, 0.9], "TOWN_KOD": [500011, 500020, 531405, 599999]})
    bench = cw.Workbench(frame, 2)
    assert bench.kept.columns == ("a",)
    assert "'TOWN_KOD' is switched off" in bench.warnings[0]


def test_clusters_that_repeat_one_answer_are_not_approved():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(200, 4))).add_prefix("x")
    frame["arms"] = rng.choice(["left", "right"], 200)
    assert "only repeat the column 'arms'" in cw.Workbench(frame, 2, columns=list(frame)).verdict


def test_groups_that_repeat_a_code_are_not_approved():
    code = np.arange(600) % 2
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(600, 4)) + 2.2 * code[:, None])
    frame = frame.add_prefix("x").assign(shop=code)
    bench = cw.Workbench(frame, 3)
    assert "These groups only repeat the column 'shop'" in bench.verdict
    assert "supports" not in bench.verdict


def test_a_group_that_is_called_noise_does_not_count_as_found():
    values = np.r_[np.linspace(0, 1, 20), 10 * np.arange(1, 21)]
    table = cl.Table(pd.DataFrame({"x": values, "kind": np.repeat(["tight", "thin"], 20)}))
    bench = cw.Workbench(table, method="dbscan", scaling="raw", eps=0.5)
    assert bench.labels.tolist() == [0] * 20 + [-1] * 20
    expected = adjusted_rand_score(table["kind"], [0] * 20 + list(range(1, 21)))
    assert f"known groups is {expected:.2f}, with each row of noise" in bench.caption


def test_the_code_that_is_shown_imports_numpy_first_if_it_needs_it():
    bench, names = cw.Workbench(cl.load("wholesale"), logs="all"), {"cl": cl}
    assert bench.code.startswith("import numpy as np\n")
    exec(bench.code, names)
    assert names["labels"].tolist() == bench.labels.tolist()


def voters(apart=0, n=400):
    rng, side = np.random.default_rng(0), np.arange(n) % 2
    frame = pd.DataFrame(rng.normal(size=(n, 4)) + apart * side[:, None]).add_prefix("x")
    for title in ("vote", "party"):
        frame[title] = np.where(side ^ (rng.random(n) < 0.03), "left", "right")
    return frame


@pytest.mark.parametrize("k", [2, 3])
@pytest.mark.parametrize("as_numbers", [False, True])
def test_a_valley_that_two_agreeing_columns_make_is_not_approved(k, as_numbers):
    frame = voters()
    if as_numbers:
        frame[["vote", "party"]] = (frame[["vote", "party"]] == "left").astype(int)
    text = cw.Workbench(frame, k, columns=list(frame)).verdict
    assert "comes from the columns 'vote' and 'party', which agree with each other" in text
    assert "The other columns alone show no valley" in text
    assert "supports" not in text


def test_agreeing_columns_do_not_spoil_groups_that_the_others_show():
    frame, approved = voters(apart=4), "The data supports 2 separate groups."
    assert cw.Workbench(frame, 2, columns=list(frame)).verdict.endswith(approved)
    assert cw.Workbench(cl.load("votes"), 2).verdict.endswith(approved)


def test_other_columns_that_are_constant_show_no_valley():
    frame = survey(600)[0].assign(age=30)
    assert "alone show no valley" in cw.Workbench(frame, 2, columns=list(frame)).verdict


def test_a_copy_without_a_valley_is_not_said_to_make_one():
    frame = voters().drop(columns="party")
    text = cw.Workbench(frame, 2, columns=list(frame)).verdict
    assert "no valley was shown" in text
    assert text.endswith("tell you nothing new. Switch that column off, and try again.")


def test_a_report_does_not_call_a_used_column_set_aside(tmp_path):
    voters().to_csv(tmp_path / "voters.csv", index=False)
    bench = cw.Workbench(tmp_path / "voters.csv", 2, columns=list(voters()))
    page = html.unescape(bench.save_report(tmp_path / "r.html").read_text("utf-8"))
    assert "Read as text, not as numbers: 'vote' and 'party'" in page
    assert "aside" not in page


@pytest.mark.parametrize(
    ("change", "scaling", "subject"),
    [
        (np.exp, "standardised", "the skew in 'x0' and 'x1'"),
        (lambda f: f.assign(x0=f.x0.mask(f.index == 7, 25)), "standardised", "a far row in 'x0'"),
        (lambda f: f.assign(x1=100 * f.x1), "raw", "the large share of the inertia in 'x1'"),
    ],
)
def test_the_verdict_sends_the_reader_to_a_warning_first(change, scaling, subject):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(300, 1)) + 0.4 * rng.normal(size=(300, 2)))
    frame = frame.add_prefix("x")
    text = cw.Workbench(change(frame), 2, scaling=scaling).verdict
    assert text.startswith(f"First deal with the warning about {subject}.")
    assert "You can report" not in text
    text = cw.Workbench(frame, 2, scaling=scaling).verdict
    assert text.startswith("Valleys:")
    assert "You can report" in text


def test_the_mean_of_years_has_no_comma():
    frame = pd.DataFrame({"year": [1935, 1935, 1950, 1950]})
    figure = cw.Workbench(frame, 2).figure()
    assert {"1935", "1950"} <= {text.get_text() for axes in figure.axes for text in axes.texts}
