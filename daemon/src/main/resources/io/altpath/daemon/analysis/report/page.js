// Holds the destination, the failures and the view, and keeps the page and its address in step.

const model = readModel(JSON.parse(document.getElementById("data").textContent));
const unplaced = layOut(model.nodes, model.links);
const defaultRoute =
  model.routeTo.get(model.nodes[model.destination]) ?? d3.greatest(model.routes, defaultRouteScore);
let state, impact;

const actions = {
  onToggle(risk) {
    const failed = new Set(state.failed);
    if (!failed.delete(risk)) failed.add(risk);
    choose({ failed });
  },
  onChoose: (node) => choose({ route: model.routeTo.get(node) ?? state.route }),
  onPoint(item) {
    map.point(item);
    showDetails(item);
  },
};
const map = networkMap(d3.select("#map"), model, actions);
const mapViewport = viewport(d3.select("#map"), model.nodes, {
  onDraw: map.moveTo,
  onMove(view) {
    state.view = view;
    history.replaceState(null, "", toAddress(state));
  },
});
const riskSelect = d3.select("#risk");
const selectedDatum = (select) => d3.select(select.node().selectedOptions[0]).datum();

/** A route shows the most if it has a choice of paths, an acceptable first one, and many hops. */
function defaultRouteScore({ listed }) {
  return (
    listed.length &&
    listed[0].hops * (listed.length > 1 && listed[0].region !== "D" ? model.nodes.length : 1)
  );
}

/** Changes the destination or the failures, as a step that Back undoes. */
function choose(change) {
  const before = toAddress(state);
  state = { ...state, ...change, unknown: [] };
  if (toAddress(state) !== before) history.pushState(null, "", toAddress(state));
  showState();
}

function showAddress() {
  state = fromAddress(location.hash, model, defaultRoute);
  showState();
  mapViewport.show(state.view);
}

function showState() {
  const { route, failed } = state;
  const focused = document.activeElement;
  impact = computeImpact(model, failed);
  map.show(route, impact);
  showOutcome();
  showFailures();
  showUnrouted(model, impact, actions);
  if (model.traffic) showLoads(model, impact);
  d3.select("#objectives").attr("hidden", route?.listed.length ? null : "");
  if (route) showRoute(route);
  // The browser would send the focus of a button that has gone back to the top of the page.
  if (!focused.isConnected) riskSelect.node().focus({ preventScroll: true });
}

function showOutcome() {
  const { route, unknown } = state;
  const outcome = d3.select("#outcome").classed("lost", !route || !impact.pathInUse(route));
  outcome
    .select("strong")
    .text(route ? routeOutcome(route, model, impact) : "The network has no other node.");
  outcome
    .select("span")
    .text(
      (unknown.length ? `This report lacks the address's ${unknown.join(", ")}. ` : "") +
        networkOutcome(impact),
    );
}

function showRoute(route) {
  d3.selectAll("#destination option").property("selected", (each) => each === route);
  showPaths(route, impact, actions);
  if (!route.listed.length) return;
  const classOf = (path) => pathClass(path, route, impact);
  const hasRegions = drawPlot(d3.select("#plot"), model, route, classOf, actions.onPoint);
  d3.select("#plot-key").text(
    `★ is the ideal point, and ○ the Pareto front${route.frontTruncated ? " as far as it was searched" : ""}. ` +
      (hasRegions
        ? "A meets every request, B some, C none but acceptably; D is not acceptable."
        : "Lines are thresholds. Regions also depend on delay: see the table."),
  );
}

/** Shows a button to restore each failure, and one to fail each SRLG of a failed link. */
function showFailures() {
  const { route, failed } = state;
  const srlgs = [...failed].flatMap((risk) => risk.srlgs ?? []);
  riskButtons(d3.select("#failures"), new Set([...failed, ...srlgs]))
    .classed("restore", (risk) => failed.has(risk))
    .text((risk) => (failed.has(risk) ? `${shortRiskName(risk)} ×` : `Fail ${riskName(risk)}`))
    .attr("aria-label", (risk) => `${failed.has(risk) ? "Restore" : "Fail"} ${riskName(risk)}`)
    .on("click", (_, risk) => actions.onToggle(risk));
  d3.select("#restore-all").attr("aria-disabled", !failed.size);

  const path = route && impact.pathInUse(route);
  const onPath = path ? d3.zip(path.links, path.nodes.slice(1)).flat().slice(0, -1) : [];
  // A choice from the whole list stays. One on the last path gives way to the new path's first link.
  const selected = riskSelect.node().selectedOptions[0];
  onPathGroup.selectAll("option").data(onPath).join("option").text(riskName);
  if (!selected || selected.parentNode === onPathGroup.node() || !selected.isConnected) {
    riskSelect.property("selectedIndex", 0);
  }
  showSelectedRisk();
}

