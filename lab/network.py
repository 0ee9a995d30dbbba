"""FRR routers in network namespaces, with a sending host behind r1.

Router N has the id 10.255.0.N and the host part N in every subnet. Its interface towards router M
is eNM, in 10.0.NM.0/24 and fd00:NM::/64 with the lower number first. Its End.X SID towards M is
fc00:N::M. On a LAN, its interface is eN0, in 10.0.100.0/24.
"""
import os
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

# Addresses of r4 that the host sends to.
TARGET, TARGET_V6 = "10.4.1.1", "fd04:1::1"
# No policy names this one, so it shows what FRR alone does.
CONTROL = "10.4.2.1"
FREE_BYTES_A_SECOND = 100_000_000
CONGESTED_BYTES_A_SECOND = 12_500
MAX_LABELS = 3
DECAPSULATING_SID = "fc00:4::d"


class Link(NamedTuple):
    a: int
    b: int
    igp_metric: int
    delay_ms: int
    # By default, the IGP's.
    te_metric: int = 0

    @property
    def name(self):
        return f"{self.a}{self.b}"

    def ends(self):
        return (self.a, self.b), (self.b, self.a)


# What a router advertises of its port on the LAN.
LAN_PORT = Link(0, 0, 10, 1)


def sh(command, stdin=None):
    done = subprocess.run(command.split(), input=stdin, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"lab: {command}: {done.stderr.strip()}")
    return done.stdout


def wait_for(what, condition, seconds):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise SystemExit(f"lab: waited {seconds} s for {what}")
        time.sleep(max(0.2, seconds / 300))
    return result


