"""Trees, links and layouts as immutable arrays. Imports NumPy and nothing else of ours."""
