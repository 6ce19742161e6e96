// How time and memory grow when a job gets ten times as large. Each job runs in its own process.

import { apart, serve } from "./apart.js";
import { reportCallTree } from "./call-tree.js";
import { reportFigures } from "./figures.js";
import { JOBS } from "./growth-jobs.js";
import { table } from "./measure.js";

/**
 * Does one job in this process, and gives its milliseconds and megabytes.
 * @param {string} name
 * @param {string} size
 */
async function measure(name, size) {
  const [usual, job] = JOBS[name] ?? [];
  if (!usual || !job) throw new Error(`there is no job named ${name}`);
  // A small run first, so that the JavaScript and wasm compilers are not timed.
  await (await job(Math.min(100, Math.ceil(usual / 10))))();
  const action = await job(Number(size));
  const before = process.resourceUsage().maxRSS;
  const start = performance.now();
  await action();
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
  if (browser && (!only || only.includes("call-tree"))) await reportCallTree();
  if (browser && (!only || only.includes("figures"))) await reportFigures();
}

await serve(import.meta.url, measure);
