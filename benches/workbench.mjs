// Times the workbench in Chromium on the examples, and prints the table of docs/performance.md.
// It needs a release build, and `npm ci` in tests/browser.

import { readdirSync } from "node:fs";
import { join } from "node:path";

import { openWorkbench, ROOT, startBrowser } from "../tests/browser/support.js";

/** @typedef {Awaited<ReturnType<typeof openWorkbench>>} Workbench */

const RUNS = 11;

/** @param {() => Promise<number>} measure */
async function medianAndWorst(measure) {
  const times = [];
  while (times.length < RUNS) times.push(await measure());
  times.sort((a, b) => a - b);
  return `${times[RUNS >> 1].toFixed(0)} (${times[RUNS - 1].toFixed(0)})`;
}

/** From just before the write until the frame that has the new version's verdict. @param {Workbench} bench @param {string} file */
async function saveToVerdict({ page, read, write, settled }, file) {
  const name = `version ${Date.now()}`;
  const text = JSON.stringify({ ...JSON.parse(read(file)), name });
  const watch = await page.evaluateHandle((name) => ({
    shown: new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (document.querySelector("#title")?.textContent !== name || !document.querySelector("#verdict :is(.safe, .leaks)")) return;
        observer.disconnect();
        requestAnimationFrame(() => resolve(Date.now()));
      });
      observer.observe(document.body, { childList: true, subtree: true });
    }),
  }), name);
  const start = Date.now();
  write(file, text);
  const end = await watch.evaluate(({ shown }) => shown);
  await settled();
  return end - start;
}

/** From letting go until the frame that has the redrawn figure. @param {Workbench} bench @param {string} pane @param {number} turn */
async function dropToFigure({ page, carry, settled }, pane, turn) {
  const states = await page.locator(`${pane} .state`).all();
  const name = (await states[turn % states.length].getAttribute("aria-label")) ?? "";
  await carry(pane, name, 12, 24);
  const watch = await page.evaluateHandle((pane) => ({
    taken: new Promise((resolve) => {
      addEventListener("pointerup", ({ timeStamp }) => {
        const sheet = document.querySelector(`${pane} .sheet`) ?? document.body;
        new MutationObserver(() => requestAnimationFrame(() => resolve(performance.now() - timeStamp))).observe(sheet, { childList: true });
      }, { once: true, capture: true });
    }),
  }), pane);
  await page.mouse.up();
  const taken = await watch.evaluate(({ taken }) => taken);
  await page.keyboard.press("Control+z");
  await settled();
  return taken;
}

const browser = await startBrowser();
console.log("| example | save to verdict, ms | drop to G, ms | drop to the order-2 observer, ms |\n|:--|--:|--:|--:|");
for (const file of readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".json"))) {
  const bench = await openWorkbench(browser, [file], {}, process.argv[2] ?? join(ROOT, "target/release/bygone"));
  await bench.settled();
  const cells = [await medianAndWorst(() => saveToVerdict(bench, file))];
  let turn = 0;
  for (const pane of ["#plant", "#construction"]) cells.push(await medianAndWorst(() => dropToFigure(bench, pane, turn++)));
  console.log(`| ${file.replace(".json", "")} | ${cells.join(" | ")} |`);
  await bench.close();
}
await browser.close();
