"""How much the reader takes on. Below these limits its cost is linear in the input."""

from runscan_tables._errors import TooLargeError

MAX_FILE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_LINE_CHARACTERS = 1_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 100_000_000
MAX_GROUPS = 10_000


def beyond(what: str, limit: str) -> TooLargeError:
    return TooLargeError(
        f"{what} is beyond the reader's limit of {limit}. "
        "Export only the rows and columns that you need."
    )


def too_wide() -> TooLargeError:
    return beyond("the width of the table", f"{MAX_COLUMNS:,} columns")
