#!/usr/bin/env bash
# What an operator does with the package, step by step. test-install runs it once at each boot.
set -euo pipefail

config=/etc/altpath/altpath.toml

check() {
  if "${@:2}" >/test/output 2>&1; then
    echo "ok: $1"
  else
    echo "FAILED: $1"
    cat /test/output
    journalctl --unit altpath --lines 40 --no-pager
    exit 1
  fi
}

eventually() {
  for _ in $(seq 120); do
    ! "$@" || return 0
    sleep 0.5
  done
  return 1
}

exits() {
  local status=0
  "${@:2}" || status=$?
  [ "$status" = "$1" ]
}

prints() { grep -- "$1" <<<"$("${@:2}")"; }
silent() { ! "$@" 2>&1 | grep .; }
property() { systemctl show --value --property "$1" altpath; }
has() { [ "$(property "$1")" = "$2" ]; }
logged() { prints "$1" journalctl --unit altpath --output cat "${@:2}"; }
goes_by() { prints "\"$1\"" altpath lookup --from a --to b --json "${@:2}"; }
restarted() { ! has MainPID "$1" && has SubState running; }
scrape() { { printf 'GET /metrics HTTP/1.0\r\n\r\n' >&0 && cat; } <>/dev/tcp/127.0.0.1/9464; }
nobody_asks() { setpriv --reuid nobody --regid nogroup "$1" altpath status; }

install_and_start() {
  check "the package installs" dpkg --install /test/altpath.deb
  check "the service is running" has SubState running
  check "it answers as soon as it is ready" altpath status
  check "it runs unprivileged" prints altpath stat -c %U "/proc/$(property MainPID)"
  check "it uses the class archive" grep serve.jsa "/proc/$(property MainPID)/maps"
  check "it needs no executable /tmp" grep /usr/lib/altpath/lib/libnetty "/proc/$(property MainPID)/maps"
  check "the demo runs" altpath demo
  check "the unit verifies" silent systemd-analyze verify --recursive-errors=no --man=no altpath.service
  check "its exposure is at most 2.0" systemd-analyze security --threshold=20 altpath.service
  check "the group may use the socket" nobody_asks --groups=altpath
  check "others may not" exits 3 nobody_asks --clear-groups
}

configure() {
  printf 'id,from,to,capacity_mbps\nwide,a,b,1000\nnarrow,a,b,100\n' >/etc/altpath/links.csv
  sed -i '1i topology = "links.csv"\nsources = ["a"]' "$config"
  mkdir /etc/systemd/system/altpath.service.d
  printf '[Service]\nWatchdogSec=8\n' >/etc/systemd/system/altpath.service.d/test.conf
  systemctl daemon-reload
  check "it restarts with a topology" systemctl restart altpath
  check "the best link is answered" goes_by wide
  check "an update is taken" altpath link down wide
}

reload() {
  local pid
  pid=$(property MainPID)
  printf '[class.added]\ncost = "metric"\n' >>"$config"
  check "a reload succeeds" systemctl reload altpath
  check "it has waited for the daemon" grep -qx applied /run/altpath/reload
  check "the new class is answered" eventually goes_by narrow --class added
  echo 'no_such_key = 1' >>"$config"
  check "a bad file fails the reload" exits 1 systemctl reload altpath
  check "its line is logged" eventually logged "line $(wc -l <"$config")"
  check "the old configuration stays" goes_by narrow --class added
  sed -i '$d' "$config"
  sleep 10
  check "one process outlived both, and the watchdog's timeout" has MainPID "$pid"
}

hang_and_crash() {
  local pid
  pid=$(property MainPID)
  kill -STOP "$pid"
  check "the watchdog restarts a hung daemon" eventually restarted "$pid"
  check "systemd says why" logged "Watchdog timeout"
  check "the update survived" goes_by narrow
  pid=$(property MainPID)
  kill -KILL "$pid"
  check "a killed daemon is restarted" eventually restarted "$pid"
  check "log lines carry their priority" logged "^state directory" --priority info..info
}

# The state directory becomes a disk of 1 MiB, with no room left.
fill_the_disk() {
  systemctl stop altpath
  mount -t tmpfs -o size=1m,uid=altpath,gid=altpath tmpfs /var/lib/altpath
  head -c 1M /dev/zero >/var/lib/altpath/filler
  check "it starts on a full disk" systemctl start altpath
  check "updates go on" altpath link down wide
  check "status reports the disk" prints "No space left" altpath status
  rm /var/lib/altpath/filler
  check "it catches up once there is room" eventually logged "up to date again"
  check "a second daemon is refused" exits 2 \
    timeout 60 altpath serve --listen unix:/test/second.sock --state-dir /var/lib/altpath
  systemctl stop altpath
  umount /var/lib/altpath
}

