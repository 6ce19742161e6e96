// Figures whose programs would fill the memory.

import { expect, test } from "vitest";
import { expectValue, open, press, snapshotOf, stepOf } from "./pages.ts";

/** A program that keeps a megabyte more with each round, and gives the number of rounds. */
const hoard = (rounds: number) => `(define (hoard n kept)
  (if (= n ${rounds}) n (hoard (+ n 1) (cons (make-vector 131072 0) kept))))
(hoard 0 '())`;

test.each(["end", "999999"])(
  "at step=%s an untouched figure pauses near 64 MB, and goes on when the reader asks",
  async (step) => {
    const page = await open(`<frame-walk step="${step}" lists="inline">${hoard(120)}</frame-walk>`);
    const figure = page.locator("frame-walk");
    const { status, frames } = await snapshotOf(figure);
    expect(status).toBe("paused");
    const rounds = Number(frames.at(-1).bindings[0].value.text);
    expect(rounds).toBeLessThan(80);
    // On a busy machine `end` may meet its time limit first. A numbered step has none.
    if (step !== "end") await figure.getByText(/over 64 MB of data.*press Run/).waitFor();
    await press(figure, "Run");
    await expectValue(figure, "120");
    expect(await figure.getByText("press Run").count()).toBe(0);
  },
);

test("a figure reaches an early step of a program that would go on to fill the memory", async () => {
  const page = await open(`<frame-walk step="7">${hoard(-1)}</frame-walk>`);
  expect(await stepOf(page.locator("frame-walk"))).toBe(7);
  expect(await page.getByText("press Run").count()).toBe(0);
});

test("`memory` is the limit at which the program ends", async () => {
  const page = await open(`<frame-walk step="999999" memory="8MB">${hoard(20)}</frame-walk>`);
  const figure = page.locator("frame-walk");
  await figure.getByRole("alert").getByText("8 MB").first().waitFor();
  await figure.evaluate((element) => element.setAttribute("memory", "40"));
  await expectValue(figure, "20");
});
