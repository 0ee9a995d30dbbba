// Explains every mark that this report's map can show, drawn with the map's own styles.

function showLegend(list, model, unplaced) {
  const { nodes, links, traffic } = model;
  const line = (name, stroke) => ({ name, d: "M-8 0H8", stroke });
  const dot = (state, radius = 4.5) => ({ name: `node ${state}`, d: nodeSymbol(state, radius) });
  const loadBands = d3.pairs([0, ...LOAD_STEPS, 1]).map(([low, high]) => {
    const prefix = low ? "" : traffic ? "traffic " : "load ";
    return [`${prefix}${100 * low}–${100 * high}%`, line("line", loadColour(low))];
  });
  const entries = [
    ["path in use", line("route active"), line("route casing")],
    ["ranked path", line("route ranked")],
    ["backup", line("route backup")],
    ["path pointed at", line("route highlighted")],
    ...loadBands,
    traffic && ["over capacity", line("line overflow", OVERFLOW_COLOUR)],
    traffic && ["traffic not known", line("line", UNKNOWN_LOAD_COLOUR)],
    links.some((link) => link.down) && ["link down", line("line down")],
    links.some((link) => link.drained) && ["link drained", line("line drained")],
    ["failed by you", line("line failed"), { name: "cross", d: `M0 0${CROSS}` }],
    ["node", dot("")],
    ["on the path", dot("used")],
    ["source, destination", dot("end", 7)],
    ...["down", "drained", "overloaded"].map(
      (state) =>
        nodes.some((node) => node[state]) && [
          state === "down" ? "node down" : `${state}: no transit`,
          dot(state),
        ],
    ),
    ...[...UNROUTED].map(
      ([state, words]) =>
        (state !== "no-path" || model.routes.some((route) => route.noPath)) && [words, dot(state)],
    ),
  ];
  const items = list.selectAll("li").data(entries.filter(Boolean)).join("li");
  items
    .append("svg")
    .attr("class", "marks")
    .attr("viewBox", "-12 -8 24 16")
    .attr("aria-hidden", true)
    .selectAll("path")
    .data(([, ...marks]) => marks)
    .join("path")
    .attr("class", (mark) => mark.name)
    .attr("d", (mark) => mark.d)
    .attr("stroke", (mark) => mark.stroke)
    .attr("stroke-width", (mark) => (mark.name.startsWith("node") ? 1 : 2.5));
  items.append("span").text(([words]) => words);
  if (unplaced) {
    const which = unplaced === nodes.length ? "Nodes" : counted(unplaced, "node");
    list.append("li").text(`${which} placed by links, not coordinates`);
  }
}
