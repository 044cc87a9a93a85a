"""LeRobot finds this package by its name, and offers it as --robot.type=armcontroller."""

from .arm_controller import ArmController
from .config_arm_controller import ArmControllerConfig

__all__ = ["ArmController", "ArmControllerConfig"]
