"""The book as `clusterlab site` builds it."""

import base64
import gzip
import json
import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pypdfium2
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab import authoring
from clusterlab.exercises.catalogue import find
from clusterlab.exercises.drills.catalogue import all_drills
from support import ROOT
from support.book_driver import started, weights
from support.web_server import serving

LESSONS = {f.stem: f.read_text("utf-8") for f in sorted(ROOT.glob("course/lessons/*.md"))}
CHAPTERS = [name for name in LESSONS if name[0].isdigit()]
PHONE = {"width": 360, "height": 740}
# Written apart from the book's own rules, which also read the widgets' labels from the kernel.
ASKS = re.compile(
    r"(?i:\bdrag|\bclick|\bmenu\b|\bslider\b|switch on|Shift\+Enter|Ctrl\+S|\ba (new )?cell with"
    r"|\brun (the|this|that|your) cell|in a new cell)"
    r"|\*\*(Predict|Reset|More|Data|k|\+|Paint \d|Scale|Merge by hand|Show the update|Index|Seed"
    r"|Exponent a|Your own α and β|Choose for me|Algorithm|Rival's rate|Scaling|Known groups"
    r"|Upload a file|Save CSV|Start|Threshold|Bandwidth|Empty cluster)\*\*"
)


@pytest.fixture(scope="module")
def site(built):
    return built[0]


@pytest.fixture(scope="module")
def address(site):
    with serving(site) as server:
        yield server.url


