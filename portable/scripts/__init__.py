"""What the launchers run, in the bundled Python. Each script stands alone."""
