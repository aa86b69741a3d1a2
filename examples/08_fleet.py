"""Sends six robots from a circle to the opposite side of it. Alone, each would drive through the middle."""

import math
import sys

import kinostitch as ks

robot = ks.load_robot("examples/amr.yaml")
robots = []
for i in range(6):
    angle = i * math.tau / 6
    x, y, heading = 4 * math.cos(angle), 4 * math.sin(angle), angle + math.pi
    robots.append(ks.FleetRobot(robot, start=[x, y, heading, 0, 0], goal=[-x, -y, heading, 0, 0]))
fleet = ks.FleetProblem(robots, ks.Environment(min=[-5, -5], max=[5, 5]), separation=0.1)

result = ks.plan(fleet)
for i, trajectory in enumerate(result.trajectories):  # Raises an error if no plan was found.
    print(f"Robot {i} arrives after {trajectory.duration:g} s")
ks.save_picture("fleet.html", result)
if violations := ks.check(fleet, result.trajectories):
    sys.exit(violations[0].message)
