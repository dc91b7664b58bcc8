"""Question banks for Moodle and Canvas, each with many variants of every drill."""

# In a class of 200, five students meet each variant. More would slow the import, and a bank of ten
# drills would pass the few megabytes that a cautious Moodle site lets a teacher upload.
VARIANTS = 40
