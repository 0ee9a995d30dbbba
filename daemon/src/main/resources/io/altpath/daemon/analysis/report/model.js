// The report's data as linked objects, and the words for them. Nothing here touches the page.

/** Spells out the characters that would break a line or reorder the text around a name. */
function printable(text) {
  const spell = (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0");
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, spell);
}

const figure = (value) =>
  value === undefined
    ? "–"
    : value.toLocaleString("en", { maximumSignificantDigits: value < 1e4 ? 4 : 10 });
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Links up the JSON. A node, a link and an SRLG are each a risk: they have a kind and a label. */
function readModel(data) {
  const { nodes, links } = data;
  const nameCounts = d3.rollup(
    nodes,
    (alike) => alike.length,
    (node) => node.name,
  );
  for (const node of nodes) {
    const repeated = nameCounts.get(node.name) > 1;
    const label = !node.name ? node.id : repeated ? `${node.name} (${node.id})` : node.name;
    Object.assign(node, { kind: "node", label: printable(label), links: [] });
  }
  const srlgs = new Map();
  const srlg = (id) => srlgs.get(id) ?? srlgs.set(id, { kind: "SRLG", label: `${id}` }).get(id);
  for (const link of links) {
    Object.assign(link, {
      kind: "link",
      label: printable(link.id),
      from: nodes[link.from],
      to: nodes[link.to],
      srlgs: link.srlgs.map(srlg),
      load: d3.max(link.directions, (direction) =>
        direction.capacity ? 1 - direction.available / direction.capacity : 1,
      ),
    });
    link.down =
      link.directions.some((direction) => direction.down) ||
      [link.from, link.to].some((end) => end.state === "down");
    link.from.links.push(link);
    link.to.links.push(link);
  }

  const nodesById = d3.index(nodes, (node) => node.id);
  const linksById = d3.index(links, (link) => link.id);
  const risk = (named) =>
    nodesById.get(named.node) ?? linksById.get(named.link) ?? srlg(named.srlg);
  const source = nodes[data.source];
  const readPath = (path, name, isBackup) => {
    const used = path.arcs.map((arc) => links[arc >> 1]);
    const heads = path.arcs.map((arc, i) => (arc & 1 ? used[i].from : used[i].to));
    return { ...path, name, isBackup, links: used, nodes: [source, ...heads] };
  };
  const routes = data.routes.map(({ paths, backups, summary, ...rest }) => ({
    ...rest,
    ...summary,
    to: nodesById.get(summary.to),
    unprotected: summary.unprotected.map(risk),
    listed: [
      ...paths.map((path, i) => readPath(path, `${i + 1}`, false)),
      ...backups.map((path, i) => readPath(path, `b${i + 1}`, true)),
    ],
  }));
  const findings = data.audit.findings.map((finding) => ({
    ...finding,
    risk: risk(finding.risk),
    examples: [...finding.cutOffExamples, ...finding.outOfBoundsExamples].map((ends) =>
      nodesById.get(ends.to),
    ),
  }));
  return { ...data, source, routes, findings, routeTo: d3.index(routes, (route) => route.to) };
}

const takesDown = (risk, link) => risk === link || link.srlgs.includes(risk);
const breaks = (risk, path) =>
  path.nodes.includes(risk) || path.links.some((link) => takesDown(risk, link));

/** The first listed path that survives, as a lookup would answer. */
const firstSurvivingPath = (route, risk) => route.listed.find((path) => !breaks(risk, path));

const pathName = (path) => `${path.isBackup ? "backup" : "path"} ${path.name}`;
const nodeSequence = (path) => path.nodes.map((node) => node.label).join(" › ");

function riskName(risk) {
  const name = `${risk.kind} ${risk.label}`;
  return risk.kind === "link" ? `${name} (${risk.from.label} – ${risk.to.label})` : name;
}

function linkDetails(link) {
  const direction = ({ available, capacity, delay, down }) =>
    down ? "down" : `${figure(available)} of ${figure(capacity)} Mb/s free, ${figure(delay)} ms`;
  const [forward, back = "none"] = link.directions.map(direction);
  const lines = [riskName(link), forward, ...(back === forward ? [] : [`way back: ${back}`])];
  return [...lines, ...link.srlgs.map(riskName)].join("\n");
}
