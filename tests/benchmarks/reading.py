"""Time `read_table` beside pandas, which is told the dialect."""

import tempfile
import tracemalloc
from pathlib import Path
from time import perf_counter

import numpy as np
import pandas as pd

import clusterlab as cl


def main():
    with tempfile.TemporaryDirectory() as folder:
        for n in (10_000, 100_000, 1_000_000):
            path = Path(folder, f"{n}.csv")
            values = np.random.default_rng(0).normal(50, 10, (n, 10)).round(2)
            pd.DataFrame(values).add_prefix("x").to_csv(path, sep=";", decimal=",")
            began = perf_counter()
            cl.read_table(path)
            middle = perf_counter()
            pd.read_csv(path, sep=";", decimal=",")
            ours, theirs, size = middle - began, perf_counter() - middle, path.stat().st_size
            tracemalloc.start()
            cl.read_table(path)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            print(
                f"{size / 1e6:5.1f} MB: {ours:.2f} s, {ours / theirs:.0f} times pandas, "
                f"peak {peak / size:.0f} times the file"
            )


if __name__ == "__main__":
    main()