@pytest.fixture
def page(browser, address, site):
    """A tab in which an error, or a request for anything outside the site, fails the test."""
    page, faults = browser.new_page(reduced_motion="reduce"), []

    def refuse(route):
        faults.append(f"asked for {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith((address, site.as_uri())), refuse)
    page.on("console", lambda m: m.type == "error" and faults.append(f"{m.text} {m.location}"))
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    page.close()
    assert faults == []


@cache
def soup(file):
    return BeautifulSoup(file.read_text("utf-8"), "html.parser")


def pages(site):
    return [file for file in site.rglob("*.html") if not file.is_relative_to(site / "live")]


def words(element):
    return " ".join(element.get_text().split())


def drills_of(name):
    drills = all_drills().values()
    return [drill.question(0) for drill in drills if name.startswith(f"{drill.chapter:02}")]


def recording(file):
    return json.loads(gzip.decompress(base64.b64decode(file.read_text().split('"')[1])))


def picture(holder):
    return holder.locator("canvas").evaluate("canvas => canvas.toDataURL()")


def test_the_build_shows_progress_warns_of_nothing_and_leaves_only_the_site(built):
    site, done = built
    assert f"{len(LESSONS)} of {len(LESSONS)}: Glossary" in done.stdout
    assert done.stderr == ""
    assert list(site.parent.iterdir()) == [site]


def test_no_link_is_broken(site):
    anchors = cache(lambda file: {tag["id"] for tag in soup(file).select("[id]")})
    links = [
        (file, urlsplit(tag[name]))
        for file in pages(site)
        for name in ("href", "src", "data-recording")
        for tag in soup(file).select(f"[{name}]")
    ]
    assert len(links) > 1000
    for file, link in links:
        if not link.scheme:
            target = (file.parent / unquote(link.path)).resolve() if link.path else file
            assert target.is_file(), (file, link)
            assert target.is_relative_to(site.resolve()), (file, link)
            assert not link.fragment or unquote(link.fragment) in anchors(target), (file, link)


def test_the_other_pages_load_and_fit_a_phone(page, address, site):
    names = {file.relative_to(site).as_posix() for file in pages(site)}
    assert names >= {f"manual/{file.stem}.html" for file in ROOT.glob("docs/**/*.md")}
    page.set_viewport_size(PHONE)
    for name in sorted(names - {f"{chapter}.html" for chapter in CHAPTERS}):
        page.goto(address + name)
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"], name


@pytest.mark.parametrize("name", CHAPTERS)
def test_every_player_steps_and_fits_a_phone(page, address, name):
    page.set_viewport_size(PHONE)
    page.goto(f"{address}{name}.html")
    players = page.locator(".book-player").all()
    cells = re.findall(r"(?s)```python\n(.*?)```", LESSONS[name])
    assert len(players) == sum(bool(re.search(r"cw\.(?!Practice)[A-Z]", cell)) for cell in cells)
    for holder in map(started, players):
        if (reveal := holder.get_by_role("button", name="Show the answer")).count():
            hidden = picture(holder)
            reveal.click()
            assert picture(holder) != hidden
        expect(holder.locator(".cl-caption")).not_to_be_empty()
        if holder.locator(".cl-next").is_visible():
            before = picture(holder), holder.locator(".cl-caption").inner_text()
            at_end = holder.locator(".cl-next").get_attribute("aria-disabled") == "true"
            holder.locator(".cl-back" if at_end else ".cl-next").click()
            assert (picture(holder), holder.locator(".cl-caption").inner_text()) != before
        else:
            assert holder.evaluate("holder => holder.firstChild.player.reel.count") == 1
        assert not holder.evaluate("""holder => [holder, ...holder.querySelectorAll(
            ".cl-code, .cl-note")].some((part) => part.scrollHeight > part.clientHeight + 1
            || part.scrollWidth > part.clientWidth + 1)""")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_the_front_page_plays_by_itself_from_a_file(page, site):
    page.emulate_media(reduced_motion="no-preference")
    page.goto((site / "index.html").as_uri())
    expect(page.locator(".cl-counter")).to_have_text(re.compile("Step [2-9]"), timeout=30_000)


def test_a_chapter_plays_from_a_file_and_goes_on_with_hartigan(page, site):
    page.goto((site / "04-hartigan.html").as_uri())
    holder = started(page.locator(".book-player").first)
    holder.locator("canvas").press("End")
    holder.get_by_role("button", name="Go on with Hartigan").click()
    holder.locator("canvas").press("End")
    expect(holder.locator(".cl-code-title")).to_contain_text("Hartigan")


def test_a_player_loads_only_when_it_is_near(page, address):
    page.goto(f"{address}03-lloyd.html")
    started(page.locator(".book-player").first)
    assert page.locator(".book-player").last.locator("canvas").count() == 0


def test_a_player_follows_the_theme_switch_and_the_width(page, address):
    page.goto(address)
    holder = started(page.locator(".book-player"))
    light, wide = picture(holder), holder.bounding_box()["height"]
    page.locator(".theme-toggle:visible").click()
    expect(page.locator("body")).to_have_attribute("data-theme", "dark")
    assert picture(holder) != light
    page.set_viewport_size(PHONE)
    expect(holder.locator(".cl-stacked")).to_be_visible()
    assert holder.bounding_box()["height"] > 1.4 * wide


def test_a_shortened_run_says_so_and_counts_truly(page, address):
    page.goto(f"{address}02-counting-partitions.html")
    holder = started(page.locator(".book-notice:has-text('9,330 steps') + .book-player"))
    holder.get_by_role("button", name="Show the answer").click()
    holder.locator("canvas").press("End")
    holder.locator(".cl-back").click()
    number = re.match(r"Partition (\S+)", holder.locator(".cl-caption").inner_text())[1]
    assert 9000 < int(number.replace(",", "")) < 9329
    expect(holder.locator(".cl-counter")).to_have_text(f"No. {number} of 9,330")


def test_search_finds_a_term(page, address):
    page.goto(address)
    page.get_by_placeholder("Search").fill("Voronoi")
    page.keyboard.press("Enter")
    page.locator("#search-results a[href^='03-lloyd.html']").first.click()
    expect(page.locator("h1")).to_contain_text("Lloyd")


@pytest.mark.parametrize("name", ["01-distance-and-inertia", "09-beyond-round-classes"])
def test_a_page_is_light(browser, address, site, name):
    first, whole = weights(browser, address, site, f"{name}.html")
    assert 100_000 < first <= 2_000_000
    assert first < whole <= 3_000_000


@pytest.mark.parametrize("name", ["primer", *CHAPTERS])
def test_a_notice_comes_before_whatever_the_page_cannot_do(site, name):
    """A notice holds until the next heading, exercise or widget."""
    warned, asking = False, []
    for tag in soup(site / f"{name}.html").select("article :is(h2, h3, p, div)"):
        kinds = set(tag.get("class", ()))
        if "book-notice" in kinds:
            assert tag.a["href"] == f"live/lab/index.html?path={name}.ipynb#"
            warned = not words(tag).startswith(("This page shows the code", "To load quickly"))
        elif tag.name in ("h2", "h3") or kinds & {"book-player", "book-exercise"}:
            warned = False
        elif tag.name == "p" and not warned and not tag.find_parent("details"):
            text = " ".join(re.sub("</?strong>", "**", tag.decode_contents()).split())
            # One sentence explains a button, and does not ask the reader to press it.
            if ASKS.search(text) and "**Choose for me** ignores" not in text:
                asking.append(text)
    assert asking == []


@pytest.mark.parametrize("name", LESSONS)
def test_an_exercise_shows_its_stub_and_a_link_but_no_verdict_or_solution(site, name):
    article = soup(site / f"{name}.html").article
    exercises = [find(each) for each in re.findall(r"<!-- exercise: (\S+) -->", LESSONS[name])]
    for exercise, box in zip(exercises, article.select(".book-exercise"), strict=True):
        assert box.select("pre")[-1].get_text().strip() == exercise.stub()
        assert box.select_one(".book-notice a")
        assert exercise.solution_code() not in article.get_text()
    assert "Not attempted" not in words(article)
    assert "still picture" not in words(article)


@pytest.mark.parametrize("name", ["03-lloyd", "09-beyond-round-classes"])
def test_a_widget_that_takes_the_readers_function_plays_ours_and_says_so(site, name):
    (notice,) = soup(site / f"{name}.html").select(".book-notice:-soup-contains('our solution')")
    take = recording(site / notice.find_next(class_="book-player")["data-recording"])["opening"]
    assert take["count"] > 5
    assert "agrees" in take["batches"][0]["json"]


def test_no_player_asks_for_what_it_cannot_take(site):
    files = list(site.glob("media/*.js"))
    assert len(files) > 50
    for file in files:
        content = recording(file)
        for take in (content["opening"], *content["after"].values()):
            batch = json.loads(take["batches"][0]["json"])
            texts = [frame[part] for frame in batch["frames"] for part in ("caption", "note")]
            texts += [text for entry in batch["pool"] for text in entry.get("texts", ())]
            request = r"(?i)\b(drag|click|paint|slider|menu|set k|try a)"
            assert not [text for text in texts if re.search(request, text)], file.name


def test_a_player_shows_no_invitation_and_no_button_that_needs_python(page, address):
    page.goto(f"{address}03-lloyd.html")
    holder = started(page.locator(".book-notice:has-text('each guess') ~ .book-player").first)
    holder.locator(".cl-next").click(click_count=2)
    expect(holder.locator(".cl-note")).to_contain_text("Predict: find a point")
    expect(holder.locator(".cl-actions")).to_have_text("")
    expect(holder.locator(".cl-counter")).to_have_text("Step 2")
    page.goto(address)
    holder = started(page.locator(".book-player"))
    assert "Drag" in holder.evaluate("holder => holder.firstChild.player.frame.invitation")
    expect(holder.locator(".cl-actions")).to_have_text("")


@pytest.mark.parametrize("name", LESSONS)
def test_every_formula_is_typeset_and_every_fold_is_closed(site, name):
    article = soup(site / f"{name}.html").article
    assert bool(article.select("math")) == ("$" in LESSONS[name])
    prose = [text for text in article.strings if not text.find_parent(["code", "pre"])]
    assert not [text for text in prose if re.search(r"\$|\\[a-z]{2}|\*\*\w", text)]
    folds = LESSONS[name].count("<details>") + len(drills_of(name))
    assert len(article.select("details:not([open]) > summary")) == folds


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_shows_one_question_of_each_drill_with_its_solution_folded(site, name):
    section = soup(site / f"{name}.html").find(id="practice")
    assert section.select_one(".book-notice a")
    for question, shown in zip(drills_of(name), section.select("section"), strict=True):
        assert question.title in words(shown.h3)
        assert len(shown.select("img")) == bool(question.picture)
        assert words(shown.details).count("Answer:") == words(shown).count("Answer:")
        assert words(shown.details).count("Answer:") == len(question.parts)


@pytest.mark.parametrize("module", [cl, cw, authoring], ids=lambda module: module.__name__)
def test_the_reference_has_the_public_names_and_no_others(site, module):
    page = soup(site / "reference" / f"{module.__name__}.html")
    names = [tag["id"].removeprefix(f"{module.__name__}.") for tag in page.select("dt.sig[id]")]
    assert {name.partition(".")[0] for name in names} == set(module.__all__)
    assert not [tag for tag in page.select(".sig-name, .sig-param") if words(tag)[0] == "_"]


def test_a_widget_is_shown_with_its_own_arguments_and_methods(site):
    page = soup(site / "reference" / "clusterlab_widgets.html")
    assert "ChoosingK(data, " in words(page.find(id="clusterlab_widgets.ChoosingK"))
    assert page.find(id="clusterlab_widgets.ChoosingK.save_html")
    assert not page.find(id="clusterlab_widgets.ChoosingK.add_traits")


def test_the_pdf_has_every_chapter_and_solution_within_its_margins(site):
    with pypdfium2.PdfDocument(site / "clusterlab.pdf") as pdf:
        starts = {m.get_title(): m.get_dest().get_index() for m in pdf.get_toc() if m.level == 0}
        texts, pictures = [], 0
        for number, sheet in enumerate(pdf, start=1):
            text = sheet.get_textpage()
            texts.append(" ".join(text.get_text_range().split()))
            boxes = [text.get_rect(i) for i in range(text.count_rects())]
            assert all(65 < box[0] < box[2] < sheet.get_width() - 65 for box in boxes), number
            assert number == 1 or texts[-1].endswith(str(number))
            pictures += len(list(sheet.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])))
    assert set(starts) >= {lesson.partition("\n")[0][2:] for lesson in LESSONS.values()}
    everything = "\n".join(LESSONS.values())
    assert pictures >= everything.count("](figure:") + len(list(site.glob("media/*.js")))
    course, end = " ".join(texts[: starts["Solutions"]]), " ".join(texts[starts["Solutions"] :])
    problems = re.findall(r"### (Problem \S+:)", everything)
    exercises = everything.count("<!-- exercise:")
    assert re.findall(r"Problem \d+\.\d+:", end) == problems
    assert end.count("Exercise: ") == exercises
    assert course.count("Solution on page") == len(problems) + exercises + len(cl.drills())
    assert "def barycentres(X, labels, k):" in end
    assert "Next: 9. Beyond round clusters." in course
