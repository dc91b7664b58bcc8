"""The drill of chapter 11."""

from numpy.random import Generator

from ...checker import ideas
from ..drawing import lowest, on_a_grid, pick
from ..parts import choice, numeric, require
from ..question import Drill, Question, question
from ..sums import bullets, equals, place, shown, squared, squares, table

# What a row is, then each column with some means and standard deviations that suit it.
TABLES = [
    (
        "penguin",
        ("flipper (mm)", [190, 200, 210], [8, 10, 14]),
        ("mass (g)", [3800, 4200], [400, 600, 800]),
    ),
    (
        "flat",
        ("area (m²)", [60, 70, 85], [12, 16, 20]),
        ("monthly rent", [900, 1100], [200, 240, 300]),
    ),
    (
        "car",
        ("power (kW)", [90, 100, 120], [20, 24, 30]),
        ("mass (kg)", [1400, 1500], [160, 200, 300]),
    ),
    ("apple", ("width (mm)", [70, 75, 80], [4, 6, 8]), ("mass (g)", [150, 180], [20, 30, 40])),
]


def place_a_new_row(rng: Generator, outcome: int) -> Question:
    thing, *columns = pick(rng, TABLES)
    names = [name for name, _, _ in columns]
    means = [pick(rng, choices) for _, choices, _ in columns]
    deviations = [pick(rng, choices) for _, _, choices in columns]
    z, *centres = [((x - 3) / 2, (y - 3) / 2) for x, y in on_a_grid(rng, 4, 6, 6)]
    distances = [squared(z, centre) for centre in centres]
    asked = pick(rng, range(3))
    require(lowest(distances) == outcome and all(z) and all(centres[asked]))
    require(all(min(c) < 0 < max(c) for c in zip(*centres, strict=True)))  # the table's mean is 0

    row, original = (
        [m + s * v for m, s, v in zip(means, deviations, p, strict=True)]
        for p in (z, centres[asked])
    )
    return question(
        [
            f"""A table has one row for each {thing}, and two columns. We standardised it, and
            k-means found three centres. The centres below are in standardised units. The means and
            standard deviations are those of the table before we standardised it.""",
            table(
                [" ", *names],
                ["Mean", *means],
                ["Standard deviation", *deviations],
                *([f"Centre {k}", *centre] for k, centre in enumerate(centres)),
                [f"A new {thing}, not standardised", *row],
            ),
        ],
        numeric(
            f"Scale the new {thing} so that it can be compared with the centres. What do its "
            "values become?",
            z,
            [
                "Scale a new row like the old rows. Subtract the old mean, and divide by the old "
                "standard deviation.",
                bullets(
                    f"{names[c]}: ({shown(row[c])} − {means[c]})/{deviations[c]} {equals(z[c])}"
                    for c in (0, 1)
                ),
            ],
            {
                ideas.DEVIATIONS("Now divide each difference by the standard deviation."): [
                    row[c] - means[c] for c in (0, 1)
                ],
                "Subtract the mean before you divide.": [row[c] / deviations[c] for c in (0, 1)],
            },
            entries=names,
        ),
        choice(
            None,
            f"Which cluster does the new {thing} join?",
            {k: f"Cluster {k}" for k in range(3)},
            outcome,
            [
                f"""In standardised units, the new {thing} is at {place(z)}. It joins its nearest
                centre, so compare the squared distances.""",
                bullets(f"To centre {k}: {squares(z, centre)}" for k, centre in enumerate(centres)),
            ],
            lambda _: ideas.NEAREST(
                "Use the standardised values of both columns. Find the squared distance to each "
                "centre, and take the lowest."
            ),
            follows=lambda z: lowest([squared(z, centre) for centre in centres]),
        ),
        numeric(
            f"A report should use the original units. Where is centre {asked} in those units?",
            original,
            [
                "Multiply by the standard deviation, and then add the mean.",
                bullets(
                    f"{names[c]}: {shown(centres[asked][c])} × {deviations[c]} + {means[c]} "
                    f"{equals(original[c])}"
                    for c in (0, 1)
                ),
            ],
            {
                "Those are the differences from the means. Now add the means.": [
                    original[c] - means[c] for c in (0, 1)
                ],
                ideas.DEVIATIONS("Multiply by the standard deviation before you add the mean."): [
                    means[c] + centres[asked][c] for c in (0, 1)
                ],
            },
            entries=names,
        ),
    )


DRILLS = [Drill("place-a-new-row", "A new row, and the original units", 11, place_a_new_row, 3)]
