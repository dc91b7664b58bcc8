"""An analysis as one web page, which needs no script, no Python and no network."""

import base64
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import clusterlab as cl
from clusterlab._display import html_table, listing, plural

from .distances import DistanceRecipe
from .recipe import METHODS, Recipe

_PAGE = """<!doctype html>
<meta name="generator" content="clusterlab report 1">
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
body {{ max-width: 820px; margin: 24px auto; padding: 0 12px; }}
body {{ font: 16px/1.5 system-ui, sans-serif; }}
img {{ max-width: 100%; }}
h1 {{ font-size: 1.6em; overflow-wrap: anywhere; }}
h2 {{ font-size: 1.2em; margin-top: 1.6em; }}
table {{ display: block; overflow-x: auto; border-collapse: collapse; font-size: 0.9em; }}
th, td {{ padding: 3px 10px; border-bottom: 1px solid #ddd; text-align: left; }}
pre {{ padding: 8px; background: #f2f2f2; white-space: pre-wrap; overflow-wrap: anywhere; }}
</style>
<h1>{title}</h1>
{sections}
</html>
"""


def saved_report(
    title: str,
    recipe: Recipe,
    picture: Any,
    caption: str,
    verdict: Sequence[str],
    cautions: Sequence[str],
    code: str,
) -> str:
    """Return the text of the page. `picture` is the workbench's own, as a still."""
    sections = {
        "The clusters": _image(picture, caption),
        "Are they separate groups?": "".join(f"<p>{escape(text)}</p>" for text in verdict),
        "What each cluster is like": _description(recipe),
        "Choices": html_table(["Step", "Choice"], list(map(list, _choices(recipe).items()))),
        "Warnings that still hold": _bullets(cautions),
        "What was guessed about the file": _bullets(recipe.table.notes),
        "The code that repeats this analysis": f"<pre>{escape(code)}</pre>",
    }
    body = "\n".join(f"<h2>{heading}</h2>\n{part}" for heading, part in sections.items() if part)
    return _PAGE.format(title=escape(title), sections=body)


def _image(figure: Any, words: str) -> str:
    data = base64.b64encode(figure._repr_png_()).decode()
    return f'<img src="data:image/png;base64,{data}" alt="{escape(words)}">'


def _bullets(texts: Sequence[str]) -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return items and f"<ul>{items}</ul>"


def _description(recipe: Recipe) -> str:
    from ..plots.profiles import MOST_CLUSTERS, plot_profiles  # here, since it needs matplotlib

    labels = recipe.labels
    if isinstance(recipe, DistanceRecipe):
        members = recipe.table.members(labels).items()
        rows = [[f"cluster {c}", listing(names, 50)] for c, names in members]
        return html_table(["", "Rows"], rows)
    if not 0 <= labels.max() < MOST_CLUSTERS:
        return f"<p>The method found {plural(int(labels.max()) + 1, 'cluster')}.</p>"
    profiles = _image(
        plot_profiles(recipe.kept, labels), "Where each cluster stands in each column"
    )
    return profiles + cl.describe(recipe.kept, labels)._repr_html_()


def _choices(recipe: Recipe) -> Mapping[str, str]:
    table, used = recipe.table, [*recipe.columns, *recipe.texts]
    setting = (
        f"k = {recipe.k}"
        if recipe.uses_k
        else f"eps = {recipe.radius:g}, min_points = {recipe.min_points}"
    )
    method = {"Method": f"{METHODS[recipe.method].title}, with {setting}"}
    if isinstance(recipe, DistanceRecipe):
        return {"Data": f"the distances between {plural(len(table), 'row')}", **method}
    unused = [title for title in (*table.columns, *table.texts) if title not in used]
    left_out = len(table) - len(recipe.kept)
    logs = [f"{function}({title})" for title, function in recipe.logarithms.items()]
    return {
        "Rows": f"{len(recipe.kept):,}"
        + (f"; {left_out:,} left out for a gap" if left_out else ""),
        "Columns used": listing(used, len(used)),
        "Columns not used": listing(unused, len(unused)) or "none",
        "Logarithms": listing(logs, len(logs)) or "none",
        "Distance": "Gower's" if recipe.texts else f"on {recipe.scaling} columns",
        "PCA": recipe.axes_kept or "none",
        **method,
    }
