"""Loads URDF files in Pinocchio. Reads cases as JSON, and prints what Pinocchio makes of each."""

import json
import math
import sys
from xml.etree import ElementTree

import pinocchio as pin


def judge(case: dict) -> dict:
    model = pin.buildModelFromUrdf(case["path"])
    shapes = pin.buildGeomFromUrdf(model, case["path"], pin.GeometryType.COLLISION)
    data = model.createData()
    mimics = {joint.get("name"): joint.find("mimic").attrib for joint in ElementTree.parse(case["path"]).iterfind("joint[mimic]")}
    poses = []
    for values in case["values"]:
        for name, mimic in mimics.items():
            values[name] = values[mimic["joint"]] * float(mimic["multiplier"]) + float(mimic["offset"])
        q = pin.neutral(model)
        for name, value in values.items():
            joint = model.joints[model.getJointId(name)]
            q[joint.idx_q : joint.idx_q + joint.nq] = [value] if joint.nq == 1 else [math.cos(value), math.sin(value)]
        pin.framesForwardKinematics(model, data, q)
        frames = [data.oMf[model.getFrameId(link, pin.BODY)] for link in case["links"]]
        poses.append([[*frame.translation, *frame.rotation.flatten()] for frame in frames])
    return {"name": model.name, "mass": sum(body.mass for body in model.inertias), "shapes": shapes.ngeoms, "poses": poses}


json.dump([judge(case) for case in json.load(sys.stdin)], sys.stdout)
