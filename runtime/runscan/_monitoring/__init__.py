"""The monitor's rule, its account of an alarm, and its warnings."""
