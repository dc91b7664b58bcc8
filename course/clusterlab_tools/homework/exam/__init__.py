"""`clusterlab exam`: papers to print, their key, and banks of questions for a platform."""
