import copy
import dataclasses
import os
import pickle
import signal
import threading

import numpy as np
import pytest

import kinostitch as ks

# Long enough for a test to notice that nothing stopped the query.
LONG = 60


def test_a_result_holds_a_valid_trajectory(problem, result):
    assert result and result.status is ks.Status.SOLVED and result.problem is problem
    trajectory = result.trajectory
    steps = len(trajectory.actions)
    assert (trajectory.states.shape, trajectory.actions.shape) == ((steps + 1, 3), (steps, 2))
    assert trajectory.times[-1] == trajectory.duration == result.stats.improvements[-1].cost
    assert problem.robot.step(trajectory.states[3], trajectory.actions[3]) == pytest.approx(
        trajectory.states[4]
    )
    assert ks.check(problem, trajectory) == []
    restored = pickle.loads(pickle.dumps(result))
    assert (restored.trajectory, restored.stats, restored.problem) == (trajectory, result.stats, problem)


def test_check_names_each_violation(problem, result):
    states = result.trajectory.states.copy()
    states[5] = [3, 1, 0]
    violations = ks.check(problem, dataclasses.replace(result.trajectory, states=states))
    assert {("dynamics", 4), ("penetration", 5)} <= {(each.kind, each.step) for each in violations}
    with pytest.raises(ks.InputError, match="actions"):
        ks.check(problem, ks.Trajectory(0.1, states))


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"start": [3, 1, 0]}, ks.Status.INVALID_START),
        ({"goal": [7, 1, 0]}, ks.Status.INVALID_GOAL),
        (
            {"environment": ks.Environment([0, 0], [6, 4], [ks.Obstacle("box", [3, 2], [1, 9])])},
            ks.Status.UNREACHABLE,
        ),
    ],
)
def test_a_failure_has_no_trajectory(problem, change, status, tmp_path):
    result = ks.plan(dataclasses.replace(problem, **change))
    assert not result and result.status is status and result.message
    with pytest.raises(ks.NoTrajectoryError, match=status.value):
        ks.save_result(tmp_path / "out.yaml", result)
    assert not list(tmp_path.iterdir())


def test_settings_are_the_commands_flags(root, command, tmp_path):
    file = root / "examples/unicycle_region.yaml"
    flags = ["--seed", 7, "--planner", "idb-rrt-f", "--goal-bias", 0.2]
    assert command("plan", file, "-o", tmp_path / "out.csv", *flags).returncode == 0
    ours = ks.plan(file, seed=np.int64(7), planner="idb-rrt-f", goal_bias=0.2, delta=None).trajectory
    robot = ks.load_problem(file).robot
    assert ours == ks.load_trajectory(tmp_path / "out.csv", robot) != ks.plan(file).trajectory


def test_every_setting_is_known(problem, result):
    assert set(ks.Settings.__annotations__) == {
        *ks._native.Settings.names(),
        *ks._settings.LOCAL_KEYWORDS,
        "preferences",
    }
    assert ks.plan(problem, **dict.fromkeys(ks.Settings.__annotations__)).trajectory == result.trajectory
    with pytest.raises(TypeError, match="did you mean 'timeout'"):
        ks.plan(problem, timeuot=1)
    with pytest.raises(ks.InputError, match="timeout: must be above zero"):
        ks.plan(problem, timeout=0)
    with pytest.raises(ks.InputError, match="seed: expected a whole number"):
        ks.plan(problem, seed=-1)


def test_repair_takes_waypoints(problem, hopeless):
    result = ks.repair(problem, [[1, 1], [2.5, 3.5], [3.5, 3.5], [5, 1]])
    assert ks.check(problem, result.trajectory) == [] and result.stats.expansions == 0
    far, settings = hopeless
    assert ks.repair(far, [[1, 1], [39, 1]], **settings).status is ks.Status.REPAIR_FAILED


def test_a_planner_follows_its_world():
    planner = ks.Planner("unicycle1_v0")
    start, goal = [1, 1, 0], [5, 1, 0]
    with pytest.raises(ks.InputError, match="no environment"):
        planner.plan(start, goal)
    planner.set_environment(ks.Environment(map=ks.Grid(np.zeros((40, 60)), 0.1)))
    first = planner.plan(start, goal)
    again = planner.replan(first.trajectory.states[10], goal, first.trajectory)
    assert again and again.stats.expansions == 0

    earlier = copy.copy(planner)
    planner.patch_map((29, 0), np.ones((30, 2)))
    assert np.argwhere(planner.environment.map.blocked).max(axis=0).tolist() == [29, 30]
    second = planner.replan(start, goal, first.trajectory)
    assert ks.check(second.problem, second.trajectory) == [] != ks.check(second.problem, first.trajectory)
    assert earlier.plan(start, goal).trajectory == first.trajectory
    with pytest.raises(ks.InputError):
        planner.patch_map((59, 0), np.ones((2, 2)))
    assert planner.environment is second.problem.environment


