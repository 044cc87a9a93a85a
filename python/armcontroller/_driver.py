"""Sends commands and waits for them, and turns bad news into exceptions."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import NoReturn

from ._session import Session
from ._wire import HOLD, RESET, RESUME, STATUS, Line
from .errors import Alarm, LinkError, Refused, Stopped
from .state import Status

_POLL_SECONDS = 0.05
_REPEAT_SECONDS = 0.5
_STOP_SECONDS = 5.0
_LINES_AHEAD = 12

Epoch = tuple[int, int]


class Driver:
    """Any thread may call any method. Lines take turns; stopping, holding, targets and reports wait for nobody."""

    def __init__(self, port: str, baud: int, watchdog: float) -> None:
        self.session = Session(port, baud, watchdog)
        self._turn = threading.RLock()
        self._stops = self._stopping = 0
        self._held = False
        try:
            with self.session.changed:
                if self.query().is_moving:
                    raise LinkError(f"{port}: the robot is moving for another sender; wait until it has stopped, or use armctl stop")
                self.reset()
        except BaseException:
            self.session.close()
            raise

    def query(self) -> Status:
        session = self.session
        with session.changed:
            reports = session.reports
            session.signal(STATUS)
            while not session.wait(lambda: session.reports > reports, _REPEAT_SECONDS):
                session.signal(STATUS)
            assert session.status
            return session.status

    def send(self, text: str, *, wait: bool = False, recovers: bool = False, epoch: Epoch | None = None) -> list[str]:
        """Returns what the board has printed for the line. One that recovers may be sent in an alarm, and ends it."""
        session, epoch = self.session, epoch or self.epoch()
        with self._turn, session.changed:
            alarm = session.alarm
            if recovers:
                session.alarm = None
            try:
                self._check(epoch)
                line = session.post(Line(text))
                self._await(line, epoch)
            except Refused:
                session.alarm = session.alarm or alarm
                raise
        if wait:
            self.wait(epoch)
        return line.printed

    def ask(self, text: str) -> list[str]:
        """Sends a line that only prints, in any state."""
        with self.session.changed:
            line = Line(text, done=True)
            while line.code is None:
                if line.done:
                    line = self.session.post(Line(text))
                self.session.changed.wait(_POLL_SECONDS)
                self.session.check()
            if line.code:
                raise LinkError(f"the board's firmware is older than this package; run armctl flash. {line.reason}")
            return line.printed

    def offer(self, text: str) -> None:
        """Sends a target, unless a newer one comes first. If the board refuses it, the next call says so."""
        with self.session.changed:
            self._check(self.epoch())
            self.session.post(Line(text, is_target=True))

    def run(self, program: Iterable[tuple[str, str]], on_pause: Callable[[], object] | None) -> None:
        """The lines before a refused one are carried out."""
        epoch = self.epoch()
        try:
            self._stream(program, epoch, on_pause)
        except Refused:
            if self.query().state != "Alarm":
                self.wait(epoch, on_pause)
            raise
        self.wait(epoch, on_pause)

    def wait(self, epoch: Epoch | None = None, on_pause: Callable[[], object] | None = None) -> None:
        """Waits until the robot is at rest with nothing left to do."""
        session, epoch = self.session, epoch or self.epoch()
        with session.changed:
            while True:
                answered = session.is_answered()
                status = self._watch(epoch, on_pause)
                if answered and status.state == "Alarm":
                    raise Alarm(0, "The robot is in alarm, or has not been homed")
                if answered and not status.is_moving and status.state != "Hold:0":
                    return
                self._pause(lambda: False, _POLL_SECONDS)

    def hold(self) -> None:
        with self.session.changed:
            self._held = True
            while (status := self._signal(HOLD)).is_moving:
                pass
            self._held = status.state == "Hold:0"

    def resume(self) -> None:
        with self.session.changed:
            self._signal(RESUME)
            self._held = False

    def stop(self) -> None:
        """Stops on the path and drops all that is queued. The servos keep holding."""
        session = self.session
        with session.changed:
            self._stops += 1
            self._stopping += 1
            try:
                session.drop_unsent()
                end = time.monotonic() + _STOP_SECONDS
                while self._signal(HOLD).is_moving and time.monotonic() < end:
                    pass
                self.reset()
            finally:
                self._stopping -= 1

    def reset(self) -> None:
        session = self.session
        with session.changed:
            restarts = session.restarts
            while session.restarts == restarts:
                session.signal(RESET)
                session.wait(lambda: session.restarts > restarts, 2 * _REPEAT_SECONDS)
            while not session.wait(session.is_answered, _REPEAT_SECONDS):
                pass
            self._held = False

    def close(self) -> None:
        """Leaves the board as a plain sender expects it. With lines unanswered the watchdog stays on, and ends the job."""
        session = self.session
        with session.changed:
            if not session.failure and session.is_answered():
                session.post(Line("$Joints=Off"))
                line = session.post(Line("$Watchdog=0"))
                session.changed.wait_for(lambda: line.done or session.failure, 2 * _REPEAT_SECONDS)
        session.close()

    @property
    def is_held(self) -> bool:
        return self._held

    def epoch(self) -> Epoch:
        """Changes when what was under way has been dropped."""
        return self._stops, self.session.restarts

    def _stream(self, program: Iterable[tuple[str, str]], epoch: Epoch, on_pause: Callable[[], object] | None) -> None:
        session = self.session
        ahead: deque[tuple[str, Line]] = deque()
        with self._turn, session.changed:
            for place, text in program:
                while ahead and (len(ahead) >= _LINES_AHEAD or ahead[0][1].done or any(line.code for _, line in ahead)):
                    where, oldest = ahead.popleft()
                    self._await(oldest, epoch, on_pause, f"{where}: ")
                self._check(epoch)
                ahead.append((place, session.post(Line(text))))
            for place, line in ahead:
                self._await(line, epoch, on_pause, f"{place}: ")

    def _signal(self, byte: bytes) -> Status:
        self.session.signal(byte)
        return self.query()

    def _pause(self, condition: Callable[[], object], seconds: float) -> bool:
        """Ctrl-C stops the robot too."""
        try:
            return self.session.wait(condition, seconds)
        except KeyboardInterrupt:
            self.stop()
            raise

    def _check(self, epoch: Epoch) -> None:
        session = self.session
        session.check()
        if session.alarm:
            session.wait(lambda: False, _POLL_SECONDS)  # for its words
            session.refused_target = None
            raise Alarm(*session.alarm.args) if session.alarm else Stopped("The robot was in alarm")
        if self._stopping or self._stops != epoch[0]:
            raise Stopped("The robot was stopped")
        if session.restarts != epoch[1]:
            raise Stopped("The board has restarted. If the servos share its supply, give them their own")
        if session.bitten:
            self.stop()
            raise Stopped("The watchdog has stopped the robot, because this program fell silent")
        if line := session.refused_target:
            self._refuse(line)

    def _watch(self, epoch: Epoch, on_pause: Callable[[], object] | None) -> Status:
        """Looks at the robot in the course of a wait."""
        was_held = self._held
        status = self.query()
        self._check(epoch)
        if status.state == "Hold:0" and not (was_held or self._held):
            if on_pause is None:
                self.stop()
                raise Stopped("The robot was held, by a pause in the program or by its watchdog, and has been stopped")
            self._attend_pause(on_pause)
        return status

    def _attend_pause(self, on_pause: Callable[[], object]) -> None:
        """The line stays alive for as long as the callback takes. The caller holds the session's lock just once."""
        self.session.changed.release()
        try:
            on_pause()
        except BaseException:
            self.stop()
            raise
        finally:
            self.session.changed.acquire()
        self.resume()

    def _await(self, line: Line, epoch: Epoch, on_pause: Callable[[], object] | None = None, place: str = "") -> None:
        while not self._pause(lambda: line.done, _REPEAT_SECONDS):
            self._watch(epoch, on_pause)
        if line.code == 0:
            return
        self._check(epoch)
        if line.code is None:
            raise Stopped("The line was dropped, because one before it was refused")
        self._refuse(line, place)

    def _refuse(self, line: Line, place: str = "") -> NoReturn:
        """A refusal locks the board until its sender knows of it, as the caller now will. Only the caller may clear an alarm."""
        session = self.session
        session.drop_unsent()
        session.wait(session.is_answered, _STOP_SECONDS)
        session.refused_target = None
        if self.query().state not in ("Alarm", "Sleep") and not session.alarm:
            unlock = session.post(Line("$X"))
            session.wait(lambda: unlock.done, _STOP_SECONDS)
        raise Refused(line.code or 0, place + line.reason)
