"""Plain data as one short word, to pass from a rule to its job.

Snakemake prints a job's command and parameters in its messages, and those of a batch are long. Its
own way to pass data, `script`, fails where the path to Python holds a space.
"""

import base64
import json
import zlib
from typing import Any


def packed(data: object) -> str:
    return base64.b64encode(zlib.compress(json.dumps(data).encode())).decode()


def unpacked(word: str) -> Any:
    return json.loads(zlib.decompress(base64.b64decode(word)))
