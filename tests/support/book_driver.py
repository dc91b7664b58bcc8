"""Reading the book with a real browser."""


def started(holder):
    """Scroll to a player, and wait until it has drawn its picture."""
    holder.scroll_into_view_if_needed()
    holder.locator("canvas").wait_for()
    return holder


def weights(browser, address, folder, name):
    """Return the bytes that a first visit takes: until the first widget plays, and to the end."""
    page, files = browser.new_page(viewport={"width": 1280, "height": 900}), set()
    page.on("request", lambda request: files.add(request.url))

    def size():
        page.wait_for_load_state("networkidle")
        names = {url.removeprefix(address).partition("?")[0] for url in files if address in url}
        return sum((folder / name).stat().st_size for name in names)

    def scroll_to(target):
        """Pass over everything on the way, as a reader does."""
        target.evaluate("""async (target) => {
            while (target.getBoundingClientRect().top > innerHeight - 100) {
                const before = scrollY;
                scrollBy({top: 600, behavior: "instant"});
                await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
                if (scrollY === before) break;
            }
        }""")

    page.goto(address + name)
    players = page.locator(".book-player").all()
    scroll_to(players[0])
    started(players[0])
    first = size()
    scroll_to(page.locator("footer"))
    for holder in players:
        started(holder)
    whole = size()
    page.close()
    return first, whole
