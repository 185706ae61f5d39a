"""One way of counting a file. Nothing here touches a file, a terminal or a table.

The exact chains give `below`: a list whose entry v is the number of sequences with a statistic
below v. Past the end of the list that number is C(n, n1).
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

#: The n1 wanted at each n, increasing.
Wanted = Mapping[int, Sequence[int]]

#: (n, n1, below) for each wanted cell.
Counts = Iterator[tuple[int, int, list[int]]]

#: Wraps a long loop so that the caller can show progress: track(steps, what they are).
Track = Callable[[range, str], Iterable[int]]
