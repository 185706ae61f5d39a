"""The capability indices in words."""

from ..._results.spec import SpecCount

_CAUTIONS = {
    "signal": "The indices presume a stable process, and this one signals: they describe these "
    "values and predict nothing.",
    "not_assessable": "The indices presume a stable process, which could not be assessed.",
    "skewed": "The values are clearly skewed or have outliers, so the indices misstate the share "
    "outside. Go by the bound, which assumes no shape.",
    "correlated": "The values are correlated, so Cp and Cpk misjudge the spread, and neither the "
    "intervals nor the bound hold their 95%.",
    "non_detects": "Non-detects count as their detection limit, so the indices understate the "
    "spread.",
}


def capability_sentences(spec: SpecCount) -> list[str]:
    within = _listed(("Cp", spec.cp, spec.cp_interval), ("Cpk", spec.cpk, spec.cpk_interval))
    overall = _listed(("Pp", spec.pp, spec.pp_interval), ("Ppk", spec.ppk, spec.ppk_interval))
    if not overall:
        return []
    figures = f"{within}; {overall}" if within else overall
    return [
        f"Capability: {figures}.",
        *([] if spec.cautions else ["The intervals are nominally 95%, and presume normal values."]),
        *(_CAUTIONS[caution] for caution in spec.cautions),
    ]


def _listed(*indices: tuple[str, float | None, tuple[float, float] | None]) -> str:
    return ", ".join(
        f"{name} {_figure(index)} ({_figure(ends[0])} to {_figure(ends[1])})"
        for name, index, ends in indices
        if index is not None and ends
    )


def _figure(index: float) -> str:
    return (f"{index:.2f}" if abs(index) < 1e4 else f"{index:.3g}").replace("-", "−")
