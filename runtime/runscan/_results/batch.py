"""The verdicts on many series."""

from dataclasses import dataclass

from .._base.arrays import Bits, Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class BatchResult:
    """One entry for each row.

    Attributes
    ----------
    p_value
        NaN where the row is constant or too short.
    signal
        The decision.
    assessable
        False where the row is constant or too short, or no order of it could signal.
    seed
        The seed of the randomized rule, or None.
    """

    p_value: Floats
    signal: Bits
    assessable: Bits
    seed: int | None

    def __len__(self) -> int:
        return len(self.signal)

    def __str__(self) -> str:
        return (
            f"{len(self):,} series: {self.signal.sum():,} signal, "
            f"{(~self.assessable).sum():,} cannot be assessed."
        )
