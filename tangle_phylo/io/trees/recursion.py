"""Room for the tree libraries' readers, which recurse once for each level of a tree."""

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LOCK = threading.RLock()
_FRAMES_A_LEVEL = 2


@contextmanager
def room_for_depth(depth: int) -> Iterator[None]:
    """Raise the recursion limit, and put it back.

    Calls between Python functions use no C stack, so this cannot crash the process. The
    collector rests meanwhile, since it would search the growing tree again and again.
    """
    with _LOCK:
        limit, collecting = sys.getrecursionlimit(), gc.isenabled()
        sys.setrecursionlimit(limit + _FRAMES_A_LEVEL * depth)
        gc.disable()
        try:
            yield
        finally:
            sys.setrecursionlimit(limit)
            if collecting:
                gc.enable()
