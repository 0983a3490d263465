"""What the package raises and warns of. Each message gives the cause and the remedy."""


class TanglePhyloError(Exception):
    """The base of every error that the package raises on purpose."""


class InputError(TanglePhyloError, ValueError):
    """A file, tree, table or option cannot be used as given."""


class NotPlanarError(InputError):
    """Links that had to be drawable without a crossing are not."""


class OutputError(TanglePhyloError):
    """A result could not be written. Earlier results are left whole."""


class TanglePhyloWarning(UserWarning):
    """Something was assumed, matched loosely or left out."""
