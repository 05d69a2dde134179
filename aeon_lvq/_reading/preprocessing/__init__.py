"""Step 4: filling gaps, assigning labels, and making channels and rates agree."""
