// The jobs of the growth benchmark. Each prepares its input at a size, and gives the action to time.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cli, product } from "./measure.js";

/** @typedef {(size: number) => Promise<() => unknown>} Job */
/** @typedef {(size: number) => string} Program */
/** @typedef {import("../www/package/index.ts").Snapshot} Snapshot */

const LAPTOP = { width: 846, height: 550 };

/** @type {(n: number, make: (i: number) => string) => string[]} */
const times = (n, make) => Array.from({ length: n }, (_, i) => make(i));
/** @type {(n: number, make: (i: number) => string) => string} */
const lines = (n, make) => times(n, make).join("\n");

/** @param {string | string[]} texts */
async function evaluated(texts) {
  const machine = await (await product()).createMachine();
  for (const text of [texts].flat()) {
    const { error } = machine.eval(text);
    if (error) throw new Error(error.message);
  }
  return machine;
}

/**
 * Evaluates a program, or several entries, and draws the last step.
 * @param {(size: number) => string | string[]} make
 * @returns {Job}
 */
const running = (make) => async (size) => {
  const { renderSvg } = await product();
  const texts = make(size);
  return async () => {
    const machine = await evaluated(texts);
    renderSvg(machine.snapshot());
    machine.free();
  };
};

/** @type {(source: string) => Promise<Snapshot>} */
const wholeSnapshot = async (source) =>
  (await evaluated(source)).snapshot({ frames: 100_000, objects: 100_000 });

/** @type {(make: Program, opened?: string[]) => Job} */
const drawing = (make, opened) => async (size) => {
  const { renderSvg } = await product();
  const snapshot = await wholeSnapshot(make(size));
  return () => renderSvg(snapshot, { ...LAPTOP, opened });
};

/** @type {(make: Program, damage: (truth: Snapshot) => Snapshot) => Job} */
const grading = (make, damage) => async (size) => {
  const { gradeDiagram } = await product();
  const truth = await wholeSnapshot(make(size));
  const drawn = damage(truth);
  return () => gradeDiagram(truth, drawn);
};

/** @type {(truth: Snapshot) => Snapshot} */
const withParentsScrambled = (truth) => ({
  ...truth,
  frames: truth.frames.map((frame, at) =>
    at > 0 ? { ...frame, parent: truth.frames[9973 % at]?.id ?? null } : frame,
  ),
});

/** @type {(make: Program) => Job} */
const diagnosing = (make) => async (size) => {
  const { diagnose } = await product();
  const source = make(size);
  return () => diagnose(source, "wrong");
};

/** @type {(make: Program) => Job} */
const checking = (make) => async (size) => {
  const { prove, checkProof } = await product();
  const { proof, error } = await prove(make(size));
  if (error) throw new Error(error.message);
  return async () => {
    const { fault } = await checkProof(proof);
    if (fault) throw new Error(fault.message);
  };
};

