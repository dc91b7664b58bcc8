"""Solvers for the drills in words. Each table pairs a pattern in the text with what it means."""

import re

from .reading import find, look_up, option_with

KMEANS, MIXTURE, DBSCAN, NO_GROUPS = "^k-means", "mixture", "DBSCAN", "no groups"
SHAPES = {
    "round heaps": KMEANS,
    "streaks": MIXTURE,
    r"\bring\b|arcs": DBSCAN,
    "one evenly filled|one heap": NO_GROUPS,
}
NEEDS = {
    "missing": "Gower",
    "probability|how sure": MIXTURE,
    "a tree": "linkage",
    "crowded": DBSCAN,
    "thrown away|no room": "Online",
}
WEAKNESSES = {"k-means": "straight", "mixture": "collapse", "DBSCAN": "radius", "Ward": "undo"}

# For each topic: the words of a sound step, then those of a flawed one.
PREPARING = {
    "totals": ("totals, and we removed", "totals, and we kept|every row of the file"),
    "codes": ("out of the distances|only afterwards", "included it|like the other columns"),
    "tail": ("took its logarithm|no long tail", "removes a tail"),
    "units": ("we standardised them", "did not standardise"),
}
CLUSTERING = {
    "k-means was": (r"\d+ runs|restarted", "one run"),
    "k was chosen": ("highest silhouette|elbow", "highest R²|had the lowest inertia"),
    "new rows": ("old means", "their own means"),
}
CONCLUSIONS = {  # by whether there are valleys, and whether every cluster is stable
    (True, True): "clusters are separate",
    (True, False): "probably wrong",
    (False, True): "one continuum",
    (False, False): "no separate groups",
}


def which_method(sheet):
    cloud, need, weakness = sheet.parts
    yield option_with(cloud, look_up(SHAPES, sheet.picture.description))
    yield option_with(need, look_up(NEEDS, need.ask))
    yield option_with(weakness, look_up(WEAKNESSES, weakness.ask))


def flaw(topics, stage):
    flaws = [t for t, (good, bad) in topics.items() if look_up({good: False, bad: True}, stage)]
    assert len(flaws) <= 1, f"There are several flaws: {flaws}"
    return flaws[0] if flaws else "no mistake"


def find_the_flaw(sheet):
    preparing, clustering, checking = re.split(r"\*\*\w+\.\*\*", sheet.setting)[1:]
    columns = {
        "codes": find(r"\*([^*]+)\*[^.*]* 1 to \d", preparing),
        "tail": find(r"\*([^*]+)\* has (?:a|no) long tail", preparing),
    }
    topic = flaw(PREPARING, preparing)
    yield option_with(sheet.parts[0], columns.get(topic, topic))
    yield option_with(sheet.parts[1], flaw(CLUSTERING, clustering))
    stability = find("stability #", checking)
    assert not 0.6 <= stability < 0.85, "The course calls such a cluster doubtful."
    valleys = look_up({"no valley": False, "found (a valley|valleys)": True}, checking)
    yield option_with(sheet.parts[2], CONCLUSIONS[valleys, stability > 0.6])


SOLVERS = {"which-method": which_method, "find-the-flaw": find_the_flaw}
