import dataclasses
import json
import math
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
from mcap.reader import make_reader
from mcap_ros2.decoder import DecoderFactory

import kinostitch as ks


@pytest.mark.parametrize("name", ["out.yaml", "out.json", "out.csv"])
def test_trajectories_read_back_exactly(problem, result, tmp_path, name):
    ks.save_trajectory(tmp_path / name, problem.robot, result.trajectory)
    assert ks.load_trajectory(tmp_path / name, problem.robot) == result.trajectory
    assert ks.check(problem, tmp_path / name) == []
    assert ks.repair(problem, tmp_path / name)


def test_a_result_is_saved_with_its_stats_and_gains(problem, result, tmp_path):
    gains = ks.tracking_gains(problem.robot, result.trajectory)
    ks.save_result(tmp_path / "out.json", result, gains)
    saved = json.loads((tmp_path / "out.json").read_text())
    assert np.array_equal(saved["gains"], gains)
    assert saved["stats"]["expansions"] == result.stats.expansions > 0
    assert saved["stats"]["effort"] == pytest.approx(result.trajectory.effort)


def test_pictures_show_what_they_are_given(problem, result, tmp_path):
    figures = [problem._repr_svg_(), ks.draw_svg(result), ks.draw_svg(ks.plan(problem, trace=True))]
    assert len(figures[0]) < len(figures[1]) < len(figures[2])
    assert all(ElementTree.fromstring(figure).tag.endswith("svg") for figure in figures)
    ks.save_picture(tmp_path / "page.html", problem, result.trajectory)
    assert (tmp_path / "page.html").read_text() == ks.draw_html(result)


def tags_of(text):
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(text)
    return tags


@pytest.mark.parametrize("start", [[1, 1, 0], [3, 1, 0]])
def test_a_notebook_gets_the_page_and_names_stay_text(problem, start):
    result = ks.plan(dataclasses.replace(problem, start=start, name='"></iframe><img src=x>'))
    (caption, _), (frame, attributes) = tags_of(result._repr_html_())
    assert (caption, frame, attributes["sandbox"]) == ("p", "iframe", "allow-scripts")
    assert attributes["srcdoc"] == ks.draw_html(result)
    (unread,) = ks.plan_many(["<img src=x>.yaml"])
    assert tags_of(unread._repr_html_()) == [("p", {})]


def read_bag(path):
    topics = {}
    with path.open("rb") as file:
        reader = make_reader(file, validate_crcs=True, decoder_factories=[DecoderFactory()])
        assert reader.get_header().profile == "ros2"
        for schema, channel, record, message in reader.iter_decoded_messages():
            topics.setdefault(channel.topic, []).append((schema.name, record.log_time, message))
    return topics


def xyz(point):
    return [point.x, point.y, point.z]


def test_mcap_reads_back_with_another_library(result, tmp_path):
    ks.save_mcap(tmp_path / "plan.mcap", result, frame="world", start_time=1000)
    topics = read_bag(tmp_path / "plan.mcap")
    states, times = result.trajectory.states, 1000 + result.trajectory.times

    ((name, _, path),) = topics["/path"]
    assert (name, path.header.frame_id) == ("nav_msgs/msg/Path", "world")
    assert [each.header.stamp.sec + each.header.stamp.nanosec / 1e9 for each in path.poses] == pytest.approx(
        times, abs=1e-9
    )
    for poses in path.poses, [message for *_, message in topics["/pose"]]:
        assert np.array_equal([xyz(each.pose.position)[:2] for each in poses], states[:, :2])
        assert [each.pose.orientation.z for each in poses] == pytest.approx(np.sin(states[:, 2] / 2))
    for topic in "/pose", "/robot", "/tf":
        assert [time / 1e9 for _, time, _ in topics[topic]] == pytest.approx(times, abs=1e-9)
    assert xyz(topics["/tf"][-1][2].transforms[0].transform.translation) == [*states[-1, :2], 0]
    (wall,) = topics["/obstacles"][0][2].markers
    assert (wall.type, xyz(wall.pose.position), xyz(wall.scale)[:2]) == (1, [3, 1.5, 0], [0.3, 3])
    assert xyz(topics["/robot"][0][2].markers[0].scale)[:2] == [0.5, 0.25]


def test_mcap_holds_a_world_in_space(tmp_path):
    solids = [ks.Obstacle("sphere", [1, 2, 3], 0.5), ks.Obstacle("cylinder", [3, 3, 1], [0.25, 2])]
    world = ks.Environment([0, 0, 1], [4, 4, 5], solids, map=ks.Grid([[0, 1, 1]], 1))
    state = [1, 1, 2, math.sin(0.2), 0, 0, math.cos(0.2), *[0] * 6]
    problem = ks.Problem("quad3d_v0", world, state, state)
    ks.save_mcap(tmp_path / "plan.mcap", problem, ks.Trajectory(0.01, [state]))
    topics = read_bag(tmp_path / "plan.mcap")
    assert [
        (each.type, xyz(each.pose.position), xyz(each.scale)) for each in topics["/obstacles"][0][2].markers
    ] == [
        (2, [1, 2, 3], [1, 1, 1]),
        (3, [3, 3, 1], [0.5, 0.5, 2]),
        (1, [2, 0.5, 3], [2, 1, 4]),
    ]
    pose = topics["/pose"][0][2].pose
    assert [*xyz(pose.position), *xyz(pose.orientation), pose.orientation.w] == pytest.approx(state[:7])
    with pytest.raises(ks.InputError, match="states"):
        ks.save_mcap(tmp_path / "plan.mcap", problem, ks.Trajectory(0.01, [[1, 2]]))
    assert read_bag(tmp_path / "plan.mcap").keys() == topics.keys()
