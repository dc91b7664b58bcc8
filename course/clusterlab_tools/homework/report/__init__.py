"""What comes of grading: the marks, the reports, the feedback and the uploads."""
