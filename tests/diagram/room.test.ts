/** The programs that every course draws, in the rooms in which they are looked at. */
import { readdirSync, readFileSync } from "node:fs";
import { createMachine } from "framewalk";
import { describe, expect, test } from "vitest";
import { renderSvg } from "../../www/diagram/export.ts";
import { draw, faultsOf, referencesOf } from "./laws.ts";

const LAPTOP = { width: 846, height: 550 };
const SLIDE = { width: 1280, height: 720 };
const PHONE = { width: 360, height: 480 };
/** The scale at which a name is 11 px high. */
const LEGIBLE = 11 / 13;

async function run(path) {
  const machine = await createMachine();
  machine.load(readFileSync(new URL(path, import.meta.url), "utf8"));
  const steps = Array.from({ length: machine.seek("end").step + 1 }, (_, step) =>
    machine.seek(step),
  );
  machine.free();
  return steps;
}

const boxOf = (drawing, id) => drawing.boxes.find((box) => box.id === id);
const textsOf = (box) => box.marks.flatMap((mark) => mark.text ?? []);

describe.each(readdirSync(new URL("textbook/", import.meta.url)))("%s", (file) => {
  test("is whole and legible at every step on a laptop, and on a slide", async () => {
    for (const snapshot of await run(`textbook/${file}`)) {
      const live = snapshot.frames.filter(({ state }) => state !== "finished");
      for (const room of snapshot.step % 3 === 0 ? [LAPTOP, SLIDE] : [LAPTOP]) {
        const drawing = draw(snapshot, room);
        const where = `step ${snapshot.step} in ${room.width}`;
        expect(faultsOf(drawing, referencesOf(snapshot)), where).toEqual([]);
        expect(
          Math.min(room.width / drawing.width, room.height / drawing.height),
          where,
        ).toBeGreaterThan(LEGIBLE);
        if (live.length <= 12)
          expect(
            live.filter(({ id }) => !boxOf(drawing, id)),
            where,
          ).toEqual([]);
      }
    }
  });

  test("needs no panning sideways on a phone", async () => {
    for (const snapshot of (await run(`textbook/${file}`)).filter(({ step }) => step % 5 === 0)) {
      const drawing = draw(snapshot, PHONE);
      expect(faultsOf(drawing, referencesOf(snapshot))).toEqual([]);
      expect(PHONE.width / drawing.width, `step ${snapshot.step}`).toBeGreaterThan(0.75);
    }
  });
});

test("two accounts stand side by side, with their calls below", async () => {
  const drawing = draw((await run("textbook/two-accounts.scm")).at(-1), LAPTOP);
  const [first, second, call] = ["f1", "f6", "f3"].map((id) => boxOf(drawing, id).bounds);
  expect(second.y).toBe(first.y);
  expect(second.x).toBeGreaterThan(first.x + first.w);
  expect(call.y).toBeGreaterThan(first.y + first.h);
});

test.each([
  ["textbook/racket-interp.scm", "interp"],
  ["programs/evaluator.scm", "ev"],
])(
  "in %s the expression and its environment can be read in the current frame",
  async (path, label) => {
    const isDeepest = ({ id, label: name, bindings }, current) =>
      id === current && name === label && bindings[0].value.text === "x";
    const snapshot = (await run(path)).find(({ frames, current }) =>
      frames.some((one) => isDeepest(one, current)),
    );
    const drawing = draw(snapshot, LAPTOP);
    const texts = textsOf(boxOf(drawing, snapshot.current));
    expect(drawing.boxes.flatMap(textsOf)).toContain("(+ n x)");
    expect(texts.join(" ")).toMatch(/(?=.*\(n \. 5\))(?=.*\(x \. 3\))/);
  },
);

test("a lookup moves nothing", async () => {
  const places = (snapshot) => draw(snapshot, LAPTOP).boxes.map(({ id, x, y }) => [id, x, y]);
  const steps = await run("textbook/two-accounts.scm");
  const isLookup = (step) => steps[step]?.event.kind === "lookup";
  const pairs = steps.filter(({ step }) => isLookup(step) && isLookup(step - 1));
  expect(pairs.length).toBeGreaterThan(5);
  for (const snapshot of pairs) expect(places(snapshot)).toEqual(places(steps[snapshot.step - 1]));
});

test("detail goes before scale, and whatever was given up opens again", async () => {
  const snapshot = (await run("textbook/tree-recursion.scm")).at(-1);
  const room = { width: 600, height: 300 };
  const tight = draw(snapshot, room);
  expect(tight.width).toBeLessThanOrEqual(room.width);
  expect(tight.height).toBeLessThanOrEqual(room.height);
  const frames = ({ boxes }) => boxes.filter(({ role }) => role === "frame").length;
  expect(frames(tight)).toBeLessThan(16);
  const opened = tight.boxes.flatMap(({ spots }) => spots.flatMap(({ fold }) => fold?.key ?? []));
  expect(frames(draw(snapshot, { ...room, opened }))).toBe(16);
  const [, width, height] = /width="(\d+)" height="(\d+)"/.exec(
    renderSvg(snapshot, { ...room, opened }),
  );
  expect(Number(width)).toBeLessThanOrEqual(room.width);
  expect(Number(height)).toBeLessThanOrEqual(room.height);
});

test("however small the room, a list that was changed keeps its boxes", async () => {
  const machine = await createMachine();
  machine.eval("(define kept (list 1 2)) (define changed (list 3 4)) (set-car! (cdr changed) 5) 0");
  const svg = renderSvg(machine.snapshot(), { width: 200, height: 100 });
  expect(svg).toContain(">(1 2)<");
  expect(svg.match(/data-object=/g)).toHaveLength(2);
});

test("where no level of detail fits, the detail that costs no height is kept", async () => {
  const machine = await createMachine();
  machine.eval(
    "(define (make-adder n) (lambda (x) (+ n x))) (define add5 (make-adder 5)) (add5 3)",
  );
  const drawing = draw(machine.snapshot(), { width: 360, height: 150 });
  expect(drawing.height).toBeGreaterThan(150);
  expect(drawing.boxes.flatMap(textsOf)).toContain("(x)");
});
