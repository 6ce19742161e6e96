// A real Chromium and a static server for the tests of one file.

import { fileURLToPath } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "../../scripts/setup/browser.js";
import { type Site, serveFolder } from "../../www/cli/server.ts";

/** The built product. */
export const dist = fileURLToPath(new URL("../../dist", import.meta.url));

let browser: Promise<Browser> | undefined;
const sites: Site[] = [];

afterAll(async () => {
  await (await browser)?.close();
  await Promise.all(sites.map((site) => site.close()));
});

/** Starts the browser of this file's tests with more switches. Call it before the first page. */
export function launchWith(...switches: string[]): void {
  browser = launchBrowser(switches);
}

/** Serves a folder until the file's tests are over, and gives its address with a final slash. */
export async function serve(folder = dist, headers: Record<string, string> = {}): Promise<string> {
  const site = await serveFolder(folder, 0, headers);
  sites.push(site);
  return site.url;
}

/** A page with storage of its own, for one test. An uncaught exception in it fails the test. */
export async function newPage(options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= launchBrowser();
  const context = await (await browser).newContext(options);
  context.setDefaultTimeout(90_000);
  const uncaught: string[] = [];
  context.on("weberror", (error) => uncaught.push(String(error.error().stack)));
  onTestFinished(async () => {
    await context.close();
    expect(uncaught).toEqual([]);
  });
  return context.newPage();
}
