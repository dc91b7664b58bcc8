"""The result of a method that may choose the number of clusters."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Counts, Frozen, Labels, Matrix, Vector
from .._display import cluster_sizes, html_table, plural
from .prediction import Predictor

NOISE = -1


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Frozen):
    """The clusters that a method has found. The method may have chosen how many there are.

    The clusters are numbered from 0, in the order in which their first points appear in the data.
    After `dbscan`, only core points count for this order. The arrays are read-only.

    Attributes
    ----------
    method : str
        The name of the function that found the clusters.
    labels : array of n integers
        The cluster of each point. The label -1 marks noise: a point that is in no cluster.
    centres : array of shape (k, p)
        The centre of each cluster, in the units of the data.
    covariances : array of shape (k, p, p), or None
        The covariance matrix of each cluster, if the method learns shapes.
    priors : array of k numbers, or None
        The prior probability of each cluster, if the method learns it. The priors add up to 1.
    k : int
        The number of clusters. Noise does not count as a cluster.
    sizes : array of k integers
        The number of points in each cluster.

    Examples
    --------
    >>> import clusterlab as cl
    >>> fit = cl.kothari([0, 1, 2, 20, 21, 40, 41], 6, seed=0)
    >>> fit
    Fit(kothari: 3 clusters, of 3, 2 and 2 points)
    >>> fit.labels.tolist()
    [0, 0, 0, 1, 1, 2, 2]
    """

    method: str
    labels: Labels
    centres: Matrix
    covariances: Matrix | None = None
    priors: Vector | None = None
    _predictor: Predictor | None = field(default=None, kw_only=True)

    @property
    def sizes(self) -> Counts:
        """The number of points in each cluster. Noise is left out."""
        labels = np.asarray(self.labels)
        return np.bincount(labels[labels != NOISE])

    @property
    def k(self) -> int:
        """The number of clusters that hold a point. Noise does not count as a cluster."""
        return len(self.sizes)

    def predict(self, X: ArrayLike) -> Labels:
        """Give each new point to one of the clusters, by the rule of the method that found them.

        After `kothari`, `fscl` or `rpcl`, a point joins the nearest centre. After
        `gaussian_mixture`, `elliptical_kmeans` or `local_pca`, it joins the cluster with the
        highest prior × density. After `density_clusters`, it joins the region that it lies in, or
        else the nearest region. The clusters themselves do not change. `dbscan` has no such rule.

        Parameters
        ----------
        X : table or array of shape (m, p)
            The new points, one in each row, in the same units as the data that was clustered.
            If both tables have column names, the columns are matched by name.

        Returns
        -------
        array of m integers
            The cluster of each new point. For the data that was clustered, this equals `labels`.

        Raises
        ------
        ValueError
            If the columns do not match, or if this `Fit` has no rule for new points.

        Warns
        -----
        UserWarning
            If the data was standardised, but the new points seem to be in their original units.

        Examples
        --------
        >>> import clusterlab as cl
        >>> fit = cl.kothari([0, 1, 2, 20, 21, 40, 41], 6, seed=0)
        >>> fit.predict([38, 3]).tolist()
        [2, 0]
        """
        if self._predictor is None:
            raise ValueError(
                f"This Fit of {self.method!r} has no rule for new points, so it cannot predict. "
                "Use the result of a method such as cl.rpcl, or cluster the old and the new "
                "points together."
            )
        return self._predictor.predict(X)

    @property
    def _noise(self) -> int:
        return int(np.count_nonzero(np.equal(self.labels, NOISE)))

    def __repr__(self) -> str:
        text = plural(self.k, "cluster")
        if self.k:
            text += f", of {cluster_sizes(self.sizes.tolist())} points"
        if self._noise:
            text += f"; {plural(self._noise, 'point')} of noise"
        return f"Fit({self.method}: {text})"

    def _repr_html_(self) -> str:
        cells = {
            "method": self.method,
            "clusters": str(self.k),
            "sizes": cluster_sizes(self.sizes.tolist()),
        }
        if self._noise:
            cells["noise"] = plural(self._noise, "point")
        return html_table(list(cells), [list(cells.values())])
