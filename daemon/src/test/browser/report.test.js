// Drives the report's page. Most tests use network.json:
//
//        1  u  1
//      s --- 3 --- t -- w     x        su and st are in SRLG 7
//        4  v  4
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  altpath,
  boxes,
  choose,
  click,
  directory,
  launcher,
  legendColour,
  lineOf,
  marked,
  middleOf,
  near,
  open,
  outcome,
  page,
  report,
  rows,
  text,
  texts,
  writeFile,
} from "./harness.js";

const HOSTILE = "</script><b>";
const IMAGE = "<img src=x onerror=alert(1)>";
const PHONE = { width: 390, height: 800, isMobile: true, hasTouch: true };
const network = ["--topology", near("network.json")];
const CLASS = "--from s --cost metric --paths 2 --threshold cost=2.5:6 --threshold hops=2:3";
const traffic = ["--traffic", writeFile("csv", "from,to,mbps\ns,t,60\nu,t,50\nt,w,10\n")];
const small = report(`${CLASS} --to t`, ...network);
const loaded = report(`${CLASS} --to t`, ...network, ...traffic);
const bounded = report("--from s --cost metric --max-hops 2 --paths 1 --protect none", ...network);
const dense = report("--from n0", "--topology", writeFile("json", denseNetwork()));

/** 200 nodes, a chain of 15 behind n1, and four parallel links from n0 to a node apart. */
function denseNetwork() {
  const { nodes, links } = JSON.parse(altpath("generate", "--nodes", "200", "--degree", "4"));
  const link = (id, from, to) => links.push({ ...links[0], id, from, to });
  nodes.forEach((node) => (node.name = `Router ${node.id}`));
  for (let i = 0; i < 15; i++) {
    nodes.push({ id: `c${i}` });
    link(`chain${i}`, i ? `c${i - 1}` : "n1", `c${i}`);
  }
  nodes.push({ id: "p", latitude: 20, longitude: 0 }, { id: "q", latitude: 20, longitude: 1.5 });
  link("to-p", "n0", "p");
  [0, 1, 2, 3].forEach((i) => link(`parallel${i}`, ...(i % 2 ? ["p", "q"] : ["q", "p"])));
  return JSON.stringify({ nodes, links });
}

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function tabTo(selector) {
  for (let presses = 0; !(await page.$(`${selector}:focus`)); presses++) {
    assert.ok(presses < 60, `the Tab key does not reach ${selector}`);
    await press("Tab");
  }
}

test("a failed link hands over to the next listed path, on the map too", async () => {
  await open(small);
  assert.deepEqual(await outcome(), ["Path 1 is in use.", `Start › ${HOSTILE} › Target`]);
  await click("link ut");
  assert.deepEqual(await outcome(), [
    `With link ut (${HOSTILE} – Target) down, path 2 takes over.`,
    "Start › Target",
  ]);
  assert.deepEqual(await rows("#paths"), [
    "path 1|A|2|2|–|5|down",
    "path 2|B2|3|1|–|100|in use",
    "backup b1||8|2|–|100|",
  ]);
  const drawn = await page.$eval("#map .route.active", (path) => path.getAttribute("d"));
  assert.equal(drawn, await lineOf("st", "d"));
  await click("link ut");
  assert.equal((await outcome())[0], "Path 1 is in use.");
});

test("a failed node or SRLG takes every path through it", async () => {
  await open(small);
  await click(`node ${HOSTILE}`);
  assert.deepEqual(await outcome(), [
    `With node ${HOSTILE} down, path 2 takes over.`,
    "Start › Target",
  ]);
  await page.click("#restore-all");
  await click("link su");
  await page.click("::-p-aria(Fail SRLG 7)");
  await page.click("#failures button");
  assert.deepEqual(await outcome(), [
    "With SRLG 7 down, backup b1 takes over.",
    `Start › ${IMAGE} › Target`,
  ]);
});

test("failures add up, and each is restored alone", async () => {
  await open(small);
  await click("link ut");
  await click("link st");
  assert.equal((await outcome())[0], "With 2 failures, backup b1 takes over.");
  await click("link vt");
  assert.match((await outcome())[0], /^With 3 failures, Target is cut off/);
  assert.deepEqual(await marked("cut-off"), ["Tail", "Target"]);
  await page.click("::-p-aria(Restore link st \\(Start – Target\\))");
  assert.equal((await outcome())[0], "With 2 failures, path 2 takes over.");
});

