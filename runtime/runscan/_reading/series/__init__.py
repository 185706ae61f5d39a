"""From numbers to series: groups, subgroups, rates and the order of time."""
