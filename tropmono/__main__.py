"""``python -m tropmono`` is the same as ``tropmono``."""

from tropmono.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
