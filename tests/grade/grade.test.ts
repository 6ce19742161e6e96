// Grading a drawn diagram: the format, the mistakes and the misconceptions behind them.

import { readFileSync } from "node:fs";
import { gradeDiagram, MISCONCEPTIONS } from "framewalk";
import { describe, expect, test } from "vitest";
import { framewalk } from "../node/terminal.ts";
import { ADDER, ALIASES, COUNTERS, drawingOf, snapshotOf } from "./drawings.ts";

const FIXTURE = readFileSync(new URL("fixtures/drawing-v1.json", import.meta.url), "utf8");
const KEPT = ADDER.replace("(add5 3)", "(define kept (list (vector (add5 3) add5)))");
const PERFECT = { score: 1, mistakes: [] };

/** Grades the true drawing of a program after `change`, which finds frames and objects by their ids. */
async function gradeAfter(source: string, change, options = {}) {
  const truth = await snapshotOf(source);
  const drawing = drawingOf(truth);
  const boxes = [...drawing.frames, ...drawing.objects].map((one) => [one.id, one]);
  change(Object.fromEntries(boxes), drawing);
  return gradeDiagram(truth, drawing, options);
}

const places = ({ mistakes }) => mistakes.map(({ kind, at }) => `${kind} ${at}`);

test("a drawing of version 1 is read whole", async () => {
  expect(gradeDiagram(await snapshotOf(KEPT), JSON.parse(FIXTURE))).toEqual(PERFECT);
});

test("the caller as parent is named, and traced to dynamic scope", async () => {
  const { score, mistakes } = await gradeAfter(ADDER, ({ f2 }) => (f2.parent = "global"));
  expect(score).toBe(0.938);
  expect(mistakes).toEqual([
    {
      kind: "parent",
      at: "f2",
      text: expect.stringMatching(
        /^The parent of this frame is where add5 was made, not where it was called\. .*dynamic scope/,
      ),
      misconceptions: ["dynamic"],
    },
  ]);
});

describe("what follows from a mistake is not marked again", () => {
  test("a closure's wrong frame is the parent of its calls", async () => {
    const grade = await gradeAfter(ADDER, ({ f2, o2 }) => (f2.parent = o2.env = "global"));
    expect(places(grade)).toEqual(["closure-frame o2"]);
  });

  test("a let's binding is put in the frame of the call", async () => {
    const grade = await gradeAfter("(define (f a) (let ((b 2)) b)) (f 1)", ({ f1 }, { frames }) =>
      f1.bindings.push(...frames.pop().bindings),
    );
    expect(places(grade)).toEqual(["missing-frame null"]);
    expect(grade.mistakes[0].text).toBe("A frame is missing: the let on line 1 opens one.");
  });

  test.each([
    ["(define (local a) a) (local 1)", "the call of local on line 1"],
    ["(let-values (((a) 1)) a)", "the let-values on line 1"],
    ["(let loop ((a 1)) a)", "the call of loop on line 1"],
    ["#lang racket\n(match 1 [a a])", "the match on line 2"],
  ])("the missing frame of %s is named for what opens it", async (source, opener) => {
    const grade = await gradeAfter(source, (_, { frames }) => frames.pop());
    expect(grade.mistakes[0].text).toBe(`A frame is missing: ${opener} opens one.`);
  });

  test("an inner definition is given a frame of its own", async () => {
    const source = "(define (f a) (define (g) a) (g)) (f 1)";
    const grade = await gradeAfter(source, ({ f1, f2, o2 }, { frames }) => {
      frames.push({ id: "inner", parent: "f1", bindings: [f1.bindings.pop()] });
      f2.parent = o2.env = "inner";
    });
    expect(places(grade)).toEqual(["extra-frame inner"]);
  });

  test("a binding is in the wrong frame, or has the wrong name", async () => {
    const moved = await gradeAfter(ADDER, ({ f1, global }) =>
      global.bindings.push(f1.bindings.pop()),
    );
    expect(places(moved)).toEqual(["extra-binding global"]);
    const renamed = await gradeAfter(ADDER, ({ f2 }) => (f2.bindings[0].name = "y"));
    expect(places(renamed)).toEqual(["extra-binding f2"]);
  });

  test("a list is copied, and only the copy changed", async () => {
    const grade = await gradeAfter(ALIASES, ({ global }, { objects }) => {
      objects.push(
        { id: "x", kind: "pair", car: { text: "1" }, cdr: { ref: "y" } },
        { id: "y", kind: "pair", car: { text: "2" }, cdr: { text: "'()" } },
      );
      global.bindings[0].value = { ref: "x" };
    });
    expect(places(grade)).toEqual(["sharing global"]);
    expect(grade.mistakes[0].text).toContain("never copies");
  });

  test("two lists that print alike are drawn as one", async () => {
    const grade = await gradeAfter(ALIASES, ({ global: { bindings } }) => {
      bindings[2].value = bindings[0].value;
    });
    expect(places(grade)).toEqual(["sharing global"]);
    expect(grade.mistakes[0].text).toContain("stay separate");
  });
});

