"""What `clusterlab progress` says of a student's practice."""

import json
from pathlib import Path

from clusterlab._display import plural
from clusterlab.exercises.drills import record
from clusterlab.exercises.drills.catalogue import all_drills

from .terminal import say

MOST_SUGGESTED = 3


def say_practice(folder: Path) -> None:
    """Name the weak topics, the weakest first. Say nothing to a student who has not practised."""
    drills = all_drills()
    try:
        tries = [each for each in record.read(folder) if each.drill in drills]
    except OSError as error:
        say(f"Your practice is not counted: {record.FILE} cannot be read ({error.strerror}).")
        return
    if not tries:
        return
    forms = record.forms(tries)
    questions = plural(len({(each.drill, each.seed) for each in tries}), "question")
    say()
    say(f"Practice: you have tried {questions}, on {len(forms)} of the {len(drills)} topics.")
    weak = sorted((id for id in forms if forms[id].is_weak), key=lambda id: forms[id].share)
    if not weak:
        say("In each of these topics, most of your recent answers were right.")
        return
    say("Your weak topics, with your recent first answers:")
    for id in weak:
        drill, form = drills[id], forms[id]
        say(f"    {drill.title} (chapter {drill.chapter}) - {form.earned} of {form.tried} right")
    say("To practise them, run this in a notebook:")
    say(f"    cw.Practice({json.dumps(weak[:MOST_SUGGESTED])})")
