"""The parts of soak.py. Each problem is known by its construction to have a solution or to have none."""
