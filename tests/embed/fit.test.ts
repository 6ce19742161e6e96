// Figures with the attribute `fit`.

import type { Locator } from "playwright-core";
import { expect, test } from "vitest";
import { dist, serve } from "../browser/harness.ts";
import { ADDER, expectValue, open, violations } from "./pages.ts";

const LONG = `${";; a long program\n".repeat(60)}(display "printed")\n${ADDER}`;
const SLIDE = { viewport: { width: 1280, height: 720 }, reducedMotion: "reduce" } as const;

/** The figure's size, and the parts that reach outside it or have no room. */
const measure = (figure: Locator) =>
  figure.locator("figure").evaluate((inside) => {
    const box = inside.getBoundingClientRect();
    const astray = [".fw-program", ".fw-bar", ".fw-diagram", ".fw-texts"].filter((part) => {
      const { left, top, right, bottom, width } = inside
        .querySelector(part)
        .getBoundingClientRect();
      return !width || left < box.left || top < box.top || right > box.right || bottom > box.bottom;
    });
    return { width: box.width, height: box.height, astray };
  });

test("the figure fills the box of its element, and follows it", async () => {
  const page = await open(`<frame-walk fit step="end">${LONG}</frame-walk>`, undefined, SLIDE);
  const figure = page.locator("frame-walk");
  await expectValue(figure, "8");
  for (const [width, height] of [
    [1200, 600],
    [700, 360],
    [340, 640],
  ]) {
    await figure.evaluate((element, style) => Object.assign(element.style, style), {
      width: `${width}px`,
      height: `${height}px`,
    });
    await expect.poll(() => measure(figure)).toEqual({ width, height, astray: [] });
    const diagram = await figure.locator(".fw-diagram").boundingBox();
    expect(diagram.width * diagram.height).toBeGreaterThan((width * height) / 4);
  }
  expect(await violations(page)).toEqual([]);
});

test("without a size it fills its parent, or else is 16 : 9", async () => {
  const figure = `<frame-walk fit step="end">${ADDER}</frame-walk>`;
  const page = await open(
    `<div style="width: 800px; height: 300px">${figure}</div>
    <div style="width: 800px">${figure}</div>`,
  );
  for (const [at, height] of [300, 450].entries()) {
    const one = page.locator("frame-walk").nth(at);
    await expectValue(one, "8");
    await expect.poll(() => measure(one)).toEqual({ width: 800, height, astray: [] });
  }
});

test("embed.html?fit fills its iframe", async () => {
  const address = `${await serve(dist)}embed.html?fit&step=end#program=${encodeURIComponent(LONG)}`;
  const page = await open(`<iframe width="900" height="420" src="${address}"></iframe>`, "");
  const figure = page.frameLocator("iframe").locator("frame-walk");
  await expectValue(figure, "8");
  await expect.poll(() => measure(figure)).toEqual({ width: 900, height: 420, astray: [] });
});
