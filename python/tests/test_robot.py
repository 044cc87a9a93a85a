from __future__ import annotations

import math
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import ROOT, Boards

from armcontroller import Alarm, LinkError, Refused, Robot, Stopped


def python(*arguments: str | Path) -> subprocess.Popen[str]:
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "python")}
    return subprocess.Popen([sys.executable, *arguments], env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def test_moves_end_where_they_were_sent_whatever_modes_were_left(arm: Robot) -> None:
    arm.send("G20 G91 G92 X0")
    arm.move_to(150, 20, 130, wait=False)
    arm.line_to(z=120, speed=100)
    arm.grip(20)
    assert arm.pose[:3] == pytest.approx((150, 20, 120), abs=0.05)
    assert arm.gripper == 20
    arm.twist(vz=30, seconds=0.4)
    assert arm.pose.z > 125
    assert arm.joint_info[0] == ("waist", "deg", -90, 90)


def test_a_refusal_has_the_boards_words_and_the_next_move_runs(arm: Robot) -> None:
    with pytest.raises(Refused, match="out of reach") as refusal:
        arm.move_to(900, 0, 0)
    assert refusal.value.code == 33
    arm.move_joints([3, 0, 0, 0, -90, 0])
    assert arm.joints[0] == 3


def test_bad_values_never_leave_the_program(arm: Robot) -> None:
    for call in (
        lambda: arm.follow([math.nan, 0, 0, 0, 0, 0]),
        lambda: arm.follow([0, 0, 0, 0, -90, 0, 50]),
        lambda: arm.move_to(),
        lambda: arm.grip(101),
        lambda: arm.send("G0 X1\n$Relax=All"),
        lambda: arm.send("G0 X1!"),
    ):
        with pytest.raises(ValueError):
            call()
    assert arm.status.state == "Idle"


def test_the_newest_target_wins_while_another_thread_reads(arm: Robot) -> None:
    with ThreadPoolExecutor() as pool:
        seen = pool.submit(lambda: [arm.joints[0] for _ in range(20)])
        for step in range(2001):
            arm.follow([step / 100, 0, 0, 0, -90, 0], grip=10)
            time.sleep(0.0002)
        arm.wait()
        assert all(0 <= value < 30 for value in seen.result())
    assert arm.status.joints[0] == 20


def test_another_thread_holds_resumes_and_stops_a_move(arm: Robot) -> None:
    with ThreadPoolExecutor() as pool:
        move = pool.submit(arm.line_to, y=100, speed=5)
        while arm.pose.y < 0.2:
            assert not move.done()
        arm.hold()
        held = arm.status
        assert held.state == "Hold:0"
        arm.resume()
        while arm.pose.y < held.pose.y + 0.2:
            assert not move.done()
        arm.stop()
        with pytest.raises(Stopped):
            move.result()
    assert arm.status.state == "Idle"
    assert arm.pose.y < 90


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_runs_as_people_save_it(arm: Robot, tmp_path: Path, encoding: str) -> None:
    path = tmp_path / "job.gcode"
    path.write_bytes("%\r\ng21 g90 (größer?)\r\n\r\n$move=1,0,0,0,-90,0 ; go!\r\n".encode(encoding))
    arm.run(path)
    assert arm.joints[0] == 1


def test_a_file_pauses_and_ends_at_its_refused_line(arm: Robot, tmp_path: Path) -> None:
    path = tmp_path / "job.gcode"
    path.write_text("$Move=1,0,0,0,-90,0\nM0\n$Move=2,0,0,0,-90,0\nG21 G90 G0 X900\n" + "$Move=9,0,0,0,-90,0\n" * 40)
    pauses: list[float] = []
    with pytest.raises(Refused, match=r"job\.gcode:4: "):
        arm.run(path, on_pause=lambda: pauses.append(arm.joints[0]))
    arm.wait()
    assert (pauses, arm.joints[0]) == ([1], 2)


def test_an_exception_stops_the_arm(desk: str) -> None:
    with pytest.raises(ZeroDivisionError), Robot(desk) as arm:
        arm.line_to(y=100, speed=2, wait=False)
        raise ZeroDivisionError
    with Robot(desk) as arm:
        assert arm.status.state == "Idle"
        assert arm.pose.y < 90


def test_a_killed_script_leaves_the_arm_holding(desk: str) -> None:
    script = f"import armcontroller as a, time; a.Robot('{desk}').line_to(y=100, speed=2, wait=False); print(flush=True); time.sleep(60)"
    with python("-c", script) as process:
        assert process.stdout
        process.stdout.readline()
        process.kill()
    for _ in range(20):
        try:
            arm = Robot(desk)
            break
        except LinkError:
            time.sleep(1)
    with arm:
        assert arm.pose.y < 90


def test_an_alarm_is_raised_until_it_is_cleared_over_a_noisy_line(boards: Boards) -> None:
    with Robot(boards("so-101", "--fault", "estop@0.5..1.5", "--fault", "line-noise:0.001").port, watchdog=5) as arm:
        with pytest.raises(Refused):
            arm.move_joints([0, 0, 0, 0, 0])
        with pytest.raises(Alarm):
            arm.home()
            arm.line_to(y=50, speed=5)
        with pytest.raises((Alarm, Refused)):
            arm.move_joints([0, 0, 0, 0, 0])
        for _ in range(50):
            try:
                arm.unlock()
                break
            except Refused:
                time.sleep(0.2)
        arm.move_joints([5, -30, 30, 60, 0])
        assert arm.status.targets[0] == 5


@pytest.mark.skipif(os.name == "nt", reason="Windows has no pseudo-terminals")
def test_a_biped_walks_at_a_serial_port_until_that_is_lost(boards: Boards, tmp_path: Path) -> None:
    board = boards("biped-10", "--pty", str(tmp_path / "port"))
    with pytest.raises(LinkError, match="lost"), Robot(board.port, watchdog=5) as biped:
        biped.home()
        biped.walk(20, forward=20, wait=False)
        assert biped.status.state == "Run"
        board.process.kill()
        biped.wait()
    assert not biped.is_connected


def test_a_port_that_is_not_there_is_named(tmp_path: Path) -> None:
    with pytest.raises(LinkError, match="cannot open the port"):
        Robot(tmp_path / "nothing")


def test_the_examples(boards: Boards) -> None:
    examples = [
        ("pick_and_place", "desk-arm", [], "Placed at y = 50"),
        ("follow_target", "desk-arm", [], "Came to rest at x = 180"),
        ("record_and_replay", "so-101", ["0.5"], "Replayed"),
    ]
    running = [python(ROOT / f"examples/python/{name}.py", boards(robot).port, *more) for name, robot, more, _ in examples]
    with ThreadPoolExecutor() as pool:
        outputs = pool.map(lambda process: process.communicate("\n\n", timeout=120)[0], running)
        for output, process, (*_, words) in zip(outputs, running, examples):
            assert (words in output, process.returncode) == (True, 0), output
