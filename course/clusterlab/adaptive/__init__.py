"""Methods that find the number of clusters, or clusters that are not round."""
