"""Defines a new robot with three functions. The library calls each once, with symbols in place of numbers,
and derives the planner's settings and motion primitives from what they compute."""

from typing import Any

import kinostitch as ks
from kinostitch.symbols import cos, sin

# A forklift, driven and steered by its one rear wheel. Its position is the middle of the front axle.
WHEELBASE = 1.4


def rate(state: Any, control: Any) -> list[Any]:
    """The derivative of each entry of the state."""
    _, _, heading, speed, steering = state
    forward = speed * cos(steering)
    return [forward * cos(heading), forward * sin(heading), -speed * sin(steering) / WHEELBASE, *control]


def bodies(state: Any) -> list[dict[str, Any]]:
    """The truck behind the axle, and the pallet ahead of it."""
    x, y, heading, _, _ = state
    truck = [x - 0.7 * cos(heading), y - 0.7 * sin(heading)]
    pallet = [x + 0.9 * cos(heading), y + 0.9 * sin(heading)]
    return [
        {"type": "box", "size": [2.0, 1.1], "center": truck, "angle": heading},
        {"type": "box", "size": [1.2, 0.8], "center": pallet, "angle": heading},
    ]


def limits(state: Any, control: Any) -> list[dict[str, Any]]:
    """It must not turn so fast that it tips."""
    _, _, _, speed, steering = state
    return [{"value": speed * sin(steering) / WHEELBASE, "min": -0.7, "max": 0.7}]


forklift = ks.make_robot(
    "forklift",
    dt=0.1,
    state=[
        {"name": "x", "kind": "position"},
        {"name": "y", "kind": "position"},
        {"name": "heading", "kind": "angle"},
        {"name": "speed", "min": -1, "max": 1.5},
        {"name": "steering", "min": -1.2, "max": 1.2},
    ],
    control=[{"name": "acceleration", "min": -1, "max": 1}, {"name": "steering_rate", "min": -1, "max": 1}],
    rate=rate,
    bodies=bodies,
    limits=limits,
    integrator="rk4",
)

racks = [ks.Obstacle("box", center=center, size=[9, 1.2]) for center in ([4.5, 4], [9.5, 8.5])]
world = ks.Environment(min=[0, 0], max=[14, 12], obstacles=racks, margin=0.1)
start, goal = [2, 1.5, 0, 0, 0], [12, 10.8, 0, 0, 0]

result = ks.plan(ks.Problem(forklift, world, start, goal, name="Carry a pallet between the racks"))
print(f"{result.trajectory.duration:g} s of motion")  # Raises an error if no plan was found.
ks.save_picture("forklift.svg", result)
