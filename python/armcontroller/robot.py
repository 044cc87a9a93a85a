"""The robot."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterable
from types import TracebackType

from ._driver import Driver
from ._text import clean, number, numbers, read_program
from ._wire import Line
from .errors import LinkError
from .state import Joint, Pose, Status

_TWIST_SECONDS = 0.1
_FRESH_SECONDS = 0.1
_STREAM_SECONDS = 0.25


class Robot:
    """An arm or biped at a serial port. Opening it moves nothing. Any thread may call any method.

    `port` is a name such as "COM4" or "/dev/ttyUSB1", or "tcp:N" for `armctl sim --tcp N`. If this program dies, the robot holds after
    `watchdog` seconds. Leaving a `with` block waits for the motion to end; leaving it by an exception stops the robot, and it holds.
    """

    def __init__(self, port: str | os.PathLike[str], *, baud: int = 115200, watchdog: float = 0.5) -> None:
        if watchdog != 0 and not 0.3 <= watchdog <= 3600:
            raise ValueError("the watchdog takes 0.3 to 3600 seconds, or 0 for off")
        self._driver = Driver(os.fspath(port), baud, watchdog)
        self._followed_at = 0.0
        self._echoes_in = -1
        try:
            parts = self._describe()
        except BaseException:
            self._driver.close()
            raise
        self.joint_info = tuple(_joint(part[7:-1]) for part in parts if part.startswith("[JOINT:"))
        """The joints' names and limits, in the order of every list of joint values."""
        self.has_gripper = "[GRIPPER]" in parts

    def __enter__(self) -> Robot:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None) -> None:
        if error is None:
            self.close()
            return
        try:
            self.stop()
        except LinkError:
            pass  # The watchdog stops it, and the first error says more.
        finally:
            self._driver.close()

    def close(self) -> None:
        """Waits for the motion to end, and closes the port. The servos keep holding."""
        try:
            if self.is_connected and not self._driver.session.alarm:
                if self._driver.is_held:
                    self.stop()
                elif self.status.state != "Alarm":
                    self.wait()
        finally:
            self._driver.close()

    @property
    def is_connected(self) -> bool:
        return self._driver.session.failure is None

    @property
    def status(self) -> Status:
        """A fresh report. It takes a frame or two."""
        return self._driver.query()

    @property
    def pose(self) -> Pose:
        """Where the tool is being told to be, in the base frame."""
        return self.status.pose

    @property
    def joints(self) -> list[float]:
        """Where the joints are: measured where they have encoders. While you stream targets, this does not wait for the board."""
        return self._sample()[:-1]

    @property
    def gripper(self) -> float:
        """How far the gripper is closed, in percent."""
        return self._sample()[-1]

    def home(self) -> None:
        """Powers the servos and goes to park. It clears an alarm whose cause is gone."""
        self._driver.send("$H", wait=True, recovers=True)

    def unlock(self) -> None:
        """Clears an alarm whose cause is gone, and moves nothing."""
        self._driver.send("$X", recovers=True)

    def move_to(
        self, x: float | None = None, y: float | None = None, z: float | None = None,
        a: float | None = None, b: float | None = None, c: float | None = None, *, wait: bool = True,
    ) -> None:  # fmt: skip
        """Goes to a pose in the base frame, straight in joint space. What is left out keeps its value."""
        self._driver.send(f"G21G90G53G0{_words(x, y, z, a, b, c)}", wait=wait)

    def line_to(
        self, x: float | None = None, y: float | None = None, z: float | None = None,
        a: float | None = None, b: float | None = None, c: float | None = None, *, speed: float = 50, wait: bool = True,
    ) -> None:  # fmt: skip
        """Takes the tool there in a straight line, at `speed` mm/s. Lines that do not wait flow into each other."""
        self._driver.send(f"G21G90G53G1{_words(x, y, z, a, b, c)}F{number(60 * speed)}", wait=wait)

    def move_joints(self, joints: Iterable[float], *, wait: bool = True) -> None:
        """Goes to joint values, one for every joint."""
        self._driver.send(f"$Move={self._list(joints, 3)}", wait=wait)

    def grip(self, percent: float = 100) -> None:
        """Closes the gripper by so much, once the arm has stopped, and waits for it. 0 opens it."""
        self._driver.send(f"M3S{_grip(percent)}" if percent else "M5")

    def release(self) -> None:
        """Opens the gripper."""
        self.grip(0)

    def follow(self, joints: Iterable[float], grip: float | None = None) -> None:
        """Heads for joint values, and returns at once. Call it as often as you like: the newest target wins."""
        self._offer(f"$Follow={self._list(joints, 2)}", grip)

    def follow_pose(self, x: float, y: float, z: float, a: float, b: float, c: float, grip: float | None = None) -> None:
        """The same for the tool's pose in the base frame."""
        self._offer(f"$FollowPose={numbers((x, y, z, a, b, c), 2)}", grip)

    def twist(
        self, vx: float = 0, vy: float = 0, vz: float = 0, wx: float = 0, wy: float = 0, wz: float = 0, *, seconds: float | None = None
    ) -> None:
        """Sets the tool's velocity in mm/s and °/s. It lapses after 0.25 s unless you repeat it, or give it `seconds` to last."""
        text = f"$Twist={numbers((vx, vy, vz, wx, wy, wz))}"
        if seconds is None:
            self._driver.send(text)
            return
        epoch = self._driver.epoch()
        self._driver.send(text)
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            time.sleep(min(left, _TWIST_SECONDS))
            self._driver.send(text if left > _TWIST_SECONDS else "$Twist=0,0,0,0,0,0", epoch=epoch)
        self._driver.wait(epoch)

    def walk(self, steps: int, forward: float = 0, sideways: float = 0, turn: float = 0, *, wait: bool = True) -> None:
        """A biped takes steps of so many millimetres and degrees each. Left and anticlockwise are positive."""
        self._driver.send(f"$Walk={numbers((steps, forward, sideways, turn))}", wait=wait)

    def run(self, path: str | os.PathLike[str], *, on_pause: Callable[[], object] | None = None) -> None:
        """Plays a G-code file on a homed robot. At a pause it calls `on_pause` and goes on; without one it stops there."""
        self._driver.run(read_program(path), on_pause)

    def send(self, line: str) -> list[str]:
        """Sends any line of the protocol, and returns what the board printed before its ok."""
        text = clean(line)
        return self._driver.send(text, recovers=text.upper() in ("$H", "$X"))

    def wait(self) -> None:
        """Waits until the robot is at rest with nothing left to do."""
        self._driver.wait()

    def hold(self) -> None:
        """Slows to a stop on the path, and keeps what is queued for `resume`."""
        self._driver.hold()

    def resume(self) -> None:
        self._driver.resume()

    def stop(self) -> None:
        """Stops on the path and drops what is queued. The servos keep holding, and calls that wait raise `Stopped`."""
        self._driver.stop()

    def relax(self, *, everything: bool = False) -> None:
        """Lets go of the joints with encoders, to guide them by hand; or of every servo. Support the arm first. `home` ends it."""
        self._driver.send("$Relax=All" if everything else "$Relax", recovers=True)

    def park(self) -> None:
        """Goes to its rest pose and turns the servos off. `home` wakes it."""
        self._driver.send("$SLP")
        self._driver.reset()

    def _describe(self) -> list[str]:
        """Printed lines are not sent again if noise damages them, so it asks until two answers agree."""
        last: list[str] | None = None
        while (parts := [text for text in self._driver.ask("$Joints=Names") if not text.startswith("[MSG:")]) != last:
            last = parts
        return parts

    def _list(self, joints: Iterable[float], decimals: int) -> str:
        values = list(joints)
        if len(values) != len(self.joint_info):
            raise ValueError(f"this robot has {len(self.joint_info)} joints, not {len(values)}")
        return numbers(values, decimals)

    def _offer(self, text: str, grip: float | None) -> None:
        self._driver.offer(text if grip is None else f"{text},{_grip(grip)}")
        self._followed_at = time.monotonic()

    def _sample(self) -> list[float]:
        """The joints and the gripper. In a stream they come with the replies to its targets, from the first time that they are wanted."""
        session = self._driver.session
        if time.monotonic() - self._followed_at < _STREAM_SECONDS:
            heard, values = session.echo
            if time.monotonic() - heard < _FRESH_SECONDS:
                return list(values)
            if self._echoes_in != session.restarts:
                self._echoes_in = session.restarts
                with session.changed:
                    session.post(Line("$Joints=On"))
        status = self.status
        return [*status.joints, status.grip]


def _joint(text: str) -> Joint:
    name, unit, *limits = text.split(",")
    return Joint(name, unit, *map(float, limits))


def _words(*values: float | None) -> str:
    words = "".join(f"{letter}{number(value)}" for letter, value in zip("XYZABC", values) if value is not None)
    if not words:
        raise ValueError("give at least one of x, y, z, a, b and c")
    return words


def _grip(percent: float) -> str:
    if not 0 <= percent <= 100:
        raise ValueError(f"the gripper closes by 0 to 100 percent, not {percent}")
    return number(percent, 1)
