"""The warnings of `cl.overview` that still hold with the workbench's present settings."""

from clusterlab.data.mixed import categories
from clusterlab.data.traps import code_columns, traps_in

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


def cautions(recipe: Recipe, *, in_widget: bool = True) -> list[str]:
    """Return what was left out, and the traps in what was kept."""
    if isinstance(recipe, DistanceRecipe):
        return []
    table, mixed = recipe.table, bool(recipe.texts)
    found = [
        f"Column {title!r} is switched off. It looks like a code: {evidence}."
        for title, evidence in code_columns(table).items()
        if title not in recipe.columns
    ]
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
    for trap in traps_in(looked_at.drop(*unused)):
        if trap.kind == "skew" and set(trap.columns) <= set(recipe.logarithms):
            names = ", ".join(map(repr, trap.columns))
            found.append(f"Still skewed after the logarithms: {names}. Look at the extreme rows.")
        elif trap.kind not in moot:
            found.append(
                f"{trap.text} {HERE.get(trap.kind, '')}".strip() if in_widget else trap.text
            )
    return found
