"""All of the ROS 2 planner server that is not ROS. scripts/ros tests the rest."""

import dataclasses
import math
import re

import numpy as np
import pytest

import kinostitch as ks
from kinostitch._nav_frames import FrameError, Frames, Pose, Twist, matrix_of, pose_of, twist_at_origin
from kinostitch._nav_map import OccupancyMap
from kinostitch._nav_parameters import DEFAULTS, Parameters, read_parameters
from kinostitch._nav_path import pose_rates, timed_poses
from kinostitch._nav_planner import Fault, Navigator, NoPathError
from kinostitch._nav_robot import GroundRobot, robot_of

DISC = Parameters(robot_radius=0.22, max_planning_time=60)
BOX = Parameters(footprint="[[0.5, 0.2], [0.5, -0.2], [-0.1, -0.2], [-0.1, 0.2]]", max_planning_time=60)
ORIGIN, START, GOAL = Pose(0, 0, 0), Pose(1, 1, 0), Pose(7, 1, 1)


def room():
    """10 m by 6 m, with a wall from x = 4 to 4.2 that ends at y = 4."""
    costs = np.zeros((120, 200), np.int8)
    costs[:80, 80:84] = 100
    return costs


def navigator_in(costs, parameters=DISC, **changes):
    navigator = Navigator(dataclasses.replace(parameters, **changes))
    navigator.map.replace(costs.ravel(), *costs.shape[::-1], 0.05, ORIGIN)
    return navigator


def valid_states(route):
    assert ks.check(route.result.problem, route.result.trajectory) == []
    return route.result.trajectory.states


def placement(x, y, yaw):
    return x, y, 0, 0, 0, math.sin(yaw / 2), math.cos(yaw / 2)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"margn": 1}, "did you mean 'margin'"),
        ({"margin": "wide"}, "margin: expected a number"),
        ({"margin": math.nan}, "margin: expected a number"),
        ({"margin": -1}, "margin: expected 0 or more"),
        ({"min_vel_x": 0.1}, "min_vel_x: expected 0 or less"),
        ({"allow_unknown": 1}, "expected true or false"),
        ({"planner_plugins": "GridBased"}, "expected a list"),
        ({"robot_radius": None}, "no outline"),
        ({"footprint": "[[1, 1], [2]]"}, "footprint"),
        ({"footprint": "[[1, 1], [2, 2]]"}, "footprint"),
        ({"robot": "car2_v0", "max_vel_x": 1}, "leave out max_vel_x, robot_radius"),
        ({"robot": "quad3d_v0", "robot_radius": None}, "x, y and a heading"),
        ({"minimum_turning_radius": 0.1}, "max_vel_theta: a car with this radius reaches 5"),
        ({"minimum_turning_radius": 0.3}, "acc_lim_theta"),
        ({"preferences.reserve": 2}, "preferences.reserve"),
    ],
)
def test_bad_parameters_are_refused(given, words):
    with pytest.raises(ks.InputError, match=words):
        Navigator(read_parameters({"robot_radius": 0.22} | given))


def test_the_parameter_file_has_the_defaults_and_the_manual_each_name(root):
    lines = re.findall(r"^    (\w+): (.*)$", (root / "ros/planner_server.yaml").read_text(), re.M)
    words = {"false": False, "[GridBased]": ["GridBased"]}
    given = read_parameters(
        {name: float(text) if text[-1].isdigit() else words.get(text, text) for name, text in lines}
    )
    assert robot_of(given) == robot_of(DISC)
    unset = {name: None for name, value in vars(Parameters()).items() if value is None}
    assert dataclasses.replace(given, **unset) == Parameters()
    manual = (root / "docs/reference/ros.md").read_text()
    assert [name for name in DEFAULTS if f"`{name}`" not in manual] == []


def test_transforms_are_chained_and_interpolated():
    frames = Frames()
    frames.add("/map", "odom", 0, placement(2, 0, math.pi / 2), static=True)
    frames.add("map", "dock", 0, placement(0, 1, 0), static=True)
    frames.add("odom", "base", 100, placement(0, 0, 3), static=False)
    frames.add("odom", "base", 102, placement(2, 0, -3), static=False)
    assert pose_of(frames.transform("dock", "base", 101)) == pytest.approx((2, 0, -math.pi / 2))
    for latest in (0, 200):
        assert pose_of(frames.transform("odom", "/base", latest)) == pytest.approx((2, 0, -3))
    with pytest.raises(FrameError, match="old"):
        frames.transform("map", "base", 50)

    frames.add("odom", "base", 1, placement(5, 0, 0), static=False)
    assert pose_of(frames.transform("odom", "base")) == pytest.approx((5, 0, 0))
    frames.add("base", "map", 1, placement(0, 0, 0), static=False)
    with pytest.raises(FrameError, match="connects"):
        frames.transform("moon", "base")
    with pytest.raises(ks.InputError, match="no orientation"):
        frames.add("map", "odom", 0, [0] * 7, static=True)


