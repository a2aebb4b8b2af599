"""The keys under which runs are kept. A released folder resumes only as long as they stay as they are."""

import hashlib
import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

Record = dict[str, Any]
_KEY_VERSION = "0.1.0"


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:16]


def key_of(*parts: Any, main: Path | None, others: Sequence[Path]) -> str:
    """Of some settings, and of the user's code behind them, if there is any."""
    return digest(*parts, main and file_digest(main), _KEY_VERSION, *map(file_digest, others))


def file_digest(path: Path) -> str:
    status = path.stat()
    return _content_digest(path, status.st_ctime_ns, status.st_size)


@cache
def _content_digest(path: Path, *_: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
