import dataclasses
import pickle

import pytest

import kinostitch as ks


@pytest.fixture(scope="module")
def shelf(root):
    return ks.load_problem(root / "examples/arms/onto_the_shelf.yaml")


def test_a_pose_goal_is_read_planned_for_and_checked(shelf):
    assert (shelf.goal.pose.link, shelf.goal.pose.position) == ("tool", (0.25, 0.6, 0.36))
    assert pickle.loads(pickle.dumps(shelf)) == shelf
    problem = dataclasses.replace(shelf, goal=ks.pose_goal(shelf.robot, shelf.goal.pose))
    trajectory = ks.plan(problem).trajectory
    assert ks.check(shelf, trajectory) == []

    higher = dataclasses.replace(shelf.goal.pose, position=[0.25, 0.6, 0.46])
    missed = ks.check(dataclasses.replace(shelf, goal=ks.pose_goal(shelf.robot, higher)), trajectory)
    assert [each.kind for each in missed] == ["goal"]


def test_a_pose_needs_an_arm_and_one_of_its_links(shelf):
    with pytest.raises(ks.InputError, match="arm"):
        ks.pose_goal("unicycle1_v0", shelf.goal.pose)
    with pytest.raises(ks.InputError, match="tol"):
        dataclasses.replace(shelf, goal=ks.pose_goal(shelf.robot, ks.LinkPose("tol", [0, 0, 1])))


def test_an_arms_planner_pickles(shelf):
    planner = pickle.loads(pickle.dumps(ks.Planner(shelf.robot, shelf.environment)))
    assert ks.check(shelf, planner.plan(shelf.start, shelf.goal).trajectory) == []


def test_bounds_for_an_arm_get_a_warning(root, shelf):
    arm = {"type": "rail_arm", "start": shelf.start, "goal": shelf.start}
    tree = {"environment": {"min": [0, 0, 0], "max": [1, 1, 1]}, "robots": [arm]}
    with pytest.warns(UserWarning, match="bounds nothing for an arm"):
        ks.load_problem(tree, models_directory=root / "examples/arms")
