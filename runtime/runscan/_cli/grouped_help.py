"""Help that lists a command's options by purpose."""

from typing import Any

from typer.core import TyperCommand

_PURPOSES = {
    "What to chart": "--column --all-columns --by --group --label --where --rows --exclude",
    "Subgroups and rates": "--subgroup --mean-of --within --per",
    "Specification limits": "--spec --specs --spec-alarm",
    "Watching": "--follow --continue --run-length --afresh",
    "Saving": "--force --renew",
    "Output": "--report --open --plot --details --json --exit-code",
    "The chart": "--chart --alpha",
    "A single 0/1 chart, such as runs or scan": (
        "--window --pattern --side --p0 --threshold --zone --shift --skewed --rule --seed --top"
    ),
    "How the file is read (runscan preview shows the guesses)": (
        "--sheet --header --lines --delimiter --decimal --encoding --missing --below --reverse "
        "--transpose"
    ),
    "Tables of limits": "--tables --table-only",
}


class GroupedHelp(TyperCommand):
    # Any, as the classes of the context and the formatter have moved between versions of typer.
    def format_options(self, ctx: Any, formatter: Any) -> None:
        parameters = self.get_params(ctx)
        left = {max(p.opts, key=len): p.get_help_record(ctx) for p in parameters}
        arguments = [name for name in left if not name.startswith("-")]
        sections = {"Arguments": arguments} | {k: v.split() for k, v in _PURPOSES.items()}
        for heading, names in (sections | {"Other": list(left)}).items():
            if records := [record for name in names if (record := left.pop(name, None))]:
                with formatter.section(heading):
                    formatter.write_dl(records)
