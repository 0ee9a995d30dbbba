// Holds what is chosen and what has failed, and keeps the page in step. Names go in only as text.

const model = readModel(JSON.parse(document.getElementById("data").textContent));
const unplaced = layOut(model.nodes, model.links);
const state = {
  route:
    model.routeTo.get(model.nodes[model.destination]) ??
    d3.greatest(model.routes, defaultRouteScore),
  failed: undefined,
};
const map = networkMap(d3.select("#map"), model, {
  onFail: (risk) => update({ failed: risk === state.failed ? undefined : risk }),
  onChoose: (node) => update({ route: model.routeTo.get(node) ?? state.route }),
});

/** A route shows the most if it has a choice of paths, an acceptable first one, and many hops. */
function defaultRouteScore({ listed }) {
  return (
    listed.length &&
    listed[0].hops * (listed.length > 1 && listed[0].region !== "D" ? model.nodes.length : 1)
  );
}

function update(change) {
  const { route, failed } = Object.assign(state, change);
  if (!route) return void d3.select("#outcome").text("The network has no other node.");
  const active = firstSurvivingPath(route, failed);
  const pathClass = (path) =>
    [path.isBackup && "backup", path === active && "active", breaks(failed, path) && "broken"]
      .filter(Boolean)
      .join(" ");
  const point = (highlighted) =>
    map.show({ listed: route.listed, destination: route.to, active, failed, highlighted });
  point();
  d3.selectAll("#destination option").property("selected", (each) => each === route);
  showOutcome(route, failed, active);
  showPaths(route, pathClass, point);
  d3.select("#objectives").attr("hidden", route.listed.length ? null : "");
  if (route.listed.length) {
    const hasRegions = drawPlot(d3.select("#plot"), model, route, pathClass, point);
    d3.select("#plot-key").text(
      `★ is the ideal point, and ○ the Pareto front${route.frontTruncated ? " as far as it was searched" : ""}. ` +
        (hasRegions
          ? "A meets every request, B some, C none but acceptably; D is not acceptable."
          : "Lines are thresholds. Regions also depend on delay: see the table."),
    );
  }
}

function outcomeText(route, failed, active) {
  if (route.noPath) return `No path: ${printable(route.noPath.message)}`;
  if (!failed) return "Path 1 is in use.";
  const cause = `With ${riskName(failed)} down, `;
  if (active)
    return (
      cause +
      (active === route.listed[0] ? "path 1 stays in use." : `${pathName(active)} takes over.`)
    );
  if (failed === model.source || failed === route.to) return cause + "the route has lost an end.";
  return route.unprotected.includes(failed)
    ? cause + "no path within the bounds is left."
    : cause + "no listed path is left: the class does not protect against this.";
}

function showOutcome(route, failed, active) {
  const outcome = d3.select("#outcome").classed("lost", !active);
  outcome.selectChildren().remove();
  const headline = outcome.append("p");
  headline.append("strong").text(outcomeText(route, failed, active));
  if (failed) {
    headline
      .append("button")
      .text("Restore")
      .on("click", () => update({ failed: undefined }));
    for (const srlg of failed.srlgs ?? []) {
      headline
        .append("button")
        .text(`Fail ${riskName(srlg)}`)
        .on("click", () => update({ failed: srlg }));
    }
  } else {
    headline
      .append("span")
      .attr("class", "note")
      .text(" Click a link or node to fail it. Shift-click a node to route to it.");
  }
  d3.select("#way").text(active ? nodeSequence(active) : "");
}

/** Fills a table's body. Each column is aligned as its heading is. */
function fillTable(table, items, cells) {
  const headings = table.selectAll("th").nodes();
  const rows = table.select("tbody").selectAll("tr").data(items).join("tr");
  rows
    .selectAll("td")
    .data(cells)
    .join("td")
    .attr("class", (_, i) => headings[i].className)
    .text((cell) => cell);
  return rows.attr("tabindex", 0);
}

