"""What a baseline records of its series' memory. The fields are keys of the saved file."""

from dataclasses import dataclass, fields
from itertools import pairwise
from math import isfinite
from typing import Any

from .record import Record


@dataclass(frozen=True, kw_only=True)
class Memory(Record):
    """All that the monitor needs to allow for correlation. It fits nothing itself.

    Attributes
    ----------
    hold
        Up to this many equal values in a row are one reading.
    spacing
        The usual number of observations from one value to the next: 1 unless most are missing.
    step
        The step of a coarse gauge, over which a reading is spread by a draw; otherwise 0.
    knots, scores
        The broken line that turns a reading into a score of about standard normal size.
    weights, decay, slow_weight
        The forecast of a score: the weights of the latest scores, the last one first, and that of
        an average of all of them, which fades by the factor `decay` with each reading.
    blur
        The width of a draw that is added to the forecast's error.
    widening
        By how much that error grows after a long gap.
    far_below, far_above
        The scores beyond which a reading is far outside, at the default run length.
    margin
        The percentage by which the exact monitor's limit is raised.
    needed
        The number of values that a baseline with this memory should have.
    """

    hold: int
    spacing: int
    step: float
    knots: tuple[float, ...]
    scores: tuple[float, ...]
    weights: tuple[float, ...]
    decay: float
    slow_weight: float
    blur: float
    widening: float
    far_below: float
    far_above: float
    margin: int
    needed: int


def memory_from(saved: Any) -> Memory | None:
    """From its JSON form; None unless the monitor can work with it."""
    if not isinstance(saved, dict):
        return None
    if not all(_is_of(one.type, saved.get(one.name)) for one in fields(Memory)):
        return None
    given: dict[str, Any] = {one.name: saved[one.name] for one in fields(Memory)}
    given |= {name: tuple(value) for name, value in given.items() if isinstance(value, list)}
    memory = Memory(**given)
    is_line = len(memory.knots) == len(memory.scores) > 1
    rises = all(low < high for low, high in pairwise(memory.knots))
    is_positive = min(memory.hold, memory.spacing, memory.widening, memory.margin + 1) >= 1
    return memory if is_line and rises and is_positive else None


def _is_of(kind: object, value: Any) -> bool:
    if kind in (int, float):
        return type(value) is kind and (kind is int or isfinite(value))
    return isinstance(value, list) and all(_is_of(float, item) for item in value)
