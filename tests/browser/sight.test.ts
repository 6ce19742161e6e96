// What matters is on the screen, and nothing lies over it.

import { expect, test } from "vitest";
import { open } from "./playground.ts";

const PHONE = {
  viewport: { width: 390, height: 844 },
  hasTouch: true,
  isMobile: true,
  reducedMotion: "reduce",
} as const;
const FILLER = Array.from({ length: 60 }, (_, i) => `(display ${i})`).join("\n");

/** Whether a click on the middle of an element would reach it. */
const isInSight = (locator) => () =>
  locator.evaluateAll((found) =>
    found.some((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }),
  );

test("the editor scrolls to the mistake in a pasted program, but not away from typing", async () => {
  const { page, program, alert } = await open();
  await program.fill(`(car 1))\n${FILLER}`);
  await expect.poll(isInSight(page.locator(".fw-mark-error"))).toBe(true);

  await program.fill(FILLER);
  await expect.poll(alert).toBe("");
  await page.keyboard.press("Control+Home");
  await page.keyboard.type("(define (f) (car 1))\n");
  await page.keyboard.press("Control+End");
  await page.keyboard.type("(f)");
  await expect.poll(alert).toMatch(/^Line 1: car/);
  await expect.poll(isInSight(page.locator(".cm-line", { hasText: "(display 59)" }))).toBe(true);
  await page.keyboard.press("Control+Enter");
  await expect.poll(isInSight(page.locator(".fw-mark-error"))).toBe(true);
});

test("on a phone the zoom buttons wait for a touch of the picture", async () => {
  const { page, button } = await open(PHONE);
  expect(await isInSight(button("Fit"))()).toBe(false);
  await page.locator(".fw-viewport").tap({ position: { x: 370, y: 200 } });
  await expect.poll(isInSight(button("Fit"))).toBe(true);
});

test("on a small phone the whole of make-adder is in sight, and so is a diagram of Compare", async () => {
  const { page, move, button, frame } = await open({
    ...PHONE,
    viewport: { width: 360, height: 740 },
  });
  for (let presses = 0; presses < 4; presses++) await move("Step");
  for (const id of ["global", "f1", "f2", "f4"]) {
    await expect.poll(isInSight(page.locator(`[data-frame=${id}]`))).toBe(true);
  }
  expect(await page.locator(".fw-thumb").count()).toBe(0);
  await button("Settings and files").tap();
  await button("Options").tap();
  await page.getByRole("combobox", { name: "Notation" }).selectOption("sicp");
  await expect.poll(() => frame("f1")).toContain("E1");
  await button("Settings and files").tap();
  await page.getByRole("tab", { name: "Compare" }).tap();
  await expect.poll(isInSight(page.locator(".fw-pane [data-frame=f1]"))).toBe(true);
});

test("Predict leaves the Draw tab for a view in which it can ask", async () => {
  const { page, press } = await open();
  await page.getByRole("tab", { name: "Draw" }).click();
  await press("Predict");
  await expect.poll(isInSight(page.locator(".fw-predict"))).toBe(true);
  expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Environments");
});

test("on a phone an error does not push its frame under the controls", async () => {
  const { page, program, alert } = await open(PHONE);
  await program.fill("(define (down n)\n  (if (= n 0) (kar n) (+ 1 (down (- n 1)))))\n(down 8)");
  await expect.poll(alert).toMatch(/kar/);
  await expect.poll(isInSight(page.locator("[data-frame=f9]"))).toBe(true);
});

test("on a phone what a program prints is on the first screen", async () => {
  const { page, program } = await open(PHONE);
  await program.fill('(display "result: ")\n(display 42)');
  await expect
    .poll(isInSight(page.locator(".fw-output pre", { hasText: "result: 42" })))
    .toBe(true);
});

test("on a phone the prompt stays above the controls as the transcript grows", async () => {
  const { page, repl, transcript } = await open(PHONE);
  await repl.tap();
  for (const entry of ["1", "2", "(* 6 7)"]) await page.keyboard.type(`${entry}\n`);
  await expect.poll(transcript).toMatch(/42$/);
  await expect.poll(isInSight(repl)).toBe(true);
});

test("an opened fold can be closed after a visit to another view", async () => {
  const { page, run, press } = await open({ reducedMotion: "reduce" });
  await run("(define xs (iota 30)) (+ 1 1)", "2");
  await page.locator("[data-fold]").click();
  for (const name of ["Derivation", "Environments"]) await page.getByRole("tab", { name }).click();
  await press("Fold up");
  await expect.poll(() => page.locator("[data-object]").count()).toBe(5);
});
