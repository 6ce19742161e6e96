// Finds, installs and launches the Chromium of the tests and benchmarks.

import { existsSync, readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { findProgram, runPackage, ScriptError, say } from "./commands.js";
import { hasApt, installDebian } from "./debian.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ELSEWHERE = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

function findBrowser() {
  const named = process.env.FRAMEWALK_BROWSER ?? process.env.CHROME_BIN;
  if (named) {
    if (existsSync(named)) return named;
    throw new ScriptError(`FRAMEWALK_BROWSER or CHROME_BIN names ${named}, which does not exist`);
  }
  const onPath = NAMES.flatMap((name) => findProgram(name) ?? []);
  return [...onPath, ...ELSEWHERE, chromium.executablePath()].find((path) => existsSync(path));
}

/** Installs a Chromium unless there is one. */
export function ensureBrowser() {
  if (findBrowser()) return;
  // Ubuntu's package of this name is only a stub for a snap.
  const debian = hasApt() && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"));
  const install = () => installDebian(["chromium", "fonts-dejavu-core"], "Chromium, for the tests");
  if (debian && process.getuid?.() === 0 && install()) return;
  say("installing Chromium with Playwright, for the tests");
  try {
    runPackage("playwright-core/cli.js", ["install", "--no-shell", "chromium"]);
  } catch (error) {
    if (!(debian && install())) throw error;
  }
}

/**
 * Starts a headless Chromium that makes no requests of its own.
 * @param {string[]} [args] More command-line switches.
 */
export function launchBrowser(args = []) {
  const executablePath = findBrowser();
  if (!executablePath) throw new ScriptError("no Chromium was found: `npm test` installs one");
  return chromium.launch({ executablePath, args: [...OFFLINE, ...args] });
}
