// Stepping through a program in the playground.

import { expect, test } from "vitest";
import { open } from "./playground.ts";

const ADDER = `(define (make-adder n)
  (lambda (x) (+ n x)))
(define add7 (make-adder 7))
(add7 3)`;
const LOOP = "(define (spin i) (spin (+ i 1))) (spin 0)";

test("it opens on make-adder, drawn, and steps both ways by button and by key", async () => {
  const { page, frame, step, sentence, move } = await open();
  expect(await frame("f1")).toMatch(/make-adder/);
  for (const name of ["Run", "Stop", "Step", "Back", "Share"]) {
    expect(await page.getByRole("button", { name }).count(), name).toBe(1);
  }
  const [start, said] = [await step(), await sentence()];
  await move("Step");
  expect(await sentence()).not.toBe(said);
  await move("Back");
  expect(await sentence()).toBe(said);
  for (const key of ["Right", "Right", "Right", "Left"]) await page.keyboard.press(`Arrow${key}`);
  await expect.poll(step).toBe(start + 2);
  await page.getByRole("button", { name: "Play" }).click();
  await expect.poll(step).toBeGreaterThan(start + 3);
});

test("a typed program is stepped from its start, and the lookup of n is drawn", async () => {
  const { page, program, press, move, step, sentence, text, frame } = await open();
  await program.fill(ADDER);
  await press("Step");
  await expect.poll(step).toBe(1);
  while (!/\bn\b.*f2.*f1/.test(await sentence())) await move("Step");
  const edge = (kind, to, from = "") =>
    page.locator(`[data-edge=${kind}][data-to=${to}]${from && `[data-from=${from}]`}`).count();
  expect(await edge("parent", "f1", "f2")).toBe(1);
  expect(await edge("parent", "global", "f1")).toBe(1);
  expect(await edge("env", "f1")).toBe(1);
  expect(await frame("f1")).toMatch(/n.*7/s);
  expect(await text(".fw-mark-current")).toBe("n");
  expect(await text(".fw-waiting li")).toMatch(/\(\+ □ x\)in f2/);
});

test("REPL entries join the timeline at its end, and leave it alone while paused", async () => {
  const { page, run, repl, enter, transcript, frame, move, step, slider } = await open();
  await run(ADDER, "10");
  await repl.click();
  await page.keyboard.type("(define add1\n(make-adder 1))\n(add1 41)\n");
  await expect.poll(transcript).toMatch(/42$/);
  expect(await frame("global")).toMatch(/add1/);
  await repl.press("ArrowUp");
  expect(await repl.inputValue()).toBe("(add1 41)");

  while (!(await frame("f4")).includes("running")) await move("Back");
  const before = [await step(), await slider.getAttribute("max"), await frame("f3")];
  await enter("(set! n 50)");
  await enter("(list n x)");
  await expect.poll(transcript).toMatch(/\(50 41\)$/);
  expect([await step(), await slider.getAttribute("max"), await frame("f3")]).toEqual(before);
});

test("an error is marked over its diagram, and a syntax error keeps the last good one", async () => {
  const { program, press, move, alert, text, frame } = await open();
  await program.fill("(define (f item)\n  (+ 1 (car item)))\n(f 5)");
  await press("Run");
  await expect.poll(alert).toMatch(/Line 2.*car/s);
  expect(await text(".fw-mark-error")).toBe("(car item)");
  expect(await frame("f1")).toMatch(/item/);
  await move("Back");
  expect(await alert()).toBe("");

  await program.fill("(define (g other)\n  (+ 1 other)");
  await press("Run");
  await expect.poll(alert).toMatch(/Line \d/);
  expect(await frame("f1")).toMatch(/item/);
});

