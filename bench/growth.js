// How time and memory grow when a job gets ten times as large. Each job runs in its own process.

import { apart, serve } from "./apart.js";
import { reportFigures } from "./figures.js";
import { product, table } from "./measure.js";

/** @type {(n: number, make: (i: number) => string) => string[]} */
const times = (n, make) => Array.from({ length: n }, (_, i) => make(i));

/**
 * Each job's usual size, and the texts to evaluate at a size. The last step is drawn too.
 * @type {Record<string, [size: number, texts: (n: number) => string[]]>}
 */
const JOBS = {
  "source-lines": [
    5000,
    (n) => [times(n, (i) => `(if (< ${i} 5) "low" (+ ${i} 1)) ; line`).join("\n")],
  ],
  "one-line": [5000, (n) => [times(n, (i) => `(list "λ" ${i})`).join(" ")]],
  definitions: [1000, (n) => [times(n, (i) => `(define (f${i} x) (+ x ${i}))`).join("\n")]],
  "local-definitions": [
    500,
    (n) => [`(define (f) ${times(n, (i) => `(define v${i} (+ ${i} 1))`).join("\n")} v0) (f)`],
  ],
  "list-length": [100_000, (n) => [`(define xs (map - (iota ${n})))`]],
  "recursion-depth": [100_000, (n) => [`(define (d n) (if (= n 0) 0 (+ 1 (d (- n 1))))) (d ${n})`]],
  "live-frames": [20_000, (n) => [`(define fs (map (lambda (i) (lambda () i)) (iota ${n})))`]],
  "loop-rounds": [1_000_000, (n) => [`(do ((i 0 (+ i 1))) ((= i ${n})))`]],
  "output-lines": [50_000, (n) => [`(do ((i 0 (+ i 1))) ((= i ${n})) (display i) (newline))`]],
  "repl-entries": [500, (n) => times(n, (i) => `(define x ${i}) (+ x 1)`)],
};

/**
 * Does one job in this process, and gives its milliseconds and megabytes.
 * @param {string} name
 * @param {string} size
 */
async function measure(name, size) {
  const { createMachine, renderSvg } = await product();
  /** @param {string[]} texts */
  const run = async (texts) => {
    const machine = await createMachine();
    for (const text of texts) {
      const { error } = machine.eval(text);
      if (error) throw new Error(error.message);
    }
    renderSvg(machine.snapshot());
    machine.free();
  };
  const make = JOBS[name]?.[1] ?? (() => []);
  await run(make(100));
  const texts = make(Number(size));
  const before = process.resourceUsage().maxRSS;
  const start = performance.now();
  await run(texts);
  return [performance.now() - start, (process.resourceUsage().maxRSS - before) / 1024];
}

/** @param {import("./measure.js").Choices} choices */
export async function report({ only, browser }) {
  const headings = ["Job", "size", "ms", "ms at 10×", "ratio", "MB", "MB at 10×"];
  const row = table("Growth: a ratio of 10 is linear", headings);
  for (const [name, [size]] of Object.entries(JOBS)) {
    if (only && !only.includes(name)) continue;
    /** @param {number} n */
    const at = (n) => {
      const [ms = Number.NaN, mb = Number.NaN] = apart(import.meta.url, name, String(n)) ?? [];
      return { ms, mb };
    };
    const [usual, large] = [at(size), at(10 * size)];
    row(name, String(size), usual.ms, large.ms, large.ms / usual.ms, usual.mb, large.mb);
  }
  if (browser && (!only || only.includes("figures"))) await reportFigures();
}

await serve(import.meta.url, measure);
