"""Drives a lap round a rack through three waypoints, and then the same lap with more clearance."""

import sys

import kinostitch as ks

world = ks.Environment(min=[0, 0], max=[12, 10], obstacles=[ks.Obstacle("box", center=[6, 5], size=[5, 3])])
dock = [6, 1, 0, 0, 0]  # x, y, heading, speed, turn rate
waypoints = [
    ks.Goal([10.5, 5, None, None, None], tolerance=[1, 1, 0, 0, 0]),  # Pass at any heading and speed.
    ks.Goal([6, 8.5, None, 0, 0], tolerance=[0.2, 0.2, 0, 0, 0]),  # Stop here.
    ks.Goal([1.5, 5, None, None, None], tolerance=[1, 1, 0, 0, 0]),
]
problem = ks.Problem("examples/amr.yaml", world, start=dock, goal=ks.Goal(dock, via=waypoints))

usual = ks.plan(problem)
# A preference is a wish, which the planner gives up where there is no room. A margin is a rule.
wide = ks.plan(problem, preferences=ks.Preferences(clearance=1))

for result in (usual, wide):
    times = result.trajectory.times[list(result.via_steps)]
    print(f"At the waypoints after {times} s, and never nearer than {result.stats.least_clearance:.2f} m")
ks.save_picture("lap.svg", wide)
if (wide.stats.least_clearance or 0) <= (usual.stats.least_clearance or 0):
    sys.exit("The second lap keeps no further from the rack.")
