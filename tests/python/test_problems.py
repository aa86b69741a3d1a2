import dataclasses
import math
import os
import pickle
import shutil

import numpy as np
import pytest

import kinostitch as ks

SLED = {
    "dynamics": "equations",
    "dt": 0.1,
    "state": [{"name": "x", "kind": "position"}, {"name": "y", "kind": "position"}],
    "control": [{"name": "a", "min": -1, "max": 1}, {"name": "b", "min": -1, "max": 1}],
    "rates": {"x": "a", "y": "b / 2"},
    "bodies": [{"type": "sphere", "size": np.array([0.1]), "center": ["x", "y"]}],
}


def tree(**robot):
    box = {"type": "box", "center": np.array([3, 1.5]), "size": (0.3, np.float64(3))}
    return {
        "environment": {"min": [0, 0], "max": np.array([6, 4]), "obstacles": [box]},
        "robots": [{"type": "unicycle1_v0", "start": [1, 1, 0], "goal": [5, 1, 0], **robot}],
    }


def test_a_dict_means_what_the_classes_do(problem):
    assert ks.load_problem(tree()) == problem
    region = ks.load_problem(tree(goal_tolerance=[0.1, 0.1, math.inf])).goal
    assert region == ks.Goal([5, 1, 0], [0.1, 0.1, math.inf]) == ks.Goal([5, 1, None], [0.1, 0.1, 0])


def test_robots_come_by_name_file_or_dict(root):
    assert "unicycle1_v0" in ks.built_in_robot_names()
    assert ks.load_robot("unicycle1_v0").state[2] == ks.Entry("heading", "angle", -math.inf, math.inf)
    car = ks.load_robot(root / "examples/hatchback.yaml")
    assert car == ks.load_robot("hatchback", models_directory=root / "examples")
    assert car.state[3] == ks.Entry("speed", "bounded", -1.5, 3)
    sled = ks.load_robot(SLED, name="sled")
    assert (sled.name, sled.dt) == ("sled", 0.1)
    assert sled.step([1, 1], [1, 1]) == pytest.approx([1.1, 1.05])
    assert sled.distance([0, 0], [1, 2]) == 3
    problem = ks.Problem(SLED, ks.Environment([0, 0], [2, 2]), [0.5, 0.5], [1.5, 1.5])
    assert ks.check(problem, ks.plan(problem).trajectory) == []


def test_a_pickle_needs_none_of_the_files(root, tmp_path):
    folder = shutil.copytree(root / "examples", tmp_path / "copy")
    # A file that shadows a built-in robot must not come back as the built-in one.
    (folder / "unicycle2_v0.yaml").write_text("dynamics: unicycle2\nmax_vel: 7")
    region = folder / "unicycle_region.yaml"
    region.write_text(region.read_text().replace("small_amr", "unicycle2_v0"))
    problems = [ks.load_problem(folder / name) for name in ("car_parking.yaml", "unicycle_region.yaml")]
    data = pickle.dumps(problems)
    shutil.rmtree(folder)
    restored = pickle.loads(data)
    assert restored == problems
    assert restored[1].robot.state[3].max == 7


def test_a_robot_from_a_pipe_refuses_to_be_pickled():
    reading, writing = os.pipe()
    os.write(writing, b"dynamics: unicycle1")
    os.close(writing)
    robot = ks.load_robot(f"/dev/fd/{reading}")
    os.close(reading)
    with pytest.raises(TypeError, match="pipe"):
        pickle.dumps(robot)


@pytest.mark.parametrize("shape", [(3, 70), (2, 3, 5)])
def test_a_grid_keeps_its_cells(shape):
    cells = np.random.default_rng(0).choice([0, 100, -1, 256], shape)
    grid = ks.Grid(np.asfortranarray(cells), 0.5, range(len(shape)), enclosed=True)
    assert np.array_equal(grid.blocked, cells != 0)
    assert grid.max[:2] == (shape[-1] / 2, 1 + shape[-2] / 2)
    assert (
        pickle.loads(pickle.dumps(grid)) == grid != ks.Grid(cells == 0, 0.5, range(len(shape)), enclosed=True)
    )


