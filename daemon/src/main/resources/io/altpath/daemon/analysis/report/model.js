// The report's data as linked objects, and their names. Nothing here touches the page.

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
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const classList = (...names) => names.filter(Boolean).join(" ");
const collator = new Intl.Collator("en", { numeric: true });
const byLabel = (items) => d3.sort(items, (a, b) => collator.compare(a.label, b.label));

/** Links up the JSON. A node, a link and an SRLG are each a risk, with a kind, an id and a label. */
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
  const srlgIds = [...new Set(links.flatMap((link) => link.srlgs))];
  const srlgs = srlgIds.map((id) => ({ kind: "srlg", id: `${id}`, label: `${id}`, links: [] }));
  const risksById = Object.fromEntries(
    Object.entries({ node: nodes, link: links, srlg: srlgs }).map(([kind, risks]) => [
      kind,
      d3.index(risks, (risk) => risk.id),
    ]),
  );
  const findRisk = (kind, id) => risksById[kind].get(`${id}`);
  const readRisk = (message) => findRisk(...Object.entries(message)[0]);
  links.forEach((link, index) => readLink(link, index, nodes, findRisk));

  const source = nodes[data.source];
  const readPath = (path, name, isBackup) => {
    const arcs = path.arcs.map((arc) => links[arc >> 1].directions[arc & 1]);
    const pathNodes = [source, ...arcs.map((arc) => arc.to)];
    return { ...path, name, isBackup, links: arcs.map((arc) => arc.link), nodes: pathNodes };
  };
  const routes = data.routes.map(({ paths, backups, summary, ...rest }) => ({
    ...rest,
    ...summary,
    to: findRisk("node", summary.to),
    unprotected: summary.unprotected.map(readRisk),
    listed: [
      ...paths.map((path, i) => readPath(path, `${i + 1}`, false)),
      ...backups.map((path, i) => readPath(path, `b${i + 1}`, true)),
    ],
  }));
  const readNodes = (indices) => byLabel(indices.map((index) => nodes[index]));
  const findings = data.findings.map(({ risk, cutOff, outOfBounds }) => ({
    risk: readRisk(risk),
    cutOff: readNodes(cutOff),
    outOfBounds: readNodes(outOfBounds),
  }));
  return {
    ...data,
    source,
    srlgs,
    findRisk,
    routes,
    routeTo: d3.index(routes, (route) => route.to),
    findings,
    findingOf: d3.index(findings, (finding) => finding.risk),
    noPath: new Set(readNodes(data.noPath)),
    loadsAfter: d3.index(data.traffic?.failures ?? [], (failure) => readRisk(failure.risk)),
  };
}

function readLink(link, index, nodes, findRisk) {
  const ends = [nodes[link.from], nodes[link.to]];
  Object.assign(link, {
    kind: "link",
    label: printable(link.id),
    from: ends[0],
    to: ends[1],
    srlgs: link.srlgs.map((id) => findRisk("srlg", id)),
    down: !link.drained && [...link.directions, ...ends].some((part) => part.down),
  });
  link.directions.forEach((direction, i) =>
    Object.assign(direction, { link, arc: 2 * index + i, from: ends[i], to: ends[1 - i] }),
  );
  [...ends, ...link.srlgs].forEach((risk) => risk.links.push(link));
}

const pathName = (path) => `${path.isBackup ? "backup" : "path"} ${path.name}`;
function segmentList({ segments, nodes, links }) {
  const words = segments?.map(({ end, isNode, label }) => {
    const subject = isNode ? nodes[end].label : `link ${links[end - 1].id}`;
    return label === undefined ? subject : `${subject} (${label})`;
  });
  return words ? `. Segments: ${words.join(", ")}` : "";
}

const nodeSequence = (path) => path.nodes.map((node) => node.label).join(" › ");
const shortRiskName = (risk) => `${risk.kind === "srlg" ? "SRLG" : risk.kind} ${risk.label}`;
const riskName = (risk) =>
  shortRiskName(risk) + (risk.kind === "link" ? ` (${risk.from.label} – ${risk.to.label})` : "");
const nodeState = (node) => ["down", "drained", "overloaded"].find((state) => node[state]);

/** Returns the lines that describe a link, a node or an SRLG. */
function riskDetails(risk) {
  if (risk.kind !== "link") {
    return [riskName(risk), counted(risk.links.length, "link"), nodeState(risk)].filter(Boolean);
  }
  const figures = ({ available, capacity, delay, down }) =>
    down
      ? risk.drained
        ? "drained"
        : "down"
      : `${figure(available)} of ${figure(capacity)} Mb/s free, ${figure(delay)} ms`;
  const [forward, reverse = "none"] = risk.directions.map(figures);
  return [
    riskName(risk),
    forward,
    ...(reverse === forward ? [] : [`reverse: ${reverse}`]),
    ...risk.srlgs.map(riskName),
  ];
}
