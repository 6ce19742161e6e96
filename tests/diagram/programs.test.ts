/** The laws of the layout on real runs of programs that are hard to draw. */
import { readdirSync, readFileSync } from "node:fs";
import { createMachine, renderOutline, renderSvg } from "framewalk";
import { expect, test } from "vitest";
import { draw, faultsOf, referencesOf } from "./laws.ts";

const folder = new URL("programs/", import.meta.url);
const SAMPLES = 30;

async function* stepsOf(file, model) {
  const machine = await createMachine({ model });
  machine.load(readFileSync(new URL(file, folder), "utf8"));
  const last = machine.seek("end").step;
  const steps = Array.from({ length: SAMPLES + 1 }, (_, i) => Math.ceil((last * i) / SAMPLES));
  for (const step of new Set(steps)) yield machine.seek(step);
  machine.free();
}

test.each([
  ...readdirSync(folder).map((file) => [file, "lexical"]),
  ["long-runs.scm", "dynamic"],
  ["adders.scm", "immutable"],
  ["evaluator.scm", "recursive"],
  ["evaluator.scm", "substitution"],
])("%s is drawn without a fault under the %s model", async (file, model) => {
  for await (const snapshot of stepsOf(file, model)) {
    const drawing = draw(snapshot);
    expect(faultsOf(drawing, referencesOf(snapshot)), `step ${snapshot.step}`).toEqual([]);
    expect(drawing.boxes.filter(({ role }) => role === "frame").length).toBeLessThan(50);
    expect(renderSvg(snapshot)).toContain(`data-frame="${snapshot.current}"`);
    expect(renderOutline(snapshot)).not.toContain("undefined");
  }
});

test("an evaluator's many calls are folded, whatever their names", async () => {
  for await (const snapshot of stepsOf("metacircular.scm", "lexical")) {
    const frames = draw(snapshot, { width: 846, height: 550 }).boxes.filter(
      ({ role }) => role === "frame",
    );
    expect(frames.length, `step ${snapshot.step}`).toBeLessThanOrEqual(16);
  }
});

test("a fold of definitions gives their names", async () => {
  const machine = await createMachine({ model: "immutable" });
  machine.eval(Array.from({ length: 25 }, (_, i) => `(define v${i} ${i})`).join(""));
  expect(renderOutline(machine.snapshot())).toContain("more frames of v2, v3, v4, …");
});

test("the outline words each kind of data", async () => {
  const machine = await createMachine({ dialect: "racket" });
  machine.eval("(struct p (x)) (define all (vector (p 1) (box 2) (hash 'k 3) (delay 4)))");
  const outline = renderOutline(machine.snapshot());
  for (const words of ["vector: 0 → [", "p: x 1", "box: 2", ": k → 3", "not forced yet 4"]) {
    expect(outline).toContain(words);
  }
});

test("the counts of a partial snapshot are written as lower bounds", async () => {
  const machine = await createMachine();
  machine.eval("(define (wrap i) (lambda () i)) (define all (map wrap (iota 2000)))");
  const whole = machine.snapshot();
  expect(renderOutline(whole)).not.toContain("at least");
  const outline = renderOutline({ ...whole, partial: true });
  expect(outline).toMatch(/… at least [\d,]+ more calls of wrap/);
  expect(outline).toMatch(/… at least [\d,]+ more objects/);
});

test("a tangle that exhausts the router still has every arrow, though some share a lane", async () => {
  const machine = await createMachine();
  machine.eval("(define all (map (lambda (i) (lambda () i)) (iota 160)))");
  const drawing = draw(machine.snapshot(), { width: 846, opened: ["all"] });
  const targets = drawing.arrows.filter(({ kind }) => kind === "car").map(({ to }) => to);
  expect(new Set(targets).size).toBe(160);
  const faults = faultsOf(drawing, referencesOf(machine.snapshot()));
  expect(new Set(faults.map((fault) => fault.includes("shares a lane")))).toEqual(new Set([true]));
});
