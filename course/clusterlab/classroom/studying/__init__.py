"""A student's own copies of the chapters: `clusterlab progress` and `clusterlab update`."""