# The container's own network gets two links, and the daemon steers a prefix over them.
start_steering() {
  local n
  for n in 1 2; do
    ip link add "near$n" up type veth peer name "far$n"
    ip link set "far$n" up
    ip address add "10.0.$n.1/24" dev "near$n"
  done
  cat >/etc/altpath/links.json <<'JSON'
{"links": [
  {"from": "a", "to": "b", "metric": 1, "addresses": ["10.0.1.1"], "reverse": {"addresses": ["10.0.1.2"]}},
  {"from": "a", "to": "b", "metric": 2, "addresses": ["10.0.2.1"], "reverse": {"addresses": ["10.0.2.2"]}}]}
JSON
  cat >"$config" <<'TOML'
topology = "links.json"
sources = "a"
class.default.cost = "metric"
metrics.listen = "127.0.0.1:9464"
forwarding.policy.test = { prefixes = ["10.9.0.0/24"], to = "b", encoding = "first-hop" }
TOML
  groupadd --system frrvty
  cp /usr/share/doc/altpath/systemd/router.conf /etc/systemd/system/altpath.service.d
  systemctl daemon-reload
  check "it starts with the router's drop-in" systemctl restart altpath
  check "it installs a route" eventually prints near1 ip route get 10.9.0.1
}

steer() {
  start_steering
  check "its exposure is still at most 2.0" systemd-analyze security --threshold=20 altpath.service
  ip link set far1 down
  check "it follows carrier" eventually prints near2 ip route get 10.9.0.1
  check "metrics are served" prints "^altpath_links_down 1" scrape
  check "its guard is a unit of its own" prints running systemctl list-units 'altpath-guard@*'
  systemctl kill --signal=STOP altpath
  check "the guard ends a frozen daemon's steering" eventually exits 2 ip route get 10.9.0.1
  systemctl kill --signal=KILL altpath
  check "the next run steers again" eventually prints near2 ip route get 10.9.0.1
  check "the next run is ready" eventually has SubState running
}

first_boot() {
  install_and_start
  configure
  reload
  hang_and_crash
}

second_boot() {
  check "it started at boot" has SubState running
  check "the update survived the reboot" goes_by narrow
  check "an upgrade succeeds" dpkg --install /test/altpath.deb
  check "it kept the configuration and the state" goes_by narrow --class added
  fill_the_disk
  steer
  check "it stops" systemctl stop altpath
  check "its routes are gone" silent ip route show table all proto 200
  check "the stop was clean" has Result success
  check "clients then find no daemon" exits 3 altpath status
  check "the package purges" dpkg --purge altpath
  check "nothing is left" silent find /usr/lib /var/lib /run /etc/systemd/system/*.wants -maxdepth 1 -name 'altpath*'
}

upgrade() {
  check "the earlier release installs" dpkg --install /test/old.deb
  mkdir /etc/systemd/system/altpath.service.d
  start_steering
  check "an update is taken" altpath link down a-b
  check "it moves the route" eventually prints near2 ip route get 10.9.0.1
  cp "$config" /test/configuration
  altpath topology --json >/test/topology
  check "the upgrade succeeds" \
    apt-get install --yes --no-install-recommends -o Dpkg::Options::=--force-confold /test/altpath.deb
  check "the new release runs" prints "$(dpkg-deb --field /test/altpath.deb Version)" altpath status
  check "it kept the configuration" cmp "$config" /test/configuration
  check "it kept the state" diff /test/topology <(altpath topology --json)
  check "it steers with the old drop-in" eventually prints near2 ip route get 10.9.0.1
  cp /usr/share/doc/altpath/systemd/router.conf /etc/systemd/system/altpath.service.d
  systemctl daemon-reload
  check "it restarts with the new one" systemctl restart altpath
  check "an update is taken" altpath link up a-b
  check "it moves the route back" eventually prints near1 ip route get 10.9.0.1
  check "it stops" systemctl stop altpath
  check "no route is left" silent ip route show table all proto 200
  check "no rule is left" exits 1 prints "lookup 2" ip rule
}

# It rewrites /etc and the routing tables, so it runs nowhere else.
[ "$(systemd-detect-virt --container)" = systemd-nspawn ] || exit 2
cd /
"$1"
touch "/test/$1.passed"
