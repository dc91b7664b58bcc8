"""Tables: shipped, generated and scaled."""
