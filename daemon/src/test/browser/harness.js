// Makes reports, opens them in headless Chromium, and reads and clicks their pages.
// CHROMIUM names another browser binary, and ALTPATH another launcher.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

export const near = (path) => fileURLToPath(new URL(path, import.meta.url));
export const launcher = process.env.ALTPATH ?? near("../../../../bin/altpath");
export const directory = mkdtempSync(join(tmpdir(), "altpath-report-"));
export const altpath = (...args) => execFileSync(launcher, args, { encoding: "utf8" });

/** The page that was opened last. */
export let page;
let browser;
let files = 0;
const problems = [];

export function writeFile(extension, text) {
  const file = join(directory, `${files++}.${extension}`);
  writeFileSync(file, text);
  return file;
}

/** Returns the address of a new report. `flags` has no spaces but those between its words. */
export const report = (flags, ...more) =>
  pathToFileURL(writeFile("html", altpath("report", ...flags.split(" "), ...more))).href;

before(async () => {
  browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    // Chromium's sandbox does not run as root. It is to resolve no name, even on its own behalf.
    args: [
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
      "--host-resolver-rules=MAP * ~NOTFOUND",
    ],
    pipe: true,
  });
});

after(async () => {
  await browser?.close();
  rmSync(directory, { recursive: true });
});

afterEach(async () => {
  await page?.close();
  page = undefined;
  assert.deepEqual(problems.splice(0), []);
});

/** Opens a report. An error, a message or a request for anything else fails the test. */
export async function open(address, viewport = { width: 1400, height: 900 }) {
  const file = (url) => url.split("#")[0];
  await page?.close();
  page = await browser.newPage();
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on("request", (each) => file(each.url()) === file(address) || problems.push(each.url()));
  await page.setViewport(viewport);
  await page.goto(address);
}

export const texts = (selector) =>
  page.$$eval(selector, (all) => all.map((each) => each.textContent.trim()));
export const text = async (selector) => (await texts(selector))[0];
export const outcome = async () => [await text("#outcome strong"), await text("#way")];
export const rows = (table) =>
  page.$$eval(`${table} tbody tr`, (all) =>
    all.map((row) => [...row.cells].map((cell) => cell.textContent).join("|")),
  );
export const boxes = (selector) =>
  page.$$eval(selector, (all) => all.map((each) => each.getBoundingClientRect().toJSON()));

/** Returns the sorted names of the nodes that have a class on the map. */
export const marked = async (state) =>
  (await texts(`#map .node.${state} title`)).map((title) => title.split("\n")[0].slice(5)).sort();

/** Returns the middle of the link or node whose tooltip starts so. */
export const middleOf = (tooltip) =>
  page.$$eval(
    "#map title",
    (all, start) => {
      const mark = all.find((each) => each.textContent.startsWith(start)).parentNode;
      const line = mark.querySelector(".line");
      const point = line?.getPointAtLength(line.getTotalLength() / 2) ?? {};
      const { x, y } = DOMPoint.fromPoint(point).matrixTransform(mark.getScreenCTM());
      return [x, y];
    },
    tooltip,
  );

export const click = async (tooltip) => page.mouse.click(...(await middleOf(tooltip)));
export const choose = (destination) => page.select("#destination", destination);

export const lineOf = (id, attribute) =>
  page.$$eval(
    "#map .link",
    (all, start, name) =>
      all.find((each) => each.textContent.startsWith(start)).lastChild.getAttribute(name),
    `link ${id} `,
    attribute,
  );

/** Returns the stroke of the legend's entry that starts so. */
export const legendColour = (words) =>
  page.$$eval(
    "#legend li",
    (all, start) =>
      all
        .find((each) => each.textContent.startsWith(start))
        .querySelector("path")
        .getAttribute("stroke"),
    words,
  );
