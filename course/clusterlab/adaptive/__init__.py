"""Methods that find the number of classes, or classes that are not round."""
