"""Weigh the book's pages: python tests/benchmarks/book.py [a site that is already built]"""

import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1]))
from clusterlab_tools.site.build import build_site
from support.book_driver import weights
from support.lab_driver import BROWSER_FLAGS, find_chromium
from support.web_server import serving


def weigh(site):
    with sync_playwright() as playwright, serving(site) as server:
        chromium = find_chromium(playwright)
        browser = playwright.chromium.launch(executable_path=chromium, args=BROWSER_FLAGS)
        print(f"{'MB':32} first widget   whole page")
        for file in [site / "index.html", *sorted(site.glob("[0-9]*.html"))]:
            first, whole = weights(browser, server.url, site, file.name)
            print(f"{file.stem:32} {first / 1e6:12.2f} {whole / 1e6:12.2f}")
        browser.close()
    heaviest = max(site.glob("media/*.js"), key=lambda file: file.stat().st_size)
    print(f"The heaviest recording is {heaviest.stem}: {heaviest.stat().st_size / 1e6:.2f} MB")


def main():
    if sys.argv[1:]:
        return weigh(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as scratch:
        began = time.perf_counter()
        build_site(Path(scratch, "site"), live=False)
        print(f"Built in {time.perf_counter() - began:.0f} s")
        return weigh(Path(scratch, "site"))


if __name__ == "__main__":
    main()
