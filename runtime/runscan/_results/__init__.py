"""What the analyses return: frozen dataclasses, whose fields are the keys of the JSON."""

from .limit import Limit
from .phases import Note, Phase
from .record import SCHEMA, Record, quick
from .stretches import Finding, Segment, Stretch
from .verdict import ChartResult, Evidence, Result, Summary, chart_result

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
    "chart_result",
    "quick",
]
