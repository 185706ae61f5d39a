"""The picture and the report of a command: checked before the work, and written after it."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from runscan_tables._errors import ArgumentError

from .._analyses.check import Checked
from .._lookup.search import Lookup
from .._present import PICTURE_SUFFIXES, load_plain_matplotlib
from .output_paths import check_output

if TYPE_CHECKING:
    from .._reading import Input


class Drawings(NamedTuple):
    """The picture and the report that the user has asked for."""

    plot: Path | None
    report: Path | None
    details: bool = False
    open: bool = False

    def check(self, inputs: Sequence[str | Path], *, report_needs_extra: bool = False) -> None:
        """Fail before the work if one of them could not be made."""
        if self.open and not self.report:
            raise ArgumentError("--open shows the report. Add --report FILE.html, or leave it out.")
        for path, suffixes in ((self.plot, PICTURE_SUFFIXES), (self.report, (".html", ".htm"))):
            if path:
                check_output(path, suffixes, inputs)
        if self.plot or (self.report and report_needs_extra):
            load_plain_matplotlib()

    def write(
        self, checked: Checked, source: "Input", command: Sequence[str], lookup: Lookup
    ) -> list[str]:
        """Returns what the user should know about them. `command` repeats the analysis."""
        warnings = []
        if self.plot:
            from .._present.pictures.result import write_picture

            warnings = write_picture(
                self.plot, checked.series, checked.results, details=self.details
            )
        if self.report:
            from .._present.pages.report import write_report

            warnings += write_report(
                self.report, checked, source, command, lookup, details=self.details
            )
        return warnings + self.show()

    def show(self) -> list[str]:
        """Under `open`, hand the written report to the browser. Returns a warning if that fails."""
        if not (self.open and self.report):
            return []
        from .browser import show_page

        if show_page(self.report):
            return []
        return [f"no browser could be started. Open {self.report} yourself."]
