"""Folders of instance files."""

import glob
from collections.abc import Iterator
from pathlib import Path

from ...runtime.errors import InputError

_NOTES = (".md", ".rst", ".yaml", ".yml")


def instance_files(patterns: list[str], base: Path, table: Path | None) -> Iterator[tuple[Path, str]]:
    """Each file that a pattern names or holds, and its name, which starts at the folder matched."""
    for pattern in patterns:
        literal = base / pattern
        matches = (
            [literal]
            if literal.exists()
            else sorted(base / name for name in glob.glob(pattern, root_dir=base, recursive=True))
        )
        found = False
        for match in map(Path.resolve, matches):
            for path in sorted(match.rglob("*")) if match.is_dir() else [match]:
                name = path.relative_to(match.parent if match.is_dir() else match.parent.parent)
                skipped = any(part.startswith(".") for part in name.parts[1:]) or path.suffix in _NOTES
                skipped |= path.stem.upper() in ("README", "LICENSE") or (table is not None and path == table.resolve())
                if path.is_file() and not skipped:
                    found = True
                    yield path, name.as_posix()
        if not found:
            raise InputError(f"no file matches {pattern!r}; name a folder with --files")
