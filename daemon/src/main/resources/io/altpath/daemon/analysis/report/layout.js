// Gives each node an x and a y: by its coordinates where it has them, and by forces where not.

const LAYOUT_SIZE = 1000;

function layOut(nodes, links) {
  const placed = nodes.filter((node) => node.latitude !== undefined);
  const sites = d3.groups(placed, (node) => `${node.latitude} ${node.longitude}`);
  const linkForce = d3.forceLink(links.map((link) => ({ source: link.from, target: link.to })));
  // A few coordinates among many nodes would distort more than they tell.
  const isMap = sites.length > 1 && placed.length >= nodes.length / 4;
  if (isMap) {
    project(placed);
    placeByNeighbours(nodes, placed, linkForce);
    sites.forEach(([, together]) => spreadColocated(together));
  } else {
    d3.forceSimulation(nodes)
      .force("links", linkForce.distance(30))
      .force("apart", d3.forceManyBody().strength(-120))
      .force("room", d3.forceCollide(14))
      .force("x", d3.forceX().strength(0.03))
      .force("y", d3.forceY().strength(0.06))
      .stop()
      .tick(nodes.length > 2000 ? 120 : 300);
  }
  curveLinks(links, nodes);
  return isMap ? nodes.length - placed.length : nodes.length;
}

/** Cuts the globe at its widest span with no node, so that a Pacific network stays in one piece. */
function project(placed) {
  const longitudes = d3.sort(placed.map((node) => node.longitude));
  const [west, east] = d3.greatest(
    d3.pairs([...longitudes, longitudes[0] + 360]),
    ([a, b]) => b - a,
  );
  const points = placed.map((node) => [node.longitude, Math.max(-80, Math.min(80, node.latitude))]);
  const projection = d3.geoMercator().rotate([180 - (west + east) / 2, 0]);
  projection.fitSize([LAYOUT_SIZE, LAYOUT_SIZE], { type: "MultiPoint", coordinates: points });
  placed.forEach((node, i) => ([node.x, node.y] = projection(points[i])));
}

/** Starts each node that has no coordinates beside a neighbour, and lets its links pull it. */
function placeByNeighbours(nodes, placed, linkForce) {
  if (placed.length === nodes.length) return;
  const spacing = LAYOUT_SIZE / Math.sqrt(nodes.length) / 4;
  const bottom = d3.max(placed, (node) => node.y);
  placed.forEach((node) => Object.assign(node, { fx: node.x, fy: node.y }));
  const queue = [...placed];
  for (const node of queue) {
    for (const end of node.links.flatMap((link) => [link.from, link.to])) {
      if (end.x === undefined) {
        const angle = queue.push(end);
        Object.assign(end, { x: node.x + Math.cos(angle), y: node.y + Math.sin(angle) });
      }
    }
  }
  const unconnected = nodes.filter((node) => node.x === undefined);
  unconnected.forEach((node, i) =>
    Object.assign(node, { x: (LAYOUT_SIZE * (i + 0.5)) / unconnected.length, y: bottom + spacing }),
  );
  d3.forceSimulation(nodes)
    .force("links", linkForce.distance(spacing))
    .force("apart", d3.forceCollide(spacing / 2))
    .stop()
    .tick(120);
}

/** Routers in one city would hide each other. */
function spreadColocated(together) {
  if (together.length === 1) return;
  together.forEach((node, i) => {
    const angle = (2 * Math.PI * i) / together.length;
    node.x += 5 * Math.sqrt(together.length) * Math.cos(angle);
    node.y += 5 * Math.sqrt(together.length) * Math.sin(angle);
  });
}

/** Gives each link its curvature: how many link spacings its middle lies off the straight line. */
function curveLinks(links, nodes) {
  const order = new Map(nodes.map((node, i) => [node, i]));
  const ends = (link) => [order.get(link.from), order.get(link.to)];
  for (const parallel of d3.group(links, (link) => d3.sort(ends(link)).join()).values()) {
    parallel.forEach((link, i) => {
      link.curvature =
        parallel.length === 1 && links.length <= 100
          ? curveAroundNode(link, nodes)
          : (i - (parallel.length - 1) / 2) * d3.ascending(...ends(link));
    });
  }
}

/** A link drawn straight through a third node would seem to end there. */
function curveAroundNode({ from, to }, nodes) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  for (const node of nodes) {
    const along = ((node.x - from.x) * dx + (node.y - from.y) * dy) / length ** 2;
    const aside = ((node.x - from.x) * dy - (node.y - from.y) * dx) / length;
    if (along > 0.15 && along < 0.85 && Math.abs(aside) < LAYOUT_SIZE / 150)
      return aside > 0 ? -2 : 2;
  }
  return 0;
}
