"""A bounded stream of numbered UDP packets from the lab's host to r4."""
import ctypes
import socket
import struct
import threading
import time
from contextlib import ExitStack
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


def socket_in(namespace, family, protocol=0):
    libc = ctypes.CDLL(None, use_errno=True)
    with open("/proc/thread-self/ns/net") as home, open(f"/run/netns/{namespace}") as there:
        if libc.setns(there.fileno(), CLONE_NEWNET):
            raise OSError(ctypes.get_errno(), f"cannot enter {namespace}")
        try:
            return socket.socket(family, socket.SOCK_DGRAM, protocol)
        finally:
            libc.setns(home.fileno(), CLONE_NEWNET)


def stream(target, seconds, interval, fault=None):
    """Sends a packet every `interval` seconds, and calls `fault` a little way in."""
    return streams([target], seconds, interval, fault)[0]


def streams(targets, seconds, interval, fault=None):
    """The same for several targets of one family side by side, with an outcome for each."""
    family = socket.AF_INET6 if ":" in targets[0] else socket.AF_INET
    sent_at = []
    with ExitStack() as sockets:
        sender = sockets.enter_context(socket_in("host", family))
        arrivals = {sockets.enter_context(socket_in("r4", family)): set() for _ in targets}
        for receiver, target in zip(arrivals, targets):
            receiver.bind((target, 0))
            receiver.setblocking(False)
        trigger = threading.Timer(QUIET_SECONDS, fault or (lambda: None))
        trigger.start()
        end = time.monotonic() + seconds
        while (now := time.monotonic()) < end:
            for receiver, arrived in arrivals.items():
                sender.sendto(struct.pack("I", len(sent_at)) + PADDING, receiver.getsockname())
                _drain(receiver, arrived)
            sent_at.append(now)
            time.sleep(interval)
        trigger.join() if fault else trigger.cancel()
        time.sleep(0.05)
        for receiver, arrived in arrivals.items():
            _drain(receiver, arrived)
    return [_outcome(sent_at, end, arrived) for arrived in arrivals.values()]


def way_of_packets(network, target, interval):
    """Sends some packets, and follows them by the interfaces' counters."""
    before = network.packets_sent()
    outcome = stream(target, 100 * interval, interval)
    after = network.packets_sent()
    if outcome.lost or outcome.sent < 20:
        return None
    hops = {name[0]: name[1] for name in after if after[name] - before[name] >= outcome.sent}
    routers = ["1"]
    while routers[-1] in hops:
        routers.append(hops.pop(routers[-1]))
    return " ".join("r" + n for n in routers if n != "0")


def _outcome(sent_at, end, arrived):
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
