"""What each learning platform exports, and what Moodle and Canvas take back."""
