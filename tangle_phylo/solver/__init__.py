"""The fewest crossings as a minimum cut in a signed graph. Private."""
