"""The kinds of finding that a chart's side can show."""

# By side: what more ones mean, and what fewer do.
KINDS = {
    "upper": ("higher", "lower"),
    "lower": ("lower", "higher"),
    "spread": ("wider", "narrower"),
}
