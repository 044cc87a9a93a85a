"""The thread that keeps the line alive, and all that it has heard."""

from __future__ import annotations

import contextlib
import logging
import threading
import time
from collections import deque
from collections.abc import Callable

from ._port import open_port
from ._text import number
from ._wire import BANNER, GOODBYE, STATUS, Line, Wire
from .errors import Alarm, LinkError
from .state import Status

_TARGETS_IN_FLIGHT = 3
_QUIET_SECONDS = 1.0
_SILENCE_SECONDS = 5.0
_LONGEST_TURN = 0.2
_LONGEST_TEXT = 4096

_log = logging.getLogger("armcontroller")


class Session:
    """Hold `changed` to use any of it. No method but `wait` and `close` blocks."""

    def __init__(self, name: str, baud: int, watchdog: float) -> None:
        self.changed = threading.Condition()
        self.status: Status | None = None
        self.reports = 0
        self.restarts = 0
        self.alarm: Alarm | None = None
        self.bitten = False
        """The watchdog has held the robot."""
        self.refused_target: Line | None = None
        self.echo: tuple[float, list[float]] = (0.0, [])
        """When the last [JNT:] came, and its numbers."""
        self.failure: LinkError | None = None
        self._name = name
        self._watchdog = f"$Watchdog={number(watchdog)}"
        self._outbox: deque[Line] = deque()
        self._alarm_needs_words = False
        self._port = open_port(name, baud)
        self._wire = Wire(self._write)
        self._wire.open()
        self._thread = threading.Thread(target=self._listen, name=f"armcontroller {name}", daemon=True)
        self._thread.start()

    def post(self, line: Line) -> Line:
        """Sends a line when its turn comes. A target takes the place of one that has not gone yet."""
        if line.is_target and self._outbox and self._outbox[-1].is_target:
            self._outbox.pop().done = True
        self._outbox.append(line)
        self._pump()
        return line

    def drop_unsent(self) -> None:
        while self._outbox:
            self._outbox.pop().done = True

    def signal(self, byte: bytes) -> None:
        self._wire.signal(byte)

    def is_answered(self) -> bool:
        return not self._outbox and not self._wire.unanswered

    def wait(self, condition: Callable[[], object], seconds: float) -> bool:
        """Whether the condition came true in time."""
        met = self.changed.wait_for(lambda: self.failure or condition(), seconds)
        self.check()
        return bool(met)

    def check(self) -> None:
        if self.failure:
            raise LinkError(*self.failure.args)

    def close(self) -> None:
        with self.changed:
            if not self.failure:
                self.signal(GOODBYE)
            self._fail("the port is closed")
        self._thread.join()

    def _fail(self, cause: str) -> None:
        self.failure = self.failure or LinkError(f"{self._name}: {cause}")
        self.changed.notify_all()

    def _lose(self) -> None:
        self._fail("the port was lost; check the cable. The robot holds once it notices the silence")

    def _write(self, data: bytes) -> None:
        try:
            if not self.failure:
                self._port.write(data)
        except OSError:
            with self.changed:
                self._lose()

    def _pump(self) -> None:
        while self._outbox and self._wire.has_room(self._outbox[0]):
            if len(self._outbox) == 1 and self._outbox[0].is_target and len(self._wire.unanswered) >= _TARGETS_IN_FLIGHT:
                return
            self._wire.post(self._outbox.popleft())

    def _listen(self) -> None:
        try:
            self._converse()
        except LinkError as error:
            with self.changed:
                self._fail(str(error))
        except OSError:
            pass
        finally:
            with self.changed:
                self._lose()
            with contextlib.suppress(OSError):
                self._port.close()

    def _converse(self) -> None:
        rest, silence, asked, last = "", 0.0, 0.0, time.monotonic()
        while not self.failure:
            *lines, rest = (rest[-_LONGEST_TEXT:] + self._port.read().decode("latin-1")).replace("\r", "\n").split("\n")

            # Time for which this process was stopped is no fault of the board's.
            now = time.monotonic()
            silence, last = silence + min(now - last, _LONGEST_TURN), now
            with self.changed:
                if any([self._hear(line) for line in lines if line]):
                    silence = 0.0
                if silence > _SILENCE_SECONDS:
                    raise LinkError(
                        "the board does not answer. Check its power, that TX and RX are crossed, the baud rate and the firmware"
                    )
                if silence > _QUIET_SECONDS and now - asked > _QUIET_SECONDS:
                    asked = now
                    self.signal(STATUS)
                self._pump()
                self._wire.attend()
                self.changed.notify_all()

    def _hear(self, raw: str) -> bool:
        """Whether the line was of any use."""
        text = self._wire.hear(raw)
        if text is not None:
            self._note(text)
        useful = text is not None
        while line := self._wire.take_answered():
            useful = True
            if line.number == 0:
                self._wire.post(Line(self._watchdog))
            elif line.code:
                self.drop_unsent()
                if line.is_target:
                    self.refused_target = self.refused_target or line
        return useful

    def _note(self, text: str) -> None:
        needs_words, self._alarm_needs_words = self._alarm_needs_words, False
        if text.startswith("<"):
            self._note_status(text)
        elif text.startswith("[JNT:"):
            self.echo = (time.monotonic(), [float(value) for value in text[5:-1].split(",")])
        elif text.startswith("ALARM:"):
            self.alarm = Alarm(int(text[6:]), "The robot is in alarm")
            self._alarm_needs_words = True
            self.drop_unsent()
        elif text.startswith("[MSG:"):
            message = text[5:-1].encode("latin-1").decode("utf-8", "replace")
            _log.log(logging.WARNING if "stops short" in message else logging.INFO, "%s", message)
            self.bitten |= message.startswith("Watchdog")
            if needs_words and self.alarm:
                self.alarm = Alarm(self.alarm.code, message)
        elif text.startswith(BANNER):
            self.restarts += 1
            self.bitten, self.refused_target = False, None
            self.drop_unsent()
            self._wire.open()

    def _note_status(self, text: str) -> None:
        try:
            self.status = Status.parse(text)
        except ValueError:
            raise LinkError(f"this is not ArmController's status report: {text}") from None
        self.reports += 1
