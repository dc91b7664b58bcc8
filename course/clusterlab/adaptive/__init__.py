"""Methods whose centres merge or compete, and so may find the number of clusters."""
