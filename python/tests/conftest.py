"""Virtual boards: the built armctl, or the command in ARMCTL."""

from __future__ import annotations

import os
import shlex
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

from armcontroller import Robot

ROOT = Path(__file__).resolve().parents[2]
BUILT = ROOT / "artifacts/bin/ArmController.Cli/debug/armctl.dll"


class Board:
    def __init__(self, robot: str, *options: str) -> None:
        if "ARMCTL" not in os.environ and not BUILT.exists():
            pytest.skip("armctl has not been built")
        armctl = shlex.split(os.environ["ARMCTL"]) if "ARMCTL" in os.environ else ["dotnet", str(BUILT)]
        line = [] if "--pty" in options else ["--tcp", "0"]
        self.process = subprocess.Popen([*armctl, "sim", robot, *line, *options], stderr=subprocess.PIPE, text=True)
        assert self.process.stderr
        words = next(text for text in self.process.stderr if not text.startswith("warning")).split()
        self.port = options[options.index("--pty") + 1] if not line else next(word for word in words if word.startswith("tcp:"))

    def end(self) -> None:
        self.process.kill()
        self.process.communicate()


Boards = Callable[..., Board]


@pytest.fixture
def boards() -> Iterator[Boards]:
    started: list[Board] = []

    def start(robot: str, *options: str) -> Board:
        started.append(Board(robot, *options))
        return started[-1]

    yield start
    for board in started:
        board.end()


@pytest.fixture(scope="session")
def desk() -> Iterator[str]:
    """The port of a homed desk arm that the tests share."""
    board = Board("desk-arm")
    with Robot(board.port) as robot:
        robot.home()
    yield board.port
    board.end()


@pytest.fixture
def arm(desk: str) -> Iterator[Robot]:
    """A loaded test machine may pause for longer than the usual watchdog allows."""
    with Robot(desk, watchdog=5) as robot:
        robot.move_joints([0, 0, 0, 0, -90, 0])
        yield robot