test("an endless loop shows progress, and Stop shows where it was", async () => {
  const { program, press, move, text, step, enter, transcript, run } = await open();
  await program.fill(LOOP);
  await press("Run");
  await expect.poll(() => text(".fw-place")).toMatch(/at step [\d,]+…/);
  await press("Stop");
  await expect.poll(() => text(".fw-place")).toMatch(/step [\d,]+ of [\d,]+\+/);
  const stopped = await step();
  expect(stopped).toBeGreaterThan(1000);
  await move("Back");
  expect(await step()).toBe(stopped - 1);
  await enter("(> i 100)");
  await expect.poll(transcript).toMatch(/#t$/);
  await run("(* 6 7)", "42");
});

test("output rewinds, and read asks once for its input", async () => {
  const { page, program, press, text, slider } = await open();
  const output = () => text(".fw-output pre");
  await program.fill('(display "n? ") (display (* 2 (read)))');
  await press("Run");
  await page.getByRole("textbox", { name: "Input" }).fill("21");
  await page.keyboard.press("Enter");
  await expect.poll(output).toBe("n? 42");
  await slider.press("Home");
  await expect.poll(output).toBe("");
  await program.fill('(display "n? ") (display (* 3 (read)))');
  await press("Run");
  await expect.poll(output).toBe("n? 63");
});

test("breakpoints, out, over, the cursor and coarser steps work both ways", async () => {
  const { page, run, press, move, choose, frame, values, step, text } = await open();
  await run(`${ADDER}\n(add7 4)`, "11");
  await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
  await press("More ways to move");
  await move("To breakpoint, in reverse");
  expect(await frame("f3")).toMatch(/running/);
  await move("Out, in reverse");
  expect(await frame("f3")).toBe("");
  await move("To breakpoint, in reverse");
  expect(await frame("f2")).toMatch(/running/);
  await move("Out");
  expect(await frame("f2")).toMatch(/finished/);

  await move("To the start");
  await choose("Move by", "form");
  for (const _ of [1, 2, 3]) await move("Step");
  expect(await values()).toBe("⇒ 10");
  const formEnd = await step();
  while ((await values()) === "⇒ 10") {
    await move("Over");
    expect(await frame("f3")).not.toMatch(/running/);
  }
  await move("Back");
  expect(await step()).toBe(formEnd);

  await page.locator(".cm-line").nth(2).getByText("7", { exact: true }).click();
  await move("To cursor, in reverse");
  expect(await text(".fw-mark-current")).toMatch(/make-adder/);
});

test("an edit keeps the reader's place in its form", async () => {
  const { page, program, move, sentence, frame } = await open();
  for (const _ of [1, 2, 3]) await move("Step");
  const said = await sentence();
  await program.press("Control+Home");
  await page.keyboard.type("(define extra (list 1 2))\n");
  await expect.poll(() => frame("global")).toMatch(/extra/);
  expect(await sentence()).toBe(said);
});

test("code and picture light each other, and a click on a binding goes to its step", async () => {
  const { page, run, text, sentence } = await open({ reducedMotion: "reduce" });
  await run(ADDER, "10");
  // The picture may still be settling under the pointer, so each look points afresh.
  const litBy = (target, position) => async () => {
    await target.hover({ position });
    return text(".fw-mark-pointed");
  };
  const heading = page.locator("[data-frame=f1] .fw-spot").first();
  await expect.poll(litBy(heading, { x: 40, y: 8 })).toMatch(/\(make-adder\s+7\s*\)/);
  await expect.poll(litBy(page.locator(".cm-line").last(), { x: 30, y: 10 })).toBe("add7");
  await page.locator("[data-binding=add7]").click();
  await expect.poll(sentence).toMatch(/add7/);
  expect(await text("[data-frame=f2]")).toBe("");
});

test("the editor indents, completes and explains", async () => {
  const { page, program, text } = await open();
  await program.fill("");
  await page.keyboard.type("(define (f elephant)\n(if elephant\n(string-le");
  await page.getByRole("option", { name: /string-length/ }).waitFor();
  await page.keyboard.press("Tab");
  await expect.poll(() => text(".fw-help")).toMatch(/\(string-length .*\) \w+/);
  await page.keyboard.type(" ele");
  await page.getByRole("option", { name: "elephant" }).waitFor();
  expect(await text(".cm-line")).toBe(
    "(define (f elephant)\n  (if elephant\n      (string-length ele",
  );
});

test("folds open, and finished frames and boxes can be switched off", async () => {
  const { page, program, run, press, choose, alert } = await open({ reducedMotion: "reduce" });
  const count = (selector) => page.locator(selector).count();
  await run("(define xs (list 1 2)) (define (f) 1) (f)", "1");
  const objects = await count("[data-object]");
  await press("Options");
  await choose("Finished frames", "hidden");
  await expect.poll(() => count("[data-frame=f1]")).toBe(0);
  await choose("Lists", "inline");
  await expect.poll(() => count("[data-object]")).toBeLessThan(objects);

  await program.fill("(define (down n) (if (= n 0) (car n) (+ 1 (down (- n 1))))) (down 600)");
  await press("Run");
  await expect.poll(alert).toMatch(/car/);
  const fold = page.locator("[data-fold] .fw-opens");
  await expect
    .poll(async () => {
      if (await fold.count()) await fold.first().dispatchEvent("click");
      return count("[data-frame]");
    })
    .toBe(602);
});

test("after Stop, the next REPL entry gives up an endless one", async () => {
  const { run, enter, press, text, frame } = await open();
  await run(ADDER, "10");
  await enter(LOOP);
  await expect.poll(() => text(".fw-place")).toMatch(/…/);
  await press("Stop");
  await enter("(define later 5)");
  await expect.poll(() => frame("global")).toMatch(/later/);
  await run(ADDER.replace("3", "4"), "11");
});

test("a long list of waiting expressions is drawn in full once it is scrolled", async () => {
  const { page, program, press, text } = await open();
  await program.fill("(define (down n) (if (= n 0) (car n) (+ n (down (- n 1))))) (down 100)");
  await press("Run");
  await expect.poll(() => text(".fw-waiting li")).toMatch(/… \d+ more$/);
  await page.getByRole("list", { name: "Waiting expressions" }).press("PageDown");
  await expect.poll(() => text(".fw-waiting li")).toMatch(/\(\+ 100 □\)in f1$/);
});

test("a view that an example chose ends with it, and the reader's own choice stays", async () => {
  const { page, choose, text, frame } = await open();
  const tab = () => text("[role=tab][aria-selected=true]");
  await choose("Example", "example:scope");
  await expect.poll(tab).toBe("Compare");
  await choose("Example", "example:square");
  await expect.poll(tab).toBe("Environments");
  await page.getByRole("tab", { name: "Compare" }).click();
  await choose("Example", "example:ring");
  await expect.poll(() => frame("global")).toMatch(/lights/);
  expect(await tab()).toBe("Compare");
});
