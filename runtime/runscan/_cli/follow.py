"""Following a file or a pipe for a whole line."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from runscan_tables._errors import InputError

from .._analyses.line import Event, Line
from .._base.series import Series
from .._base.words import subject
from .._present.text.line import line_warnings
from .._reading.source.loading import shown
from .._reading.stream.following import Followed, LostError
from .._reading.stream.growing import GrowingText
from .._reading.stream.line_reader import LineReader
from .live_board import LiveBoard


def follow_line(
    file: str,
    reader: LineReader,
    line: Line,
    report: Path | None,
    tell: Callable[[list[Event]], bool],
    show: Callable[[], list[str]] | None = None,
) -> bool:
    """Until `tell` returns True or a pipe ends. Returns whether the user broke off before.

    `show` is called once the board is there.
    """
    followed = Followed(file, reader.keep_going)
    text, is_interrupted = GrowingText(followed.name, reader), False
    names = [subject(base.name, base.group) for base in line.bases]
    board = LiveBoard(report, Path(followed.name).name, line, lambda: followed.is_absent, show)

    def warn(fresh: Sequence[Series | None] = ()) -> None:
        said = [(n, one.warnings if one else ()) for n, one in zip(names, fresh, strict=False)]
        for warning in [*reader.notes, *line_warnings(said)]:
            board.warn(warning)
        reader.notes.clear()

    def blocks() -> Iterator[bytes]:
        for block in followed.blocks(board.warn):
            yield block
            warn()  # of a block that had nothing but bad rows

    def rounds() -> Iterator[list[Series | None]]:
        nonlocal text
        while True:
            try:
                yield from ([one and one[0] for one in each] for each in text.rounds(blocks()))
                return
            except LostError as error:
                if not reader.keep_going:
                    raise
                reader.notes.append(
                    f"{shown(followed.name)} was {error.how}. It is read from its start, and the "
                    "observation numbers go on. Any unread rows of the old file are skipped."
                )
                warn()
                followed.rewind()
                text = text.anew()

    with board:
        try:
            for fresh in rounds():
                warn(fresh)
                if tell(board.take(fresh)):
                    if not reader.keep_going:
                        followed.check_unchanged()
                    break
        except KeyboardInterrupt:
            is_interrupted = True
        with suppress(*[InputError] * is_interrupted):  # the rows to come might have put it right
            warn(text.closings())
    return is_interrupted
