"""Writes files/pinocchio.json: torques and link poses of files/twisted.yaml. Needs `pin`, from PyPI."""

import json
from pathlib import Path

import numpy as np
import pinocchio as pin

FILES = Path(__file__).parent / "files"
PLANNED = ["swing", "reach", "twist", "flap"]

# Pinocchio's parser knows no capsule, and collisions play no part here.
text = (FILES / "twisted.urdf").read_text().replace("capsule", "cylinder")
model = pin.buildModelFromXML(text)
tip = model.frames[model.getFrameId("tip")]
ball = pin.Inertia(1.2, np.array([0.09, 0.01, 0]), 0.4 * 1.2 * 0.02**2 * np.eye(3))
model.appendBodyToJoint(tip.parentJoint, ball, tip.placement)
data = model.createData()

# All joints' values are `spread @ planned + fixed`.
spread, fixed = np.zeros((model.nv, len(PLANNED))), np.zeros(model.nv)
row = {name: model.joints[model.getJointId(name)].idx_v for name in [*PLANNED, "echo", "stiff"]}
for column, name in enumerate(PLANNED):
    spread[row[name], column] = 1
spread[row["echo"], PLANNED.index("flap")] = -1.5
fixed[row["echo"]], fixed[row["stiff"]] = 0.2, 0.4

cases = []
for q, v, a in np.random.default_rng(1).uniform(-3, 3, (6, 3, len(PLANNED))).round(2):
    configuration = pin.integrate(model, pin.neutral(model), spread @ q + fixed)
    efforts = spread.T @ pin.rnea(model, data, configuration, spread @ v, spread @ a)
    pin.framesForwardKinematics(model, data, configuration)
    poses = {name: pin.SE3ToXYZQUAT(data.oMf[model.getFrameId(name)]) for name in ("base", "tip", "feather")}
    case = {"inputs": [*q, *v, *a], "efforts": efforts, **poses}
    cases.append(json.dumps({key: np.round(values, 12).tolist() for key, values in case.items()}))
(FILES / "pinocchio.json").write_text('{"cases": [\n' + ",\n".join(cases) + "\n]}\n")
print(f"{len(cases)} cases, by Pinocchio {pin.__version__}")
