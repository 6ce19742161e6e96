// The hints for beginners' common mistakes.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createMachine } from "../../dist/module/index.js";

const cases = JSON.parse(readFileSync(new URL("../cases/mistakes.json", import.meta.url), "utf8"));
const more = [
  ["a name defined further down", "(f 1)\n(define (f x) x)", 1, "line 2"],
  ["a caller's variable", "(define (f) y)\n(define (g y) (+ 1 (f)))\n(g 1)", 1, "caller"],
  ["arithmetic without spaces", "(define (f n)\n  n-1)\n(f 2)", 2, "(- n 1)"],
  ["a name in the other case", "(define Total 1)\ntotal", 2, "Total"],
  ["a parameter that hides a built-in", "(define (f list)\n  (list 1))\n(f 2)", 2, "hides"],
  ["a list without its quote", "(car\n (1 2 3))", 2, "quote"],
  ["a special form as a value", "(map and '(1))", 1, "special form"],
  ["else in an if", "(if #t 1\n else 2)", 1, "else"],
  ["an infix test", "(define (f x)\n  (if x > 0 1 2))", 2, "(> x 0)"],
  ["a comparison without its brackets", "(if > 1 0 1 2)", 1, "(> 1 0)"],
  ["a predicate without its brackets", "(define (f xs)\n  (if null? xs 0 1))", 2, "(null? xs)"],
  ["parameters outside the brackets", "(define f (x) x)", 1, "(define (f x)"],
  ["commas between arguments", "(+ 1, 2)", 1, "commas"],
  ["the value of display", "(+ 1\n (display 2))", 1, "no value"],
  ["map with too few arguments for its procedure", "(map\n (lambda (a b) a) '(1))", 1, "map gave"],
  [
    "a fault inside a macro",
    "(define-syntax m (syntax-rules () ((_ x) (car x))))\n(m 5)",
    2,
    "car",
  ],
].map(([name, program, line, words]) => ({ name, program, line, mustSay: [words] }));

test.each([...cases, ...more])("$name", async ({ program, line, mustSay }) => {
  const machine = await createMachine({ limits: { memory: 32 << 20 } });
  const { error } = machine.eval(program);
  machine.free();
  expect(error.span.line).toBe(line);
  for (const words of mustSay) expect(`${error.message} ${error.hint}`).toContain(words);
});
