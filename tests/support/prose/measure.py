"""Change each number in the lessons' prose in turn, and count the changes that the guard catches.

From tests/, run `python -m support.prose.measure`, with names such as ch03 for only those lessons.
"""

import sys
from collections import Counter

from .claims import audit
from .guard import nudged
from .lesson import LESSONS


def changes(name):
    """Yield what accounts for each number, and whether a change of its last digit is caught."""
    clean = audit(name)
    assert not clean.faults, "\n".join(clean.faults)
    for number in clean.text.numbers:
        changed = clean.source[: number.start] + nudged(number) + clean.source[number.end :]
        yield clean.kinds[number], bool(audit(name, changed).faults)


def main(names):
    results = [result for name in names for result in changes(name)]
    caught = Counter(kind for kind, is_caught in results if is_caught)
    for kind, count in Counter(kind for kind, _ in results).most_common():
        print(f"{kind:20} {caught[kind]:5} of {count}")
    print(f"{'all':20} {caught.total():5} of {len(results)}")


if __name__ == "__main__":
    main(sys.argv[1:] or LESSONS)
