"""Folders of instance files, and tables of their best known values."""

import glob
from collections.abc import Iterator
from pathlib import Path

from ..formats.sheet import Column, Sheet
from ..formats.text import Source
from ..runtime.errors import InputError, brief

_NOTES = (".md", ".rst", ".yaml", ".yml")
_COLUMNS = (
    Column("file", ("instance", "path", "name")),
    Column("value", ("best", "bestknown", "bestknownvalue", "optimum")),
    Column("proven", ("optimal",), needed=False),
)
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False, "": False}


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


def best_known_values(path: Path) -> dict[str, tuple[int | float, bool]]:
    """From a file's path to its value and whether that is proven optimal."""
    source, known = Source(path), {}
    with source.reading():
        sheet = Sheet(source, _COLUMNS, numeric=("value",))
        for row in sheet:
            proven = row.get("proven", "").lower()
            if proven not in _TRUTH:
                raise InputError(f"proven must be true or false, not {brief(proven)}")
            if row["value"]:
                value = sheet.number(row, "value")
                name = row["file"].replace("\\", "/").removeprefix("./")
                known[name] = (value if isinstance(value, int) else float(value), _TRUTH[proven])
    return known
