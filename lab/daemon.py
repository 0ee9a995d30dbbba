"""altpath on a router."""
import os
import signal
import subprocess
from pathlib import Path

from network import DECAPSULATING_SID, TARGET, TARGET_V6, wait_for

ALTPATH = os.environ.get("ALTPATH", Path(__file__).resolve().parents[1] / "bin/altpath")
LOG = Path("/run/lab/altpath.log")


class Daemon:
    def __init__(self, configuration, router=1):
        self.command = ["ip", "netns", "exec", f"r{router}", ALTPATH]
        self.config = Path(f"/run/lab/altpath{router}.toml")
        self.server = f"unix:/run/lab/altpath{router}.sock"
        self.config.write_text(f'listen = "{self.server}"\n{configuration}')
        self.start()

    def start(self):
        with LOG.open("a") as log:
            self.process = subprocess.Popen(
                [*self.command, "serve", "--config", self.config],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)

    def stop(self, how=signal.SIGTERM):
        # It steers before it is ready to be stopped cleanly.
        wait_for("altpath to answer", lambda: self.ask("status"), 120)
        self.process.send_signal(how)
        self.process.wait(60)

    def ask(self, *arguments):
        return subprocess.run([*self.command, *arguments, "--server", self.server], text=True,
                              stdout=subprocess.PIPE).stdout


def targets(network):
    # The IGP carries IPv4 alone, so no first hop is known to deliver IPv6. Nor does End.DX4.
    return [TARGET, TARGET_V6] if network.encoding == "mpls" else [TARGET]


def steering_by_frr(network, cost, bandwidth_mbps):
    """Returns a configuration that steers the targets to r4."""
    interfaces = "".join(
        f'"10.0.{link.name}.{near}" = {{ addresses = ["fd00:{link.name}::{near}"],'
        f' srv6_sid = "fc00:{near}::{far}" }}\n'
        for link in network.links for near, far in link.ends())
    return f"""
[stability]
hold_down = "1s"
max_hold_down = "1s"

[class.default]
cost = "{cost}"
objectives = ["cost"]
bandwidth_mbps = {bandwidth_mbps}

[frr]
igp = "{network.igp}"
socket = "{network.socket_path(1)}"
node."10.255.0.4".srv6_sid = "{DECAPSULATING_SID}"

[frr.interface]
{interfaces}
[forwarding.policy.lab]
prefixes = {targets(network)}
to = "10.255.0.4"
encoding = "{network.encoding}"
"""
