"""What `runscan verify` found in one file."""

from pathlib import Path

from ..._base.words import counted

_MOST_PROBLEMS = 20


def verification_text(
    path: Path, subject: str, held: int, redone: int, problems: list[str], *, full: bool
) -> str:
    """`subject` is what the file holds: exact "counts", limits from "draws", or the "monitor"'s."""
    if problems:
        lines = [f"FAILED {path}: do not use it; copy or build it again."]
        lines += problems[:_MOST_PROBLEMS]
        if len(problems) > _MOST_PROBLEMS:
            lines.append(f"and {len(problems) - _MOST_PROBLEMS:,} more")
        return "\n  ".join(lines)

    if subject == "monitor":
        passed, how = f"{held:,} monitor limits pass their checksum", "worked out again"
    else:
        verb = "passes its" if held == 1 else "pass their"
        passed = f"{counted(held, 'distribution')} {verb} checksums and invariants"
        redrawn = "drawn again, bit for bit" if full else "compared with fresh draws"
        how = redrawn if subject == "draws" else "worked out again in two ways"
    return f"OK {path}: {passed}; {redone:,} {'was' if redone == 1 else 'were'} {how}."
