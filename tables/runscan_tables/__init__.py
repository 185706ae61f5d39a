"""The table file format and the shipped tables. Internal: programs import `runscan`."""