function showPaths(route, pathClass, point) {
  const status = (path) =>
    /active/.test(pathClass(path)) ? "in use" : /broken/.test(pathClass(path)) ? "down" : "";
  const cells = (path) => [
    pathName(path),
    path.region ?? "",
    ...[path.cost, path.hops, path.delay, path.bandwidth].map(figure),
    status(path),
  ];
  fillTable(d3.select("#paths"), route.listed, cells)
    .attr("class", pathClass)
    .attr("title", nodeSequence)
    .on("pointerenter focus", (_, path) => point(path))
    .on("pointerleave blur", () => point());
  const remarks = d3
    .select("#remarks")
    .text(
      (route.truncated ? "The search ran out of budget, so better paths may exist. " : "") +
        (route.unprotected.length ? "Unprotected:" : ""),
    );
  remarks
    .selectAll("button")
    .data(route.unprotected)
    .join("button")
    .text((risk) => `${risk.kind} ${risk.label}`)
    .attr("title", riskName)
    .on("click", (_, failed) => update({ failed }));
}

function showAudit({ audit, findings, source }) {
  const routed = counted(audit.routes - audit.noPath, "route");
  d3.select("#audit-summary").text(
    (findings.length
      ? `${counted(findings.length, "failure")} would break some of the ${routed} from ${source.label}. Click one to see it.`
      : `No single failure breaks any of the ${routed} from ${source.label}.`) +
      (audit.noPath ? ` No path even now to ${counted(audit.noPath, "node")}.` : ""),
  );
  const cells = ({ risk, cutOff, outOfBounds, examples }) => [
    riskName(risk),
    figure(cutOff),
    figure(outOfBounds),
    examples.map((node) => node.label).join(", ") +
      (examples.length < cutOff + outOfBounds ? ", …" : ""),
  ];
  const table = d3.select("#audit table").attr("hidden", findings.length ? null : "");
  fillTable(table, findings, cells)
    .style("cursor", "pointer")
    .on("click keydown", (event, { risk, examples }) => {
      if (event.type === "click" || event.key === "Enter") {
        update({ failed: risk, route: model.routeTo.get(examples[0]) });
        scrollTo(0, 0);
      }
    });
}

function showHeader({ title, nodes, links, source, routes, cost, bounds }) {
  document.title = `${title}: routes from ${source.label}`;
  d3.select("#source").text(source.label);
  d3.select("#about").text(
    [
      title,
      `${counted(nodes.length, "node")}, ${counted(links.length, "link")}`,
      `cost: ${cost}`,
      printable(bounds),
    ].join(" · "),
  );
  const collator = new Intl.Collator("en", { numeric: true });
  d3.select("#destination")
    .on("change", (event) => update({ route: d3.select(event.target.selectedOptions[0]).datum() }))
    .selectAll("option")
    .data(d3.sort(routes, (a, b) => collator.compare(a.to.label, b.to.label)))
    .join("option")
    .text((route) => route.to.label + (route.noPath ? " (no path)" : ""));

  const loads = d3.pairs([0, ...LOAD_STEPS, 1]);
  const keys = [
    ["var(--active)", "in use"],
    ["#b5cdf7", "ranked"],
    ["#e0d0f3", "backup"],
    ...loads.map(([low, high]) => [
      loadColour(low),
      `${low ? "" : "load "}${100 * low}–${100 * high}%`,
    ]),
  ];
  const legend = d3.select("#legend");
  const entries = legend.selectAll("span").data(keys).join("span");
  entries
    .append("i")
    .style("color", ([colour]) => colour)
    .style("border-width", (_, i) => (i < 3 ? "6px" : null));
  entries.append("span").text(([, words]) => words);
  if (unplaced) {
    legend
      .append("span")
      .text(
        `${unplaced === nodes.length ? "Nodes" : counted(unplaced, "node")} placed by links, not coordinates`,
      );
  }
  const routeNodes = () => [
    source,
    state.route.to,
    ...state.route.listed.flatMap((path) => path.nodes),
  ];
  d3.select("#show-route").on("click", () => state.route && map.fit(routeNodes()));
  d3.select("#show-all").on("click", () => map.fit(nodes));
}

showHeader(model);
showAudit(model);
update({});
map.fit(model.nodes);
addEventListener("resize", () => map.fit(model.nodes));
addEventListener("keydown", (event) => event.key === "Escape" && update({ failed: undefined }));