class Network:
    def __init__(self, links, igp, encoding, lan=(), without_te=()):
        """`lan` and `without_te` are routers."""
        self.links, self.igp, self.encoding = links, igp, encoding
        self.lan, self.without_te = lan, without_te
        self.routers = sorted({*lan, *(n for link in links for n in (link.a, link.b))})
        for n in self.routers:
            self._add_router(n)
        self._add_host()
        for link in links:
            self._add_link(link)
        if lan:
            self._add_lan()
        self._add_static_routes()
        self.skip_dead_routes(True)
        for n in self.routers:
            self._start_frr(n)

    def demolish(self):
        for n in self.routers:
            for pid in sh(f"ip netns pids r{n}").split():
                os.kill(int(pid), signal.SIGKILL)
            sh(f"ip netns delete r{n}")
        sh("ip netns delete host")
        for n in self.routers:
            shutil.rmtree(self.socket_path(n).parent)

    def socket_path(self, n, daemon=None):
        return Path(f"/run/lab/r{n}/{daemon or self.igp + 'd'}.vty")

    def vty(self, n, daemon, *commands):
        with socket.socket(socket.AF_UNIX) as vty:
            vty.settimeout(30)
            vty.connect(str(self.socket_path(n, daemon)))
            for command in ("enable", *commands):
                vty.sendall(command.encode() + b"\0")
                reply = b""
                while reply[-4:-1] != b"\0\0\0":
                    reply += vty.recv(65536) or exit(f"lab: {daemon} of r{n} hung up")
                if reply[-1]:
                    raise SystemExit(f"lab: r{n}: {command}: {reply[:-4].decode()}")
            return reply[:-4].decode()

    def packets_sent(self):
        """Counts by hop, such as {"12": 7} for what r1 has sent to r2.

        The LAN counts as router 0.
        """
        counts = {}
        for n in self.routers:
            for line in sh(f"ip netns exec r{n} cat /proc/net/dev").splitlines():
                name, _, figures = line.strip().partition(":")
                if name[0] == "e":
                    counts[name[1:]] = int(figures.split()[9])
                if name == f"e{n}0":
                    counts[f"0{n}"] = int(figures.split()[1])
        return counts

    def repair(self, n, towards):
        """Undoes a cut or congestion."""
        device = f"e{n}{towards}"
        sh(f"ip -n r{n} link set {device} up")
        if "tbf" in sh(f"tc -n r{n} qdisc show dev {device}"):
            sh(f"tc -n r{n} qdisc delete dev {device} root")
            self._advertise(n, towards, FREE_BYTES_A_SECOND)
        self._add_static_routes()

    def skip_dead_routes(self, on):
        """Sets whether r1's kernel passes over a route whose interface lacks carrier."""
        for family in "ipv4", "ipv6":
            for device in "all", *(device for device, _ in self._ports(1)):
                sh(f"ip netns exec r1 sysctl -qw"
                   f" net.{family}.conf.{device}.ignore_routes_with_linkdown={int(on)}")

    def cut(self, n, towards):
        """Shuts router n's interface, so that the far end loses carrier."""
        sh(f"ip -n r{n} link set e{n}{towards} down")

    def congest(self, n, towards):
        """Leaves 100 kb/s of a link, and has its router say so."""
        sh(f"tc -n r{n} qdisc add dev e{n}{towards} root"
           f" tbf rate {CONGESTED_BYTES_A_SECOND}bps burst 2000 limit 2000")
        self._advertise(n, towards, CONGESTED_BYTES_A_SECOND)

    def _advertise(self, n, towards, free_bytes_a_second):
        self.vty(n, "zebra", "configure terminal", f"interface e{n}{towards}", "link-params",
                 f"ava-bw {free_bytes_a_second}", "end")

    def set_metric(self, a, b, metric):
        command = f"ip ospf cost {metric}" if self.igp == "ospf" else f"isis metric {metric}"
        for near, far in (a, b), (b, a):
            self.vty(near, self.igp + "d", "configure terminal", f"interface e{near}{far}",
                     command, "end")

    def stop_igp(self, n):
        """Kills ospfd or isisd, which gets no chance to tell its neighbours."""
        os.kill(int(self.socket_path(n).with_suffix(".pid").read_text()), signal.SIGKILL)

    def start_igp(self, n):
        self._start_daemon(n, self.igp + "d")

    def _start_daemon(self, n, daemon, *options):
        home = self.socket_path(n).parent
        # FRR keeps state in /run/frr and /var/tmp whatever its options say.
        private = 'mount --bind "$0" /run/frr && mount -t tmpfs none /var/tmp && exec "$@"'
        subprocess.run(["ip", "netns", "exec", f"r{n}", "sh", "-c", private, home,
                        f"/usr/lib/frr/{daemon}", "-d", "-P", "0", "-f", f"/run/frr/{daemon}.conf",
                        *options],
                       check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL)

    def _add_router(self, n):
        sh(f"ip netns add r{n}")
        settings = ("net.ipv4.ip_forward=1 net.ipv4.conf.all.rp_filter=0"
                    " net.ipv4.conf.default.rp_filter=0 net.ipv6.conf.all.forwarding=1"
                    " net.ipv6.conf.default.accept_dad=0")
        if self.encoding == "mpls":
            settings += " net.mpls.platform_labels=100000 net.mpls.conf.lo.input=1"
        if self.encoding == "srv6":
            settings += " net.ipv6.conf.all.seg6_enabled=1 net.ipv6.conf.default.seg6_enabled=1"
        sh(f"ip netns exec r{n} sysctl -qw {settings}")
        addresses = [f"10.255.0.{n}", *((TARGET, TARGET_V6, CONTROL) if n == 4 else ())]
        sh(f"ip -n r{n} -batch -",
           "link set lo up\n" + "".join(f"address add {a} dev lo\n" for a in addresses))

    def _add_host(self):
        sh("ip netns add host")
        sh("ip -n r1 -batch -", """link add lan type veth peer name lan netns host
            address add 10.1.0.1/24 dev lan
            address add fd01::1/64 dev lan nodad
            link set lan up\n""")
        sh("ip -n host -batch -", """address add 10.1.0.2/24 dev lan
            address add fd01::2/64 dev lan nodad
            link set lan up
            route add default via 10.1.0.1
            route add default via fd01::1\n""")

    def _join(self, link):
        # Linux delays news of carrier by up to a second when both ends have the same index.
        a, b = link.a, link.b
        sh(f"ip -n r{a} link add e{a}{b} index {a}{b} type veth"
           f" peer name e{b}{a} index {b}{a} netns r{b}")

    def _add_link(self, link):
        self._join(link)
        for near, far in link.ends():
            device = f"e{near}{far}"
            sh(f"ip -n r{near} -batch -", f"""address add 10.0.{link.name}.{near}/24 dev {device}
                address add fd00:{link.name}::{near}/64 dev {device}
                link set {device} up\n""")
            sh(f"ip netns exec r{near} sysctl -qw net.ipv6.conf.{device}.keep_addr_on_down=1"
               + (f" net.mpls.conf.{device}.input=1" if self.encoding == "mpls" else ""))

    def _add_lan(self):
        sh("ip link add switch up type bridge mcast_snooping 0")
        for n in self.lan:
            sh(f"ip link add port{n} up master switch type veth peer name e{n}0 netns r{n}")
            sh(f"ip -n r{n} -batch -", f"address add 10.0.100.{n}/24 dev e{n}0\nlink set e{n}0 up\n")

    def _ports(self, n):
        return [(f"e{near}{far}", link) for link in self.links for near, far in link.ends()
                if near == n] + [(f"e{n}0", LAN_PORT)] * (n in self.lan)

    def _add_static_routes(self):
        # The IGP carries IPv4 alone.
        for link in self.links:
            if neighbour := dict(link.ends()).get(4):
                sh(f"ip -n r{neighbour} route replace {TARGET_V6} via fd00:{link.name}::4")
        if self.encoding != "srv6":
            return
        for link in self.links:
            for near, far in link.ends():
                sh(f"ip -n r{near} route replace fc00:{near}::{far}/128 encap seg6local"
                   f" action End.X nh6 fd00:{link.name}::{far} dev e{near}{far}")
        sh(f"ip -n r4 route replace {DECAPSULATING_SID}/128 encap seg6local"
           " action End.DX4 nh4 0.0.0.0 dev e43")

    def _start_frr(self, n):
        home = self.socket_path(n).parent
        home.mkdir(parents=True)
        shutil.chown(home, "frr", "frr")
        ports = self._ports(n)
        igp = self._ospf(n, ports) if self.igp == "ospf" else self._isis(n, ports)
        for daemon, text in ("zebra", self._zebra(ports * (n not in self.without_te))), (self.igp + "d", igp):
            (home / f"{daemon}.conf").write_text(f"hostname r{n}\n{text}")
            self._start_daemon(n, daemon)

    @staticmethod
    def _zebra(ports):
        return "".join(f"""interface {device}
 link-params
  enable
  metric {link.te_metric or link.igp_metric}
  max-bw 1.25e9
  ava-bw {FREE_BYTES_A_SECOND}
  delay {link.delay_ms * 1000}
 exit-link-params
exit
""" for device, link in ports)

    def _traffic_engineering(self, n):
        return "" if n in self.without_te else f" mpls-te on\n mpls-te router-address 10.255.0.{n}\n"

    def _segment_routing(self, n):
        return f""" segment-routing on
 segment-routing global-block {20000 + 1000 * n} {20999 + 1000 * n}
 segment-routing node-msd {MAX_LABELS}
 segment-routing prefix 10.255.0.{n}/32 index {n}
""" if self.encoding == "mpls" else ""

    # The timers are as quick as FRR allows, so that the comparison with it is fair.
    def _ospf(self, n, ports):
        return f"""router ospf
 ospf router-id 10.255.0.{n}
 timers throttle spf 0 10 100
 timers throttle lsa all 0
 timers lsa min-arrival 0
 capability opaque
{self._traffic_engineering(n)} router-info area
{self._segment_routing(n)}exit
interface lo
 ip ospf area 0
exit
""" + "".join(f"""interface {device}
 ip ospf area 0
 ip ospf network {"broadcast" if link is LAN_PORT else "point-to-point"}
 ip ospf cost {link.igp_metric}
 ip ospf hello-interval 1
 ip ospf dead-interval {4 if link is LAN_PORT else 30}
exit
""" for device, link in ports)

    def _isis(self, n, ports):
        return f"""router isis LAB
 net 49.0001.0000.0000.000{n}.00
 is-type level-2-only
 lsp-gen-interval 1
 spf-interval 1
{self._traffic_engineering(n)}{self._segment_routing(n)}exit
interface lo
 ip router isis LAB
 isis passive
exit
""" + "".join(f"""interface {device}
 ip router isis LAB
 {"no " * (link is LAN_PORT)}isis network point-to-point
 isis metric {link.igp_metric}
 isis hello-interval 1
 isis hello-multiplier 30
exit
""" for device, link in ports)
