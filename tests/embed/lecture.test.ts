// The sample lecture page.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { dist, newPage } from "../browser/harness.ts";
import { snapshotOf, violations } from "./pages.ts";

const LECTURE = pathToFileURL(join(dist, "lecture/index.html")).href;

test("its figures share one script and one worker, and start as they come into view", async () => {
  const page = await newPage({ viewport: { width: 360, height: 740 }, hasTouch: true });
  const scripts: string[] = [];
  page.on("request", (request) => scripts.push(request.url()));
  await page.goto(LECTURE);
  const figures = await page.locator("frame-walk").all();
  expect(figures.length).toBeGreaterThanOrEqual(20);
  await page.locator("#bindings").scrollIntoViewIfNeeded();
  await snapshotOf(page.locator("#bindings"));
  expect(await page.locator("#explore [data-frame]").count()).toBe(0);

  const shown: Record<string, string> = {};
  for (const figure of figures) {
    await figure.evaluate((element) => element.scrollIntoView());
    const { event, error } = await snapshotOf(figure);
    expect(error).toBeNull();
    shown[`${await figure.getAttribute("id")}`] = event.text;
  }
  // The text around these figures speaks of the very step that they show.
  expect(shown).toMatchObject({
    calls: expect.stringMatching(/^Call square/),
    lookup: expect.stringMatching(/^Look up rate/),
    adder: expect.stringMatching(/^Define add5/),
    chain: expect.stringMatching(/^Look up slope/),
    dynamic: expect.stringContaining("2001"),
    recursion: expect.stringContaining("f3"),
    slip: expect.stringContaining("(1 1)"),
  });
  expect(page.workers()).toHaveLength(1);
  expect(scripts.filter((url) => /framewalk\.(js|wasm)$/.test(url))).toHaveLength(1);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await violations(page)).toEqual([]);
});

test.each([{ colorScheme: "dark" }, { forcedColors: "active" }] as const)(
  "axe-core finds nothing in any view with %o",
  async (media) => {
    const page = await newPage({ viewport: { width: 900, height: 5000 }, ...media });
    await page.goto(LECTURE);
    const others = "frame-walk:not([view], [editable], [waiting], #whose)";
    await page.locator(others).evaluateAll((all) => all.map((figure) => figure.remove()));
    for (const figure of await page.locator("frame-walk").all()) {
      await figure.evaluate((element) => element.scrollIntoView());
      await snapshotOf(figure);
    }
    await expect.poll(() => page.locator(".fw-loading").count()).toBe(0);
    expect(await violations(page)).toEqual([]);
  },
);

test("in print, a figure that was never in view has its diagram and no buttons", async () => {
  const page = await newPage();
  await page.goto(LECTURE);
  await snapshotOf(page.locator("#bindings"));
  const far = page.locator("#counters");
  expect(await far.locator("[data-frame]").count()).toBe(0);
  const drawnAtOnce = await far.evaluate((figure) => {
    dispatchEvent(new Event("beforeprint"));
    return figure.shadowRoot?.querySelectorAll("[data-frame]").length;
  });
  expect(drawnAtOnce).toBe(3);
  await page.emulateMedia({ media: "print" });
  expect(await far.getByRole("button").count()).toBe(0);
});

test("without JavaScript the programs show", async () => {
  const page = await newPage({ javaScriptEnabled: false });
  await page.goto(LECTURE);
  expect(await page.locator("#adder").innerText()).toContain("(define (make-adder n)\n  (lambda");
});
