// How a course page's cost grows with its figures, in Chromium.

import { readFileSync } from "node:fs";
import { openSite, quantile, table } from "./measure.js";

const SIZES = [20, 200];
const SAMPLES = 3;
const EXAMPLES = ["make-adder", "counters", "recursion", "aliasing", "map"];
/** With these a page may measure its own memory. */
const ISOLATED = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** @param {number} size */
function course(size) {
  const figures = Array.from({ length: size }, (_, i) => {
    const file = new URL(`../www/examples/${EXAMPLES[i % EXAMPLES.length]}.scm`, import.meta.url);
    return `<p>Figure ${i}</p><frame-walk step="end">${readFileSync(file, "utf8")}</frame-walk>`;
  });
  return `<!doctype html><meta charset="utf-8"><script src="framewalk.js" defer></script>${figures.join("")}`;
}

/**
 * In the page: scrolls to each of the first figures, and waits until it is drawn.
 * @param {number} count
 */
async function read(count) {
  for (const figure of [...document.querySelectorAll("frame-walk")].slice(0, count)) {
    if (Reflect.get(figure, "snapshot")) continue;
    figure.scrollIntoView();
    await new Promise((drawn) => figure.addEventListener("framewalk-step", drawn, { once: true }));
  }
  await new Promise(requestAnimationFrame);
  return performance.now();
}

/** In the page: the megabytes of its scripts, its elements, its worker and the wasm. */
async function megabytes() {
  const measure = Reflect.get(performance, "measureUserAgentSpecificMemory");
  return (await measure.call(performance)).bytes / 1e6;
}

/**
 * Opens one page, and gives the cells of its row.
 * @param {Awaited<ReturnType<typeof openSite>>} site
 * @param {number} size
 */
async function visit({ browser, url }, size) {
  const system = await browser.newBrowserCDPSession();
  const page = await browser.newPage({ viewport: { width: 900, height: 800 } });
  const cpu = async () => {
    const { processInfo } = await system.send("SystemInfo.getProcessInfo");
    const renderers = processInfo.filter(({ type }) => type === "renderer");
    return renderers.reduce((ms, { cpuTime }) => ms + 1000 * cpuTime, 0);
  };
  await page.route("**/course.html", (route) =>
    route.fulfill({ contentType: "text/html", headers: ISOLATED, body: course(size) }),
  );
  await page.goto(`${url}course.html`);
  const first = await page.evaluate(read, 1);
  const firstCpu = await cpu();
  const all = await page.evaluate(read, size);
  const cells = [first, firstCpu, all, await cpu(), await page.evaluate(megabytes)];
  await page.close();
  return cells;
}

/** Prints the table. */
export async function reportFigures() {
  const headings = ["Figures on a page", "first: ms", "CPU ms", "all: ms", "CPU ms", "MB"];
  const row = table(`Scrolling through a page: the median of ${SAMPLES}`, headings);
  const site = await openSite({ switches: ["--enable-blink-features=ForceEagerMeasureMemory"] });
  try {
    for (const size of SIZES) {
      /** @type {number[][]} */
      const samples = [];
      for (let i = 0; i < SAMPLES; i++) samples.push(await visit(site, size));
      const column = (/** @type {number} */ at) => samples.map((cells) => cells[at] ?? Number.NaN);
      row(String(size), ...headings.slice(1).map((_, at) => quantile(column(at), 0.5)));
    }
  } finally {
    await site.close();
  }
}