test("separate slips are separate mistakes, and no sentence gives the value", async () => {
  const grade = await gradeAfter(ADDER, ({ f1, f2 }) => {
    f1.bindings[0].value.text = "6";
    f2.parent = null;
  });
  expect(places(grade)).toEqual(["value f1", "parent f2"]);
  expect(grade.mistakes[0].text).not.toContain("5");
});

test("an empty drawing scores 0", async () => {
  const { score } = gradeDiagram(await snapshotOf(COUNTERS), {
    version: 1,
    frames: [],
    objects: [],
  });
  expect(score).toBe(0);
});

test("optional finished frames may be left out, but not drawn wrongly", async () => {
  const finished = "optional";
  const omit = (_, { frames }) => frames.pop();
  expect(places(await gradeAfter(ADDER, omit))).toEqual(["missing-frame null"]);
  expect(await gradeAfter(ADDER, omit, { finished })).toEqual(PERFECT);
  const wrong = await gradeAfter(ADDER, ({ f2 }) => (f2.parent = "global"), { finished });
  expect(places(wrong)).toEqual(["parent f2"]);
});

test("a value may be spelt in any of its usual ways", async () => {
  const grade = await gradeAfter("(define a 'x) (define b #t) (define c car)", ({ global }) => {
    for (const [at, text] of [" 'x", "#true", "car"].entries())
      global.bindings[at].value = { text };
  });
  expect(grade).toEqual(PERFECT);
});

test.each([
  [(d) => (d.version = 2), "drawing.version must be 1, not 2"],
  [(d) => delete d.objects, "drawing.objects must be an array"],
  [(d) => (d.frames[1] = null), "drawing.frames[1] must be an object"],
  [(d) => (d.frames[2].id = "A"), "drawing.frames[2].id must be an id that nothing else has"],
  [(d) => (d.frames[2].parent = "Z"), "drawing.frames[2].parent must be the id of a frame"],
  [(d) => (d.frames[1].bindings[0].value = 5), "drawing.frames[1].bindings[0].value must be"],
  [(d) => (d.objects[0].kind = "lambda"), "drawing.objects[0].kind must be one of"],
  [(d) => (d.objects[0].params = "n"), "drawing.objects[0].params must be an array"],
  [(d) => (d.objects[2].car.ref = "A"), "drawing.objects[2].car.ref must be the id of an object"],
  [(d) => (d.frames.length = 1e9), "drawing.frames is too large: a drawing may have at most 1000"],
  [(d) => (d.objects[3].items.length = 1e9), "drawing.objects[3].items is too large"],
])("a malformed drawing is refused: %#", async (damage, message) => {
  const [truth, drawing] = [await snapshotOf(KEPT), JSON.parse(FIXTURE)];
  damage(drawing);
  expect(() => gradeDiagram(truth, drawing)).toThrow(message);
});

test("frames that are each other's parents are graded", async () => {
  expect(places(await gradeAfter(ADDER, ({ f1 }) => (f1.parent = "f2")))).toEqual(["parent f1"]);
});

