"""The way from the book to the live chapters."""

from urllib.parse import parse_qs, urlsplit

from bs4 import BeautifulSoup

from support.promises import addresses


def test_every_released_address_of_a_chapter_still_leads_to_it(site):
    assert len(addresses()) >= 15
    for page, live in addresses():
        assert (site.parent / page).is_file()
        assert (site.parent / urlsplit(live).path).is_file()
        (notebook,) = parse_qs(urlsplit(live).query)["path"]
        assert (site / "files" / notebook).is_file()


def test_each_chapter_links_to_its_own_live_notebook(site):
    pages = sorted(site.parent.glob("[0-9]*.html"))
    assert len(pages) == len(list(site.glob("files/[0-9]*.ipynb"))) > 0
    for page in pages:
        links = BeautifulSoup(page.read_text("utf-8"), "html.parser").select(".book-notice a")
        (address,) = {urlsplit(link["href"]) for link in links}
        assert (site.parent / address.path).is_file()
        assert parse_qs(address.query) == {"path": [f"{page.stem}.ipynb"]}
        assert (site / "files" / f"{page.stem}.ipynb").is_file()


def test_a_second_link_returns_to_the_chapter_that_is_running(visit, server):
    book = visit.page
    book.goto(f"{server.url}00-start-here.html")
    links = book.get_by_role("link", name="open the live chapter")
    with visit.context.expect_page() as opened:
        links.first.click()
    visit.page = opened.value
    visit.wait_for_notebook("00-start-here.ipynb")
    widget = visit.first_widget()
    for link in (links.last, links.first):
        link.click()
    widget.press("Next")
    widget.says("each point joins its nearest centre")
    assert visit.context.pages == [book, visit.page]
    assert "?path=00-start-here.ipynb" in visit.page.url
