"""What the analyses return: frozen dataclasses, whose fields are the keys of the JSON."""

from .limit import Limit
from .phases import Note, Phase
from .record import SCHEMA, Record, fast_constructor, merged, replace
from .stretches import Finding, Segment, Stretch
from .verdict import ChartResult, Evidence, Result, Summary

__all__ = [
    "SCHEMA",
    "ChartResult",
    "Evidence",
    "Finding",
    "Limit",
    "Note",
    "Phase",
    "Record",
    "Result",
    "Segment",
    "Stretch",
    "Summary",
    "fast_constructor",
    "merged",
    "replace",
]
