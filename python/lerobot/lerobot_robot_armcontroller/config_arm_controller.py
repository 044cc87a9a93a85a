"""The options after --robot."""

from dataclasses import dataclass, field

from lerobot.cameras import CameraConfig
from lerobot.robots import RobotConfig


@RobotConfig.register_subclass("armcontroller")
@dataclass
class ArmControllerConfig(RobotConfig):
    # The board's command port, or tcp:N for armctl sim --tcp N.
    port: str

    baud: int = 115200

    # What to call the joints, in the order of the arm's config, and then the gripper, which is "gripper". With none, the board is asked.
    motors: list[str] = field(default_factory=list)

    # Whether to go to the rest pose and turn the servos off at the end. Otherwise the arm holds where it is.
    park_on_disconnect: bool = True

    cameras: dict[str, CameraConfig] = field(default_factory=dict)
