// `diagnose`, and the misconceptions in the API.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createMachine, diagnose, MISCONCEPTIONS, MODELS } from "../../dist/module/index.js";

const CASES: Record<"model" | "program" | "right" | "wrong", string>[] = JSON.parse(
  readFileSync(new URL("../cases/misconceptions.json", import.meta.url), "utf8"),
);

test("the misconceptions are listed apart from the models, and a snapshot names each", async () => {
  expect(MISCONCEPTIONS).toEqual(CASES.map(({ model }) => model));
  expect(MODELS).toHaveLength(5);
  for (const model of MISCONCEPTIONS) {
    const machine = await createMachine({ model });
    expect(machine.load("1")).toMatchObject({ model: "lexical", misconception: model });
    machine.free();
  }
});

test.each(CASES)("$model explains its wrong answer, and never the right one", async (example) => {
  const { model, program, right, wrong } = example;
  const found = await diagnose(program, wrong);
  expect(found).toMatchObject({ correct: false, expected: right });
  expect(found.misconceptions).toContain(model);
  expect(await diagnose(program, right)).toEqual({
    correct: true,
    expected: right,
    misconceptions: [],
  });
});

test("only the beliefs that give the answer are named, dynamic scope among them", async () => {
  const named = async (program: string, answer: string) =>
    (await diagnose(program, answer)).misconceptions;
  expect(await named("(define n 1) (define (id n) n) (id 9) n", "9 9")).toEqual([
    "flat-environment",
  ]);
  const scope = "(define n 1) (define (f) n) (let ((n 2)) (f)) n";
  expect(await named(scope, "2 1")).toEqual(["dynamic"]);
  expect(await named(scope, "7 1")).toEqual([]);
});

test("values are as write prints them in any language, and spacing and quotes do not count", async () => {
  const program = '#lang racket\n(list 1 "a") (vector (quote b)) (car 0) 5';
  expect(await diagnose(program, ` '( 1  "a" )\n'#(b) Error`)).toMatchObject({
    correct: true,
    expected: '(1 "a") #(b) error',
  });
  const long = await diagnose("(iota 300)", "");
  expect(long.expected).toMatch(/ 299\)$/);
});

test("a misconception under which the program never ends explains nothing", async () => {
  const loop = "(define n 3) (define (down) (if (> n 0) (begin (set! n 0) (again)) 'done))";
  const program = `${loop} (define (again) (down)) (down)`;
  expect((await diagnose(program, "error")).misconceptions).not.toContain("set-defines");
});

test("the options hold for every run, and input is asked for once", async () => {
  const lines = ["5 "];
  const options = { input: () => lines.shift(), files: () => "(define (zero! n) (set! n 0))" };
  const program = '(define loaded (load "a.scm")) (define x (read)) (zero! x) (+ x 1)';
  expect(await diagnose(program, "1", options)).toEqual({
    correct: false,
    expected: "6",
    misconceptions: ["call-by-reference"],
  });
});

test("an answer that is not text is refused by name", async () => {
  await expect(diagnose("1", 1 as never)).rejects.toThrow("answer must be a string, not 1");
});
