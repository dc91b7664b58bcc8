"""Time the methods that find k or other shapes."""

from timeit import repeat

import clusterlab as cl

CLOUD = cl.generate("blobs", 2000, k=4)
BLOBS, ELLIPSES, LINES, RINGS = (
    cl.generate(name, 15_000) for name in ("blobs", "ellipses", "lines", "rings")
)
RUNS = {
    "kothari, 12 centres": lambda: cl.kothari(cl.generate("blobs", k=5), 12, seed=0),
    "rpcl, 7 centres": lambda: cl.rpcl(cl.generate("blobs", k=5), 7, seed=0),
    "fscl, 8 centres": lambda: cl.fscl(cl.generate("blobs", k=4), 8, seed=0),
    "elliptical_kmeans, 6 centres": lambda: cl.elliptical_kmeans(
        cl.generate("ellipses"), 6, seed=0
    ),
    "local_pca, 6 centres": lambda: cl.local_pca(cl.generate("lines"), 6, seed=0),
    "density_clusters": lambda: cl.density_clusters(cl.generate("rings")),
    "kothari, 15,000 points": lambda: cl.kothari(BLOBS, 12, seed=0),
    "rpcl, 15,000 points": lambda: cl.rpcl(BLOBS, 5, seed=0),
    "elliptical_kmeans, 15,000 points": lambda: cl.elliptical_kmeans(ELLIPSES, 6, seed=0),
    "local_pca, 15,000 points": lambda: cl.local_pca(LINES, 6, seed=0),
    "density_clusters, 15,000 points": lambda: cl.density_clusters(RINGS),
    "goodman_kruskal, 2,000 points": lambda: cl.goodman_kruskal(CLOUD, CLOUD.groups),
}

if __name__ == "__main__":
    for name, run in RUNS.items():
        print(f"{name:36}{sorted(repeat(run, number=1, repeat=5))[2]:.2f} s")
