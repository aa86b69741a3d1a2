import dataclasses
import json
import pickle
import warnings

import pytest

import kinostitch as ks

NAMES = ("least_clearance", "reverse_distance", "gear_changes")


def figures(result):
    return tuple(getattr(result.stats, name) for name in NAMES)


@pytest.fixture
def shunt(result):
    """Two metres ahead and half a metre back, which stops 0.1 m short of the wall."""
    states = [[0.5, 1, 0], [2.5, 1, 0], [2, 1, 0]]
    return dataclasses.replace(result, _trajectory=ks.Trajectory(0.1, states, [[0, 0]] * 2))


def test_stats_give_the_ride(result, shunt):
    assert figures(result) != figures(shunt) == pytest.approx((0.1, 0.5, 1))
    assert figures(pickle.loads(pickle.dumps(shunt))) == figures(shunt)
    assert figures(ks.plan_many([result.problem])[0]) == figures(result)


def test_a_failure_has_no_ride(problem):
    assert figures(ks.plan(dataclasses.replace(problem, start=[3, 1, 0]))) == (None, None, None)


def test_files_hold_the_ride_and_read_back(shunt, tmp_path):
    for name in ("out.json", "out.yaml"):
        ks.save_result(tmp_path / name, shunt)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert ks.load_trajectory(tmp_path / name, shunt.problem.robot) == shunt.trajectory
    written = json.loads((tmp_path / "out.json").read_text())["stats"]
    assert tuple(written[name] for name in NAMES) == figures(shunt)
    assert "  gear_changes: 1\n" in (tmp_path / "out.yaml").read_text()


def test_the_figure_marks_the_ride(shunt):
    figure = ks.draw_svg(shunt)
    for part in ('class="reversing"', 'class="closest"', "in reverse", "closest approach, 0.1 m"):
        assert part in figure and part not in ks.draw_svg(shunt.problem)


def test_the_page_plots_a_limit_on_controls(problem):
    robot = {"dynamics": "unicycle1", "limits": [{"value": "y*speed", "max": 3}]}
    motion = ks.Trajectory(0.1, [[1, 1, 0], [1, 2, 0], [1, 3, 0]], [[0.5, 0], [0.4, 0]])
    page = ks.draw_html(dataclasses.replace(problem, robot=robot), motion)
    assert '"min":null,"max":3,"values":[0.5,0.8]' in page


def test_the_summary_gives_the_ride(root, command, tmp_path):
    summary = command("plan", root / "examples/car_parking.yaml", "-o", tmp_path / "out.json").stdout
    stats = json.loads((tmp_path / "out.json").read_text())["stats"]
    assert f"least clearance {stats['least_clearance']:.3f} m" in summary
    assert f"{stats['reverse_distance']:.2f} m in reverse, {stats['gear_changes']} change" in summary


def test_a_result_warns_of_euler_steps_that_leave_no_room():
    wall = ks.Obstacle("box", center=[3, 1.5], size=[0.3, 3])
    world = ks.Environment(min=[0, 0], max=[6, 4], obstacles=[wall])
    problem = ks.Problem("unicycle1_v0", world, start=[1, 1, 0], goal=[5, 1, 0])
    grazing = ks.plan(problem, preferences=ks.Preferences(clearance=0), timeout=600)
    assert "integrator: rk4" in grazing.warning
    assert grazing.warning in repr(grazing)
    assert ks.plan(problem, timeout=600).warning == ""
