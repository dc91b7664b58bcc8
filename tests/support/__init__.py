"""What the tests share. No test lives here."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
