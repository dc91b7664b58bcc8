"""The drill on choosing a method, from chapter 12."""

import numpy as np
from numpy.random import Generator

from ...._arrays import Matrix
from ..drawing import pick, shuffled
from ..parts import Part, choice
from ..pictures import Cloud
from ..question import Drill, Question, question

SIZE = 300
ADVICE = {
    "round": "Such groups suit k-means, which is the simplest of these methods.",
    "long": "A mixture gives each group its own ellipse, and ellipses may overlap. k-means would "
    "cut across the streaks, and DBSCAN would join them.",
    "curved": (
        "DBSCAN follows each group along its curve. k-means and a mixture would cut across them."
    ),
    "none": (
        "k-means or a mixture would still return clusters. So first check whether there are any."
    ),
}
FIRST_STEPS = {
    "round": "k-means",
    "long": "A mixture of Gaussians",
    "curved": "DBSCAN",
    "none": "None of the other three, because the picture shows no groups",
}
NOT_THAT = {
    "round": "k-means draws straight borders, and suits separate, round groups of similar size.",
    "long": "A mixture is for groups that are ellipses, and that are long or overlap.",
    "curved": "DBSCAN is for curved groups with empty space between them.",
    "none": "Look again: this picture does show groups.",
}
# Each method, with the needs that call for it, and the reason.
NEEDS = {
    "Average linkage": (
        [
            "A linguist has only a table of dissimilarities between 40 languages, and wants "
            "a tree.",
            "A planner has only the travel times between 60 stations, and wants a tree of them.",
        ],
        "Average linkage builds a tree from dissimilarities alone. It needs no coordinates.",
    ),
    "k-medoids with Gower's distance": (
        [
            "A survey has columns of words and columns of numbers, and many answers are missing.",
            "A clinic records each patient's job, blood group and age. Some entries are missing.",
        ],
        "Gower's distance handles words, numbers and missing values. k-medoids needs no means.",
    ),
    "Online k-means": (
        [
            "A sensor sends a new point every second, and there is no room to store the points.",
            "Measurements keep arriving for years. Each must be used once, and then thrown away.",
        ],
        "Online k-means learns from one point at a time, and stores only its centres.",
    ),
    "A mixture of Gaussians": (
        [
            "A doctor needs, for each patient, the probability of belonging to each cluster.",
            "Two species overlap, and a biologist wants to know how sure each bird's label is.",
        ],
        "A mixture gives each point a posterior, which is a probability, for each cluster.",
    ),
    "DBSCAN": (
        [
            "A map shows crowded streets of any shape, and scattered houses that belong nowhere.",
            "An astronomer wants the crowded regions of a sky, and no label for the lone stars.",
        ],
        "DBSCAN finds crowded regions of any shape, and calls the scattered points noise.",
    ),
}
# Each method, with one true weakness that no other method in this list has.
WEAKNESSES = {
    "k-means": "Its borders between clusters are always straight.",
    "DBSCAN": (
        "It uses one radius for the whole table, so it fails if the groups differ in density."
    ),
    "Ward's method": "It can never undo an early merge, even one that spoils a later partition.",
    "a mixture of Gaussians": "One cluster can collapse onto a single point, with a variance of 0.",
}


def _turned(points: Matrix, angle: float) -> Matrix:
    return points @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


def _circle(angles: Matrix) -> Matrix:
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _cloud(rng: Generator, kind: str) -> tuple[Matrix, str]:
    noise, half = rng.normal(size=(SIZE, 2)), np.arange(SIZE) % 2
    if kind == "round":
        k = pick(rng, [3, 4, 5])
        centres = 1.8 * k * _circle(2 * np.pi * np.arange(k) / k)
        return noise + centres[np.arange(SIZE) % k], f"{k} round heaps of the same size, well apart"
    if kind == "long":
        thin = noise * (4, 0.35)
        crossing = _turned(thin, rng.uniform(0.8, 1.5)) + (rng.uniform(-2, 2), 0)
        return np.where(half[:, None], thin, crossing), "two long, straight streaks that cross"
    if kind == "none":
        if rng.random() < 0.5:
            return noise * (1.3, 1), "one heap, which thins out evenly from its middle"
        return rng.random((SIZE, 2)) * (1.4, 1), "one evenly filled patch"
    along = np.arange(SIZE) / SIZE
    if rng.random() < 0.5:
        rings = _circle(2 * np.pi * along) * np.where(half, 1, 0.4)[:, None]
        return rings + 0.035 * noise, "one thin ring inside another"
    arc = _circle(np.pi * along)
    return np.where(
        half[:, None], arc, (1, 0.4) - arc
    ) + 0.045 * noise, "two thin arcs that hook round each other"


def _need(rng: Generator) -> Part:
    right, *others = shuffled(rng, list(NEEDS))[:4]
    return choice(
        rng,
        f"This part is not about the picture. {pick(rng, NEEDS[right][0])} Which method suits "
        "this best?",
        {method: method for method in [right, *others]},
        right,
        NEEDS[right][1],
        lambda wrong: f"{NEEDS[wrong][1]} That is not what is needed here.",
    )


def _weakness(rng: Generator) -> Part:
    method = pick(rng, list(WEAKNESSES))
    return choice(
        rng,
        f"This part is not about the picture. Which of these is a weakness of {method}?",
        WEAKNESSES,
        method,
        f"""The options are the weaknesses of four different methods. This is the one of {method}:
        {WEAKNESSES[method]}""",
        lambda wrong: f"That is a weakness of {wrong}.",
    )


def which_method(rng: Generator, outcome: int) -> Question:
    kind = list(ADVICE)[outcome]
    points, looks = _cloud(rng, kind)
    points = _turned(points, rng.uniform(-0.5, 0.5)).round(2)
    return question(
        f"The picture shows {SIZE} points. Both axes have the same scale.",
        choice(
            rng,
            "Which method suits these points best? If several of the methods would find the "
            "groups, choose the simplest of those.",
            FIRST_STEPS,
            kind,
            f"The picture shows {looks}. {ADVICE[kind]}",
            NOT_THAT.__getitem__,
            points=2,
        ),
        _need(rng),
        _weakness(rng),
        picture=Cloud([tuple(point) for point in points.tolist()], f"The points form {looks}."),
    )


DRILLS = [Drill("which-method", "Which method suits this data?", 12, which_method, 4)]
