// How the cost of the Calls view grows with the number of calls, in Chromium.

import { linkTo, openSite, table } from "./measure.js";

/** @type {Record<string, [calls: number, program: (calls: number) => string]>} */
const SHAPES = {
  "a binary tree": [
    20_000,
    (
      n,
    ) => `(define (halves n) (if (< n 2) 1 (+ (halves (quotient n 2)) (halves (- n (quotient n 2))))))
            (halves ${n / 2})`,
  ],
  "one caller": [20_000, (n) => `(define (f i) i) (define (all) (for-each f (iota ${n})) 0) (all)`],
  "one chain": [20_000, (n) => `(define (d n) (if (= n 0) (car '()) (+ 1 (d (- n 1))))) (d ${n})`],
};

/** In the page: opens the Calls tab, and gives the milliseconds until its tree has been painted. */
async function openCalls() {
  const start = performance.now();
  const tabs = [...document.querySelectorAll("button")];
  tabs.find(({ textContent }) => textContent === "Calls")?.click();
  while (!document.querySelector("[aria-busy=false] [data-call]")) {
    await new Promise(requestAnimationFrame);
  }
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
}

/** Prints the table. */
export async function reportCallTree() {
  const headings = ["Calls", "size", "ms", "ms at 10×", "ratio"];
  const row = table("Recording and drawing the tree of calls at the end of a run", headings);
  const { browser, url, close } = await openSite();
  /** @param {string} source */
  const measure = async (source) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(url + linkTo(source, Number.MAX_SAFE_INTEGER));
    await page.locator("[data-frame=global]").waitFor();
    await page.locator(".cm-editor").waitFor();
    const ms = await page.evaluate(openCalls);
    await page.close();
    return ms;
  };
  try {
    for (const [name, [calls, program]] of Object.entries(SHAPES)) {
      const [usual, large] = [await measure(program(calls)), await measure(program(10 * calls))];
      row(name, String(calls), usual, large, large / usual);
    }
  } finally {
    await close();
  }
}
