// Draws the network. Zooming moves nodes apart but keeps marks and text the same size.

const LOAD_STEPS = [0.25, 0.5, 0.75, 0.9];
const loadColour = d3.scaleThreshold(LOAD_STEPS, [
  "#9aa8b5",
  "#3fa37c",
  "#dcb000",
  "#ee7a1a",
  "#b3123c",
]);
const MAX_LABELS = 70;

function networkMap(svg, { nodes, links, source }, { onFail, onChoose }) {
  const radius = nodes.length > 1000 ? 1.8 : nodes.length > 150 ? 2.8 : 4.5;
  const lineWidth = links.length > 300 ? 0.9 : 2;
  const [routeLayer, linkLayer, activeLayer, nodeLayer, crossLayer, labelLayer] = [
    "routes",
    "links",
    "routes",
    "nodes",
    "crosses",
    "labels",
  ].map((name) => svg.append("g").attr("class", name));
  const byDegree = d3.sort(nodes, (node) => -node.links.length);
  const textContext = document.createElement("canvas").getContext("2d");
  let view = d3.zoomIdentity;
  let scene = { listed: [] };

  const linkMarks = linkLayer.selectAll("g").data(links).join("g").attr("class", "link");
  linkMarks.classed("down", (link) => link.down).on("click", (_, link) => onFail(link));
  linkMarks.append("title").text(linkDetails);
  linkMarks.append("path").attr("class", "target");
  linkMarks
    .append("path")
    .attr("class", "line")
    .attr("stroke-width", lineWidth)
    .attr("stroke", (link) => loadColour(link.down ? 0 : link.load));
  const nodeMarks = nodeLayer.selectAll("circle").data(nodes).join("circle");
  nodeMarks.attr("class", (node) => `node ${node.state}`);
  nodeMarks.on("click", (event, node) => (event.shiftKey ? onChoose(node) : onFail(node)));
  nodeMarks
    .append("title")
    .text((node) => `${node.label}\n${counted(node.links.length, "link")} ${node.state}`);

  const zoom = d3
    .zoom()
    .clickDistance(4)
    .on("zoom", ({ transform }) => {
      view = transform;
      drawNetwork();
      drawScene();
    });
  svg.call(zoom).on("dblclick.zoom", null);

  const at = (node) => view.apply([node.x, node.y]);
  const isEnd = (node) => node === source || node === scene.destination;

  /** The middle of a link, pushed aside by so many times its curvature. */
  function middle(link, multiple) {
    const [[x1, y1], [x2, y2]] = [at(link.from), at(link.to)];
    const aside = multiple * link.curvature * Math.min(0.15, 12 / Math.hypot(x2 - x1, y2 - y1));
    return [(x1 + x2) / 2 + aside * (y2 - y1), (y1 + y2) / 2 - aside * (x2 - x1)];
  }
  const curve = (link) => `M${at(link.from)}Q${middle(link, 2)} ${at(link.to)}`;

  function drawNetwork() {
    linkMarks.selectAll("path").attr("d", curve);
    nodeMarks.attr("transform", (node) => `translate(${at(node)})`);
  }

  function drawPaths(layer, paths, className, width) {
    layer
      .selectAll("path")
      .data(paths)
      .join("path")
      .attr("class", className)
      .attr("stroke-width", width)
      .attr("d", (path) => path.links.map(curve).join(""));
  }

  function drawScene() {
    const { listed, active, highlighted, failed } = scene;
    const used = new Set((highlighted ?? active)?.nodes);
    const failedLinks = new Set(links.filter((link) => takesDown(failed, link)));
    drawPaths(
      routeLayer,
      d3.reverse(listed),
      (path) => (path.isBackup ? "backup" : "ranked"),
      6 + 2 * lineWidth,
    );
    drawPaths(
      activeLayer,
      [active, highlighted].filter(Boolean),
      (path) => (path === active ? "active" : "highlighted"),
      4,
    );
    linkMarks.classed("failed", (link) => failedLinks.has(link));
    // Where links crowd, a click goes to the one in use.
    linkMarks.filter((link) => active?.links.includes(link)).raise();
    nodeMarks
      .classed("used", (node) => used.has(node))
      .classed("end", isEnd)
      .classed("failed", (node) => node === failed)
      .attr("r", (node) => (isEnd(node) ? 7.5 : radius + (used.has(node) ? 0.8 : 0)));
    nodeMarks.filter((node) => used.has(node)).raise();
    nodeMarks.filter(isEnd).raise();
    const crosses =
      failed?.kind === "node" ? [at(failed)] : [...failedLinks].map((link) => middle(link, 1));
    crossLayer
      .selectAll("path")
      .data(crosses)
      .join("path")
      .attr("d", (point) => `M${point}m-7-7l14 14m0-14l-14 14`);
    const named = [source, scene.destination, failed?.kind === "node" && failed].filter(Boolean);
    drawLabels(new Set([...named, ...used]));
  }

  /** Labels the route first and then the best-connected nodes, each where it hides no other. */
  function drawLabels(prominent) {
    const { width, height } = svg.node().getBoundingClientRect();
    const isInside = (box) =>
      box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
    const dot = (node) => ({ x: at(node)[0] - 4, y: at(node)[1] - 4, width: 8, height: 8 });
    const labels = [];
    const visible = [...new Set([...prominent, ...byDegree])].filter((node) => isInside(dot(node)));
    // In a crowd, minor labels keep their distance.
    const margin = visible.length > MAX_LABELS ? 22 : 1;
    const taken = (margin > 1 ? [...prominent] : visible).map(dot);
    for (const node of visible) {
      if (labels.length === MAX_LABELS) break;
      const isProminent = prominent.has(node);
      const isOnlyNumbered = !node.name && /^\d+$/.test(node.id);
      if (!isProminent && margin > 1 && isOnlyNumbered) continue;
      const text = node.label.length > 30 ? node.label.slice(0, 29) + "…" : node.label;
      textContext.font = `${isProminent ? "600 12px" : "11px"} system-ui, sans-serif`;
      const box = labelBoxes(
        node,
        at(node),
        textContext.measureText(text).width,
        isEnd(node) ? 10 : radius + 4,
      ).find(
        (each) =>
          isInside(each) && !taken.some((other) => overlap(each, other, isProminent ? 0 : margin)),
      );
      if (box) {
        taken.push(box);
        labels.push({ ...box, text, isProminent });
      }
    }
    labelLayer
      .selectAll("text")
      .data(labels)
      .join("text")
      .classed("used", (label) => label.isProminent)
      .attr("x", (label) => label.x)
      .attr("y", (label) => label.y + 11)
      .text((label) => label.text);
  }

  function fit(shown) {
    const { width, height } = svg.node().getBoundingClientRect();
    const [x0, x1] = d3.extent(shown, (node) => node.x);
    const [y0, y1] = d3.extent(shown, (node) => node.y);
    const scale = Math.min((width - 110) / (x1 - x0), (height - 60) / (y1 - y0), 40);
    const centred = d3.zoomIdentity.translate(width / 2, height / 2).scale(scale);
    svg.call(zoom.transform, centred.translate(-(x0 + x1) / 2, -(y0 + y1) / 2));
  }

  function show(newScene) {
    scene = newScene;
    drawScene();
  }
  return { show, fit };
}

/** The places round a node for its label, those farthest from its links first. */
function labelBoxes(node, [x, y], width, gap) {
  const height = 14;
  const ends = node.links.map((link) => (link.from === node ? link.to : link.from));
  const bearings = ends.map((end) => Math.atan2(end.y - node.y, end.x - node.x));
  const crowding = (angle) =>
    d3.max([0.3, ...bearings.map((bearing) => Math.cos(bearing - angle))]);
  const angles = [0, 4, 6, 2, 7, 1, 5, 3].map((eighths) => (eighths * Math.PI) / 4);
  return d3.sort(angles, crowding).map((angle) => ({
    x: x + gap * Math.cos(angle) + (width * (Math.round(Math.cos(angle)) - 1)) / 2,
    y: y + gap * Math.sin(angle) + (height * (Math.round(Math.sin(angle)) - 1)) / 2,
    width,
    height,
  }));
}

const overlap = (a, b, margin) =>
  a.x < b.x + b.width + margin &&
  b.x < a.x + a.width + margin &&
  a.y < b.y + b.height + margin &&
  b.y < a.y + a.height + margin;
