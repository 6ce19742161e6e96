// The live diagram: pointing, unfolding, panning and zooming.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { newPage, serve } from "../browser/harness.ts";
import { adder, list, recursion } from "./snapshots.ts";

const folder = mkdtempSync(join(tmpdir(), "framewalk-"));
let url = "";

beforeAll(async () => {
  const entry = fileURLToPath(new URL("stage.tsx", import.meta.url));
  await build({
    entryPoints: [entry],
    bundle: true,
    outdir: folder,
    jsx: "automatic",
    jsxImportSource: "preact",
  });
  writeFileSync(
    join(folder, "index.html"),
    `<!doctype html><html lang="en"><title>Stage</title><meta name="color-scheme" content="light dark">
     <meta name="viewport" content="width=device-width"><main><h1>Stage</h1><div id="host"></div></main><script src="stage.js"></script>`,
  );
  url = await serve(folder, { "Content-Security-Policy": "default-src 'none'; script-src 'self'" });
});
afterAll(() => rmSync(folder, { recursive: true }));

async function stage(props, context = {}) {
  const page = await newPage({
    viewport: { width: 800, height: 700 },
    reducedMotion: "reduce",
    ...context,
  });
  await page.goto(url);
  const show = (next) => page.evaluate((all) => window.show(all), next);
  await show(props);
  const frame = (id) => page.locator(`[data-frame="${id}"]`);
  return {
    page,
    show,
    frame,
    heard: (what) => expect.poll(() => page.evaluate((key) => window.heard[key], what)),
    place: (id) => frame(id).locator("rect").first().boundingBox(),
    async inView(id) {
      const [box, view] = [
        await frame(id).boundingBox(),
        await page.locator(".fw-viewport").boundingBox(),
      ];
      return box.y >= view.y && box.y + box.height <= view.y + view.height;
    },
  };
}

test("pointing at a closure reports it, and lights its frame and what it captured", async () => {
  const { page, frame, heard } = await stage({ snapshot: adder() });
  await page.locator('[data-object="o2"]').hover();
  await heard("point").toBe("o2");
  await expect.poll(() => frame("f1").locator(".fw-lit").count()).toBe(2);
  await page.locator('[data-binding="x"]').click();
  await heard("pick").toBe("x");
  await page.mouse.move(0, 0);
  await heard("point").toBe(null);
});

test("a highlight lights just the binding that it names", async () => {
  const { page } = await stage({
    snapshot: adder(),
    highlight: { bindings: [{ frame: "f1", name: "n" }] },
  });
  expect(await page.locator(".fw-lit").getAttribute("data-binding")).toBe("n");
});

test("a fold opens on a click, and folds up again", async () => {
  const { page } = await stage({ snapshot: list(30) });
  const pairs = expect.poll(() => page.locator("[data-object]").count());
  await page.locator("[data-fold]").click();
  await pairs.toBe(30);
  await page.getByRole("button", { name: "Fold up" }).click();
  await expect.poll(() => page.locator("[data-object]").count()).toBe(5);
});

test("opening what the snapshot left out asks for more detail", async () => {
  const omittedRuns = [{ label: "depth", parent: "global", first: "f9", count: 900 }];
  const { page, heard } = await stage({
    snapshot: { ...recursion(1), omittedRuns, omitted: { frames: 900, objects: 0 } },
  });
  await page.locator("[data-fold]").click();
  await heard("detail").toEqual({ frames: 502, objects: 500 });
});

