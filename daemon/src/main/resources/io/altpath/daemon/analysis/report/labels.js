// Places the map's labels so that none covers another.

const MAX_LABELS = 70;
/** Each try costs a search for free space, and all are repeated as the map moves. */
const MAX_LABEL_TRIES = 500;
const LABEL_HEIGHT = 15;
const textContext = document.createElement("canvas").getContext("2d");

/**
 * Labels the prominent nodes, which begin with the essential ones, and then the others. A prominent
 * node's label may cover other nodes if it must, and an essential one's even prominent ones.
 *
 * `disc` gives a node's centre and radius in pixels.
 */
function placeLabels({ essential, prominent, others }, disc, { width, height }) {
  const isInside = (box) =>
    box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
  const visible = [...new Set([...prominent, ...others])]
    .map((node) => ({ node, ...disc(node) }))
    .filter(({ x, y }) => isInside({ x, y, width: 0, height: 0 }));
  const allDiscs = discIndex(visible);
  const prominentDiscs = discIndex(visible.filter(({ node }) => prominent.has(node)));
  const isCrowded = visible.length > MAX_LABELS;
  const labels = [];
  for (const { node, x, y, radius } of visible.slice(0, MAX_LABEL_TRIES)) {
    if (labels.length === MAX_LABELS) break;
    const isProminent = prominent.has(node);
    const isOnlyNumbered = !node.name && /^\d+$/.test(node.id);
    if (isCrowded && isOnlyNumbered && !isProminent) continue;
    const letters = [...node.label];
    const text = letters.length > 30 ? letters.slice(0, 29).join("") + "…" : node.label;
    textContext.font = `${isProminent ? "600 12px" : "11px"} system-ui, sans-serif`;
    const margin = isCrowded && !isProminent ? 16 : 2;
    const free = labelBoxes(node, x, y, textContext.measureText(text).width, radius + 3).filter(
      (box) => isInside(box) && !labels.some((other) => overlap(box, other, margin)),
    );
    const box =
      free.find((each) => !coversDisc(each, allDiscs, node)) ||
      (isProminent && free.find((each) => !coversDisc(each, prominentDiscs, node))) ||
      (essential.includes(node) && free[0]);
    if (box) labels.push({ ...box, text, isProminent });
  }
  return labels;
}

const discIndex = (discs) =>
  d3.quadtree(
    discs,
    (disc) => disc.x,
    (disc) => disc.y,
  );

function coversDisc(box, discs, ownNode) {
  const maxRadius = 10;
  let covers = false;
  discs.visit((cell, x0, y0, x1, y1) => {
    for (let leaf = cell; leaf?.data && !covers; leaf = leaf.next) {
      const { node, x, y, radius } = leaf.data;
      covers = node !== ownNode && overlap(box, { x, y, width: 0, height: 0 }, radius);
    }
    return covers || !overlap(box, { x: x0, y: y0, width: x1 - x0, height: y1 - y0 }, maxRadius);
  });
  return covers;
}

/** The places round a node for its label, those farthest from its links first. */
function labelBoxes(node, x, y, width, gap) {
  const ends = node.links.map((link) => (link.from === node ? link.to : link.from));
  const bearings = ends.map((end) => Math.atan2(end.y - node.y, end.x - node.x));
  const crowding = (angle) =>
    d3.max([0.3, ...bearings.map((bearing) => Math.cos(bearing - angle))]);
  const angles = [0, 4, 6, 2, 7, 1, 5, 3].map((eighths) => (eighths * Math.PI) / 4);
  return d3.sort(angles, crowding).map((angle) => ({
    x: x + gap * Math.cos(angle) + (width * (Math.round(Math.cos(angle)) - 1)) / 2,
    y: y + gap * Math.sin(angle) + (LABEL_HEIGHT * (Math.round(Math.sin(angle)) - 1)) / 2,
    width,
    height: LABEL_HEIGHT,
  }));
}

const overlap = (a, b, margin) =>
  a.x < b.x + b.width + margin &&
  b.x < a.x + a.width + margin &&
  a.y < b.y + b.height + margin &&
  b.y < a.y + a.height + margin;
