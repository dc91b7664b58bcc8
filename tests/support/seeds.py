"""A method that starts at random is judged over several seeds."""


def mostly(succeeds):
    """Check the ten seeds as drawn and multiplied by 1,000."""
    for scale in (1, 1000):
        assert sum(succeeds(seed, scale) for seed in range(10)) >= 8