test("the keyboard walks the tree, picks a binding and opens a fold", async () => {
  const { page, heard } = await stage({ snapshot: recursion(50) });
  for (const key of ["Tab", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await heard("pick").toBe("n");
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  expect(await page.getByRole("treeitem", { selected: true }).textContent()).toBe(
    "… 45 more calls of depth",
  );
  await page.keyboard.press("Enter");
  await expect.poll(() => page.locator("[data-frame]").count()).toBe(51);
});

test("the view follows the current frame until the reader moves it", async () => {
  const options = { opened: ["all"] };
  const { page, show, inView, heard } = await stage({ snapshot: recursion(100), options });
  await expect.poll(() => inView("f100")).toBe(true);
  await page.mouse.move(150, 300);
  await page.mouse.down();
  await page.mouse.move(150, 400, { steps: 3 });
  await page.mouse.up();
  await show({ snapshot: recursion(140), options });
  expect(await inView("f140")).toBe(false);
  await heard("pick").toBeUndefined();
  await page.getByRole("button", { name: "Follow" }).click();
  await expect.poll(() => inView("f140")).toBe(true);
});

test("keys zoom and pan, and fitting never shrinks the text to dust", async () => {
  const { page, place } = await stage({ snapshot: recursion(100), options: { opened: ["all"] } });
  const before = await place("f100");
  for (const key of ["Tab", "Shift+ArrowLeft"]) await page.keyboard.press(key);
  await expect.poll(async () => (await place("f100")).x - before.x).toBeCloseTo(60);
  await page.keyboard.press("+");
  await expect.poll(async () => (await place("f100")).width / before.width).toBeCloseTo(1.25);
  await page.keyboard.press("0");
  await expect.poll(async () => (await place("f100")).width / before.width).toBeCloseTo(0.35);
});

test("two fingers zoom", async () => {
  const { page, place } = await stage({ snapshot: adder() }, { hasTouch: true });
  const before = await place("f1");
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...xs) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: xs.map((x, id) => ({ x, y: 250, id })),
    });
  await touch("touchStart", 200, 300);
  await touch("touchMove", 150, 350);
  await touch("touchEnd");
  await expect.poll(async () => (await place("f1")).width / before.width).toBeCloseTo(2, 1);
});

test("an embedded figure leaves the wheel to the page until it is focused, and never gets shorter", async () => {
  const { page, show, frame, place } = await stage({ snapshot: recursion(8), embedded: true });
  const scrolled = () => page.evaluate(() => scrollY);
  await frame("f1").hover();
  await page.mouse.wheel(0, 30);
  await expect.poll(scrolled).toBe(30);
  await frame("f1").click();
  const before = await place("f1");
  await page.mouse.wheel(0, 40);
  await expect.poll(async () => (await place("f1")).y).toBeCloseTo(before.y - 40);
  expect(await scrolled()).toBe(30);
  const { height } = await page.locator("#host").boundingBox();
  expect(height).toBeGreaterThan(200);
  await show({ snapshot: recursion(1), embedded: true });
  expect((await page.locator("#host").boundingBox()).height).toBe(height);
});

test.each([
  ["no-preference", true],
  ["reduce", false],
])("with motion set to %s, boxes glide: %s", async (reducedMotion, glides) => {
  const { page, place } = await stage({ snapshot: adder() }, { reducedMotion });
  await place("f2");
  const moved = await page.evaluate(
    (snapshot) => {
      window.show({ snapshot });
      const box = document.querySelector("#host").shadowRoot.querySelector('[data-frame="f2"]');
      return box.getAnimations().some((animation) => animation.transitionProperty === "transform");
    },
    adder("5", "global"),
  );
  expect(moved).toBe(glides);
});

test.each([
  [{ colorScheme: "light" }, "rgb(255, 255, 255)"],
  [{ colorScheme: "dark" }, "rgb(22, 24, 29)"],
  [{ colorScheme: "dark", forcedColors: "active" }, "rgb(0, 0, 0)"],
])("under %o the paper is %s, and axe finds nothing", async (context, paper) => {
  const { page, frame } = await stage({ snapshot: recursion(30) }, context);
  expect(
    await frame("f1")
      .locator("rect")
      .first()
      .evaluate((rect) => getComputedStyle(rect).fill),
  ).toBe(paper);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  expect(violations.map(({ id }) => id)).toEqual([]);
});
