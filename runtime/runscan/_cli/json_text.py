"""The text of `json.dumps(value, indent=2)`, sooner.

With an indent, json leaves its C encoder for one in Python. So the C encoder writes an item a
line, and the lines between one bracket and the next are then indented together.
"""

import json


def indented(value: object) -> str:
    text = json.dumps(value, separators=(",\n", ": "), allow_nan=False, check_circular=False)
    for bracket in "[]{}":
        text = text.replace(bracket, f"\0{bracket}")  # JSON text holds no control character
    pieces = text.split("\0")
    done, newline, in_string = [], "\n", False
    for previous, piece, following in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
        lines = piece
        if not in_string and piece.startswith(("[", "{")):
            newline += "  "
            if len(piece) > 1 or following[0] not in "]}":  # or it is empty, and stays on its line
                lines = f"{piece[0]}\n{piece[1:]}"
        elif not in_string and piece.startswith(("]", "}")):
            newline = newline[:-2]
            if previous not in ("[", "{"):
                lines = f"\n{piece}"
        done.append(lines.replace("\n", newline))
        unescaped = piece.replace("\\\\", "").replace('\\"', "") if "\\" in piece else piece
        in_string ^= unescaped.count('"') % 2 == 1
    return "".join(done)
