"""Bytes to and from a serial port or a virtual board."""

from __future__ import annotations

import errno
import os
import select
import socket
from typing import Protocol

import serial
from serial.tools import list_ports

from .errors import LinkError

READ_SECONDS = 0.05
WRITE_SECONDS = 2.0


class Port(Protocol):
    """Each method raises OSError once the port has gone."""

    def read(self) -> bytes:
        """What has arrived, after waiting a moment for it."""

    def write(self, data: bytes) -> None: ...

    def close(self) -> None: ...


class _SerialPort:
    def __init__(self, name: str, baud: int) -> None:
        self._port = serial.Serial(name, baud, timeout=READ_SECONDS, write_timeout=WRITE_SECONDS, exclusive=True)

    def read(self) -> bytes:
        return bytes(self._port.read(self._port.in_waiting or 1))

    def write(self, data: bytes) -> None:
        self._port.write(data)

    def close(self) -> None:
        self._port.close()


class _LoopbackPort:
    def __init__(self, number: int) -> None:
        self._socket = socket.create_connection(("127.0.0.1", number), WRITE_SECONDS)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def read(self) -> bytes:
        if not select.select([self._socket], [], [], READ_SECONDS)[0]:
            return b""
        data = self._socket.recv(4096)
        if not data:
            raise ConnectionResetError
        return data

    def write(self, data: bytes) -> None:
        self._socket.sendall(data)

    def close(self) -> None:
        self._socket.close()


def open_port(name: str, baud: int) -> Port:
    number = name.removeprefix("tcp:")
    try:
        return _LoopbackPort(int(number)) if number != name and number.isdecimal() else _SerialPort(name, baud)
    except (OSError, ValueError, OverflowError) as error:
        ports = ", ".join(sorted(port.device for port in list_ports.comports())[:12]) or "none"
        raise LinkError(f"{name}: cannot open the port: {_cause(name, error)}. Serial ports here: {ports}") from error


def _cause(name: str, error: Exception) -> str:
    if isinstance(error, ConnectionRefusedError):
        return "nothing listens there"
    if os.name != "nt" and not os.path.exists(name):
        return "no such port"
    if isinstance(error, OSError) and error.errno in (errno.EACCES, errno.EAGAIN, errno.EBUSY):
        return "another program is using it, or you may not (on Linux, join the group dialout)"
    return str(error)