def test_primitives_travel_in_pickles_and_files(problem, result, tmp_path, monkeypatch):
    planner = ks.Planner(problem.robot, problem.environment)
    ks.save_primitives(tmp_path / "motions.msgpack", planner.primitives())
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    motions = ks.load_primitives(tmp_path / "motions.msgpack", problem.robot)
    for other in (
        pickle.loads(pickle.dumps(planner)),
        ks.Planner(problem.robot, problem.environment, primitives=motions),
    ):
        assert other.plan(problem.start, problem.goal).trajectory == result.trajectory
    assert not (tmp_path / "cache").exists()


def test_gains_bring_a_pushed_robot_back(problem, result):
    robot, trajectory = problem.robot, result.trajectory
    gains = ks.tracking_gains(robot, trajectory)
    assert gains.shape == (len(trajectory.actions), 2, 3)

    def miss(gains):
        state = trajectory.states[0] + [0.02, -0.02, 0.05]
        for reference, action, gain in zip(trajectory.states, trajectory.actions, gains):
            state = robot.step(state, action - gain @ ks.tracking_error(robot, state, reference))
        return robot.distance(state, trajectory.states[-1])

    assert miss(gains) < miss(0 * gains) / 5


def test_a_callbacks_exception_ends_the_query(problem, result):
    planner = ks.Planner(problem.robot, problem.environment)
    for threads in (1, 2):
        with pytest.raises(RuntimeError, match="busy"):
            reenter = lambda _: planner.set_environment(problem.environment)  # noqa: E731
            planner.plan(problem.start, problem.goal, threads=threads, improve=LONG, on_solution=reenter)
    assert planner.plan(problem.start, problem.goal).trajectory == result.trajectory


@pytest.mark.parametrize("preset", ["fast", "paper"])
def test_each_round_is_reported(problem, preset):
    rounds = []
    result = ks.plan(
        problem,
        preset=preset,
        delta=0.5,
        primitive_count=1,
        polish=False,
        timeout=LONG,
        on_round=rounds.append,
    )
    assert result.solved
    assert [report.round for report in rounds] == list(range(1, result.stats.rounds + 1))
    assert (rounds[0].preset, rounds[0].delta, rounds[0].primitives) == (preset, 0.5, 1)
    assert (rounds[0].outcome, rounds[-1].outcome) == ("no_path", "solved")
    assert sum(report.expansions for report in rounds) == result.stats.expansions


def test_a_cancelled_query_keeps_its_best(problem):
    cancel, found = ks.CancelFlag(), []

    def on_solution(trajectory):
        found.append(trajectory)
        cancel.set()

    assert ks.plan(problem, improve=LONG, cancel=cancel, on_solution=on_solution).trajectory == found[-1]


@pytest.mark.usefixtures("result")
def test_another_thread_runs_meanwhile(hopeless):
    problem, settings = hopeless
    cancel = ks.CancelFlag()
    threading.Timer(0.1, cancel.set).start()
    assert ks.plan(problem, timeout=LONG, cancel=cancel, **settings).status is ks.Status.CANCELLED


@pytest.fixture
def ctrl_c():
    """Sends SIGINT soon. A shell starts background jobs with it ignored, so the handler is set here."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    yield timer.start
    timer.cancel()
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("result")
@pytest.mark.parametrize("plan", [ks.plan, lambda problem, **more: ks.plan_many([problem] * 4, **more)])
def test_ctrl_c_stops_planning(hopeless, plan, ctrl_c):
    problem, settings = hopeless
    cancel = ks.CancelFlag()
    with pytest.raises(KeyboardInterrupt):
        ctrl_c()
        plan(problem, timeout=LONG, cancel=cancel, **settings)
    assert cancel.is_set()
    assert ks.plan(problem, timeout=0.01, **settings).status is ks.Status.TIMED_OUT


def test_ctrl_c_stops_the_making_of_primitives(tmp_path, ctrl_c):
    slow_to_make = ks.load_robot({"dynamics": "quad3d", "dt": 2e-5})
    with pytest.raises(KeyboardInterrupt):
        ctrl_c()
        ks.Planner(slow_to_make, cache_directory=tmp_path)
    assert not list(tmp_path.iterdir())
