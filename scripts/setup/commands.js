// Runs other programs from the project's root.

import { spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout's folder. */
export const root = fileURLToPath(new URL("../..", import.meta.url));

/** An error whose message is all that the user needs, so it is printed without a stack trace. */
export class ScriptError extends Error {}

/** @typedef {{ env?: Record<string, string>, timeout?: number }} RunOptions */

/**
 * Reports progress. Standard output is left to results, such as those of `npm pack --json`.
 * @param {string} text
 */
export function say(text) {
  console.error(`framewalk: ${text}`);
}

/**
 * Runs a program with its output on the terminal, and returns whether it succeeded.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function attempt(program, args, { env, timeout } = {}) {
  const options = { cwd: root, env: { ...process.env, ...env }, timeout };
  return spawnSync(program, args, { ...options, stdio: "inherit" }).status === 0;
}

/**
 * As `attempt`, but throws if the program fails.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function run(program, args, options) {
  if (!attempt(program, args, options)) {
    throw new ScriptError(`this failed: ${[program, ...args].join(" ")}`);
  }
}

/**
 * Runs a JavaScript program of an installed npm package.
 * @param {string} path Its place under node_modules.
 * @param {string[]} args
 */
export function runPackage(path, args) {
  run(process.execPath, [join(root, "node_modules", path), ...args]);
}

/**
 * As `runPackage`, but asynchronous.
 * @param {string} path
 * @param {string[]} args
 * @returns {Promise<void>}
 */
export function startPackage(path, args) {
  const command = [join(root, "node_modules", path), ...args];
  const child = spawn(process.execPath, command, { cwd: root, stdio: "inherit" });
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (status) =>
      status === 0 ? resolve() : reject(new ScriptError(`this failed: ${command.join(" ")}`)),
    );
  });
}

/**
 * What a program prints, or undefined if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 */
export function outputOf(program, args) {
  const { status, stdout } = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * The path of a program on PATH, or undefined if there is none.
 * @param {string} name
 */
export function findProgram(name) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/**
 * Runs the body of a script, and turns a `ScriptError` into its message and exit status 1.
 * @param {() => void | Promise<void>} body
 */
export async function script(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    say(error.message);
    process.exit(1);
  }
}