def test_a_sensors_twist_is_moved_to_the_base():
    # It sits 1 m ahead and looks left, on a robot that drives at 2 m/s and turns at 0.5 rad/s.
    sensor = matrix_of(placement(1, 0, math.pi / 2))
    assert twist_at_origin(sensor, (0.5, -2, 0), (0, 0, 0.5)) == pytest.approx((2, 0, 0.5))


def test_a_twist_gives_the_entries_that_it_can():
    pose = Pose(1, 2, 3)
    unicycle = GroundRobot(robot_of(DISC))
    assert unicycle.state_at(pose, Twist(0.4, 0, -1)) == pytest.approx([*pose, 0.4, -1], abs=2e-3)
    assert unicycle.state_at(pose, Twist(9, 0, 0)) == pytest.approx([*pose, 0.5, 0], abs=2e-3)
    car = GroundRobot(robot_of(dataclasses.replace(DISC, minimum_turning_radius=1)))
    assert car.state_at(pose, Twist(-0.3, 0, 0.15)) == pytest.approx([*pose, -0.3, -math.atan(0.5)], abs=5e-3)
    assert car.state_at(pose, Twist(), np.array([0, 0, 0, 0.5, 0.3])) == pytest.approx([*pose, 0, 0.3])
    train = GroundRobot(ks.load_robot("car1_v0"))
    assert train.state_at(pose, Twist(0.3, 0, 0)) == pytest.approx([*pose, 3])
    assert train.state_at(pose, Twist(), np.array([0, 0, 1, 0.8])) == pytest.approx([*pose, 2.8])


def test_a_car_keeps_nav2s_limits():
    route = navigator_in(room(), BOX, minimum_turning_radius=0.5).route(START, Twist(), [GOAL])
    assert valid_states(route)[-1, 3] == pytest.approx(0, abs=5e-3)
    vx, vy, turn_rates = pose_rates(route.result.trajectory).T
    assert np.all(np.abs(turn_rates) <= np.hypot(vx, vy) / 0.5 + 0.02)
    assert np.abs(np.diff(turn_rates)).max() <= 3.2 * 0.1


def test_a_footprint_is_the_polygon_itself():
    """A fork stands with a post between its tines, where neither its box nor its hull could."""
    fork = [[-0.3, -0.4], [0.6, -0.4], [0.6, -0.3], [0, -0.3], [0, 0.3], [0.6, 0.3], [0.6, 0.4], [-0.3, 0.4]]
    costs = room()
    costs[19:21, 26:28] = 100
    navigator = navigator_in(costs, footprint=str(fork))
    assert valid_states(navigator.route(START, Twist(), [GOAL]))[:, 0].min() < 0.95
    with pytest.raises(NoPathError) as raised:
        navigator.route(Pose(1, 1.35, 0), Twist(), [GOAL])
    assert raised.value.fault is Fault.START_OCCUPIED


def test_the_map_follows_its_thresholds_and_updates():
    planner = ks.Planner(robot_of(DISC))
    costs = [-1, 0, 64, 65, 100, 0]
    OccupancyMap(planner, DISC).replace(costs, 3, 2, 1, ORIGIN)
    assert planner.environment.map.blocked.tolist() == [[1, 0, 0], [0, 1, 0]]
    world = OccupancyMap(planner, Parameters(allow_unknown=True, lethal_cost_threshold=65))
    with pytest.raises(ks.InputError, match="no map"):
        world.update([0], 0, 0, 1, 1)
    world.replace(costs, 3, 2, 1, Pose(1, 1, math.pi / 2))
    assert planner.environment.map.blocked.tolist() == [[0, 0, 0], [1, 1, 0]]
    assert world.contains(Pose(-0.5, 3.5, 0)) and not world.contains(Pose(1.5, 1.5, 0))
    world.update([0, 99, 0, 0], 1, 0, 2, 2)
    patched = planner.environment
    assert patched.map.blocked.tolist() == [[0, 0, 1], [1, 0, 0]]

    for bad in ([0], -1, 0, 1, 1), ([0], 0, 2, 1, 1), ([0], 0, 0, 2, 1):
        with pytest.raises(ks.InputError):
            world.update(*bad)
    for bad in ([], 0, 0, 1), ([0], 1, 1, math.nan), ([0], 1, 1, -1):
        with pytest.raises(ks.InputError):
            world.replace(*bad, ORIGIN)
    world.replace([0, 0, 100, 100, 0, 0], 3, 2, 1, Pose(1, 1, math.pi / 2))
    assert planner.environment is patched


