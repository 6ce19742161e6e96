// What users made with version 0.1.0 opens in today's build. That version's playground wrote the
// link, the storage, and the page's first figure and iframe. figures.json has `factsOf` each figure
// as that version showed it. These files must never be regenerated with a later build.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { newPage } from "../browser/harness.ts";
import { address, visit } from "../browser/playground.ts";
import { snapshotOf } from "../embed/pages.ts";
import { factsOf } from "./facts.js";

const fixture = (name: string) => readFileSync(new URL(`0.1.0/${name}`, import.meta.url), "utf8");

test("a link opens at its step, with its REPL entry and its options", async () => {
  const link = (await address()) + fixture("link.txt").trim();
  const { step, sentence, frame, transcript } = await visit(await newPage(), link);
  await expect.poll(step).toBe(23);
  expect(await sentence()).toMatch(/70 and 5.*65/);
  expect(await frame("f1")).toMatch(/balance70/);
  expect(await transcript()).toContain("(pay 5)");
  expect(await frame("f2"), "finished frames are hidden").toBe("");
});

test("a draft opens whole, and stays in storage as it was", async () => {
  const storage: Record<string, string> = JSON.parse(fixture("storage.json"));
  const page = await newPage();
  await page.addInitScript((items) => Object.assign(localStorage, items), storage);
  const { program, transcript } = await visit(page);
  await expect.poll(transcript).toMatch(/\(pay 5\).*65$/s);
  expect(await program.textContent()).toContain("(define pay (make-account 100)) ; λ");
  expect(await page.evaluate(() => ({ ...localStorage }))).toMatchObject(storage);
});

test("each figure of a course page shows the step, frames and values that it showed", async () => {
  const site = await address();
  const body = fixture("course.html").replaceAll("https://example.edu/framewalk/", site);
  const page = await newPage();
  await page.route("**/course.html", (route) => route.fulfill({ body, contentType: "text/html" }));
  await page.goto(`${site}course.html`);

  const shown: Record<string, unknown> = {};
  for (const figure of await page.locator("frame-walk").all()) {
    await figure.scrollIntoViewIfNeeded();
    shown[(await figure.getAttribute("id")) ?? "copied"] = factsOf(await snapshotOf(figure));
  }
  const released = JSON.parse(fixture("figures.json"));
  expect(shown).toEqual(released);
  expect(await page.getByRole("alert").count()).toBe(0);

  await page.locator("iframe").scrollIntoViewIfNeeded();
  const framed = factsOf(await snapshotOf(page.frameLocator("iframe").locator("frame-walk")));
  expect(framed.frames).toEqual(released.copied.frames);
});
