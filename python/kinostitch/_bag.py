"""ROS 2 messages in an MCAP file. rosbags knows their definitions, and the file's format."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from rosbags import interfaces, rosbag2, typesys

from ._markers import Fields
from ._recording import Record

_STORE = typesys.get_typestore(typesys.Stores.ROS2_HUMBLE)
# By the last part of a topic's name.
_TYPES = {
    "obstacles": "visualization_msgs/msg/MarkerArray",
    "path": "nav_msgs/msg/Path",
    "tf": "tf2_msgs/msg/TFMessage",
    "pose": "geometry_msgs/msg/PoseStamped",
    "robot": "visualization_msgs/msg/MarkerArray",
    "joint_states": "sensor_msgs/msg/JointState",
    "joint_trajectory": "trajectory_msgs/msg/JointTrajectory",
}

# What is sent once must still reach a viewer that subscribes later.
_UNSET = interfaces.QosTime(0, 0)
_LATCHED = interfaces.Qos(
    interfaces.QosHistory.KEEP_LAST,
    1,
    interfaces.QosReliability.RELIABLE,
    interfaces.QosDurability.TRANSIENT_LOCAL,
    _UNSET,
    _UNSET,
    interfaces.QosLiveliness.AUTOMATIC,
    _UNSET,
    False,
)


def _message(name: str, given: Fields) -> Any:
    values = {}
    details: Any
    for field, (kind, details) in _STORE.fielddefs[name][1]:
        if kind is interfaces.Nodetype.NAME:
            values[field] = _message(details, given.get(field, {}))
        elif kind is interfaces.Nodetype.BASE:
            values[field] = given.get(field, "" if details[0] == "string" else 0)
        elif details[0][0] is interfaces.Nodetype.NAME:
            values[field] = [_message(details[0][1], item) for item in given.get(field, ())]
        elif details[0][1][0] == "string":
            values[field] = list(given.get(field, ()))
        else:
            values[field] = np.array(given.get(field, ()), details[0][1][0])
    return _STORE.types[name](**values)


def bag_of(records: Iterable[Record]) -> bytes:
    """The bytes of an MCAP file."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "trajectory"
        with rosbag2.Writer(folder, version=8, storage_plugin=rosbag2.StoragePlugin.MCAP) as writer:
            connections = {}
            for topic, time, fields, once in records:
                name = _TYPES[topic.rpartition("/")[2]]
                if topic not in connections:
                    connections[topic] = writer.add_connection(
                        topic, name, typestore=_STORE, offered_qos_profiles=[_LATCHED] if once else []
                    )
                writer.write(connections[topic], time, _STORE.serialize_cdr(_message(name, fields), name))
        return next(folder.glob("*.mcap")).read_bytes()