def test_a_path_holds_every_state_and_turns_the_short_way():
    rows = timed_poses(ks.Trajectory(1, [[0, 0, 3], [0.25, 0, 3], [0.25, 0, -3.1], [0.25, 0, -3.1]]), 0.125)
    assert rows[:, 0] == pytest.approx([0, 0.5, 1, 1.5, 2, 3])
    assert rows[:, 1] == pytest.approx([0, 0.125, 0.25, 0.25, 0.25, 0.25])
    assert rows[3, 3] == pytest.approx(math.pi - 0.05)
    assert timed_poses(ks.Trajectory(1, [[1, 2, 3]]), 0.1).tolist() == [[0, 1, 2, 3]]


def test_the_same_goal_is_replanned_and_another_is_searched_for():
    navigator = navigator_in(room())
    first = navigator.route(START, Twist(), [GOAL])
    x, y, yaw, speed, turn_rate = valid_states(first)[20]
    again = navigator.route(Pose(x + 0.01, y, yaw), Twist(speed, 0, turn_rate), [GOAL._replace(x=7.01)])
    assert again.result.stats.rounds == 0 and again.concessions == []
    assert valid_states(again)[0, 3] == pytest.approx(speed, abs=0.01)
    assert again.result.trajectory.duration == pytest.approx(first.result.trajectory.duration - 2, abs=0.5)
    assert navigator.route(START, Twist(), [Pose(7, 2, 1)]).result.stats.rounds > 0


def test_an_occupied_goal_moves_as_far_as_it_may():
    goal = Pose(3.85, 1, 0)
    route = navigator_in(room()).route(START, Twist(), [goal])
    assert route.concessions == ["an occupied goal was moved by 0.15 m"]
    assert valid_states(route)[-1, 0] > 3.65
    with pytest.raises(NoPathError) as raised:
        navigator_in(room(), tolerance=0.1).route(START, Twist(), [goal])
    assert raised.value.fault is Fault.GOAL_OCCUPIED


def test_a_start_from_which_the_robot_cannot_brake_is_taken_at_rest():
    route = navigator_in(room(), max_planning_time=2).route(Pose(3.72, 1, 0), Twist(0.5), [START])
    assert valid_states(route)[0, 3] == 0
    assert "at rest" in route.concessions[0]


def test_a_start_deep_in_a_corridor_narrower_than_the_margin_gets_out():
    costs = room()
    costs[14, :60] = costs[25, :60] = 100
    route = navigator_in(costs, max_planning_time=3).route(START, Twist(), [GOAL])
    assert valid_states(route)[0] == pytest.approx([*START, 0, 0])
    assert "margin" in route.concessions[0]


def test_goals_are_passed_in_order_without_stopping_until_the_client_drops_them():
    navigator = navigator_in(room())
    goals = [Pose(2, 3, math.pi / 2), Pose(8, 5, 0), GOAL]

    def steps_at(states, goals):
        near = [np.hypot(*(states[:, :2] - goal[:2]).T) < 0.252 for goal in goals]
        return [
            np.flatnonzero(each & (np.cos(states[:, 2] - goal.yaw) > math.cos(0.505)))[0]
            for each, goal in zip(near, goals)
        ]

    states = valid_states(navigator.route(START, Twist(), goals))
    first, second, last = steps_at(states, goals)
    assert first < second < last and states[first, 3] > 0.1
    x, y, yaw, speed, turn_rate = states[first + 30]
    later = Pose(x, y, yaw), Twist(speed, 0, turn_rate)
    assert navigator.route(*later, goals[1:]).result.stats.rounds == 0

    navigator.route(START, Twist(), goals)
    first, second, last = steps_at(valid_states(navigator.route(*later, goals)), goals)
    assert first < second < last
