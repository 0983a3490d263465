"""Look at an output folder."""


def contents(folder):
    """Each entry's bytes, hidden ones included; None for a folder."""
    return {path.name: path.read_bytes() if path.is_file() else None for path in folder.iterdir()}
