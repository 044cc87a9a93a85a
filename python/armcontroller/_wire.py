"""The checked line of docs/checked-line.md: lines are numbered and sealed, and sent again until they are answered."""

from __future__ import annotations

import re
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

from ._text import SEAL_LENGTH, seal, unseal
from .errors import LinkError

STATUS, HOLD, RESUME, RESET = b"?", b"!", b"~", b"\x18"
ALIVE, POLL, GOODBYE = b"\xfa", b"\xfb", b"\xfc"
BANNER = "Grbl "

_WINDOW = 256
_OVERHEAD = len("@960,99:\n") + SEAL_LENGTH
_LAST_NUMBER = 960
_NOTICE_CYCLE = 100
_ALIVE_SECONDS = 0.1
_POLL_SECONDS = 0.15
_MOST_RESENDS = 30
_REPLY = re.compile(r"(?:ok|error:(\d+))@(\d+)(?:,(\d+))?")
_UNPROMPTED = re.compile(r"Grbl .*\]|\[MSG:.*\]|ALARM:\d+")


@dataclass
class Line:
    """A line on its way, and its reply."""

    text: str
    is_target: bool = False
    printed: list[str] = field(default_factory=list)
    code: int | None = None
    """0 for ok, or an error's code."""
    done: bool = False
    """It has its reply, as have all before it; or it was dropped, and has no code."""
    number: int = 0
    notices: int = 0
    sealed: bytes = b""

    @property
    def reason(self) -> str:
        messages = [text[5:-1] for text in self.printed if text.startswith("[MSG:")]
        return messages[-1] if messages else "The reason was lost on the way"


class Wire:
    """Only one thread at a time may use it."""

    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self.unanswered: deque[Line] = deque()
        self.is_open = False
        self._number = self._heard = self._resends = 0
        self._alive_at = self._progress_at = 0.0
        self._polled = False

    def open(self) -> None:
        """Begins a session. Lines of the last one are dropped."""
        for line in self.unanswered:
            line.done = True
        self.unanswered.clear()
        self.is_open = False
        self._number = self._heard = 0

        # The line feed ends whatever piece of a line another sender has left.
        self._transmit(Line("", sealed=f"\n{seal('@0,0:')}\n".encode()))

    def has_room(self, line: Line) -> bool:
        used = sum(len(sent.sealed) for sent in self.unanswered)
        return self.is_open and (used == 0 or used + len(line.text) + _OVERHEAD <= _WINDOW)

    def post(self, line: Line) -> None:
        self._number = line.number = self._number % _LAST_NUMBER + 1
        line.sealed = f"{seal(f'@{line.number},{self._heard}:{line.text}')}\n".encode()
        self._transmit(line)

    def signal(self, byte: bytes) -> None:
        """Two in a row count, so four outlast the loss of any one."""
        self._say_alive(byte if byte == STATUS else byte * 4, always=byte != STATUS)

    def attend(self) -> None:
        """Call it many times a second."""
        if self.unanswered and time.monotonic() - self._progress_at > _POLL_SECONDS:
            self._progress_at = time.monotonic()
            self._polled = True
            self.signal(POLL)
        self._say_alive(b"")

    def hear(self, raw: str) -> str | None:
        """Takes a line from the board. Returns it as it was meant; or None if it was a reply, or is damaged."""
        if not self.is_open and raw in ("error:1", "error:9"):
            raise LinkError("the board's firmware is older than this package; run armctl flash")
        text = unseal(raw) or (raw if _UNPROMPTED.fullmatch(raw) else None)
        if text is None:
            return None
        if text.startswith("[LINK:"):
            return self._hear_idle(text == "[LINK:0]")
        if reply := _REPLY.fullmatch(text):
            self._hear_reply(*(int(group or 0) for group in reply.groups()))
            return None
        if text.startswith("ALARM:"):
            self._heard = (self._heard + 1) % _NOTICE_CYCLE
        if text[0] != "<" and (owner := next((line for line in self.unanswered if line.code is None), None)):
            owner.printed.append(text)
        return text

    def take_answered(self) -> Line | None:
        """The oldest line, once it has its reply."""
        if not self.unanswered or self.unanswered[0].code is None:
            return None
        line = self.unanswered.popleft()
        line.done = True
        if line.number == 0:
            self.is_open, self._heard = True, 0
        elif line.code:
            self._heard = line.notices
        return line

    def _transmit(self, line: Line) -> None:
        if not self.unanswered:
            self._progress_at = time.monotonic()
        self._polled = False
        self.unanswered.append(line)
        self._say_alive(line.sealed)

    def _say_alive(self, then: bytes, always: bool = False) -> None:
        """It also parts one signal from the next, which may be the same."""
        if always or time.monotonic() - self._alive_at > _ALIVE_SECONDS:
            self._alive_at = time.monotonic()
            then = ALIVE * 3 + then
        if then:
            self._write(then)

    def _hear_reply(self, code: int, number: int, notices: int) -> None:
        for line in self.unanswered:
            if line.number == number and line.code is None:
                line.code, line.notices = code, notices
                self._progress_at, self._resends = time.monotonic(), 0

    def _hear_idle(self, has_no_session: bool) -> str | None:
        """The board has dealt with all that reached it, so what is still unanswered was lost, there or on the way back."""
        if not self._polled:
            return None
        self._polled = False
        if has_no_session and self.is_open:
            return BANNER
        if again := b"".join(line.sealed for line in self.unanswered if line.code is None):
            self._resends += 1
            if self._resends > _MOST_RESENDS:
                raise LinkError("the line is too noisy: nothing gets through. Check the cable and its ground")
            self._say_alive(b"\n" + again)
        return None
