// What the picture costs when the program holds about 200 MB, or has just waited for a long built-in.
// Each program runs in its own process.

import { apart, serve } from "./apart.js";
import { product, quantile, table, timed } from "./measure.js";

const PRESSES = 9;

/** A loop of the learner's own that adds `item` to `xs` so many times. */
const build = (/** @type {number} */ count, /** @type {string} */ item) =>
  `(define xs (do ((i 0 (+ i 1)) (xs '() (cons ${item} xs))) ((= i ${count}) xs)))`;

/** @type {Record<string, string>} */
const PROGRAMS = {
  list: build(8_500_000, "i"),
  "list-by-iota": "(define xs (iota 8500000))",
  vector: "(define v (make-vector 26000000 0))",
  tree: "(define (tree n) (if (= n 0) 0 (cons (tree (- n 1)) (tree (- n 1))))) (define t (tree 23))",
  table: `(define t (make-equal-hash-table))
    (do ((i 0 (+ i 1))) ((= i 2600000)) (hash-table-set! t i i))`,
  strings: build(1_600_000, "(number->string i)"),
  "one-string": "(define s (make-string 52000000 #\\a))",
  bignums: `(define n (expt 7 3000)) ${build(180_000, "(+ n i)")}`,
  closures: `(define (make-adder n) (lambda (x) (+ n x))) ${build(3_200_000, "(make-adder i)")}`,
  stream: `(define (from n) (cons-stream n (from (+ n 1))))
    (define s (from 0)) (stream-ref s 3500000)`,
  stack: "(define (down n) (if (= n 0) (car '()) (+ 1 (down (- n 1))))) (down 3700000)",
  "after-sort": `${build(500_000, "(random 1000000)")} (define ys (sort xs <))`,
  "after-map": `${build(1_000_000, "i")} (apply + (map - (map - (map - xs))))`,
  "after-gcd": `${build(1000, "i")} (define a (expt 7 50000)) (define b (expt 11 40000))
    (do ((i 0 (+ i 1))) ((= i 100)) (gcd a b))`,
  "after-digits": `${build(1000, "i")} (string-length (number->string (expt 7 700000)))`,
};

/**
 * Runs one program in this process, draws its end, and presses Back and Step.
 * @param {string} name
 */
async function measure(name) {
  const { createMachine, renderSvg } = await product();
  // The first drawings would time the JavaScript compiler.
  const small = await createMachine();
  small.load(build(20, "(lambda () i)"));
  for (let i = 0; i < 20; i++) renderSvg(small.step(10));
  small.free();

  const machine = await createMachine();
  const run = timed(() => {
    const { status, error } = machine.eval(PROGRAMS[name] ?? "");
    if (status === "limit") throw new Error(`${name}: ${error?.message}`);
  });
  const picture = timed(() => renderSvg(machine.snapshot()));
  const presses = (/** @type {() => import("../www/api/types.ts").Snapshot} */ press) =>
    Array.from({ length: PRESSES }, () => timed(() => renderSvg(press())));
  const [backs, steps] = [presses(() => machine.back()), presses(() => machine.step())];
  const spread = (/** @type {number[]} */ times) => [quantile(times, 0.5), quantile(times, 1)];
  const peak = process.resourceUsage().maxRSS / 1024;
  return [run, picture, ...spread(backs), ...spread(steps), peak];
}

/** @param {import("./measure.js").Choices} choices */
export async function report({ only }) {
  const headings = ["Program", "run", "picture", "Back", "worst", "Step", "worst", "peak MB"];
  const row = table("Large heaps and long built-ins, in ms: median and worst presses", headings);
  for (const name of Object.keys(PROGRAMS)) {
    if (!only || only.includes(name)) row(name, ...(apart(import.meta.url, name) ?? [Number.NaN]));
  }
}

await serve(import.meta.url, measure);
