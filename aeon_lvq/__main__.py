"""``python -m aeon_lvq``."""

from aeon_lvq.cli import main

if __name__ == "__main__":
    main(prog_name="aeon-lvq")
