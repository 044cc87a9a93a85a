"""Measures tracks of joint values with Pinocchio and coal: judge.py MODEL.json TRACKS.bin.

It prints, for each track, the least distance in metres of any capsule from another, the floor or a box, and then that of the tool's point.
It chooses the pairs itself: all but neighbours, and those that are inside the margin in every one of its own random poses.
"""

import itertools
import json
import sys
from typing import Any

import coal
import numpy as np
import pinocchio as pin

SPECK = 1e-6


def placement(rows: list[float]) -> Any:
    matrix = np.array(rows).reshape(3, 4)
    return pin.SE3(matrix[:, :3], matrix[:, 3])


def at(point: Any) -> Any:
    return pin.SE3(np.eye(3), np.array(point, dtype=float))


class Scene:
    def __init__(self, robot: dict[str, Any]) -> None:
        self.model = pin.Model()
        self.shapes = pin.GeometryModel()
        self.frames: list[tuple[int, Any]] = []
        rows, offsets = [], []
        for frame in robot["frames"]:
            joint, pose = self.frames[frame["parent"]] if frame["parent"] >= 0 else (0, pin.SE3.Identity())
            pose = pose * placement(frame["origin"])
            if frame["factors"]:
                kind = pin.JointModelPrismaticUnaligned if frame["slides"] else pin.JointModelRevoluteUnaligned
                joint, pose = self.model.addJoint(joint, kind(np.array(frame["axis"])), pose, frame["name"]), pin.SE3.Identity()
                rows.append(frame["factors"])
                offsets.append(frame["shift"])
            self.frames.append((joint, pose * placement(frame["offset"])))
        self.mix, self.shift = np.array(rows).T, np.array(offsets)
        self.data = self.model.createData()

    def add(self, frame: int, pose: Any, shape: Any) -> int:
        joint, base = self.frames[frame]
        return int(self.shapes.addGeometryObject(pin.GeometryObject(str(self.shapes.ngeoms), joint, base * pose, shape)))

    def add_capsule(self, capsule: dict[str, Any]) -> int:
        start, end = np.array(capsule["from"], dtype=float), np.array(capsule["to"], dtype=float)
        length = float(np.linalg.norm(end - start))
        if length < SPECK:
            return self.add(capsule["frame"], at(start), coal.Sphere(capsule["radius"]))
        turn = pin.Quaternion.FromTwoVectors(np.array([0.0, 0, 1]), end - start).matrix()
        return self.add(capsule["frame"], pin.SE3(turn, (start + end) / 2), coal.Capsule(capsule["radius"], length))

    def are_neighbours(self, first: int, second: int) -> bool:
        a, b = (self.shapes.geometryObjects[each].parentJoint for each in (first, second))
        return bool(a == b or self.model.parents[a] == b or self.model.parents[b] == a)

    def watch(self, pairs: list[tuple[int, int]]) -> None:
        self.shapes.removeAllCollisionPairs()
        for pair in pairs:
            self.shapes.addCollisionPair(pin.CollisionPair(*pair))
        self.results = self.shapes.createData()

    def least(self, poses: Any) -> float:
        """The least distance of any watched pair in any pose."""
        found = self.results.distanceResults
        if len(found) == 0:
            return 1.0
        model, data, shapes, results = self.model, self.data, self.shapes, self.results
        return float(min(found[pin.computeDistances(model, data, shapes, results, q)].min_distance for q in poses @ self.mix + self.shift))

    def greatest(self, pairs: list[tuple[int, int]], poses: Any) -> Any:
        """The greatest distance of each pair in any pose."""
        self.watch(pairs)
        most = np.full(len(pairs), -1.0)
        for q in poses @ self.mix + self.shift if pairs else []:
            pin.computeDistances(self.model, self.data, self.shapes, self.results, q)
            most = np.maximum(most, [result.min_distance for result in self.results.distanceResults])
        return most


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        robot = json.load(file)
    scene, margin = Scene(robot), robot["margin"]
    poses = np.random.default_rng(1).uniform(robot["lower"], robot["upper"], (300, len(robot["lower"])))
    capsules = [scene.add_capsule(capsule) for capsule in robot["capsules"]]
    balls = [scene.add(each["frame"], at(each[end]), coal.Sphere(each["radius"])) for each in robot["capsules"] for end in ("from", "to")]
    point = scene.add(robot["tool"], at([0, 0, 0]), coal.Sphere(SPECK))
    floor = scene.add(0, at([0, 0, robot["floor"]]), coal.Halfspace(np.array([0.0, 0, 1]), 0))
    corners = np.array(robot["boxes"]).reshape(-1, 2, 3)
    boxes = [scene.add(0, at((low + high) / 2), coal.Box(*(high - low))) for low, high in corners]

    # Against the floor, a capsule is its two ends, and the end that holds the tool's point narrows to that point.
    ends = [ball for ball, gap in zip(balls, scene.greatest([(ball, point) for ball in balls], poses)) if gap > margin]
    pairs = [(end, floor) for end in ends] + list(itertools.product(capsules, boxes))
    pairs += [pair for pair in itertools.combinations(capsules, 2) if not scene.are_neighbours(*pair)]
    pairs = [pair for pair, gap in zip(pairs, scene.greatest(pairs, poses)) if gap > margin]

    numbers, tracks, start = np.fromfile(sys.argv[2], dtype=np.float32), [], 0
    while start < len(numbers):
        end = start + 1 + int(numbers[start])
        tracks.append(numbers[start + 1 : end].reshape(-1, len(robot["lower"])))
        start = end
    scene.watch(pairs)
    gaps = [scene.least(track) for track in tracks]
    scene.watch([(point, zone) for zone in [floor, *boxes]])
    for gap, track in zip(gaps, tracks):
        print(gap, scene.least(track))


if __name__ == "__main__":
    main()
