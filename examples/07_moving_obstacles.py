"""Crosses a hall in which a person and a trolley move. A plan that ignores them would collide."""

import sys

import kinostitch as ks

# The person keeps one velocity. The trolley follows rows of a time, x and y, and then stands still.
person = ks.Obstacle("sphere", center=[3.5, 0], size=[0.3], velocity=[0, 0.7])
trolley = ks.Obstacle("box", size=[0.9, 1.4], path=[[0, 7, 5], [5, 7, 2], [8, 7, 2], [12, 7, -1]])
empty = ks.Environment(min=[0, 1], max=[10, 3])
busy = ks.Environment(min=[0, 1], max=[10, 3], obstacles=[person, trolley], margin=0.1)
robot, start, goal = ks.load_robot("examples/amr.yaml"), [1, 2, 0, 0, 0], [9, 2, 0, 0, 0]

problem = ks.Problem(robot, busy, start, goal)
careful = ks.plan(problem).trajectory  # Raises an error if no plan was found.
careless = ks.plan(ks.Problem(robot, empty, start, goal)).trajectory

print(f"{careful.duration:g} s through the busy hall, and {careless.duration:g} s through the empty one")
ks.save_picture("hall.html", problem, careful)
if ks.check(problem, careful) or not ks.check(problem, careless):
    sys.exit("Only the plan that ignores what moves should collide.")
