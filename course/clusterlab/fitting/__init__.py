"""What the methods that return a `Fit` share: the result, the scale and the loop of epochs."""
