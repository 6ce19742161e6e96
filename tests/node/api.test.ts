// The JavaScript API's `Machine`.

import { describe, expect, test } from "vitest";
import {
  builtins,
  createMachine,
  DIALECTS,
  LANGUAGES,
  MODELS,
  renderSvg,
} from "../../dist/module/index.js";

const ADDER = "(define (make-adder n) (lambda (x) (+ n x))) (define add5 (make-adder 5))";
const FOREVER = "(define (forever) (forever)) (forever)";

async function machineWith(source, options?) {
  const machine = await createMachine(options);
  machine.eval(source);
  return machine;
}

describe("eval", () => {
  test("gives the last value and the output of that call alone", async () => {
    const machine = await createMachine();
    const quiet = { status: "done", value: null, output: "", error: null };
    expect(machine.eval(ADDER)).toStrictEqual(quiet);
    expect(machine.eval('(display "a")')).toStrictEqual({ ...quiet, output: "a" });
    expect(machine.eval("(add5 3)")).toStrictEqual({ ...quiet, value: "8" });
    expect(machine.eval('"text"').value).toBe('"text"');
    expect(machine.eval("")).toStrictEqual(quiet);
    expect(machine.snapshot().output).toBe("a");
  });

  test("ends at a fault, and earlier definitions stay", async () => {
    const machine = await createMachine();
    const result = machine.eval('(define a 1)\n"😀" (car a) (define b 2)');
    expect(result).toMatchObject({ status: "error", value: null });
    expect(result.error.span).toMatchObject({ start: 18, end: 25, line: 2 });
    expect(machine.eval("a").value).toBe("1");
    expect(machine.eval("b").status).toBe("error");
    expect(machine.eval("(+ 1").error.kind).toBe("read");
    expect(machine.eval("(+ a 1)").value).toBe("2");
  });

  test("machines share nothing", async () => {
    const [one, other] = await Promise.all([machineWith("(define x 1)"), createMachine()]);
    expect(other.eval("x").status).toBe("error");
    other.free();
    expect(one.eval("x").value).toBe("1");
  });
});

describe("the timeline", () => {
  test("load pauses before the first step, and back undoes step", async () => {
    const machine = await machineWith(ADDER);
    const end = machine.snapshot().step;
    expect(machine.load("(add5 4)")).toMatchObject({ version: 1, step: end, status: "paused" });
    const second = machine.step(2);
    expect(second.step).toBe(end + 2);
    expect(machine.step().step).toBe(end + 3);
    expect(machine.back()).toEqual(second);
    expect(machine.seek("end").status).toBe("done");
    expect(machine.seek(end + 2)).toEqual(second);
    expect(machine.back(1000).step).toBe(0);
    expect(machine.step(Number.POSITIVE_INFINITY).status).toBe("done");
  });

  test("lookup follows parents, and gives the path of an unbound name", async () => {
    const machine = await machineWith(ADDER);
    machine.load("(add5 4)");
    expect(machine.stepTo("call").current).toBe("f2");
    expect(machine.lookup("n", "f2")).toEqual({
      path: ["f2", "f1"],
      frame: "f1",
      value: { text: "5" },
    });
    expect(machine.lookup("y")).toEqual({ path: ["f2", "f1", "global"], frame: null, value: null });
    expect(renderSvg(machine.snapshot())).toContain('data-frame="f2"');
  });

  test("landmarks and bindings are found in both directions", async () => {
    const machine = await createMachine();
    machine.load("(define n 1)\n(set! n (+ n 1))\n(display n)");
    expect(machine.stepTo({ lines: [3] }).event.span.line).toBe(3);
    expect(machine.backToBinding("n").event).toMatchObject({ kind: "set", name: "n" });
    expect(machine.backTo("form").event.span.line).toBe(1);
    const { step } = machine.seek("end");
    expect(machine.overview()).toMatchObject({ steps: step, complete: true });
  });

  test("a snapshot keeps to the detail asked for", async () => {
    const machine = await machineWith("(define fs (map (lambda (i) (lambda () i)) (iota 50)))");
    const { frames, omitted } = machine.snapshot({ frames: 10 });
    expect(frames.length).toBeLessThanOrEqual(10);
    expect(omitted.frames).toBeGreaterThan(40);
  });

  test("after the step limit, step goes on and eval abandons", async () => {
    const machine = await createMachine({ limits: { steps: 1000, memory: undefined } });
    expect(machine.eval(FOREVER).status).toBe("limit");
    const { step } = machine.snapshot();
    expect(machine.step().step).toBe(step + 1);
    expect(machine.seek("end")).toMatchObject({ status: "limit", step: step + 1001 });
    expect(machine.eval("(+ 1 2)").value).toBe("3");
  });
});

