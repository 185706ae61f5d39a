"""runscan.exe."""

from runscan._cli import main

if __name__ == "__main__":
    main()
