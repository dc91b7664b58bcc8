"""Time `read_table` beside pandas, which is told the dialect."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path
from time import process_time
from timeit import timeit

import numpy as np
import pandas as pd

import clusterlab as cl

FRENCH = {"sep": ";", "decimal": ","}


def frames():
    """Yield what a file is like, its table, and its dialect."""
    rng = np.random.default_rng(0)
    for n in (10_000, 100_000, 1_000_000):
        yield "two decimals", pd.DataFrame(rng.normal(50, 10, (n, 10)).round(2)), FRENCH
    full = pd.DataFrame(rng.normal(50, 10, (100_000, 10)))
    yield "all 17 digits", full, {}
    gaps = full.round(2).mask(rng.random(full.shape) < 0.05)
    yield "gaps and text", gaps.assign(kind=rng.choice(["Sète", "Nice, port"], len(gaps))), {}


def least_times(path, dialect):
    """Count processor time, and take turns, so that other work on the machine matters little."""
    readers = partial(cl.read_table, path), partial(pd.read_csv, path, **dialect)
    return np.min(
        [[timeit(read, timer=process_time, number=1) for read in readers] for _ in range(5)], axis=0
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        for kind, frame, dialect in frames():
            path = Path(folder, "table.csv")
            frame.add_prefix("x").to_csv(path, **dialect)
            ours, theirs = least_times(path, dialect)
            tracemalloc.start()
            cl.read_table(path)
            peak, size = tracemalloc.get_traced_memory()[1], path.stat().st_size
            tracemalloc.stop()
            print(
                f"{kind}, {size / 1e6:.1f} MB: {ours:.2f} s, {ours / theirs:.1f} times pandas, "
                f"peak {peak / size:.1f} times the file"
            )


if __name__ == "__main__":
    main()