function showSelectedRisk() {
  const risk = selectedDatum(riskSelect);
  d3.select("#toggle").text(state.failed.has(risk) ? "Restore" : "Fail");
  actions.onPoint(document.activeElement === riskSelect.node() ? risk : undefined);
}

/** Describes what the pointer or the focus is on, since a tooltip needs a mouse. */
function showDetails(item) {
  const lines = !item ? [] : item.kind ? riskDetails(item) : [pathName(item), nodeSequence(item)];
  for (const direction of (model.traffic && item?.directions) || []) {
    const known = [model.traffic, state.failed.size && impact.loads].filter(Boolean);
    const [before, after] = known.map(({ mbps }) => loadText(direction, mbps[direction.arc]));
    lines.push(
      `traffic to ${direction.to.label}: ${before}${after ? `, then ${after}` : " before any failure"}`,
    );
  }
  d3.select("#details").text(lines.join(" · "));
}

function showHeader({ title, caveat, nodes, links, source, routes, cost, bounds }) {
  document.title = `${title}: routes from ${source.label}`;
  d3.select("#source").text(source.label);
  d3.select("#about").text(
    [
      title,
      `${counted(nodes.length, "node")}, ${counted(links.length, "link")}`,
      `cost: ${cost}`,
      printable(bounds),
      ...(caveat ? [`Warning: ${caveat}`] : []),
    ].join(" · "),
  );
  const remark = ({ to, noPath }) =>
    !noPath ? "" : model.noPath.has(to) ? " (no path)" : " (no acceptable path)";
  const destination = d3.select("#destination");
  destination
    .on("change", () => choose({ route: selectedDatum(destination) }))
    .selectAll("option")
    .data(byLabel(routes.map((route) => route.to)).map((node) => model.routeTo.get(node)))
    .join("option")
    .text((route) => route.to.label + remark(route));
}

/** Lists every risk, by its name first, so that typing finds it. Returns the empty first group. */
function fillRiskSelect({ nodes, links, srlgs }) {
  const group = (label) => riskSelect.append("optgroup").attr("label", label);
  const first = group("On the path in use");
  for (const [label, risks] of Object.entries({ Nodes: nodes, Links: links, SRLGs: srlgs })) {
    if (!risks.length) continue;
    group(label)
      .selectAll("option")
      .data(byLabel(risks))
      .join("option")
      .text((risk) => riskName(risk).replace(/^(link|node) /, ""));
  }
  riskSelect.property("selectedIndex", -1);
  return first;
}

function showFinding({ risk, cutOff, outOfBounds }) {
  const broken = [...cutOff, ...outOfBounds];
  const route = broken.includes(state.route.to) ? state.route : model.routeTo.get(broken[0]);
  choose({ failed: new Set([risk]), route });
  mapViewport.fit([
    model.source,
    ...broken,
    ...(risk.links ?? [risk]).flatMap((link) => [link.from, link.to]),
  ]);
  d3.select("#map").node().focus({ preventScroll: true });
  scrollTo(0, 0);
}

function fitRoute({ route }) {
  if (route)
    mapViewport.fit([model.source, route.to, ...route.listed.flatMap((path) => path.nodes)]);
}

const restoreAll = () => choose({ failed: new Set() });
const onPathGroup = fillRiskSelect(model);
riskSelect.on("change focus blur", showSelectedRisk);
d3.select("#toggle").on("click", () => actions.onToggle(selectedDatum(riskSelect)));
d3.select("#restore-all").on("click", restoreAll);
d3.select("#zoom-in").on("click", mapViewport.zoomIn);
d3.select("#zoom-out").on("click", mapViewport.zoomOut);
d3.select("#fit-route").on("click", () => fitRoute(state));
d3.select("#reset-view").on("click", mapViewport.reset);
showHeader(model);
showLegend(d3.select("#legend"), model, unplaced);
showAudit(model, showFinding);
showAddress();
addEventListener("popstate", showAddress);
addEventListener("resize", () => mapViewport.show(state.view));
addEventListener("keydown", (event) => event.key === "Escape" && restoreAll());