def test_a_grids_rows_run_along_y():
    cells = np.zeros((40, 60), dtype=bool)
    cells[:30, 29:31] = True
    problem = ks.Problem("unicycle1_v0", ks.Environment(map=ks.Grid(cells, 0.1)), [1, 1, 0], [5, 1, 0])
    assert problem.environment.max == (6, 4)
    assert ks.plan(problem).trajectory.states[:, 1].max() > 3
    assert ks.plan(dataclasses.replace(problem, start=[3, 1, 0])).status is ks.Status.INVALID_START


def test_points_block_their_cells(tmp_path):
    grid = ks.Grid.from_points(np.array([[0.2, 0.2], [2.7, 1.2], [np.nan, 0]], dtype=np.float32), 1)
    assert grid.blocked.tolist() == [[True, False, False], [False, False, True]]
    assert ks.Grid.from_points([], 1) is None
    (tmp_path / "scan.ply").write_text(
        "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\n"
        "end_header\n0.5 0.5 0.5\n2.5 1.5 0.5\n"
    )
    points = [[0.5, 0.5, 0.5], [2.5, 1.5, 0.5]]
    assert ks.load_map(tmp_path / "scan.ply", resolution=1) == ks.Grid.from_points(points, 1)


def test_bad_input_has_the_commands_message(tmp_path, command):
    file = tmp_path / "bad.yaml"
    file.write_text("environment: {min: [0, 0], max: [1, 1]}\nrobots: [{type: unicycle1_v0, start: [0, 0]}]")
    with pytest.raises(ks.InputError, match=r"bad.yaml:2: robots\[0\].start") as raised:
        ks.plan(file)
    assert str(raised.value) in command("plan", file).stderr
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_an_unknown_key_warns_at_the_callers_line():
    with pytest.warns(UserWarning, match="colour: unknown key") as caught:
        ks.load_problem(tree(colour="red"))
    assert caught[0].filename == __file__


WORLD = ks.Environment([0, 0], [6, 4])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ks.load_robot("unicycle1_vo"), "did you mean 'unicycle1_v0'"),
        (lambda: ks.load_robot({**SLED, "rates": {"x": "a", "y": "c"}}), "rates.y"),
        (lambda: ks.load_problem("missing-\udcff.yaml"), "missing-"),
        (lambda: ks.load_problem(tree(start=[1, 1, math.nan])), r"start\[2\]: must be a finite number"),
        (lambda: ks.load_problem(tree(start={1, 2})), "it holds set"),
        (lambda: ks.Problem("unicycle1_v0", WORLD, [1, 1], [2, 2, 0]), "expected 3 numbers"),
        (lambda: ks.Problem("unicycle1_v0", WORLD, [1, 1, 0], [2, 2, math.nan]), "heading must be a finite"),
        (lambda: ks.Problem("unicycle1_v0", WORLD, [[1, 1, 0]], [2, 2, 0]), r"start: .* shape \(1, 3\)"),
        (lambda: ks.Problem("unicycle1_v0", WORLD, "here", [2, 2, 0]), "start: expected numbers"),
        (lambda: ks.Problem("unicycle1_v0", ks.Environment(), [1, 1, 0], [2, 2, 0]), "environment.min"),
        (lambda: ks.Obstacle("cone", [0, 0], 1), "not one of box, sphere, cylinder"),
        (lambda: ks.Grid([1, 0], 1), "2D or 3D"),
        (lambda: ks.Grid(np.ones((0, 2, 2)), 1), "at least one cell"),
        (lambda: ks.Grid([[1]], 0), "resolution"),
        (lambda: ks.Grid([[1]], 1, [0, 0, 1.57]), "origin: expected 2"),
        (lambda: ks.Grid.from_points([[1, 2, 3, 4]], 1), "2 or 3"),
        (lambda: ks.Trajectory(0.1, [[1, 2], [3]]), "states"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(ks.InputError, match=message):
        call()
