// Draws the network. Zooming moves nodes apart but keeps marks and text the same size.

const LOAD_STEPS = [0.25, 0.5, 0.75, 0.9];
const LOAD_COLOURS = ["#9aa8b5", "#3fa37c", "#dcb000", "#ee7a1a", "#b3123c"];
const OVERFLOW_COLOUR = "#5c0a2e";
const UNKNOWN_LOAD_COLOUR = "#4a5563";
const CROSS = "m-6-6l12 12m0-12l-12 12";
const NODE_SYMBOLS = {
  "cut-off": d3.symbolSquare,
  "out-of-bounds": d3.symbolTriangle,
  unlisted: d3.symbolDiamond,
  "no-path": d3.symbolSquare,
};

function loadColour(load) {
  if (load === undefined) return UNKNOWN_LOAD_COLOUR;
  return load > 1 ? OVERFLOW_COLOUR : LOAD_COLOURS[d3.bisect(LOAD_STEPS, load)];
}

/** A state has a shape as well as a colour, for those who cannot tell the colours apart. */
const nodeSymbol = (state, radius) =>
  d3.symbol(NODE_SYMBOLS[state] ?? d3.symbolCircle, Math.PI * radius ** 2)();

function networkMap(svg, model, { onToggle, onChoose, onPoint }) {
  const { nodes, links, source } = model;
  const plainRadius = nodes.length > 1000 ? 1.8 : nodes.length > 150 ? 2.8 : 4.5;
  const lineWidth = links.length > 300 ? 0.9 : 2;
  const [listedLayer, linkLayer, activeLayer, nodeLayer, crossLayer, labelLayer] = [
    "listed",
    "links",
    "in-use",
    "nodes",
    "crosses",
    "labels",
  ].map((name) => svg.append("g").attr("class", name).attr("aria-hidden", true));
  const byDegree = d3.sort(nodes, (node) => -node.links.length);
  let transform = d3.zoomIdentity;
  let route, impact, active, pointed;

  const linkMarks = linkLayer.selectAll("g").data(links).join("g").attr("class", "link");
  const nodeMarks = nodeLayer.selectAll("path").data(nodes).join("path");
  for (const marks of [linkMarks, nodeMarks]) {
    marks
      .on("click", (event, risk) =>
        event.shiftKey && risk.kind === "node" ? onChoose(risk) : onToggle(risk),
      )
      .on("pointerenter", (_, risk) => onPoint(risk))
      .on("pointerleave", () => onPoint())
      .append("title")
      .text((risk) => riskDetails(risk).join("\n"));
  }
  linkMarks.append("path").attr("class", "target");
  const lines = linkMarks.append("path").attr("stroke-width", lineWidth);

  const at = (node) => transform.apply([node.x, node.y]);
  const isEnd = (node) => node === source || node === route?.to;
  const isUnrouted = (node) => UNROUTED.has(impact.states.get(node));
  const radius = (node) =>
    isEnd(node) ? 7.5 : isUnrouted(node) || nodeState(node) ? 5 : plainRadius;

  /** The middle of a link, moved aside by a multiple of its curvature. */
  function middle(link, multiple) {
    const [[x1, y1], [x2, y2]] = [at(link.from), at(link.to)];
    const length = Math.hypot(x2 - x1, y2 - y1) || 1;
    const spacing = Math.max(7, Math.min(0.15 * length, 12));
    const aside = (multiple * link.curvature * spacing) / length;
    return [(x1 + x2) / 2 + aside * (y2 - y1), (y1 + y2) / 2 - aside * (x2 - x1)];
  }
  const curve = (link) => `M${at(link.from)}Q${middle(link, 2)} ${at(link.to)}`;

  function styleLines(selection, prefix) {
    selection.each(function (link) {
      const load = linkUtilization(link, model, impact);
      const state = impact.failedLinks.has(link)
        ? "failed"
        : link.drained
          ? "drained"
          : link.down
            ? "down"
            : load > 1 && "overflow";
      d3.select(this).attr("class", classList(prefix, state)).attr("stroke", loadColour(load));
    });
  }

  function drawPaths(layer, bands) {
    layer
      .selectAll(".band")
      .data(bands.filter(([path]) => path))
      .join("path")
      .attr("class", ([, name]) => `route band ${name}`)
      .attr("d", ([path]) => path.links.map(curve).join(""));
  }

  /** Draws what lies over the network: the route's paths, the crosses and the labels. */
  function drawOverlay() {
    const highlighted = pointed?.nodes && pointed;
    const listed = d3.reverse(route?.listed ?? []);
    drawPaths(
      listedLayer,
      listed.map((path) => [path, path.isBackup ? "backup" : "ranked"]),
    );
    activeLayer.selectChildren().remove();
    drawPaths(activeLayer, [
      [active, "active"],
      [active, "casing"],
    ]);
    // The path in use would hide its links' loads, so they are drawn again on top of it.
    activeLayer
      .selectAll(".line")
      .data(active?.links ?? [])
      .join("path")
      .attr("d", curve)
      .attr("stroke-width", 2)
      .call(styleLines, "route line");
    drawPaths(activeLayer.append("g"), [[highlighted, "highlighted"]]);

    const failedNodes = [...impact.failed].filter((risk) => risk.kind === "node");
    crossLayer
      .selectAll("path")
      .data([...failedNodes.map(at), ...[...impact.failedLinks].map((link) => middle(link, 1))])
      .join("path")
      .attr("class", "cross")
      .attr("d", (point) => `M${point}${CROSS}`);

    const essential = [source, route?.to, ...failedNodes].filter(Boolean);
    const prominent = new Set([
      ...essential,
      ...((highlighted ?? active)?.nodes ?? []),
      ...nodes.filter((node) => isUnrouted(node) && !model.noPath.has(node)),
    ]);
    const disc = (node) => ({ x: at(node)[0], y: at(node)[1], radius: radius(node) });
    const size = svg.node().getBoundingClientRect();
    labelLayer
      .selectAll("text")
      .data(placeLabels({ essential, prominent, others: byDegree }, disc, size))
      .join("text")
      .classed("prominent", (label) => label.isProminent)
      .attr("x", (label) => label.x)
      .attr("y", (label) => label.y + 11.5)
      .text((label) => label.text);
  }

  function show(newRoute, newImpact) {
    [route, impact] = [newRoute, newImpact];
    active = route && impact.pathInUse(route);
    pointed = undefined;
    const used = new Set([...(active?.nodes ?? []), ...(active?.links ?? [])]);
    styleLines(lines, "line");
    nodeMarks
      .attr("d", (node) => nodeSymbol(impact.states.get(node), radius(node)))
      .attr("class", (node) =>
        classList(
          "node",
          nodeState(node),
          used.has(node) && "used",
          isEnd(node) && "end",
          isUnrouted(node) && impact.states.get(node),
          impact.failed.has(node) && "failed",
        ),
      );
    // Where marks crowd, a click goes to the one that is in use, or that restores a failure.
    for (const marks of [linkMarks, nodeMarks]) {
      marks.filter((risk) => used.has(risk) || isUnrouted(risk) || isEnd(risk)).raise();
      marks.filter((risk) => impact.failed.has(risk)).raise();
    }
    drawOverlay();
  }

  /** Highlights a path, a link, a node or an SRLG's links, or nothing. */
  function point(item) {
    const changesPath = pointed?.nodes || item?.nodes;
    const selected = new Set(item?.kind === "srlg" ? item.links : [item]);
    pointed = item;
    for (const marks of [linkMarks, nodeMarks]) {
      marks.classed("selected", (risk) => selected.has(risk));
    }
    if (changesPath) drawOverlay();
  }

  function moveTo(newTransform) {
    transform = newTransform;
    linkMarks.selectAll("path").attr("d", curve);
    nodeMarks.attr("transform", (node) => `translate(${at(node)})`);
    drawOverlay();
  }
  return { show, point, moveTo };
}