describe("options", () => {
  test("dialect takes every language, and the released lists keep their values", async () => {
    for (const dialect of LANGUAGES) {
      const snapshot = (await createMachine({ dialect })).load("1");
      const misconception = dialect === "lazy" ? "lazy" : null;
      expect(snapshot).toMatchObject({ language: dialect, model: "lexical", misconception });
      expect(DIALECTS).toContain(snapshot.dialect);
    }
    expect(DIALECTS).toEqual(["scheme", "racket", "cs61a"]);
    expect(MODELS).toEqual(["lexical", "dynamic", "immutable", "recursive", "substitution"]);
  });

  test("dialect, model, seed and echo reach the evaluator", async () => {
    const value = async (options, source) => (await createMachine(options)).eval(source).value;
    expect(await value({ dialect: "cs61a" }, "''a")).toBe("(quote a)");
    const free = "(define x 1) (define (f) x) (let ((x 2)) (f))";
    expect([await value({}, free), await value({ model: "dynamic" }, free)]).toEqual(["1", "2"]);
    const [a, b, c] = await Promise.all(
      [5, 5, 6].map((seed) => value({ seed }, "(random 1000000000)")),
    );
    expect([a === b, a === c]).toEqual([true, false]);
    expect((await createMachine({ echo: true })).eval('1 (define x 2) "s"').output).toBe(
      '1\n"s"\n',
    );
  });

  test.each([
    ["memory", "(define (grow l) (grow (cons l l))) (grow '())"],
    ["output", '(let loop () (display "again") (loop))'],
  ])("limits.%s ends a run and leaves the machine usable", async (limit, source) => {
    const machine = await createMachine({ limits: { [limit]: 1 << 20 } });
    expect(machine.eval(source).status).toBe("limit");
    expect(machine.eval("(+ 1 2)").value).toBe("3");
  });

  test("input is a string, or a function that a replay does not ask again", async () => {
    const reads = "(list (read) (read) (eof-object? (read)))";
    expect((await createMachine({ input: "a (b)" })).eval(reads).value).toBe("(a (b) #t)");
    const pieces = ["a (", "b)\n", null, "never read"];
    const machine = await createMachine({ input: () => pieces.shift() });
    expect(machine.eval(reads).value).toBe("(a (b) #t)");
    machine.seek(0);
    expect(machine.seek("end").results.at(-1).text).toBe("(a (b) #t)");
    expect(pieces).toEqual(["never read"]);
  });

  test("files says who asks, and a missing one is the program's fault", async () => {
    const texts = { "a.scm": '(load "b.scm")', "b.scm": "(define b 2)" };
    const asked = [];
    const files = (path, from) => asked.push([path, from]) && texts[path];
    const machine = await createMachine({ files });
    expect(machine.eval('(load "a.scm") b').value).toBe("2");
    expect(asked).toEqual([
      ["a.scm", null],
      ["b.scm", "a.scm"],
    ]);
    expect(machine.eval('(load "c.scm")').error.message).toContain("c.scm");
  });

  test("what a callback throws reaches the caller, and the machine goes on", async () => {
    const machine = await createMachine({
      input: () => machine.eval("1"),
      files: () => JSON.parse("{"),
    });
    expect(() => machine.eval("(read)")).toThrow(/own machine/);
    expect(() => machine.eval('(load "a.scm")')).toThrow(SyntaxError);
    expect(machine.eval("(+ 1 2)").value).toBe("3");
  });
});

describe("misuse is a TypeError that names the argument", () => {
  const naming = (name) =>
    expect.objectContaining({ name: "TypeError", message: expect.stringMatching(`^${name} `) });

  test.each([
    ["options", "racket"],
    ["options.dialect", { dialect: "lisp" }],
    ["options.dialet", { dialet: "racket" }],
    ["options.model", { model: 1 }],
    ["options.seed", { seed: 0.5 }],
    ["options.limits", { limits: 5 }],
    ["options.limits.steps", { limits: { steps: -1 } }],
    ["options.limits.memory", { limits: { memory: Number.NaN } }],
    ["options.files", { files: {} }],
  ])("%s", async (name, options) => {
    await expect(createMachine(options)).rejects.toEqual(naming(name));
  });

  test.each([
    ["source", "eval", []],
    ["source", "load", [5]],
    ["n", "step", [-1]],
    ["n", "back", ["1"]],
    ["n", "seek", ["start"]],
    ["n", "seek", [1.5]],
    ["name", "lookup", [null]],
    ["frame", "lookup", ["n", "f99"]],
    ["landmark", "stepTo", ["into"]],
    ["name", "backToBinding", ["nowhere"]],
    ["detail.frames", "snapshot", [{ frames: "all" }]],
  ])("%s of %s", async (name, method, args) => {
    const machine = await machineWith(ADDER);
    expect(() => machine[method](...args)).toThrow(naming(name));
    expect(machine.eval("(add5 1)").value).toBe("6");
  });

  test("a freed machine says so, and can be freed again", async () => {
    const machine = await createMachine();
    machine.free();
    machine.free();
    expect(() => machine.eval("1")).toThrow(naming("this machine was freed:"));
  });
});

test("isComplete asks the reader", async () => {
  const machine = await createMachine();
  expect(["(f", '"(', "#\\(", "(f))"].map(machine.isComplete)).toEqual([false, false, true, true]);
});

test("builtins lists procedures and special forms", async () => {
  const byName = new Map((await builtins()).map((builtin) => [builtin.name, builtin]));
  expect(byName.get("car")).toMatchObject({
    keyword: false,
    usage: expect.stringContaining("(car "),
  });
  expect(byName.get("lambda").keyword).toBe(true);
});
