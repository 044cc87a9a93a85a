"""What can go wrong."""

from __future__ import annotations


class RobotError(Exception):
    """The base of every error that comes from the robot or its port."""


class _Coded(RobotError):
    def __init__(self, code: int, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        """The board's number for it."""
        self.message = message
        """The board's words."""


class Refused(_Coded):
    """The board has refused a command, and nothing of it has happened. The robot takes further commands."""

    def __str__(self) -> str:
        return f"{self.message} (error:{self.code})"


class Alarm(_Coded):
    """The robot has stopped for an alarm, and holds. Remove the cause, then call `unlock` or `home`. The code is 0 if it was lost."""

    def __str__(self) -> str:
        return f"{self.message} (ALARM:{self.code})"


class Stopped(RobotError):
    """The motion was ended before its time: by `stop`, the watchdog, or a restart of the board. The robot takes further commands."""


class LinkError(RobotError, ConnectionError):
    """The port cannot be opened, was lost or closed, or the board does not answer."""
