// How soon a program that passes a limit is refused, and at what cost in memory. Each runs in its
// own process, under the default limits.

import { apart, serve } from "./apart.js";
import { product, table, timed } from "./measure.js";

const forever = (/** @type {string} */ body) => `(let loop ((x 1)) ${body} (loop x))`;

/** @type {Record<string, string>} */
const PROGRAMS = {
  "endless-loop": "(define (f) (f)) (f)",
  "endless-recursion": "(define (f n) (+ 1 (f n))) (f 0)",
  "endless-output": forever('(display "again and again")'),
  "endless-errors": forever("(guard (e (#t e)) (error 'again))"),
  "endless-factorial": "(let loop ((n 1) (a 1)) (loop (+ n 1) (* n a)))",
  "endless-symbols": "(let loop ((n 0)) (string->symbol (number->string n)) (loop (+ n 1)))",
  "endless-vectors": forever("(make-vector 10000000 0)"),
  "endless-gcd": `(define a (expt 7 50000)) (define b (expt 11 40000)) ${forever("(gcd a b)")}`,
  "endless-filter": `(define xs (iota 10000)) ${forever("(filter even? xs)")}`,
  "endless-map": `(define xs (iota 10000)) ${forever("(map (lambda (x) x) xs)")}`,
  "endless-make-list": forever("(make-list 10000 0)"),
  "endless-strings": forever("(number->string 123456)"),
  "growing-list": "(let loop ((xs '())) (loop (cons 1 xs)))",
  "growing-by-append": "(let loop ((xs '())) (loop (append xs '(1))))",
  "growing-table":
    "(let loop ((t (make-equal-hash-table)) (n 0)) (hash-table-set! t n n) (loop t (+ n 1)))",
  "doubling-string": '(let loop ((s "x")) (loop (string-append s s)))',
  "doubling-macro": "(define-syntax m (syntax-rules () ((_ x ...) (m x ... x ...)))) (m 1)",
  "huge-power": "(expt 7 (expt 10 10))",
  "huge-vector": "(make-vector (expt 10 11) 0)",
  "huge-literal": "#e1e9999999999",
  "open-brackets": "(".repeat(1_000_000),
};

/**
 * Runs one program in this process, draws its end, presses Back, and checks that the machine goes on.
 * @param {string} name
 */
async function measure(name) {
  const { createMachine, renderSvg } = await product();
  const machine = await createMachine();
  const refusal = timed(() => {
    if (!machine.eval(PROGRAMS[name] ?? "").error) throw new Error(`${name} was not refused`);
  });
  const picture = timed(() => renderSvg(machine.snapshot()));
  const back = timed(() => renderSvg(machine.back()));
  if (machine.eval("(+ 1 2)").value !== "3") throw new Error(`${name} spoilt the machine`);
  return [refusal / 1000, picture / 1000, back / 1000, process.resourceUsage().maxRSS / 1024];
}

/** @param {import("./measure.js").Choices} choices */
export async function report({ only }) {
  const row = table("Limits", ["Program", "refusal, s", "picture, s", "Back, s", "peak MB"]);
  for (const name of Object.keys(PROGRAMS)) {
    if (!only || only.includes(name)) row(name, ...(apart(import.meta.url, name) ?? [Number.NaN]));
  }
}

await serve(import.meta.url, measure);
