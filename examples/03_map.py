"""Plans across a ROS map, then blocks some cells on the route and plans round them."""

import sys

import numpy as np

import kinostitch as ks

grid = ks.load_map("examples/maps/workshop.yaml")
start, goal = [1, 1, 0, 0, 0], [12.3, 0.8, -1.5708, 0, 0]

# A Planner keeps the robot's motion primitives and the indexed map between queries.
planner = ks.Planner("examples/amr.yaml", ks.Environment(map=grid))
before = planner.plan(start, goal).trajectory

# Put a crate of 8 by 8 cells where the robot would be after 3 s.
x, y = ((before.states[30, :2] - grid.origin) / grid.resolution).astype(int)
planner.patch_map(first=(x - 4, y - 4), blocked=np.ones((8, 8)))
after = planner.plan(start, goal)

print(f"{before.duration:g} s of motion, and {after.trajectory.duration:g} s round the crate")
ks.save_picture("workshop.svg", after)
if after.trajectory == before:
    sys.exit("The robot ignored the crate.")
