"""Geometry first; then the figure, the web page and the tables, all from that geometry."""
