// Fills the page's tables and lists. Names go in only as text.

const MAX_LOAD_ROWS = 100;
const MAX_AUDIT_NAMES = 3;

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
  return rows;
}

/** Keeps the buttons of the risks that stay, so that they keep the focus. */
const riskButtons = (parent, risks) =>
  parent
    .selectAll("button")
    .data(risks, (risk) => `${risk.kind} ${risk.id}`)
    .join("button");

function pathState(path, route, impact) {
  return path === impact.pathInUse(route) ? "active" : impact.breaks(path) && "broken";
}

const pathClass = (path, route, impact) =>
  classList(path.isBackup && "backup", pathState(path, route, impact));

function showPaths(route, impact, { onPoint, onToggle }) {
  const cells = (path) => [
    pathName(path),
    path.region ?? "",
    ...[path.cost, path.hops, path.delay, path.bandwidth].map(figure),
    { active: "in use", broken: "down" }[pathState(path, route, impact)] ?? "",
  ];
  fillTable(d3.select("#paths"), route.listed, cells)
    .attr("class", (path) => pathClass(path, route, impact))
    .attr("tabindex", 0)
    .attr("title", (path) => nodeSequence(path) + segmentList(path))
    .on("pointerenter focus", (_, path) => onPoint(path))
    .on("pointerleave blur", () => onPoint());
  const active = impact.pathInUse(route);
  d3.select("#way").text(active ? nodeSequence(active) + segmentList(active) : "");
  d3.select("#remarks span").text(
    (route.truncated ? "The search ran out of budget, so better paths may exist. " : "") +
      (route.unprotected.length ? "Unprotected:" : ""),
  );
  riskButtons(d3.select("#remarks"), route.unprotected)
    .text(shortRiskName)
    .attr("aria-label", (risk) => `Fail ${riskName(risk)}`)
    .attr("aria-pressed", (risk) => impact.failed.has(risk))
    .on("click", (_, risk) => onToggle(risk));
}

function showUnrouted({ source }, { states, failed }, { onChoose }) {
  const nodesByState = d3.group(states.keys(), (node) => states.get(node));
  const present = [...UNROUTED.keys()].filter((state) => nodesByState.has(state));
  const besides = nodesByState.has("end-failed") ? " besides the failed nodes" : "";
  const note = failed.has(source) ? "All, since the source is down." : `None${besides}.`;
  d3.select("#unrouted")
    .selectAll("p")
    .data(present.length ? present : ["none"], String)
    .join((enter) => enter.append("p").call((p) => p.append("span")))
    .attr("class", String)
    .each(function (state) {
      const nodes = nodesByState.get(state) ?? [];

      d3.select(this)
        .select("span")
        .text(
          nodes.length ? `${capitalised(UNROUTED.get(state))} (${figure(nodes.length)}):` : note,
        );
      riskButtons(d3.select(this), byLabel(nodes))
        .text((node) => node.label)
        .attr("aria-label", (node) => `Route to ${node.label}`)
        .on("click", (_, node) => onChoose(node));
    });
}

/** Writes a load as "40 (80%)". */
function loadText(direction, mbps) {
  const share = utilization(direction, mbps);
  return figure(mbps) + (share < Infinity ? ` (${figure(+(100 * share).toFixed(1))}%)` : "");
}

function showLoads({ traffic, links }, { failed, loads }) {
  const after = failed.size ? loads : undefined;
  const mbps = (loads ?? traffic).mbps;
  const directions = links.flatMap((link) => link.directions);
  const loaded = directions.filter(({ arc }) => mbps[arc] || traffic.mbps[arc]);
  const busiest = d3.sort(loaded, (each) => -utilization(each, mbps[each.arc]));
  const section = d3.select("#loads").attr("hidden", null);
  const cells = (direction) => [
    `${direction.link.label}: ${direction.from.label} › ${direction.to.label}`,
    figure(direction.capacity),
    loadText(direction, traffic.mbps[direction.arc]),
    after ? loadText(direction, after.mbps[direction.arc]) : "–",
  ];
  fillTable(section.select("table"), busiest.slice(0, MAX_LOAD_ROWS), cells).classed(
    "overflow",
    (direction) => loads?.mbps[direction.arc] > direction.capacity,
  );
  const notes = [
    `Of ${figure(traffic.offered)} Mb/s from all sources, ${figure(traffic.unrouted)} has no path` +
      (after ? ` before the failure, and ${figure(after.unrouted)} after it.` : "."),
    !loads && "The page holds the loads after single failures: ask altpath impact for several.",
    loaded.length > MAX_LOAD_ROWS &&
      `${MAX_LOAD_ROWS} of ${figure(loaded.length)} directions are listed.`,
  ];
  section.select(".note").text(notes.filter(Boolean).join(" "));
}

function showAudit({ routes, noPath, findings, source, auditTruncated }, onShow) {
  const routed = `${counted(routes.length - noPath.size, "route")} from ${source.label}`;
  d3.select("#audit-summary").text(
    (findings.length
      ? `${counted(findings.length, "failure")} would break some of the ${routed}. Press one to see it alone.`
      : `No single failure breaks any of the ${routed}.`) +
      (noPath.size ? ` No path even now to ${counted(noPath.size, "node")}.` : "") +
      (auditTruncated
        ? ` The search ran out of budget for ${counted(auditTruncated, "route")}, so this may be wrong for those.`
        : ""),
  );
  const names = (nodes) =>
    nodes
      .slice(0, MAX_AUDIT_NAMES)
      .map((node) => node.label)
      .join(", ") +
    (nodes.length > MAX_AUDIT_NAMES ? ` and ${figure(nodes.length - MAX_AUDIT_NAMES)} more` : "");
  const cells = ({ cutOff, outOfBounds }) => [
    "",
    figure(cutOff.length),
    figure(outOfBounds.length),
    names(cutOff) +
      (cutOff.length && outOfBounds.length ? "; out of bounds: " : "") +
      names(outOfBounds),
  ];
  const table = d3.select("#audit table").attr("hidden", findings.length ? null : "");
  fillTable(table, findings, cells)
    .on("click", (_, finding) => onShow(finding))
    .select("td")
    .append("button")
    .text((finding) => riskName(finding.risk));
}