test("names are shown as text", async () => {
  await open(small);
  await choose(HOSTILE);
  assert.ok((await texts(".labels text")).includes(HOSTILE));
  assert.equal((await outcome())[1], `Start › ${HOSTILE}`);
  await open(`${small}#link=${encodeURIComponent(IMAGE)}`);
  assert.ok((await text("#outcome")).includes(`This report lacks the address's link ${IMAGE}.`));
  assert.equal(await page.$("b, img"), null);
});

test("the plot has the ideal point, and each path in its region", async () => {
  await open(small);
  await choose("Target");
  assert.deepEqual(await texts("#plot .ideal title"), ["ideal: cost 2, 1 hop"]);
  const regions = await page.$$eval("#plot .point", (points) =>
    points.map((point) => {
      const { x, y, width, height } = point.getBoundingClientRect();
      const below = document.elementsFromPoint(x + width / 2, y + height / 2);
      const shade = below.find((each) => each.matches(".region rect")).getAttribute("fill");
      const labels = [...document.querySelectorAll(".region text")];
      const region = labels.find((label) => label.previousSibling.getAttribute("fill") === shade);
      return `${point.textContent} in ${region.textContent}`;
    }),
  );
  assert.deepEqual(regions.sort(), [
    "backup b1: cost 8, 2 hops in D",
    "path 1: cost 2, 2 hops in A",
    "path 2: cost 3, 1 hop in B2",
  ]);
});

test("a failure of the audit marks and lists every node that it cuts off", async () => {
  const chain = Array.from({ length: 15 }, (_, i) => `c${i}`);
  await open(dense);
  assert.equal((await rows("#audit"))[1], "node Router n1|15|0|c0, c1, c2 and 12 more");
  await page.click("#audit tbody tr:nth-child(2) button");
  assert.deepEqual(await marked("cut-off"), [...chain].sort());
  assert.deepEqual(await texts("#unrouted .cut-off button"), chain);
  assert.equal(await text("#outcome span"), "In all: 15 destinations cut off.");
});

test("the words tell cut off from out of bounds, and agree with the audit", async () => {
  await open(bounded);
  const findings = await rows("#audit");
  assert.deepEqual(findings, [
    `SRLG 7|0|2|${HOSTILE}, Tail`,
    "link tw (Target – Tail)|1|0|Tail",
    "node Target|1|0|Tail",
    "link st (Start – Target)|0|1|Tail",
  ]);
  for (const [i, finding] of findings.entries()) {
    const [, cutOff, outOfBounds] = finding.split("|").map(Number);
    await page.click(`#audit tbody tr:nth-child(${i + 1}) button`);
    assert.match((await outcome())[0], cutOff ? / is cut off: / : / is out of bounds: /);
    assert.equal((await marked("cut-off")).length, cutOff);
    assert.equal((await marked("out-of-bounds")).length, outOfBounds);
  }
  await open(`${bounded}#to=t&link=ut`);
  assert.match((await outcome())[0], /no listed path to Target is left. There is one within/);
  await click("link st");
  assert.match((await outcome())[0], /It is not cut off, and a lookup would search/);
  await choose("Island (no path)");
  assert.match((await outcome())[0], /^No path even now: /);
  await click("node Start");
  assert.equal((await outcome())[0], "The source, Start, is down: no route is left.");
});

test("the keyboard alone fails, restores, chooses and zooms", async () => {
  await open(small);
  await tabTo("#toggle");
  await press("Enter");
  assert.match((await outcome())[0], /^With link su .* path 2 takes over/);
  await tabTo("#failures button");
  await press("Enter");
  assert.equal((await outcome())[0], "Path 1 is in use.");
  await page.keyboard.type("Target");
  assert.equal(await text("#details"), "node Target · 4 links");
  await press("Tab", "Space");
  assert.equal((await outcome())[0], "The destination, Target, is down.");
  await tabTo("#unrouted button");
  await press("Enter");
  assert.match((await outcome())[0], /^With node Target down, Tail is cut off/);
  await press("Escape");
  await tabTo("#audit button");
  await press("Enter");
  assert.match((await outcome())[0], /^With link tw/);

  await press("0");
  const [x] = await middleOf("node Start");
  await press("ArrowLeft");
  assert.ok((await middleOf("node Start"))[0] > x + 50);
  await press("0");
  assert.equal((await middleOf("node Start"))[0], x);
});

