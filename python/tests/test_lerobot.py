"""The plugin against LeRobot's contract. Where LeRobot is not installed, a few stand-ins state that contract."""

from __future__ import annotations

import abc
import importlib
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

import pytest
from conftest import Boards

pytestmark = pytest.mark.skipif(sys.version_info < (3, 10), reason="LeRobot needs a later Python")

PROPERTIES = ["observation_features", "action_features", "is_connected", "is_calibrated"]
METHODS = ["connect", "calibrate", "configure", "get_observation", "send_action", "disconnect"]


def stand_ins() -> dict[str, dict[str, object]]:
    @dataclass(kw_only=True)
    class RobotConfig:
        id: str | None = None
        calibration_dir: Path | None = None

        @staticmethod
        def register_subclass(name: str) -> object:
            return lambda config: setattr(config, "type", name) or config  # type: ignore[func-returns-value]

    members = {name: abc.abstractmethod(lambda self: None) for name in PROPERTIES + METHODS}
    errors = {name: type(name, (ConnectionError,), {}) for name in ("DeviceAlreadyConnectedError", "DeviceNotConnectedError")}
    robot = abc.ABCMeta("Robot", (), {**members, "__init__": lambda self, config: None})
    return {
        "lerobot.robots": {"Robot": robot, "RobotConfig": RobotConfig},
        "lerobot.cameras": {"CameraConfig": object, "make_cameras_from_configs": dict},
        "lerobot.utils.errors": dict(errors),
    }


@pytest.fixture(scope="module")
def plugin() -> ModuleType:
    try:
        importlib.import_module("lerobot.robots")
    except ImportError:
        for name, members in stand_ins().items():
            sys.modules[name] = ModuleType(name)
            vars(sys.modules[name]).update(members)
    return importlib.import_module("lerobot_robot_armcontroller")


def test_it_is_found_by_name_and_has_features_without_a_board(plugin: ModuleType, tmp_path: Path) -> None:
    config = plugin.ArmControllerConfig(port=str(tmp_path / "none"), motors=["a", "gripper"], calibration_dir=tmp_path)
    robot = getattr(plugin, type(config).__name__.removesuffix("Config"))(config)
    assert (config.type, robot.name, robot.config_class) == ("armcontroller", "armcontroller", type(config))
    assert robot.observation_features == robot.action_features == {"a.pos": float, "gripper.pos": float}
    assert (robot.is_connected, robot.is_calibrated) == (False, True)
    with pytest.raises(ConnectionError, match="not connected"):
        robot.get_observation()


def test_a_teleoperation_loop(plugin: ModuleType, boards: Boards, tmp_path: Path) -> None:
    robot = plugin.ArmController(plugin.ArmControllerConfig(port=boards("so-101").port, calibration_dir=tmp_path))
    names = ["shoulder_pan", "shoulder_lift", "elbow_flex", "wrist_flex", "wrist_roll", "gripper"]
    assert list(robot.action_features) == [f"{name}.pos" for name in names]
    robot.config.cameras["top"] = SimpleNamespace(height=4, width=6)
    robot.cameras["top"] = SimpleNamespace(connect=lambda: None, disconnect=lambda: None, read_latest=lambda: "image")
    robot.connect()
    with pytest.raises(ConnectionError, match="already"):
        robot.connect()

    seen: dict[str, Any] = robot.get_observation()
    assert (seen.keys(), seen["gripper.pos"]) == (robot.observation_features.keys(), 100)
    end = time.monotonic() + 20
    while abs(seen["shoulder_pan.pos"] - 15) > 1 or seen["gripper.pos"] != 70:
        assert time.monotonic() < end
        sent = robot.send_action({"shoulder_pan.pos": 15, "wrist_flex.pos": 200, "gripper.pos": 70})
        time.sleep(1 / 60)
        seen = robot.get_observation()
    assert (sent.keys(), sent["wrist_flex.pos"]) == (robot.action_features.keys(), 95)
    robot.disconnect()
    assert not robot.is_connected
