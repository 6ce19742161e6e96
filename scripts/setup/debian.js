// Installs Debian's packages, and finds the programs in them.

import { attempt, outputOf, ScriptError, say } from "./commands.js";

const INSTALL = ["install", "-y", "--no-install-recommends", "--no-remove"];

/** Whether this system installs with apt. */
export function hasApt() {
  return outputOf("apt-get", ["--version"]) !== undefined;
}

/** @param {string} name */
export function isInstalled(name) {
  return /^Status: .* installed$/m.test(outputOf("dpkg", ["--status", name]) ?? "");
}

/**
 * The path at which an installed package put a program.
 * @param {string} name
 * @param {string} program
 */
export function programIn(name, program) {
  const files = outputOf("dpkg", ["-L", name])?.split("\n") ?? [];
  const path = files.find((file) => file.endsWith(`/bin/${program}`));
  if (!path) throw new ScriptError(`the package ${name} holds no program named ${program}`);
  return path;
}

/**
 * Installs those of the packages that are missing, and tells whether all are there now.
 * Without the right to install, it throws the command that the user must run.
 * @param {string[]} names
 * @param {string} purpose
 */
export function installDebian(names, purpose) {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return true;
  if (process.getuid?.() !== 0) {
    const command = `sudo sh -c 'apt-get update && apt-get ${[...INSTALL, ...missing].join(" ")}'`;
    throw new ScriptError(
      `${purpose} must be installed as root. Run this, then try again:\n\n  ${command}\n`,
    );
  }
  say(`installing ${purpose} with apt-get: ${missing.join(", ")}`);
  const env = { DEBIAN_FRONTEND: "noninteractive" };
  // One unreachable source fails the update, yet the others may well hold the packages.
  attempt("apt-get", ["update"], { env });
  return attempt("apt-get", ["-o", "DPkg::Lock::Timeout=600", ...INSTALL, ...missing], { env });
}
