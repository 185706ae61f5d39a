"""What changed, and when. Nothing here can cause or cancel a signal.

`account.py` is the way in. Most constants here are empirical. Above each stands a table and row of
benchmarks.phases, mostly headed as in docs/technical/validation.md, that moved when it was halved
or doubled, in a run of about 2,000 of its series. One that moved none serves a kind of
series that is rare or absent there, and names the file of tests/locating that holds such a case.
"""
