// The results of a program's own tests in the playground.

import { expect, test } from "vitest";
import { open } from "./playground.ts";

const PLAIT = `#lang plait
(define (square [x : Number]) (+ x x))
(module+ test
  (test (square 2) 4)
  (test (square 3) 9))`;

test("the switch runs the test submodule, and a failure leads to its step", async () => {
  const { page, program, text, sentence, move } = await open();
  const results = page.getByRole("region", { name: "Tests" });
  expect(await results.count()).toBe(0);

  await program.fill(PLAIT);
  await expect.poll(() => text(".fw-tests")).toMatch(/^Run the test submodule.*not checked\.$/);
  await results.getByRole("checkbox").check();
  await expect.poll(() => text(".fw-tests")).toMatch(/^1 of 2 tests passed/);
  expect(await text(".fw-mark-failed")).toBe("(test (square 3) 9)");

  await results.getByRole("button", { name: /^Line 5:\s+expected: 9\s+given: 6/ }).click();
  await expect.poll(sentence).toMatch(/6/);
  await move("Back");
  await expect.poll(sentence).toMatch(/\+ to 3 and 3/);

  await page.reload();
  await expect.poll(() => text(".fw-tests")).toMatch(/^1 of 2 tests passed/);
});

test.each([
  ["racket", "check-equal?"],
  ["htdp/bsl", "check-expect"],
])("the tests of %s are counted in the same bar", async (language, check) => {
  const { program, text } = await open();
  await program.fill(`#lang ${language}\n(${check} 1 1)\n(${check} 1 2)\n(${check} 3 3)`);
  await expect.poll(() => text(".fw-tests")).toMatch(/^2 of 3 tests passed, 1 failedLine 3:/);
});

test("a syntax error takes away the results of the last good run", async () => {
  const { program, text, alert } = await open();
  await program.fill("(check-equal? 1 2)");
  await expect.poll(() => text(".fw-tests")).toMatch(/^The test failed/);
  await program.fill("(define (f");
  await expect.poll(alert).toMatch(/missing/);
  expect(await text(".fw-tests")).toBe("");
});
