"""Builds a problem without any file, and reads the trajectory step by step."""

import sys

import kinostitch as ks

# A differential drive. Its state is x, y, heading, speed and turn rate.
robot = ks.load_robot({"dynamics": "unicycle2", "max_vel": 0.5, "integrator": "rk4"})
wall = ks.Obstacle("box", center=[3, 1.5], size=[0.3, 3])
world = ks.Environment(min=[0, 0], max=[6, 4], obstacles=[wall], margin=0.05)
# Stop within 10 cm of (5, 1) along each axis. None leaves the heading free.
goal = ks.Goal([5, 1, None, 0, 0], tolerance=[0.1, 0.1, 0, 0, 0])
problem = ks.Problem(robot, world, start=[1, 1, 0, 0, 0], goal=goal)

result = ks.plan(problem)
if not result.solved:
    sys.exit(result.message)

trajectory = result.trajectory
for time, state in zip(trajectory.times[::20], trajectory.states[::20]):
    print(f"{time:g} s: at ({state[0]:.2f}, {state[1]:.2f}), {state[3]:.2f} m/s")

# A plan is verified already. `check` applies the same rules to a trajectory from anywhere.
if violations := ks.check(problem, trajectory):
    sys.exit(violations[0].message)
