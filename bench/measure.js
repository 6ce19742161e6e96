// What the benchmarks share: the built product, a clock and a table.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { dist } from "../scripts/build/dist.js";

/** @typedef {{ browser?: boolean, only?: string[], from?: string, build?: string, scheme?: string[] }} Choices */

/** The built command line. */
export const cli = join(dist, "cli/main.js");

/** The address of the built ES module. */
export const moduleUrl = pathToFileURL(join(dist, "module/index.js")).href;

/** @returns {Promise<typeof import("../www/package/index.ts")>} Its exports. */
export function product() {
  return import(moduleUrl);
}

/**
 * The milliseconds that an action takes.
 * @param {() => unknown} action
 */
export function timed(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/**
 * The value below which a share of the numbers lie.
 * @param {number[]} numbers
 * @param {number} share
 */
export function quantile(numbers, share) {
  return numbers.toSorted((a, b) => a - b)[Math.round(share * (numbers.length - 1))] ?? Number.NaN;
}

/**
 * Prints the head of a Markdown table, and gives the function that prints a row.
 * @param {string} title
 * @param {string[]} headings
 */
export function table(title, headings) {
  const widths = headings.map((heading, i) => Math.max(heading.length, i === 0 ? 28 : 8));
  /** @param {(string | number)[]} cells */
  const row = (...cells) => {
    const texts = cells.map((cell, i) =>
      i === 0 ? String(cell).padEnd(widths[0] ?? 0) : figure(cell).padStart(widths[i] ?? 0),
    );
    console.log(`| ${texts.join(" | ")} |`);
  };
  console.log(`\n${title}\n`);
  row(...headings);
  row(...widths.map((width, i) => "-".repeat(width - 1) + (i === 0 ? "-" : ":")));
  return row;
}

/** @param {string | number} cell */
function figure(cell) {
  if (typeof cell === "string") return cell;
  return Number.isNaN(cell) ? "fails" : String(Number(cell.toPrecision(3)));
}

/**
 * Serves a build, by default this one, and starts Chromium with some switches. `close` ends both.
 * @param {{ build?: string, switches?: string[] }} [options]
 */
export async function openSite({ build = dist, switches } = {}) {
  const { launchBrowser } = await import("../scripts/setup/browser.js");
  const browser = await launchBrowser(switches);
  const server = spawn(process.execPath, [join(build, "cli/main.js"), "serve", "--port", "0"]);
  const [greeting] = await once(server.stdout, "data");
  const url = /http\S+/.exec(String(greeting))?.[0] ?? "";
  const close = () => {
    server.kill();
    return browser.close();
  };
  return { browser, url, close };
}

/**
 * The fragment of a link that opens a program at a step.
 * @param {string} source
 * @param {number} step
 */
export function linkTo(source, step) {
  return `#v1=${deflateRawSync(JSON.stringify({ source, step })).toString("base64url")}`;
}
