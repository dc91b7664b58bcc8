"""Question banks for Moodle and Canvas, each with many variants of every drill."""

# In a class of 200, five students meet each variant. A Moodle bank of ten drills then takes about
# 4 MB, which keeps it easy to upload and quick to import.
VARIANTS = 40
