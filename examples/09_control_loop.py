"""Drives a simulated robot to its goal, with feedback at every step and a replan at every fifth.

The robot's motors are weaker than the model's, its sensors are noisy, and a crate appears on its route.
"""

import dataclasses
import sys

import numpy as np

import kinostitch as ks

robot = ks.load_robot("examples/amr.yaml")
low, high = [entry.min for entry in robot.control], [entry.max for entry in robot.control]
wall = ks.Obstacle("box", center=[3, 1], size=[0.3, 3])
crate = ks.Obstacle("box", center=[7.5, 2.5], size=[1, 1.5])
# The margin and the goal region are both far wider than the sensors' noise.
world = ks.Environment(min=[0, 0], max=[12, 6], obstacles=[wall], margin=0.1)
goal = ks.Goal([11, 2, None, 0, 0], tolerance=[0.15, 0.15, 0, 0.1, 0.1])

random = np.random.default_rng(1)
state = np.array([1.0, 1, 0, 0, 0])  # The truth, which the controller never sees.
driven = [state]

planner = ks.Planner(robot, world)
trajectory = planner.plan(state, goal).trajectory
gains, k = ks.tracking_gains(robot, trajectory), 0

for step in range(600):
    measured = state + random.normal(0, 0.01, size=5)
    if step == 30:
        world = dataclasses.replace(world, obstacles=(wall, crate))
        planner.set_environment(world)

    if step % 5 == 0 or k == len(trajectory.actions):
        # recover_within accepts a start that noise has put past a bound or into the margin.
        # On a real robot, also give a timeout that fits the loop.
        result = planner.replan(measured, goal, trajectory, recover_within=1)
        if result.solved:
            trajectory = result.trajectory
            if len(trajectory.actions) == 0:
                break  # The measured state is in the goal region.
            gains, k = ks.tracking_gains(robot, trajectory), 0
        elif k == len(trajectory.actions):
            sys.exit(result.message)  # Until its end, the old trajectory serves.

    error = ks.tracking_error(robot, measured, trajectory.states[k])
    control = np.clip(trajectory.actions[k] - gains[k] @ error, low, high)
    k += 1

    state = robot.step(state, 0.9 * control + random.normal(0, 0.05, size=2))  # The simulated robot.
    driven.append(state)
else:
    sys.exit("The robot did not arrive within a minute.")

# Judge what really happened, in the true states.
problem = ks.Problem(robot, dataclasses.replace(world, margin=0), driven[0], goal)
motion = ks.Trajectory(robot.dt, driven, actions=np.zeros((len(driven) - 1, 2)))
hits = [each for each in ks.check(problem, motion) if each.kind.startswith("penetration")]
miss = np.abs(state[:2] - goal.state[:2]).max()
print(
    f"Arrived after {motion.duration:g} s, {miss:.2f} m from the goal's centre, with {len(hits)} collisions"
)
if hits or miss > 0.2:
    sys.exit(1)
