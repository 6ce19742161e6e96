// Times each program on Framewalk and on the other Schemes that are installed, in one run.
// A program defines (bench) and states its result in an `expect` comment.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { outputOf, root, ScriptError } from "../scripts/setup/commands.js";
import { cli, openSite, table } from "./measure.js";

/** Long enough that start-up and the clock's noise hardly count. */
const ENOUGH_MS = 700;
const REPEATS = 3;
const MAX_STEPS = 1e15;

/** @typedef {(source: string) => Promise<{ ms: number, output: string }>} Runner */

/**
 * @param {string[]} command The file's path is appended to it.
 * @param {string} scratch
 * @returns {Runner}
 */
function inProcess([program = "", ...args], scratch) {
  const file = join(scratch, "program.scm");
  return async (source) => {
    writeFileSync(file, source);
    const start = performance.now();
    const { stdout } = spawnSync(program, [...args, file], { input: "", timeout: 120_000 });
    return { ms: performance.now() - start, output: String(stdout) };
  };
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} module
 * @returns {Runner}
 */
function inPage(page, module) {
  return (source) =>
    page.evaluate(
      async ({ module, source, steps }) => {
        const machine = await (await import(module)).createMachine({ limits: { steps } });
        const start = performance.now();
        const { output } = machine.eval(source);
        const ms = performance.now() - start;
        machine.free();
        return { ms, output };
      },
      { module, source, steps: MAX_STEPS },
    );
}

/**
 * Milliseconds for one call of (bench), less start-up; NaN where the answer is wrong.
 * @param {Runner} runner
 * @param {string} source
 */
async function perCall(runner, source) {
  const expected = /expect (\S+)/.exec(source)?.[1];
  /**
   * @param {number} calls
   * @param {number} repeats
   */
  const fastest = async (calls, repeats) => {
    const text = `${source}
(define (call-bench left result) (if (= left 0) result (call-bench (- left 1) (bench))))
(display (call-bench ${calls} 'none))
(newline)`;
    let best = Number.POSITIVE_INFINITY;
    for (let i = 0; i < repeats; i++) {
      const { ms, output } = await runner(text);
      const right = output.split(/\s+/).includes(calls === 0 ? "none" : (expected ?? ""));
      best = Math.min(best, right ? ms : Number.NaN);
    }
    return best;
  };
  const startUp = await fastest(0, REPEATS);
  const enough = Math.max(ENOUGH_MS, 2 * startUp);
  for (let calls = 1; calls < 1e9; ) {
    let net = (await fastest(calls, 1)) - startUp;
    // The repeats must be long enough too: the first run may have been slow by chance.
    if (net >= enough) net = Math.min(net, (await fastest(calls, REPEATS - 1)) - startUp);
    if (Number.isNaN(net)) break;
    if (net >= enough) return net / calls;
    calls = Math.ceil(calls * Math.min(30, (1.4 * enough) / Math.max(net, 1)));
  }
  return Number.NaN;
}

/**
 * @param {[name: string, runner: Runner][]} runners The first is the yardstick.
 * @param {string[]} files
 */
async function compare(runners, files) {
  const [yardstick, ...others] = runners.map(([name]) => name);
  const row = table(`Speed: time over that of ${yardstick}`, [
    "Program",
    `${yardstick}, ms`,
    ...others,
  ]);
  /** @type {number[][]} */
  const ratios = others.map(() => []);
  for (const file of files) {
    const times = [];
    for (const [, runner] of runners) times.push(await perCall(runner, readFileSync(file, "utf8")));
    const [base = Number.NaN, ...rest] = times;
    for (const [i, ms] of rest.entries()) ratios[i]?.push(ms / base);
    row(basename(file, ".scm"), base, ...rest.map((ms) => ms / base));
  }
  const means = ratios.map((column) => column.reduce((a, b) => a * b, 1) ** (1 / column.length));
  if (others.length > 0) row("geometric mean", "", ...means);
}

/** @param {import("./measure.js").Choices} choices */
export async function report({ browser, only, from = join(root, "bench/programs"), scheme = [] }) {
  const present = readdirSync(from).flatMap((file) => /^(.*)\.scm$/.exec(file)?.[1] ?? []);
  const names = present.filter((name) => only?.includes(name) ?? true);
  if (names.length === 0)
    throw new ScriptError(`no program is chosen; there are: ${present.join(", ")}`);

  /** @type {[string, string[]][]} */
  const commands = [["Framewalk", [process.execPath, cli, "run", `--max-steps=${MAX_STEPS}`]]];
  if (outputOf("petite", ["--version"]) !== undefined)
    commands.unshift(["Petite", ["petite", "--script"]]);
  else console.log("Petite Chez Scheme is not installed (Debian: chezscheme), so it is left out.");
  if (outputOf("biwas", ["--version"]) !== undefined) commands.push(["BiwaScheme", ["biwas"]]);
  else console.log("BiwaScheme is not installed (npm: biwascheme), so it is left out.");
  for (const text of scheme) {
    const [name = "", command = name] = text.split(/=(.*)/);
    commands.push([name, ["sh", "-c", `exec ${command} "$0"`]]);
  }

  const scratch = mkdtempSync(join(tmpdir(), "framewalk-bench-"));
  const site = browser ? await openSite() : undefined;
  try {
    /** @type {[string, Runner][]} */
    const runners = commands.map(([name, command]) => [name, inProcess(command, scratch)]);
    if (site) {
      const page = await site.browser.newPage();
      // Any document of the site's origin will do, and this one starts nothing of its own.
      const module = `${site.url}module/index.js`;
      await page.goto(module);
      runners.push(["Framewalk in Chromium", inPage(page, module)]);
    }
    await compare(
      runners,
      names.map((name) => join(from, `${name}.scm`)),
    );
  } finally {
    await site?.close();
    rmSync(scratch, { recursive: true });
  }
}
