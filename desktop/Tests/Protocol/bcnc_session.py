"""Drives a board with bCNC's own Sender class, without its window: bcnc_session.py BCNC_FOLDER PORT."""

import builtins
import importlib
import os
import sys
import time
from typing import Any, Callable

folder, port = sys.argv[1:]
sys.path[:0] = [os.path.join(folder, part) for part in ("", "lib", "plugins", "controllers")]
vars(builtins)["_"] = str
importlib.import_module("Utils").loadConfiguration(True)
machine: dict[str, Any] = importlib.import_module("CNC").CNC.vars
sender = importlib.import_module("Sender").Sender()
sender.disable = lambda: None


def wait(what: str, done: Callable[[], bool]) -> None:
    end = time.time() + 30
    while not done():
        if time.time() > end:
            raise TimeoutError(f"{what}: bCNC shows {machine['state']} at X{machine['mx']} Y{machine['my']}")
        time.sleep(0.02)
    print(what)


def rests_at(x: float, y: float) -> bool:
    return bool(machine["state"] == "Idle" and abs(machine["mx"] - x) < 0.05 and abs(machine["my"] - y) < 0.05)


def start(lines: list[str]) -> None:
    """What the window's Start button does."""
    sender.initRun()
    sender._runLines = len(lines)
    for line in lines:
        sender.queue.put(line + "\n")
    wait("running", lambda: machine["state"] == "Run")


try:
    sender.open(port, 115200)
    wait("connected", lambda: machine["state"] == "Alarm")
    sender.home()
    wait("homed", lambda: rests_at(130, 0))
    sender.mcontrol.jog("X10")
    wait("jogged", lambda: rests_at(140, 0))

    start([f"G1X140Y{step / 5}F1200" for step in range(1, 201)])
    sender.pause()
    wait("paused", lambda: machine["state"] == "Hold:0" and machine["my"] < 40)
    sender.pause()
    wait("streamed", lambda: rests_at(140, 40))
    sender.runEnded()

    start(["G2X140Y0I0J-20F300"])
    sender.stopRun()
    wait("stopped", lambda: machine["state"] == "Idle" and machine["my"] > 1)

    # It drops what it has queued when it hears the banner, so the modes are restored here as it does when it is quicker than that.
    sender.sendGCode("G2 G54 G17 G21 G90 G94")
    sender.sendGCode(f"G43.1Z{machine['TLO']}")
    sender.goto(130, 0)
    wait("moved on", lambda: rests_at(130, 0))
finally:
    sender.thread = None
    while not sender.log.empty():
        kind, text = sender.log.get()
        if kind == sender.MSG_ERROR:
            print("refused:", text)
