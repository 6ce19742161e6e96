// The playground's Help.

import { expect, test } from "vitest";
import { idle } from "./harness.ts";
import { open } from "./playground.ts";

test("Help is fetched on demand, and its picture shows what its legend says", async () => {
  const { page, press } = await open();
  const fetched = () =>
    page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  expect((await fetched()).join()).not.toContain("Help");
  await press("Help");
  const help = page.getByRole("dialog", { name: "Help" });
  const frame = (id: string) => help.locator(`[data-frame=${id}]`).textContent();
  expect(await frame("f3")).toMatch(/running.*no n here/s);
  expect(await frame("f1")).toMatch(/kept.*n found: 5/s);
  expect(await frame("f2")).toMatch(/finished.*⇒ 6/s);
  expect(await help.locator("[data-edge=cdr]").count()).toBeGreaterThan(0);
  expect((await fetched()).join()).toContain("Help");

  const [, ...otherViews] = await page.locator("[role=tab]").allTextContents();
  const described = await help.locator(".help-features b").allTextContents();
  expect(described).toEqual(expect.arrayContaining(otherViews));
  expect(await help.getByRole("row", { name: "Move the picture" }).textContent()).toContain(
    "Shift ← → ↑ ↓",
  );
});

test("? opens Help unless it is typed, and Help leaves the run and the focus as they were", async () => {
  const { page, repl, button, step } = await open();
  const help = page.getByRole("dialog");
  await repl.pressSequentially("null?");
  expect(await repl.inputValue()).toBe("null?");

  const before = await step();
  await button("Step").focus();
  await page.keyboard.press("?");
  await help.locator("[data-frame=f3]").waitFor();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Escape");
  await help.waitFor({ state: "detached" });
  await idle(page);
  expect(await step()).toBe(before);
  expect(await page.locator(":focus").textContent()).toBe("Step");
});

test("on a phone, Help is one tap away and fits the width", async () => {
  const { page, button } = await open({ viewport: { width: 360, height: 740 }, hasTouch: true });
  await button("Help").tap();
  const help = page.getByRole("dialog");
  await help.locator("[data-frame=f3]").waitFor();
  expect(await help.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  await button("Close").tap();
  await help.waitFor({ state: "detached" });
});

test("at any width, the header has room for Help and for the name of the example", async () => {
  const { page, button } = await open();
  for (const width of [320, 390, 700, 945, 1100, 1366]) {
    await page.setViewportSize({ width, height: 700 });
    const help = await button("Help").boundingBox();
    const example = await page.getByRole("combobox", { name: "Example" }).boundingBox();
    expect(help.x + help.width, `at ${width} px`).toBeLessThan(width);
    expect(example.width, `at ${width} px`).toBeGreaterThan(100);
  }
});
