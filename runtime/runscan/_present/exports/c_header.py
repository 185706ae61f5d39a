"""Limits as a C99 header: constant arrays and a binary search."""

from collections.abc import Sequence
from string import Template

from runscan_tables._version import __version__

from ..._analyses.export import LimitRow

# Programs are compiled against these numbers: a new chart goes at the end.
_CODES = ("runs", "scan", "longest", "step", "alternation")

_HEADER = Template("""\
/* Exact limits for Phase I control charts. Written by runscan $version; do not edit.
 *
 * The false-alarm rates hold for independent values of any distribution.
 *
 * C99, self-contained, no allocation. Among n values in time order, n1 count as ones.
 *
 *     runscan_limit found;
 *     if (runscan_lookup(RUNSCAN_SCAN, n, n1, window, alpha, &found) == RUNSCAN_OK)
 *         alarm = runscan_signals(RUNSCAN_SCAN, &found, statistic);
 *
 * Give the window 0 for a chart that has none.
 */
#ifndef RUNSCAN_LIMITS_H
#define RUNSCAN_LIMITS_H

typedef enum { $charts } runscan_chart;

typedef enum {
    RUNSCAN_OK,            /* there is a limit */
    RUNSCAN_CANNOT_SIGNAL, /* covered, but no order of the ones is rare enough at this alpha */
    RUNSCAN_NOT_COVERED    /* not in this header: export a wider grid */
} runscan_status;

typedef struct {
    int limit;             /* the least alarming value that signals; -1 if none does */
    int boundary;          /* the randomized rule signals here with the probability gamma */
    double attained_alpha; /* the chance that a stable series reaches the limit */
    double gamma;
} runscan_limit;

typedef struct {
    unsigned short key[5]; /* chart, n, window, n1, and the position of alpha */
    runscan_limit value;
} runscan_entry;

#define RUNSCAN_ALPHA_COUNT $alpha_count
#define RUNSCAN_ENTRY_COUNT ${entry_count}L

static const double runscan_alphas[RUNSCAN_ALPHA_COUNT] = {$alphas};

/* In the order of their keys. */
static const runscan_entry runscan_entries[RUNSCAN_ENTRY_COUNT] = {
$entries
};

/* Fills *found unless the answer is RUNSCAN_NOT_COVERED. */
static inline runscan_status runscan_lookup(runscan_chart chart, long n, long n1, long window,
                                            double alpha, runscan_limit *found)
{
    long key[5], low = 0, high = RUNSCAN_ENTRY_COUNT, level, nearest = -1;
    double least = 1e-12 * alpha; /* some processors hold a constant to more bits than a double */

    for (level = 0; level < RUNSCAN_ALPHA_COUNT; level++) {
        double gap = runscan_alphas[level] - alpha;
        if (gap < least && -gap < least) {
            least = gap < 0 ? -gap : gap;
            nearest = level;
        }
    }
    key[0] = (long)chart;
    key[1] = n;
    key[2] = window;
    key[3] = n1;
    key[4] = nearest;
    while (low < high) {
        long middle = low + (high - low) / 2;
        const runscan_entry *entry = &runscan_entries[middle];
        int part = 0;
        while (part < 5 && (long)entry->key[part] == key[part])
            part++;
        if (part == 5) {
            *found = entry->value;
            return found->limit < 0 ? RUNSCAN_CANNOT_SIGNAL : RUNSCAN_OK;
        }
        if ((long)entry->key[part] < key[part])
            low = middle + 1;
        else
            high = middle;
    }
    return RUNSCAN_NOT_COVERED;
}

/* The conservative rule. Few runs are alarming; for every other chart, large values are. */
static inline int runscan_signals(runscan_chart chart, const runscan_limit *found, long statistic)
{
    if (found->limit < 0)
        return 0;
    return chart == RUNSCAN_RUNS ? statistic <= found->limit : statistic >= found->limit;
}

#endif
""")


def c_header(rows: Sequence[LimitRow]) -> str:
    alphas = sorted({row.alpha for row in rows})

    def key(row: LimitRow) -> tuple[int, ...]:
        return _CODES.index(row.chart), row.n, row.window or 0, row.n1, alphas.index(row.alpha)

    def entry(row: LimitRow) -> str:
        value = (
            -1 if row.limit is None else row.limit,
            row.boundary,
            row.attained_alpha,
            row.gamma,
        )
        return f"    {{{{{_listed(key(row))}}}, {{{_listed(value)}}}}},"

    return _HEADER.substitute(
        version=__version__,
        charts=", ".join(f"RUNSCAN_{name.upper()}" for name in _CODES),
        alpha_count=len(alphas),
        alphas=_listed(alphas),
        entry_count=len(rows),
        entries="\n".join(map(entry, sorted(rows, key=key))),
    )


def _listed(numbers: Sequence[float]) -> str:
    return ", ".join(map(repr, numbers))
