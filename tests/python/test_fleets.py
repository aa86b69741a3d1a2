import dataclasses
import pickle
import subprocess
import sys

import pytest

import kinostitch as ks


@pytest.fixture(scope="module")
def fleet():
    robots = [
        ks.FleetRobot("unicycle1_v0", [1, 2, 0], [5, 2, None]),
        ks.FleetRobot("unicycle2_v0", [5, 2, 3, 0, 0], [1, 2, 3, 0, 0]),
    ]
    return ks.FleetProblem(robots, ks.Environment([0, 0], [6, 4]), separation=0.1)


def test_a_plan_is_valid_where_those_made_alone_are_not(fleet):
    result = ks.plan(fleet, seed=2)
    assert ks.check(fleet, result.trajectories) == []
    assert result.cost == pytest.approx(result.stats.improvements[-1].cost)
    assert result.makespan < result.cost
    assert ks.plan(fleet, seed=2).trajectories == result.trajectories

    found = ks.check(fleet, [ks.plan(fleet.alone(i)).trajectory for i in range(2)])
    assert {(each.robot, each.other) for each in found} == {(0, 1)}


@pytest.mark.parametrize("name", ["out.yaml", "out.json", "out.csv"])
def test_files_read_back(fleet, tmp_path, name):
    result = ks.plan(fleet)
    gains = [ks.tracking_gains(one.robot, each) for one, each in zip(fleet.robots, result.trajectories)]
    ks.save_result(tmp_path / name, result, gains)
    assert "gain" in (tmp_path / name).read_text()
    assert tuple(ks.load_trajectories(tmp_path / name, fleet)) == result.trajectories
    ks.save_trajectories(tmp_path / name, fleet, result.trajectories)
    assert ks.check(fleet, tmp_path / name) == []


def test_a_file_and_a_dict_give_fleets_that_pickle(root):
    file = root / "examples/fleets/crossing.yaml"
    with pytest.raises(ks.InputError, match="load_fleet"):
        ks.load_problem(file)
    crossing = ks.load_fleet(file)
    assert (len(crossing.robots), crossing.separation) == (4, 0.05)
    result = pickle.loads(pickle.dumps(ks.plan(crossing)))
    assert result.problem == crossing
    assert ks.check(result.problem, result.trajectories) == []

    car = {"type": "hatchback", "start": [5, 5, 0, 0, 0], "goal": [15, 5, 0, 0, 0]}
    tree = {"environment": {"min": [0, 0], "max": [20, 20]}, "robots": [car, car]}
    cars = ks.load_fleet(tree, models_directory=root / "examples")
    assert pickle.loads(pickle.dumps(cars)) == cars


def test_a_failure_names_its_robots(fleet):
    result = ks.plan(dataclasses.replace(fleet, separation=5))
    assert (bool(result), result.status, result.unplaced) == (False, ks.Status.INVALID_START, (0, 1))
    with pytest.raises(ks.NoTrajectoryError, match=r"robots\[0\] and robots\[1\]"):
        _ = result.trajectories


def test_bad_input_is_refused(fleet):
    with pytest.raises(ks.InputError, match=r"robots\[2\].start"):
        dataclasses.replace(fleet, robots=[*fleet.robots, ks.FleetRobot("unicycle1_v0", [1, 1], [2, 2, 0])])
    with pytest.raises(ks.InputError, match="acceleration"):
        ks.plan(fleet, preferences=ks.Preferences(cost="acceleration^2"))
    with pytest.raises(ks.InputError, match="recover_within: does not apply to a fleet"):
        ks.plan(fleet, recover_within=1)
    with pytest.raises(TypeError, match="one for each robot"):
        ks.check(fleet, ks.plan(fleet.alone(0)).trajectory)


def test_the_warehouse_benchmark_runs(root):
    command = ks.__path__[0] + "/bin/kinostitch"
    words = [root / "benchmarks/warehouse.py", "--robots", "12", "--seeds", "1", "--command", command]
    assert " 1/1 " in subprocess.check_output([sys.executable, *words], text=True)
