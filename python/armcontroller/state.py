"""What the robot reports."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple


class Pose(NamedTuple):
    """The tool, or a biped's torso, in the base frame. A, B and C are roll, pitch and yaw."""

    x: float
    y: float
    z: float
    a: float
    b: float
    c: float


class Joint(NamedTuple):
    """A joint of the robot's config. Its unit is "deg" or "mm", and one that turns without end has infinite limits."""

    name: str
    unit: str
    lower: float = -math.inf
    upper: float = math.inf


@dataclass(frozen=True)
class Status:
    """One status report."""

    state: str
    """Alarm, Idle, Run, Jog, Home, Hold:1 (slowing), Hold:0 (stopped), Check or Sleep."""
    pose: Pose
    """Where the targets put the tool."""
    targets: tuple[float, ...]
    """What the joints are being told."""
    joints: tuple[float, ...]
    """Where the joints are: measured where they have encoders, and otherwise the targets."""
    grip: float
    """How far the gripper is closed, in percent."""

    @property
    def is_moving(self) -> bool:
        return self.state in ("Run", "Jog", "Home", "Hold:1")

    @staticmethod
    def parse(line: str) -> Status:
        """Reads a line such as <Idle|MPos:...>. Raises ValueError for any other."""
        state, *parts = line.strip("<>").split("|")
        fields = dict(part.split(":", 1) for part in parts)

        def numbers(*names: str) -> tuple[float, ...]:
            return tuple(float(value) for name in names if name in fields for value in fields[name].split(","))

        x, y, z, a, b, c = numbers("MPos")
        _, grip = numbers("FS")
        targets = numbers("Jnt", "Jntb", "Jntc")
        return Status(state, Pose(x, y, z, a, b, c), targets, numbers("Enc", "Encb", "Encc") or targets, grip)
