"""The specification that a file holds, in its rows or its columns."""
