"""The stepper for EM."""