describe("misconceptions", () => {
  const cases = JSON.parse(
    readFileSync(new URL("../cases/misconceptions.json", import.meta.url), "utf8"),
  );
  const rivalsOf = (source: string) =>
    Promise.all(
      ["dynamic", ...MISCONCEPTIONS].map((model) => snapshotOf(source, "end", { model })),
    );
  const blamed = ({ mistakes }) => mistakes.flatMap(({ misconceptions = [] }) => misconceptions);
  // These two only leave things out of the picture, as an unfinished drawing does.
  const visible = cases.filter(
    ({ model }) => !/^(isolated-functions|functions-not-values)$/.test(model),
  );

  test.each(visible)("the picture of $model is traced to it", async ({ model, program }) => {
    const [truth, rivals] = [await snapshotOf(program), await rivalsOf(program)];
    const drawing = drawingOf(await snapshotOf(program, "end", { model }));
    expect(blamed(gradeDiagram(truth, drawing, { rivals }))[0]).toBe(model);
  });

  test("a list that is drawn twice is traced to the belief that define copies", async () => {
    const copy = ({ global }, { objects }) => {
      objects.push(
        { id: "x", kind: "pair", car: { text: "1" }, cdr: { ref: "y" } },
        { id: "y", kind: "pair", car: { text: "2" }, cdr: { text: "()" } },
      );
      global.bindings[0].value = { ref: "x" };
    };
    const grade = await gradeAfter(ALIASES, copy, { rivals: await rivalsOf(ALIASES) });
    expect(blamed(grade)).toEqual(["defines-copy"]);
  });

  test("an unfinished drawing, or a closure's wrong frame, is traced to none", async () => {
    for (const source of [ADDER, COUNTERS, "(define (f x) x) (f 1)"]) {
      const rivals = await rivalsOf(source);
      const onlyGlobal = (_, { frames, objects }) => {
        frames.length = 1;
        for (const closure of objects) closure.env = "global";
      };
      expect(blamed(await gradeAfter(source, onlyGlobal, { rivals }))).toEqual([]);
      expect(blamed(await gradeAfter(source, ({ o1 }) => (o1.env = "f1"), { rivals }))).toEqual([]);
    }
  });

  test("the command tries them all, and a shared place may be drawn as two equal values", () => {
    const bindings = ["a", "b"].map((name) => ({ name, value: { text: "9" } }));
    const drawing = { version: 1, frames: [{ id: "global", bindings }], objects: [] };
    const files = { "a.scm": "(define a 1) (define b a) (set! a 9)" };
    const { stdout } = framewalk(["grade", "a.scm", "-"], {
      files,
      input: JSON.stringify(drawing),
    });
    expect(JSON.parse(stdout).mistakes).toMatchObject([
      { text: expect.stringContaining("share a place"), misconceptions: ["define-by-reference"] },
    ]);
  });
});

describe("framewalk grade", () => {
  const grade = (drawing: string, flags: string[] = [], source = KEPT) =>
    framewalk(["grade", "a.scm", "a.json", ...flags], {
      files: { "a.scm": source, "a.json": drawing },
    });

  test("prints the result, with status 0 whatever the score", () => {
    const right = grade(FIXTURE, [], `(display "noise") ${KEPT}`);
    expect([right.status, JSON.parse(right.stdout)]).toEqual([0, PERFECT]);
    const early = grade(FIXTURE, ["--step", "2"]);
    expect(early.status).toBe(0);
    expect(places(JSON.parse(early.stdout))).toContain("extra-frame B");
  });

  test("takes a prelude, and a step by its meaning", () => {
    const frames = [{ id: "global", bindings: [{ name: "a", value: { text: "7" } }] }];
    const files = { "p.scm": "(define seven 7)", "a.scm": "(define a seven) (set! a 0)" };
    const args = ["grade", "a.scm", "-", "--prelude", "p.scm", "--step", "define a"];
    const input = JSON.stringify({ version: 1, frames, objects: [] });
    expect(JSON.parse(framewalk(args, { files, input }).stdout)).toEqual(PERFECT);
  });

  test("tells a bad drawing from a bad program", () => {
    expect(grade("{")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("a.json is not JSON"),
    });
    expect(grade("{}")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("drawing.version"),
    });
    expect(grade(FIXTURE, [], "(define")).toMatchObject({ status: 1, stdout: "" });
  });
});
