// The attributes that change a figure's notation.

import type { Locator } from "playwright-core";
import { expect, test } from "vitest";
import { encodeLink } from "../../www/session/link.ts";
import { EMPTY_PROGRAM } from "../../www/session/state.ts";
import { dist, newPage, serve } from "../browser/harness.ts";
import { ADDER, open } from "./pages.ts";

const SOURCE = `(define rate 4217)\n(define (helper y) y)\n${ADDER}`;
const PLAIN = { labels: false, callers: false, rate: true, helper: true };
const CHOSEN = { labels: true, callers: true, rate: false, helper: false };

/** What the figure's diagram shows of the notation, the control links and the two bindings. */
const traitsOf = (figure: Locator) => async () => {
  const texts = await figure.locator("[data-frame] text").allTextContents();
  return {
    labels: texts.some((text) => text.includes("[parent=")),
    callers: (await figure.locator("[data-edge=caller]").count()) > 0,
    rate: texts.includes("rate"),
    helper: texts.includes("helper"),
  };
};

test("notation, callers and hide change the diagram, as attributes and as properties", async () => {
  const page = await open(
    `<frame-walk step="end" notation="labels" callers hide="rate helper">${SOURCE}</frame-walk>`,
  );
  const figure = page.locator("frame-walk");
  await expect.poll(traitsOf(figure)).toEqual(CHOSEN);
  await figure.evaluate((element) =>
    Object.assign(element, { notation: "sicp", callers: false, hide: null }),
  );
  await expect.poll(traitsOf(figure)).toEqual(PLAIN);
  expect(await figure.locator("[data-frame=f1]").textContent()).toContain("E1");
});

test("a code block takes them with data- before them", async () => {
  const page = await open(
    `<pre data-callers data-hide="rate,helper" data-fit><code>${SOURCE}</code></pre>`,
    '<script src="lib/framewalk.js" data-selector="pre" data-step="end" data-notation="labels"></script>',
  );
  const figure = page.locator("frame-walk[fit]");
  await expect.poll(traitsOf(figure)).toEqual(CHOSEN);
});

test("embed.html takes them from its query, and from a share link", async () => {
  const program = { ...EMPTY_PROGRAM, source: SOURCE };
  const diagram = { notation: "labels", callers: true, hide: ["rate", "helper"] } as const;
  const site = await serve(dist);
  for (const address of [
    `?step=end&notation=labels&callers&hide=rate%20helper#program=${encodeURIComponent(SOURCE)}`,
    encodeLink({ program, step: 999, tab: "environments", diagram }),
  ]) {
    const page = await newPage();
    await page.goto(`${site}embed.html${address}`);
    await expect.poll(traitsOf(page.locator("frame-walk"))).toEqual(CHOSEN);
  }
});
