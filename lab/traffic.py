"""A bounded stream of numbered UDP packets from the lab's host to r4."""
import ctypes
import socket
import struct
import threading
import time
from typing import NamedTuple

CLONE_NEWNET = 0x40000000
PADDING = bytes(200)
QUIET_SECONDS = 0.3


class Outcome(NamedTuple):
    sent: int
    lost: int
    # From each first lost packet to the next that arrived, added up.
    outage_ms: float
    # Whether the last packets all arrived.
    recovered: bool


def _socket_in(namespace, family):
    libc = ctypes.CDLL(None, use_errno=True)
    with open("/proc/thread-self/ns/net") as home, open(f"/run/netns/{namespace}") as there:
        if libc.setns(there.fileno(), CLONE_NEWNET):
            raise OSError(ctypes.get_errno(), f"cannot enter {namespace}")
        try:
            return socket.socket(family, socket.SOCK_DGRAM)
        finally:
            libc.setns(home.fileno(), CLONE_NEWNET)


def stream(target, seconds, interval, fault=None):
    """Sends a packet every `interval` seconds, and calls `fault` a little way in."""
    family = socket.AF_INET6 if ":" in target else socket.AF_INET
    sent_at, arrived = [], set()
    with _socket_in("host", family) as sender, _socket_in("r4", family) as receiver:
        receiver.bind((target, 0))
        receiver.setblocking(False)
        trigger = threading.Timer(QUIET_SECONDS, fault or (lambda: None))
        trigger.start()
        end = time.monotonic() + seconds
        while (now := time.monotonic()) < end:
            sender.sendto(struct.pack("I", len(sent_at)) + PADDING, receiver.getsockname())
            sent_at.append(now)
            time.sleep(interval)
            _drain(receiver, arrived)
        trigger.join() if fault else trigger.cancel()
        time.sleep(0.05)
        _drain(receiver, arrived)
    gaps = zip(sent_at, [*sent_at[1:], end])
    outage = sum(following - at for n, (at, following) in enumerate(gaps) if n not in arrived)
    last_tenth = range(len(sent_at) * 9 // 10, len(sent_at))
    return Outcome(len(sent_at), len(sent_at) - len(arrived), 1000 * outage,
                   arrived.issuperset(last_tenth))


def _drain(receiver, arrived):
    try:
        while True:
            arrived.add(struct.unpack_from("I", receiver.recv(2048))[0])
    except BlockingIOError:
        pass
