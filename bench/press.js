// The time from a click on Step or Back to the new picture, in the playground in Chromium.

import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { ensureBrowser } from "../scripts/setup/browser.js";
import { linkTo, openSite, product, quantile, table } from "./measure.js";

const PROGRAMS = new URL("../tests/diagram/textbook/", import.meta.url);
const LAPTOP = { width: 1366, height: 768 };
const SLOWDOWNS = [1, 4];
/** Each program gets this many presses of Step from the middle of its run, and as many of Back. */
const PRESSES = 6;
/** The pause after each picture. It is shorter than a glide, so most presses interrupt one. */
const PAUSE_MS = 120;
const DISPLAY_FRAME_MS = 1000 / 60;
/** The least that a page can do for a click. Its times are the browser's own share. */
const EMPTY_PAGE = `<button onclick="place.textContent++">Step</button>
  <button onclick="place.textContent--">Back</button><p class="fw-place" id="place">0</p>`;

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{ painted: number, shown: number }} Latency Milliseconds since the input event. */

/**
 * In the page: times the next click. The step's number changes in the same render as the picture.
 * A dot is added with it, for which the Element Timing API reports when that frame was presented.
 */
function timeNextClick() {
  /** @type {Promise<Latency>} */
  const latency = new Promise((resolve) => {
    let [clicked, painted] = [Number.NaN, Number.NaN];
    addEventListener("click", (event) => (clicked = event.timeStamp), {
      capture: true,
      once: true,
    });
    const dot = document.createElement("div");
    dot.textContent = ".";
    dot.style.cssText = "position: fixed; top: 0";
    dot.setAttribute("elementtiming", "dot");
    new MutationObserver((_, observer) => {
      observer.disconnect();
      document.body.append(dot);
      // A task that an animation frame posts runs once that frame has been laid out and painted.
      const notePaint = () => (painted = performance.now());
      requestAnimationFrame(() => scheduler.postTask(notePaint, { priority: "user-blocking" }));
    }).observe(document.querySelector(".fw-place") ?? document, {
      subtree: true,
      childList: true,
      characterData: true,
    });
    new PerformanceObserver((entries, observer) => {
      observer.disconnect();
      dot.remove();
      const shown = entries.getEntries()[0]?.startTime ?? Number.NaN;
      resolve({ painted: painted - clicked, shown: shown - clicked });
    }).observe({ type: "element" });
  });
  Reflect.set(window, "latency", latency);
}

/**
 * Clicks Step and then Back with the mouse, `count` times each.
 * @param {Page} page
 * @param {number} count
 */
async function stepAndBack(page, count) {
  /** @type {Latency[]} */
  const latencies = [];
  for (const name of ["Step", "Back"]) {
    await page.locator(`button:text-is("${name}")`).hover();
    for (let i = 0; i < count; i++) {
      await page.evaluate(timeNextClick);
      await page.mouse.down();
      // The pauses differ, so that clicks fall evenly between two frames of the display.
      await sleep(PAUSE_MS + (DISPLAY_FRAME_MS * i) / count);
      await page.mouse.up();
      latencies.push(await page.evaluate("latency"));
    }
  }
  return latencies;
}

/** For each program, the step in the middle of its run and the fragment of a link to it. */
async function links() {
  const { createMachine } = await product();
  const found = [];
  for (const file of readdirSync(PROGRAMS)) {
    const source = readFileSync(new URL(file, PROGRAMS), "utf8");
    const machine = await createMachine();
    machine.load(source);
    const step = machine.seek("end").step >> 1;
    machine.free();
    found.push({ step, fragment: linkTo(source, step) });
  }
  return found;
}

/** @param {import("./measure.js").Choices} choices */
export async function report({ build }) {
  ensureBrowser();
  const row = table(
    `A click on Step or Back, in ms. A display frame is ${DISPLAY_FRAME_MS.toFixed(1)}.`,
    ["Page", "painted: median", "95%", "worst", "on screen: median", "95%", "worst"],
  );
  /** @type {(name: string, latencies: Latency[]) => void} */
  const summarize = (name, latencies) => {
    const columns = [latencies.map(({ painted }) => painted), latencies.map(({ shown }) => shown)];
    row(name, ...columns.flatMap((times) => [0.5, 0.95, 1].map((share) => quantile(times, share))));
  };
  const programs = await links();
  const { browser, url, close } = await openSite({ build });
  try {
    for (const rate of SLOWDOWNS) {
      const page = await browser.newPage({ viewport: LAPTOP });
      const devtools = await page.context().newCDPSession(page);
      /** @param {number} presses */
      const measure = async (presses) => {
        await devtools.send("Emulation.setCPUThrottlingRate", { rate });
        const latencies = await stepAndBack(page, presses);
        await devtools.send("Emulation.setCPUThrottlingRate", { rate: 1 });
        return latencies;
      };
      const speed = rate === 1 ? "" : `, CPU ${rate}× slower`;
      await page.setContent(EMPTY_PAGE);
      summarize(`empty${speed}`, await measure(2 * PRESSES));
      const latencies = [];
      for (const { step, fragment } of programs) {
        await page.goto(url + fragment);
        await page.locator(".cm-editor").waitFor();
        await page.locator(`[aria-valuetext^="step ${step.toLocaleString("en")} "]`).waitFor();
        latencies.push(...(await measure(PRESSES)));
      }
      summarize(`playground${speed}`, latencies);
      await page.close();
    }
  } finally {
    await close();
  }
}
