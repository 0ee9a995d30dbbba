// Drives the report of network.json in headless Chromium. CHROMIUM names another browser binary.
//
//        1  u  1
//      s --- 3 --- t -- w     x        su and st are in SRLG 7
//        4  v  4
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

const HOSTILE = "</script><b>";
const IMAGE = "<img src=x onerror=alert(1)>";
const near = (path) => fileURLToPath(new URL(path, import.meta.url));
const directory = mkdtempSync(join(tmpdir(), "altpath-report-"));
const file = join(directory, "report.html");
let browser, page, problems;

before(async () => {
  const flags =
    "--from Start --cost metric --paths 2 --threshold cost=2.5:6 --threshold hops=2:3".split(" ");
  execFileSync(near("../../../../bin/altpath"), [
    "report",
    "--topology",
    near("network.json"),
    "-o",
    file,
    ...flags,
  ]);
  browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    // Chromium's sandbox does not run as root. It is to resolve no name, even on its own behalf.
    args: [
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
      "--host-resolver-rules=MAP * ~NOTFOUND",
    ],
    defaultViewport: { width: 1400, height: 900 },
    pipe: true,
  });
});

after(async () => {
  await browser?.close();
  rmSync(directory, { recursive: true });
});

beforeEach(async () => {
  const address = pathToFileURL(file).href;
  problems = [];
  page = await browser.newPage();
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on("request", (request) => request.url() === address || problems.push(request.url()));
  await page.goto(address);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(problems, []);
});

const texts = (selector) => page.$$eval(selector, (all) => all.map((each) => each.textContent));
const outcome = async () => [...(await texts("#outcome strong")), ...(await texts("#way"))];
const rows = (table) =>
  page.$$eval(`${table} tbody tr`, (all) =>
    all.map((row) => [...row.cells].map((cell) => cell.textContent).join("|")),
  );

/** Clicks with the mouse in the middle of the link or node whose tooltip starts so. */
async function click(tooltip) {
  const { x, y, width, height } = await page.$$eval(
    "#map title",
    (all, start) =>
      all
        .find((each) => each.textContent.startsWith(start))
        .parentNode.getBoundingClientRect()
        .toJSON(),
    tooltip,
  );
  await page.mouse.click(x + width / 2, y + height / 2);
}

const lineOf = (id, attribute) =>
  page.$$eval(
    ".link",
    (all, start, name) =>
      all.find((each) => each.textContent.startsWith(start)).lastChild.getAttribute(name),
    `link ${id}`,
    attribute,
  );

const choose = (destination) => page.select("#destination", destination);

test("a failed link hands over to the next listed path, on the map too", async () => {
  await choose("Target");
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
  const drawn = await page.$eval(".routes .active", (path) => path.getAttribute("d"));
  assert.equal(drawn, await lineOf("st", "d"));
  await click("link ut");
  assert.equal((await outcome())[0], "Path 1 is in use.");
});

test("a failed node or SRLG takes every path through it", async () => {
  await choose("Target");
  await click(HOSTILE);
  assert.deepEqual(await outcome(), [
    `With node ${HOSTILE} down, path 2 takes over.`,
    "Start › Target",
  ]);
  await click("link su");
  await page.click("#outcome button:last-child");
  assert.deepEqual(await outcome(), [
    "With SRLG 7 down, backup b1 takes over.",
    `Start › ${IMAGE} › Target`,
  ]);
});

test("names are shown as text", async () => {
  await choose(HOSTILE);
  assert.ok((await texts(".labels text")).includes(HOSTILE));
  assert.equal((await outcome())[1], `Start › ${HOSTILE}`);
  assert.equal(await page.$("b, img"), null);
});

test("the plot has the ideal point, and each path in its region", async () => {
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

test("links are coloured by load", async () => {
  const asRgb = (colour) => page.evaluate((hex) => d3.rgb(hex).toString(), colour);
  const colours = [
    await asRgb(await lineOf("su", "stroke")),
    await asRgb(await lineOf("ut", "stroke")),
  ];
  const key = await page.$$eval("#legend i", (all) =>
    all.map((each) => getComputedStyle(each).color),
  );
  assert.deepEqual(colours, [key[3], key.at(-1)]);
});

test("a row of the audit shows its failure, and a route with no path says why", async () => {
  assert.deepEqual(await rows("#audit"), [
    "link tw (Target – Tail)|1|0|Tail",
    "node Target|1|0|Tail",
  ]);
  await choose("Island (no path)");
  assert.match((await outcome())[0], /^No path: /);
  await page.click("#audit tbody tr:last-child");
  assert.deepEqual(await outcome(), [
    "With node Target down, no path within the bounds is left.",
    "",
  ]);
});
