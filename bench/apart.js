// Takes a measurement in a process of its own, whose peak memory is then the measurement's alone.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/**
 * The figures that a module serves for some arguments, unless it fails or takes over a minute.
 * @param {string} moduleUrl
 * @param {string[]} args
 * @returns {number[] | undefined}
 */
export function apart(moduleUrl, ...args) {
  const { status, stdout } = spawnSync(process.execPath, [fileURLToPath(moduleUrl), ...args], {
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 60_000,
  });
  return status === 0 ? JSON.parse(String(stdout)) : undefined;
}

/**
 * Answers `apart`, if that started this module.
 * @param {string} moduleUrl
 * @param {(...args: string[]) => Promise<number[]>} measure
 */
export async function serve(moduleUrl, measure) {
  const [, script, ...args] = process.argv;
  if (script === fileURLToPath(moduleUrl)) console.log(JSON.stringify(await measure(...args)));
}