test("whatever takes the focus shows it, and has a name", async () => {
  await open(`${loaded}#to=w&link=su`);
  let stops = 0;
  for (await press("Tab"); await page.$(":focus"); await press("Tab")) {
    const focused = await page.$(":focus");
    const html = await focused.evaluate((each) => each.outerHTML.slice(0, 80));
    const ring = await focused.evaluate((each) => getComputedStyle(each).outlineStyle);
    const node = await page.accessibility.snapshot({ root: focused, interestingOnly: false });
    assert.notEqual(ring, "none", html);
    assert.ok(node.name, html);
    assert.ok(++stops < 100);
  }
  assert.ok(stops > 15);
});

test("a phone can use the page", async () => {
  for (const address of [`${dense}#node=n1`, loaded]) {
    await open(address, PHONE);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
    for (const box of await boxes("select, .toolbar > button, table, #map, #plot, #legend li")) {
      assert.ok(box.left >= 0 && box.right <= PHONE.width, JSON.stringify(box));
    }
  }
  assert.ok((await boxes("#map"))[0].bottom < PHONE.height);
  await page.touchscreen.tap(...(await middleOf("link ut")));
  await page.waitForSelector("#failures button");
  assert.match((await outcome())[0], /path 2 takes over/);
});

test("a failure moves nothing on the page", async () => {
  for (const viewport of [undefined, { width: 800, height: 900 }, PHONE]) {
    await open(loaded, viewport);
    const layout = () => boxes("section, #map, #toggle, #zoom-in, #way, #remarks");
    const before = await layout();
    for (const risk of ["link su", "link st", "link vt", "node Target"]) {
      await click(risk);
      assert.deepEqual(await layout(), before, risk);
    }
    assert.equal((await texts("#failures .restore")).length, 4);
  }
});

test("Back undoes a choice, and the address gives the same view", async () => {
  await open(small);
  await click("link ut");
  await choose("Tail");
  await click("link st");
  await page.click("#zoom-in");
  const seen = [await outcome(), (await middleOf("node Target")).map(Math.round)];
  const address = await page.evaluate(() => location.href);
  await page.goBack();
  assert.match((await outcome())[0], /^With link ut/);
  await page.goBack();
  assert.equal((await outcome())[1], "Start › Target");
  await page.goBack();
  assert.equal((await outcome())[0], "Path 1 is in use.");
  await open(address);
  assert.deepEqual([await outcome(), (await middleOf("node Target")).map(Math.round)], seen);
});

test("buttons zoom, fit the route and reset", async () => {
  await open(`${dense}#to=q`);
  const distance = async () => (await middleOf("node q"))[0] - (await middleOf("node p"))[0];
  const whole = await distance();
  await page.click("#zoom-in");
  assert.ok((await distance()) > 1.5 * whole);
  await page.click("#zoom-out");
  assert.ok(Math.abs((await distance()) - whole) < 0.01);
  await page.click("#fit-route");
  assert.ok((await distance()) > whole);
  const [map] = await boxes("#map");
  for (const { left, right, top, bottom } of await boxes("#map .node.used")) {
    assert.ok(left > map.left && right < map.right && top > map.top && bottom < map.bottom);
  }
  await page.click("#reset-view");
  assert.ok(Math.abs((await distance()) - whole) < 0.01);
});

test("on a dense map no labels overlap, and each parallel link can be clicked", async () => {
  await open(`${dense}#node=n1`);
  for (let zooms = 0; zooms < 3; zooms++, await page.click("#zoom-in")) {
    const labels = await boxes(".labels text");
    assert.ok(labels.length > 10);
    for (const [i, a] of labels.entries()) {
      const meets = (b) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      assert.ok(!labels.slice(0, i).some(meets));
    }
  }
  await open(`${dense}#to=q`);
  for (const id of ["parallel0", "parallel1", "parallel2", "parallel3"]) {
    await click(`link ${id}`);
    assert.deepEqual(await texts("#failures button"), [`link ${id} ×`]);
    await click(`link ${id}`);
  }
});

