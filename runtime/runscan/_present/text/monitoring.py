"""A baseline and the monitor's result in words, for the text, the picture and the report."""

from ..._base.words import measurement, p_clause, printable, subject, unit
from ..._results.baseline import Baseline
from ..._results.memory import Memory
from ..._results.monitoring import Episode, MonitorResult
from . import phrases
from .account import spec_sentences
from .text_table import table

NO_RUN_LENGTH = "No run length holds for this baseline: false alarms may come soon."


def baseline_sentence(base: Baseline) -> str:
    name = subject(base.name, base.group)
    what = phrases.entries(base.n, base.measure, base.subgroup_size)
    found = "not assessable"
    if base.p_value is not None and base.status != "not_assessable":
        verdict = "forced in spite of a signal" if base.forced else "no evidence of a change"
        if base.status == "signal" and not base.forced:
            verdict = "a signal by itself, but none after Holm's correction"
        found = f"{verdict} ({p_clause(base.p_value, base.p_is_bound)}, alpha = {base.alpha:g})"
    return f"Baseline{f' for {name}' if name else ''}: {what}; {found}."


def describe(result: MonitorResult, later: int = 0) -> str:
    """`later` values came after the alarm."""
    lines = [headline(result)]
    if result.text:
        lines.append(f"  {result.text}")
    if result.episodes:
        lines += ["", "Episodes:"]
        lines += [
            f"  Alarm at {observation(one.alarm, one.alarm_label, result)}: "
            f"it {episode_sentence(one, result)}"
            for one in result.episodes
        ]
    lines += ["", watched(result, later), *promise(result)]
    if result.spec and result.spec.n:
        lines += ["", *specification(result)]
    return "\n".join([*lines, "", *table(sum_rows(result)), *under_the_sums(result)])


def episode_sentence(episode: Episode, result: MonitorResult) -> str:
    """Without its subject."""
    since = observation(episode.since, episode.since_label, result)
    if episode.until is None:
        return f"is {episode.kind} since about {since}."
    until = observation(episode.until, episode.until_label, result)
    return f"was {episode.kind} from about {since} to {until}."


def headline(result: MonitorResult) -> str:
    name = subject(result.name, result.group)
    if not result.n:
        return "Nothing to judge: there are no new values yet."
    if result.alarm is None:
        return f"No alarm: no evidence of a change{f' in {name}' if name else ''} so far."
    at = observation(result.alarm, result.alarm_label, result)
    assert result.since is not None
    since = observation(result.since, result.since_label, result)
    if result.episodes:
        return f"First alarm at {at}: {name or 'the series'} was {result.kind}."
    return f"Alarm at {at}: {name or 'the series'} is {result.kind} since about {since}."


def watched(result: MonitorResult, later: int) -> str:
    text = f"Watched {phrases.entries(result.n, result.measure, result.subgroup_size)}"
    text += phrases.skipped(result.missing, result.excluded)
    median = measurement(result.median_baseline, result.spread_baseline, result)
    text += f" against a baseline of {result.n_baseline:,} with median {median}."
    return f"{text} Not judged: {later:,} more after the alarm." if later else text


def promise(result: MonitorResult) -> list[str]:
    if result.run_length_basis == "none":
        return [f"{NO_RUN_LENGTH} See the warnings."]
    if result.attained_run_length is None:
        return [
            "Allowing for the baseline's memory, the aim is a false alarm after "
            f"{result.run_length:,} or more {unit(result)}s on average.",
            "That rests on a fitted model and on simulations, and is not exact.",
        ]
    return [
        f"If nothing changes, a false alarm comes after {result.attained_run_length:,.2f} "
        f"{unit(result)}s on average ({result.run_length:,} asked for).",
        "That holds if the values are independent.",
    ]


def memory_sentence(memory: Memory) -> str:
    held = f" Up to {memory.hold} equal values in a row are one reading." if memory.hold > 1 else ""
    return f"It records the series' memory, which the monitor allows for.{held}"


def specification(result: MonitorResult) -> list[str]:
    assert result.spec is not None
    spec, sentences = result.spec, spec_sentences(result.spec)
    if len(spec.n_by_phase) > 1:
        before, after = map("{:,} of {:,}".format, spec.outside_by_phase, spec.n_by_phase)
        sentences.append(f"Outside before the change: {before}; from its start on: {after}.")
    return sentences


def sum_rows(result: MonitorResult) -> list[tuple[str, ...]]:
    sums = {"higher": result.sum_higher, "lower": result.sum_lower, "wider": result.sum_wider}
    return [
        ("evidence for", "sum", "limit"),
        *((kind, str(total), str(result.limit)) for kind, total in sums.items()),
    ]


def under_the_sums(result: MonitorResult) -> list[str]:
    if (
        not result.signal
        or result.episodes
        or result.kind == "wider"
        or max(result.sum_higher, result.sum_lower) >= result.limit
    ):
        return []
    return ["The sum for wider reached the limit first, but its values lie mostly on one side."]


def observation(number: int, label: str | None, result: MonitorResult) -> str:
    """ "observation 12", or "2025-07-08 (observation 12)"."""
    plain = f"{unit(result)} {number}"
    if not label or label == str(number):
        return plain
    is_number = label.replace(".", "").isdigit()
    named = f"{result.label_name} {label}" if is_number and result.label_name else label
    return printable(f"{named} ({plain})")
