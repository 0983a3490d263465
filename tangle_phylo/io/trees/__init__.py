"""Tree formats, one a module, and the changes that can be asked of a tree as it is read."""