/** Requires an entry of the legend for each class and each colour on the map. */
async function assertLegendIsComplete() {
  const styles = (root) =>
    page.$$eval(`${root} path:not(.target)`, (all) =>
      all.flatMap((each) => [...each.classList, each.getAttribute("stroke")]),
    );
  const explained = new Set([...(await styles("#legend")), "band"]);
  assert.deepEqual(
    (await styles("#map")).filter((style) => !explained.has(style)),
    [],
  );
}

test("the legend explains every mark", async () => {
  for (const address of [
    `${loaded}#link=tw`,
    `${loaded}#node=u&link=st`,
    `${bounded}#to=t&srlg=7`,
  ]) {
    await open(address);
    await assertLegendIsComplete();
  }
});

test("links are coloured by their own load where there is no traffic matrix", async () => {
  await open(small);
  assert.equal(await lineOf("su", "stroke"), await legendColour("load 0–25%"));
  assert.equal(await lineOf("ut", "stroke"), await legendColour("90–100%"));
  assert.deepEqual(await boxes("#loads:not([hidden])"), []);
});

test("a traffic matrix gives each link's load before and after a failure", async () => {
  await open(loaded);
  assert.equal((await rows("#loads"))[0], `ut: ${HOSTILE} › Target|100|110 (110%)|–`);
  assert.equal(await lineOf("ut", "stroke"), await legendColour("over capacity"));
  await click("link su");
  assert.deepEqual(await rows("#loads"), [
    "st: Start › Target|100|0 (0%)|60 (60%)",
    `ut: ${HOSTILE} › Target|100|110 (110%)|50 (50%)`,
    "tw: Target › Tail|100|10 (10%)|10 (10%)",
    `su: Start › ${HOSTILE}|100|60 (60%)|0 (0%)`,
  ]);
  assert.equal(await lineOf("st", "stroke"), await legendColour("50–75%"));
  await click("link tw");
  assert.match(await text("#loads .note"), /ask altpath impact for several/);
  assert.equal(await lineOf("st", "stroke"), await legendColour("traffic not known"));
  await click("link su");
  assert.match(await text("#loads .note"), /0 has no path before the failure, and 10 after it/);
});

test("drains are marked, and carry no path", async () => {
  const drained = JSON.parse(readFileSync(network[1], "utf8"));
  drained.nodes.find((node) => node.id === "u").drained = true;
  drained.links.find((link) => link.id === "st").drained = true;
  await open(report(`${CLASS} --to t`, "--topology", writeFile("json", JSON.stringify(drained))));
  assert.equal((await outcome())[1], `Start › ${IMAGE} › Target`);
  assert.deepEqual(await marked("drained"), [HOSTILE]);
  assert.equal(await lineOf("st", "class"), "line drained");
  await assertLegendIsComplete();
  await click("link vt");
  assert.deepEqual(await marked("cut-off"), ["Tail", "Target"]);
});

test("a report of a running daemon shows its state", async (t) => {
  const server = ["--server", `unix:${join(directory, "socket")}`, "--timeout", "1m"];
  const flags = ["serve", ...network, "--source", "s", "--cost", "metric", "--listen", server[1]];
  const daemon = spawn(launcher, flags, { stdio: "ignore" });
  t.after(async () => daemon.kill() && (await once(daemon, "exit")));
  for (let tries = 0; ; tries++) {
    const status = spawn(launcher, ["status", ...server], { stdio: "ignore" });
    if ((await once(status, "exit"))[0] === 0) break;
    assert.ok(tries < 100, "the daemon did not start");
    await sleep(200);
  }
  altpath("link", "down", "ut", ...server);
  await open(report("--to t", ...server, ...traffic));
  assert.deepEqual(await outcome(), ["Path 1 is in use.", "Start › Target"]);
  assert.equal(await lineOf("ut", "class"), "line down");
  assert.equal((await rows("#loads"))[0], "st: Start › Target|100|110 (110%)|–");
  await assertLegendIsComplete();
});
