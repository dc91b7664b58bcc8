"""What the tests of the drills share: their questions, and a second way to solve each."""
