// The playground on a small screen, and its accessibility.

import axe from "axe-core";
import { expect, test } from "vitest";
import { open } from "./playground.ts";

const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

async function faults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

test.each([
  ["light", {}],
  ["dark", { colorScheme: "dark" }],
  ["on a phone", PHONE],
])("axe finds nothing, %s", async (_, options) => {
  const { page, press, program, enter, transcript } = await open({
    reducedMotion: "reduce",
    ...options,
  });
  expect(await faults(page)).toEqual([]);
  await program.fill('(display "hi") 1 (define (f x) (+ 1 (g x))) ; note\n(f 2)');
  await enter("(f 3)");
  await expect.poll(transcript).toMatch(/unbound/);
  await press("More ways to move");
  await press("Share");
  await page.getByRole("textbox", { name: "Link" }).waitFor();
  expect(await faults(page)).toEqual([]);
  await page.keyboard.press("Escape");
  await press("Help");
  await page.getByRole("dialog").locator("[data-frame=f3]").waitFor();
  expect(await faults(page)).toEqual([]);
});

test("at 360 px the program, the picture and Step are in sight, and nothing overflows", async () => {
  const { page, program, button, step } = await open(PHONE);
  for (const part of [program, page.locator("[data-frame=global]"), button("Step")]) {
    const { x, y, height } = await part.boundingBox();
    expect(x).toBeGreaterThanOrEqual(0);
    expect(y + Math.min(height, 40)).toBeLessThan(PHONE.viewport.height);
  }
  const tabs = page.getByRole("tablist");
  expect(await tabs.evaluate((bar) => bar.scrollWidth - bar.clientWidth)).toBe(0);
  const start = await step();
  await button("Step").tap();
  await expect.poll(step).toBe(start + 1);
  expect(await page.evaluate(() => scrollY)).toBe(0);
  for (const name of ["More ways to move", "Settings and files", "Export"])
    await button(name).tap();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("on a phone, a question from read is in sight above the controls", async () => {
  const { page, program } = await open(PHONE);
  await program.fill("(* 2 (read))");
  const field = page.getByRole("textbox", { name: "Input" });
  await field.waitFor();
  const { y, height } = await field.boundingBox();
  expect(y + height).toBeLessThanOrEqual((await page.locator("footer").boundingBox()).y);
  expect(await page.evaluate(() => scrollY)).toBe(0);
});
