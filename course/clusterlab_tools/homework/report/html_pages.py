"""What the grader's web pages share. They hold no script, and load nothing."""

from collections.abc import Sequence
from html import escape

STATUSES = {"right": "#009e73", "wrong": "#e68a00", "crashed": "#d5402b", "not attempted": "#999"}

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ max-width: 900px; margin: 24px auto; padding: 0 14px; }}
body {{ font: 15px/1.5 system-ui, sans-serif; }}
h1, p, li, td, pre {{ overflow-wrap: anywhere; }}
h1 {{ font-size: 22px; }} h2 {{ font-size: 17px; margin-top: 28px; }}
h3 {{ font-size: 15px; margin: 0; }}
section {{ margin: 12px 0; padding: 4px 12px; border-left: 4px solid; }}
section p {{ margin: 2px 0; }}
pre {{ margin: 6px 0; padding: 6px 8px; background: #8882; white-space: pre-wrap; }}
table {{ width: 100%; border-collapse: collapse; }}
th, td {{ padding: 6px 10px 6px 0; border-bottom: 1px solid #8884; }}
th, td {{ text-align: left; vertical-align: top; }}
td:first-child {{ width: 32%; }} td ul {{ margin: 0; padding: 0; list-style: none; }}
td li + li {{ margin-top: 4px; }} summary {{ cursor: pointer; }}
code {{ background: #8882; padding: 0 4px; }}
small {{ color: color-mix(in srgb, currentColor 75%, transparent); }}
.bar {{ display: flex; width: 150px; height: 12px; margin-top: 5px; }}
.key {{ display: inline-block; width: 10px; height: 10px; margin: 0 4px 0 10px; }}
</style>
<h1>{title}</h1>
{body}
</html>
"""


def page(title: str, *parts: str) -> bytes:
    """Return a page. Its `parts` are HTML already."""
    return _PAGE.format(title=escape(title), body="\n".join(parts)).encode(errors="replace")


def bullets(items: Sequence[str]) -> str:
    """Return some texts as a list."""
    return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>" if items else ""
