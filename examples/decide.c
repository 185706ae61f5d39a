/* A whole decision in C99, from an exported header and nothing else.
 *
 *     runscan export runscan_limits.h --n 20-100 --window 6
 *     cc -std=c99 -I. decide.c -o decide
 *     ./decide 20 6 < values.txt
 *
 * The arguments are p0 in percent and the scan chart's window; the input is numbers in time
 * order. The exit status is 0 for no signal, 1 for a signal and 2 where there is no verdict.
 */
#include <stdio.h>
#include <stdlib.h>

#include "runscan_limits.h"

#define MAX_N 1000
#define ALPHA 0.05

static double values[MAX_N], ordered[MAX_N];
static int ones[MAX_N];

static int rising(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Marks the values at or above the (1 - p0) quantile, and returns how many there are. */
static long dichotomize(long n, long percent)
{
    /* The quantile's position in hundredths: whole numbers, so rounding cannot move n1. */
    long position = (n - 1) * (100 - percent), at_least = 0, above = 0, i;
    double edge;
    int strict;

    for (i = 0; i < n; i++)
        ordered[i] = values[i];
    qsort(ordered, (size_t)n, sizeof ordered[0], rising);
    edge = ordered[(position + 99) / 100];
    for (i = 0; i < n; i++) {
        at_least += values[i] >= edge;
        above += values[i] > edge;
    }
    /* Values tied at the quantile all go the way that leaves n1 nearer to n * p0. */
    strict = !(ordered[position / 100] < edge) && at_least - above > 1 &&
             100 * (at_least + above) > 2 * n * percent;
    for (i = 0; i < n; i++)
        ones[i] = strict ? values[i] > edge : values[i] >= edge;
    return strict ? above : at_least;
}

/* Prints one chart's verdict, and returns it as an exit status. */
static int decide(const char *name, runscan_chart chart, long n, long n1, long window, long seen)
{
    runscan_limit found;
    runscan_status status = runscan_lookup(chart, n, n1, window, ALPHA, &found);
    int alarm;

    printf("%s: n1 %ld, statistic %ld, ", name, n1, seen);
    if (n1 == 0 || n1 == n || status == RUNSCAN_CANNOT_SIGNAL) {
        puts("not assessable");
        return 2;
    }
    if (status == RUNSCAN_NOT_COVERED) {
        puts("not covered: export a header with this n and window");
        return 2;
    }
    alarm = runscan_signals(chart, &found, seen);
    printf("limit %d, %s\n", found.limit, alarm ? "signal" : "no signal");
    return alarm;
}

int main(int count, char **arguments)
{
    long percent = count == 3 ? atol(arguments[1]) : 0, window = count == 3 ? atol(arguments[2]) : 0;
    long n = 0, n1, runs = 0, inside = 0, most = 0, i;
    double value;
    int got, by_runs, by_scan;

    if (percent < 1 || percent > 99 || window < 1) {
        fputs("usage: decide P0_PERCENT WINDOW < values\n", stderr);
        return 2;
    }
    while ((got = scanf("%lf", &value)) == 1 && n < MAX_N && value > -1e300 && value < 1e300)
        values[n++] = value;
    if (got != EOF || n < window) {
        fprintf(stderr, "stopped after %ld values: give %ld to %d finite numbers\n", n, window, MAX_N);
        return 2;
    }

    n1 = dichotomize(n, percent);
    for (i = 0; i < n; i++) {
        runs += ones[i] && (i == 0 || !ones[i - 1]);
        inside += ones[i] - (i >= window ? ones[i - window] : 0);
        if (inside > most)
            most = inside;
    }
    by_runs = decide("R-1", RUNSCAN_RUNS, n, n1, 0, runs);
    by_scan = decide("R-2", RUNSCAN_SCAN, n, n1, window, most);
    return by_runs == 1 || by_scan == 1 ? 1 : by_runs | by_scan;
}
