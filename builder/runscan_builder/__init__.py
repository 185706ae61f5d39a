"""The chains, and the build that fills tables from them. Internal: programs import `runscan`."""
