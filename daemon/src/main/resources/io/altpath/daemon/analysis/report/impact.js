// What a set of failed links, nodes and SRLGs does to the routes and the link loads.

/** Why a destination has no listed path, as a CSS class and as the legend and the lists word it. */
const UNROUTED = new Map([
  ["cut-off", "cut off"],
  ["out-of-bounds", "out of bounds"],
  ["unlisted", "left to a search"],
  ["no-path", "no path even now"],
]);

/**
 * The path in use is the first listed one that survives, as in a lookup. Whether a destination is
 * out of bounds comes from the audit, so under several failures some are left to a search.
 */
function computeImpact(model, failed) {
  const failedLinks = new Set(
    [...failed].flatMap((risk) => ({ link: [risk], srlg: risk.links })[risk.kind] ?? []),
  );
  const breaks = (path) =>
    path.nodes.some((node) => failed.has(node)) || path.links.some((link) => failedLinks.has(link));
  const pathInUse = (route) => route.listed.find((path) => !breaks(path));
  const reached = reachableNodes(model.source, failed, failedLinks);
  const outOfBounds = new Set(
    [...failed].flatMap((risk) => model.findingOf.get(risk)?.outOfBounds ?? []),
  );

  function routeState(route) {
    if (failed.has(model.source) || failed.has(route.to)) return "end-failed";
    if (model.noPath.has(route.to)) return "no-path";
    if (!reached.has(route.to)) return "cut-off";
    if (outOfBounds.has(route.to)) return "out-of-bounds";
    if (route.noPath) return "no-path";
    return pathInUse(route) ? "routed" : "unlisted";
  }
  const states = new Map(model.routes.map((route) => [route.to, routeState(route)]));
  return { failed, failedLinks, breaks, pathInUse, states, loads: loads(model, failed) };
}

/** Searches breadth first over what is up, whatever the class's bounds. */
function reachableNodes(source, failed, failedLinks) {
  const reached = new Set(source.down ? [] : [source]);
  for (const node of reached) {
    if (node !== source && (node.overloaded || node.drained)) continue;
    for (const link of node.links) {
      const out = link.directions.find((direction) => direction.from === node);
      const isUp = out && !out.down && !out.to.down;
      if (isUp && !failedLinks.has(link) && !failed.has(out.to)) reached.add(out.to);
    }
  }
  return reached;
}

/** Returns the traffic matrix's Mb/s by arc. The page holds them for single failures only. */
function loads({ traffic, loadsAfter, links }, failed) {
  if (!traffic || failed.size > 1) return undefined;
  const { changes = [], unrouted = traffic.unrouted } = loadsAfter.get([...failed][0]) ?? {};
  const mbps = [...traffic.mbps];
  changes.forEach(([arc, load]) => (mbps[arc] = load));
  const overflows = (direction) => mbps[direction.arc] > direction.capacity;
  return { mbps, unrouted, overflowing: links.filter((link) => link.directions.some(overflows)) };
}

/** The share of a direction's capacity that a load takes. */
const utilization = (direction, mbps) => (mbps ? mbps / direction.capacity : 0);

/** The utilization of a link's busier direction, or undefined where that is not known. */
function linkUtilization(link, model, { loads }) {
  if (model.traffic && !loads) return undefined;
  return d3.max(link.directions, (each) =>
    utilization(each, loads ? loads.mbps[each.arc] : each.capacity - each.available),
  );
}

/** Says what becomes of one route. */
function routeOutcome(route, { source, noPath }, { failed, states, pathInUse }) {
  const [risk] = failed;
  const cause = risk && (failed.size > 1 ? `${failed.size} failures` : `${riskName(risk)} down`);
  const destination = route.to.label;
  const withFailures = (outcome) => `With ${cause}, ${outcome}.`;
  switch (states.get(route.to)) {
    case "end-failed":
      return failed.has(source)
        ? `The source, ${source.label}, is down: no route is left.`
        : `The destination, ${destination}, is down.`;
    case "no-path":
      return `No ${noPath.has(route.to) ? "" : "acceptable "}path even now: ${printable(route.noPath.message)}.`;
    case "cut-off":
      return withFailures(`${destination} is cut off: no path at all is left`);
    case "out-of-bounds":
      return withFailures(
        `${destination} is out of bounds: paths are left, but none within the class's bounds`,
      );
    case "unlisted":
      return withFailures(
        `no listed path to ${destination} is left. ` +
          (failed.size > 1
            ? "It is not cut off, and a lookup would search for a path within the bounds"
            : "There is one within the bounds, which a lookup would search for"),
      );
    default: {
      const path = pathInUse(route);
      if (!risk) return "Path 1 is in use.";
      return withFailures(
        path === route.listed[0] ? "path 1 stays in use" : `${pathName(path)} takes over`,
      );
    }
  }
}

/** Counts what the failures do to all destinations and links. */
function networkOutcome({ failed, states, loads }) {
  const counts = ["cut-off", "out-of-bounds", "unlisted"]
    .map((state) => [d3.count(states.values(), (each) => (each === state ? 1 : NaN)), state])
    .filter(([count]) => count)
    .map(([count, state]) => `${counted(count, "destination")} ${UNROUTED.get(state)}`);
  if (loads?.overflowing.length) {
    counts.push(`${counted(loads.overflowing.length, "link")} over capacity`);
  }
  const hint = "Click links and nodes to fail them. Shift-click a node to route to it.";
  return (counts.length ? `In all: ${counts.join(", ")}. ` : "") + (failed.size ? "" : hint);
}
