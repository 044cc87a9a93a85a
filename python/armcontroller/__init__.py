"""Drive a robot arm or biped that runs the ArmController firmware. Millimetres, degrees and seconds throughout."""

from .errors import Alarm, LinkError, Refused, RobotError, Stopped
from .robot import Robot
from .state import Joint, Pose, Status

__all__ = ["Alarm", "Joint", "LinkError", "Pose", "Refused", "Robot", "RobotError", "Status", "Stopped"]
