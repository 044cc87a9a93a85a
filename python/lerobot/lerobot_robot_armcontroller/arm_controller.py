"""An ArmController arm as a LeRobot robot."""

from __future__ import annotations

import contextlib
from typing import Any

from lerobot.cameras import make_cameras_from_configs
from lerobot.robots import Robot
from lerobot.utils.errors import DeviceAlreadyConnectedError, DeviceNotConnectedError

import armcontroller

from .config_arm_controller import ArmControllerConfig

GRIPPER = "gripper"


class ArmController(Robot):
    """Joints are degrees or millimetres. The gripper goes from 0, closed, to 100, open, as LeRobot's own do."""

    config_class = ArmControllerConfig
    name = "armcontroller"

    def __init__(self, config: ArmControllerConfig) -> None:
        self._arm: armcontroller.Robot | None = None
        super().__init__(config)
        self.config = config
        self.cameras = make_cameras_from_configs(config.cameras)
        self._motors = list(config.motors)
        self._goal: dict[str, float] = {}

    @property
    def action_features(self) -> dict[str, type]:
        if not self._motors:
            with armcontroller.Robot(self.config.port, baud=self.config.baud) as arm:
                self._motors = _motors_of(arm)
        return {f"{motor}.pos": float for motor in self._motors}

    @property
    def observation_features(self) -> dict[str, type | tuple[int, int, int]]:
        images = {name: (camera.height, camera.width, 3) for name, camera in self.config.cameras.items()}
        return {**self.action_features, **images}

    @property
    def is_connected(self) -> bool:
        return self._arm is not None

    @property
    def is_calibrated(self) -> bool:
        """The calibration is part of the config that the board stores."""
        return True

    def calibrate(self) -> None:
        """See armctl calibrate."""

    def configure(self) -> None:
        """See armctl push."""

    def connect(self, calibrate: bool = True) -> None:
        """Powers the arm and takes it to park."""
        if self._arm:
            raise DeviceAlreadyConnectedError(f"{self} is already connected")
        with contextlib.ExitStack() as undo:
            arm = undo.enter_context(armcontroller.Robot(self.config.port, baud=self.config.baud))
            motors = _motors_of(arm)
            self._motors = self._motors or motors
            if len(self._motors) != len(motors):
                raise ValueError(f"motors has {len(self._motors)} names, but the arm has {len(motors)}: {', '.join(motors)}")
            for camera in self.cameras.values():
                camera.connect()
                undo.callback(camera.disconnect)
            arm.home()
            self._goal = self._positions(arm)
            undo.pop_all()
        self._arm = arm

    def get_observation(self) -> dict[str, Any]:
        return {**self._positions(self._connected()), **{name: camera.read_latest() for name, camera in self.cameras.items()}}

    def send_action(self, action: dict[str, Any]) -> dict[str, Any]:
        """Returns the action within the limits. A motor that it leaves out keeps its goal, and a key that names none is passed over."""
        arm = self._connected()
        if not self._goal.keys() & action.keys():
            raise ValueError(f"the action names none of {', '.join(self._goal)}; see --robot.motors")
        limits = [(joint.lower, joint.upper) for joint in arm.joint_info] + [(0.0, 100.0)]
        goal = {key: min(max(float(action.get(key, last)), low), high) for (key, last), (low, high) in zip(self._goal.items(), limits)}
        values = list(goal.values())
        grip = 100 - values.pop() if arm.has_gripper else None
        arm.follow(values, grip)
        self._goal = goal
        return dict(goal)

    def disconnect(self) -> None:
        arm, self._arm = self._connected(), None
        with contextlib.ExitStack() as undo:
            undo.enter_context(arm)
            for camera in self.cameras.values():
                undo.callback(camera.disconnect)
            if self.config.park_on_disconnect and arm.is_connected and arm.status.state != "Alarm":
                arm.park()

    def _connected(self) -> armcontroller.Robot:
        if self._arm is None:
            raise DeviceNotConnectedError(f"{self} is not connected")
        return self._arm

    def _positions(self, arm: armcontroller.Robot) -> dict[str, float]:
        return dict(zip(self.action_features, arm.joints + ([100 - arm.gripper] if arm.has_gripper else [])))


def _motors_of(arm: armcontroller.Robot) -> list[str]:
    return [joint.name for joint in arm.joint_info] + ([GRIPPER] if arm.has_gripper else [])
