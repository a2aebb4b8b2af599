"""A study's config file, with the files and values that override it, merged as Snakemake merges them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from ...runtime.errors import InputError, brief
from .yaml_file import Place, YamlFile, parse_value

Model = TypeVar("Model", bound=BaseModel)
# Under Snakemake these stand beside the study's keys. They are the arguments of ``graphsack run``.
LAUNCH_KEYS = ("experiment", "out", "files", "best_known")


@dataclass(frozen=True)
class Values:
    """Keys that come from no file of their own."""

    origin: str
    data: dict[str, Any]

    @staticmethod
    def of_flag(pairs: Sequence[str]) -> "Values":
        data = {}
        for pair in pairs:
            key, equals, text = pair.partition("=")
            if not equals:
                raise InputError(f"--config takes KEY=VALUE, not {brief(pair)}")
            data[key] = text if key in (*LAUNCH_KEYS, "title") else parse_value(text)
        return Values("--config", data)

    def error(self, place: Place, cause: str) -> InputError:
        path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in place)
        return InputError(f"{self.origin}: {path[1:] + ': ' if path else ''}{cause}")


Layer = YamlFile | Values


class Layers:
    """A later layer wins. Sections merge key by key, and lists are replaced whole."""

    def __init__(self, *layers: Layer) -> None:
        self.layers = layers
        self.data: dict[str, Any] = {}
        for layer in layers:
            if not isinstance(layer.data, dict):
                raise layer.error((), f"expected keys and values, not {brief(layer.data)}")
            self.data = _merged(self.data, layer.data)

    @property
    def text(self) -> str:
        """For the record: the study as it was written, and then each override."""
        first, *later = self.layers
        parts = [first.source.text if isinstance(first, YamlFile) else _dumped(first.data)]
        parts += [f"--- # overridden by\n{text}" for layer in later if (text := _dumped(layer.data))]
        return "\n".join(parts)

    @property
    def whole_text(self) -> str:
        """One config that gives the same study: the file as it was written, unless something overrides it."""
        return _dumped(self.data) if any(_study_keys(layer.data) for layer in self.layers[1:]) else self.text

    def error(self, place: Place, cause: str) -> InputError:
        """Blames the last layer that reaches furthest along ``place``."""
        depths = [_depth(layer.data, place) for layer in self.layers]
        last = max(range(len(depths)), key=lambda index: (depths[index], index if depths[index] else -index))
        return self.layers[last].error(place, cause)

    def validate(self, model: type[Model]) -> Model:
        try:
            return model.model_validate(_study_keys(self.data))
        except ValidationError as errors:
            first: Any = errors.errors()[0]
            place = first["loc"]
            cause = first["msg"].removeprefix("Value error, ")
            if first["type"] == "unknown_key":
                place = (*place, first["ctx"]["key"])
            elif first["type"] == "missing":
                cause = f"the key {place[-1]!r} is missing"
            elif first["type"] == "model_type":
                cause = f"expected keys and values, not {brief(first['input'])}"
            elif first["type"] != "value_error":
                cause = f"{cause[0].lower()}{cause[1:]}, not {brief(first['input'])}"
            raise self.error(place, cause) from None


def from_flags(files: Sequence[str | Path], pairs: Sequence[str]) -> list[Layer]:
    """Those of Snakemake's ``--configfile`` and ``--config``."""
    return [*(YamlFile(Path(file)) for file in files), Values.of_flag(pairs)]


def _study_keys(data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key not in LAUNCH_KEYS}


def _dumped(data: dict[str, Any]) -> str:
    own = _study_keys(data)
    return yaml.safe_dump(own, sort_keys=False, allow_unicode=True, default_flow_style=None) if own else ""


def _merged(earlier: Any, later: Any) -> Any:
    if not (isinstance(earlier, dict) and isinstance(later, dict)):
        return later
    return earlier | {key: _merged(earlier.get(key), value) for key, value in later.items()}


def _depth(data: Any, place: Place) -> int:
    if place and isinstance(data, dict) and place[0] in data:
        return 1 + _depth(data[place[0]], place[1:])
    return 0