/** @type {Job} */
async function prerendering(size) {
  const figure = (/** @type {number} */ i) =>
    `<pre id="p${i}">(define (make-adder n) (lambda (x) (+ n x))) ((make-adder ${i}) 1)</pre>
     <frame-walk src="#p${i}" step="end"></frame-walk>`;
  return () => {
    const folder = mkdtempSync(join(tmpdir(), "framewalk-"));
    try {
      writeFileSync(join(folder, "page.html"), `<!doctype html>${lines(size, figure)}`);
      execFileSync(process.execPath, [cli, "prerender", folder]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
}

/** @type {(productions: string, text: string) => string} */
const parser = (productions, text) => `#lang eopl
  (define lexical '((white (whitespace) skip) (comment ("%" (arbno (not #\\newline))) skip)
                    (number (digit (arbno digit)) number)))
  (define grammar '(${productions}))
  (sllgen:make-define-datatypes lexical grammar)
  (define tree ((sllgen:make-string-parser lexical grammar) "${text}"))`;
const SUMS = `(sum ("(" (arbno sum) ")") a-list) (sum (number) a-number)`;

/** @type {(call: string, text: string) => string} */
const matching = (call, text) => `#lang racket\n(define text "${text}") (define found ${call})`;

/** @type {Program} */
const siblings = (n) => `(define fs (map (lambda (i) (lambda () i)) (iota ${n})))`;
/** @type {Program} */
const nested = (n) => `(define f ${"(let ((x 1)) ".repeat(n)} (lambda () x) ${")".repeat(n)})`;
/** @type {Program} */
const globals = (n) => lines(n, (i) => `(define (f${i} x) (+ x ${i}))`);

/**
 * Each job with its usual size.
 * @type {Record<string, [size: number, job: Job]>}
 */
export const JOBS = {
  "source-lines": [
    5000,
    running((n) => lines(n, (i) => `(if (< ${i} 5) "low" (+ ${i} 1)) ; line`)),
  ],
  "one-line": [5000, running((n) => times(n, (i) => `(list "λ" ${i})`).join(" "))],
  definitions: [1000, running(globals)],
  "local-definitions": [
    500,
    running((n) => `(define (f) ${lines(n, (i) => `(define v${i} (+ ${i} 1))`)} v0) (f)`),
  ],
  "list-length": [100_000, running((n) => `(define xs (map - (iota ${n})))`)],
  "recursion-depth": [
    100_000,
    running((n) => `(define (d n) (if (= n 0) 0 (+ 1 (d (- n 1))))) (d ${n})`),
  ],
  "live-frames": [20_000, running(siblings)],
  "loop-rounds": [1_000_000, running((n) => `(do ((i 0 (+ i 1))) ((= i ${n})))`)],
  "output-lines": [
    50_000,
    running((n) => `(do ((i 0 (+ i 1))) ((= i ${n})) (display i) (newline))`),
  ],
  "repl-entries": [500, running((n) => times(n, (i) => `(define x ${i}) (+ x 1)`))],

  "layout-siblings": [500, drawing(siblings)],
  "layout-nested": [500, drawing(nested)],
  "layout-globals": [50, drawing(globals)],
  "layout-open-siblings": [50, drawing(siblings, ["all"])],
  "layout-open-list": [500, drawing((n) => `(define xs (iota ${n})) (set-car! xs 1)`, ["all"])],

  "grade-right": [100, grading(siblings, (truth) => truth)],
  "grade-scrambled": [100, grading(siblings, withParentsScrambled)],
  "grade-nested": [100, grading(nested, withParentsScrambled)],

  "diagnose-steps": [
    5000,
    diagnosing((n) => `(define (sum i) (if (= i 0) 0 (+ i (sum (- i 1))))) (sum ${n})`),
  ],
  "diagnose-definitions": [200, diagnosing((n) => `${globals(n)} (f0 1)`)],

  "sllgen-text": [2000, running((n) => parser(SUMS, `(${"(1 23) ".repeat(n)})`))],
  "sllgen-token": [2000, running((n) => parser(SUMS, `% ${"x".repeat(n)}\n1`))],
  "sllgen-productions": [
    50,
    running((n) => parser(`${lines(n, (i) => `(sum ("op${i}" sum) op${i})`)} ${SUMS}`, "op0 1")),
  ],
  "sllgen-nonterminals": [
    50,
    running((n) =>
      parser(`${lines(n, (i) => `(n${i} (n${i + 1}) p${i})`)} (n${n} (number) last)`, "1"),
    ),
  ],

  "regexp-matches": [
    10_000,
    running((n) => matching(`(length (regexp-match* #px"\\\\w+" text))`, "a word ".repeat(n))),
  ],
  "regexp-replace": [
    10_000,
    running((n) => matching(`(regexp-replace* #rx"o+" text "0")`, "a word ".repeat(n))),
  ],
  "regexp-long-match": [
    20_000,
    running((n) => matching(`(regexp-match? #rx"^(a|b)*$" text)`, "ab".repeat(n))),
  ],

  "prerender-figures": [20, prerendering],
  "proof-judgements": [
    2000,
    // Each call takes about ten judgements.
    checking((n) => `(define (count i) (if (= i 0) 0 (+ 1 (count (- i 1))))) (count ${n / 10})`),
  ],
};
