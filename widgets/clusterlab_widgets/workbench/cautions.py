"""The warnings of `cl.overview` that still hold with the workbench's present settings."""

from clusterlab._display import listing
from clusterlab.data.mixed import categories
from clusterlab.data.reader.grid import quoted
from clusterlab.data.traps import Trap, code_columns, traps_in

from .distances import DistanceRecipe
from .recipe import Recipe

HERE = {  # what to do in the workbench, for each kind of trap
    "code": "To leave it out here, click its button.",
    "levels": "To leave it out here, click its button.",
    "constant": "To leave a column out here, click its button.",
    "repeated": "To leave a column out here, click its button.",
    "names": "To leave a column out here, click its button.",
    "skew": "Here, use the menu Logarithms.",
    "heavy column": "Here, use the menu Scaling.",
    "text": "Here, click a column's button to use it.",
}
DISTORTING = {  # the traps that can decide the clusters, so that a verdict on them means little
    "subtotal": "the rows that are totals",
    "skew": "the skew in {columns}",
    "far row": "a far row in {columns}",
    "heavy column": "the large share of the inertia in {columns}",
}


def cautions(recipe: Recipe, *, in_widget: bool = True) -> list[str]:
    """Return what was left out, and the traps in what was kept."""
    if isinstance(recipe, DistanceRecipe):
        return []
    found = [
        f"Column {title!r} is switched off. It looks like a code: {evidence}."
        for title, evidence in code_columns(recipe.table).items()
        if title not in recipe.columns
    ]
    for trap in _traps(recipe):
        if _already_logged(trap, recipe):
            names = ", ".join(map(repr, trap.columns))
            found.append(f"Still skewed after the logarithms: {names}. Look at the extreme rows.")
        else:
            found.append(
                f"{trap.text} {HERE.get(trap.kind, '')}".strip() if in_widget else trap.text
            )
    return found


def first_things_first(recipe: Recipe) -> str:
    """Send the reader to the first warning that can decide the clusters, if one holds."""
    for trap in _traps(recipe):
        if trap.kind in DISTORTING and not _already_logged(trap, recipe):
            subject = DISTORTING[trap.kind].format(
                columns=listing(list(map(quoted, trap.columns)), 3)
            )
            danger = (
                "That column may decide the clusters alone."
                if trap.kind == "heavy column"
                else "The clusters may only cut a few extreme rows off from the rest."
            )
            return f"First deal with the warning about {subject}. {danger}"
    return ""


def _already_logged(trap: Trap, recipe: Recipe) -> bool:
    return trap.kind == "skew" and set(trap.columns) <= set(recipe.logarithms)


def _traps(recipe: Recipe) -> list[Trap]:
    table, mixed = recipe.table, bool(recipe.texts)
    try:
        looked_at = recipe.logged
    except ValueError:  # the picture says why there is nothing to cluster
        looked_at = table.select(*recipe.columns)
    unused = [t for t in table.texts if t not in (recipe.texts if mixed else categories(table))]
    moot = {"gaps"} | ({"text", "heavy column"} if mixed else {"names"})
    if recipe.scaling != "raw":
        moot.add("heavy column")
    if recipe.scaling == "whitened" and not mixed:
        moot.add("repeated")
    return [trap for trap in traps_in(looked_at.drop(*unused)) if trap.kind not in moot]
