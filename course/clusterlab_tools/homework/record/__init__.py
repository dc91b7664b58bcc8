"""What an assignment remembers from one run of `grade` to the next."""
