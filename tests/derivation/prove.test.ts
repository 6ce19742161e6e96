// The derivations that `prove` makes, and the checker's verdicts on them.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  checkProof,
  createMachine,
  DIALECTS,
  prove,
  readProof,
  renderProof,
} from "../../www/package/index.ts";
import { preorder } from "../../www/proof/proof.ts";
import core from "./core.json";
import { programs } from "./programs.ts";

async function proofOf(source: string, options = {}) {
  const { proof, error } = await prove(source, options);
  if (!proof) throw new Error(`${source}: ${error.message}`);
  return proof;
}

test.each(core)("$program follows the core rules to the character", async (example) => {
  const proof = await proofOf(example.program, { env: example.env });
  expect(renderProof(proof)).toBe(example.sexp);
  expect((await checkProof(example.sexp)).status).toBe("correct");
});

const FACT = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))";

test.each([
  [`${FACT} (fact 25)`, "App", "15511210043330985984000000"],
  [
    "(define (e? n) (or (= n 0) (o? (- n 1)))) (define k 1) (define (o? n) (and (> n 0) (e? (- n k)))) (e? 3)",
    "App",
    "#f",
  ],
  ["(define (adder n) (λ (x) (+ n x))) (define add5 (adder 5)) (display 1) (add5 3)", "App", "8"],
  ["(define (f) x) (define x 1) (define x 2) (f)", "App", "2"],
  ["(define ((f a) b) (list a b)) ((f 1) 2)", "App", "(1 2)"],
  ["((λ (a . r) r) 1 2 3)", "App", "(2 3)"],
  ["(letrec ([a 1] [f (λ () a)]) (f))", "Letrec", "1"],
  ["(let loop ([i 0] [l '()]) (if (= i 2) l (loop (+ i 1) (cons i l))))", "Named-Let", "(1 0)"],
  ["(let* () (let () (when #f 1)))", "Let*", "#<void>"],
  ["(cond [#f 1] [(assq 'b '((a . 1) (b . 2)))])", "Cond", "(b . 2)"],
  ["(unless #f 1 2)", "Unless", "2"],
  ["(and)", "And", "#t"],
  ["(let ([+ *] [if list]) (if (+ 2 3) 0))", "Let", "(6 0)"],
  ["(let ([λ 1]) (- λ))", "Let", "-1"],
  ["(+ 1.5 (sqrt 1/4))", "Add", "2.0"],
  [String.raw`(string-append "a\"} ⊢ " "\\\x0;")`, "Prim", String.raw`"a\"} ⊢ \\\x0;"`],
  [
    String.raw`(let ([c #\(] [d #\,] [|a b| ''q]) (vector c d |a b|))`,
    "Let",
    String.raw`#(#\( #\, (quote q))`,
  ],
  ["(map car '((1) (2)))", "Prim", "(1 2)"],
  ["((cadr (map (λ (n) (λ () n)) '(1 2))))", "App", "2"],
  ["(fold-right (λ (x l) (cons x l)) '() (filter (λ (x) (odd? x)) '(1 2 3)))", "Prim", "(1 3)"],
  ["(apply (λ (a b) (- a b)) 5 '(2))", "Apply", "3"],
  ["(apply + '(1 2))", "Prim", "3"],
  ["(count (λ (x) (find (λ (y) (> y x)) '(1 2))) (build-list 3 (λ (i) i)))", "Prim", "2"],
  ["(list (any (λ (x) x) '(#f 1 2)) (every (λ (x) x) '(1 #f 2)))", "Prim", "(1 #f)"],
  ["(if true 1 2)", "If-True", "1"],
  ["(sort '(3 1 2) (λ (a b) (< a b)))", "Prim", "(1 2 3)"],
  ["(vector-map (λ (x) (list x x)) #(1 2))", "Prim", "#((1 1) (2 2))"],
  ["(assoc 2.0 '((1 a) (2 b)) (λ (a b) (= a b)))", "Prim", "(2 b)"],
  ["(let ([f (λ () 1)] [g (λ () 2)]) (eq? f g))", "Let", "#f"],
  ["(let ([adder (λ (n) (λ () n))]) (map (λ (f) (f)) (list (adder 1) (adder 2))))", "Let", "(1 2)"],
  ["(length (list (for-each car '()) call/cc call-with-current-continuation))", "Prim", "3"],
  ["(if0 -0.0 (eof-object) 2)", "If0-True", "#<eof>"],
  ["(case 2/4 [(1/2) (bytevector-u8-ref #u8(#x10) 0)])", "Case", "16"],
  ["(length (cdr (iota 2000)))", "Prim", "1999"],
  ["(let ([x' 1]) (cadr '(x' ,@y `z)))", "Let", "(unquote-splicing y)"],
  ["#lang racket\n(define (f x) (* x 2))\n(f 4)", "App", "8"],
  [
    "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (define n (fib 22)) n",
    "Var",
    "17711",
  ],
])("%s is derived, and passes the checker", async (source, rule, value) => {
  const proof = await proofOf(source);
  expect([proof.rule, proof.conclusion.slice(-value.length - 2)]).toEqual([rule, `⇓ ${value}`]);
  expect((await checkProof(renderProof(proof))).fault).toBeNull();
});

test("a procedure that can call itself closes over the environment that binds it", async () => {
  const { conclusion } = await proofOf("(define (f) 1) (define x 2) x");
  expect(conclusion).toBe("{f ↦ ⟨λ () 1 , ↺⟩, x ↦ 2} ⊢ x ⇓ 2");
});

describe("refusals", () => {
  test.each([
    ["(let ([x 1]) (set! x 2) x)", /set! .* no store/],
    ["(define p (list 1)) (set-car! p 2) 5", /set-car! .* no store/],
    ["(define x 1) (define y (begin (set! x 2) x)) 5", /no store/],
    ["(define x 1) (define f (let ([y 0]) (λ () x))) (define x 2) (f)", /^x .* no store/],
    ["(call/cc (λ (k) (k 1)))", /No rule covers \(call\/cc/],
    ["(do ([i 0 (+ i 1)]) ((= i 2) i))", /No rule covers \(do/],
    ["(define-syntax m (syntax-rules () [(_ a) a])) (m car)", /No rule covers \(m car/],
    ["(define x 1)", /no expression/],
    ["", /no expression/],
    ["(let loop ([i 20000]) (if0 i 0 (loop (- i 1))))", /it has 140005 judgements/],
    ["((λ (f) (f f)) (λ (f) (f f)))", /more than \d+ judgements/],
    ["(let loop ([l '()]) (loop (cons l l)))", /too large/],
  ])("%s", async (source, message) => {
    expect((await prove(source)).error?.message).toMatch(message);
  });

  test.each([
    "(+ 1 y)",
    "(car 5)",
    "(1 2)",
    "((λ (x) x))",
    "(let (x) 1)",
    "(if)",
    "(+ 1",
    "()",
    "(λ (1) 1)",
  ])("%s fails as it does on the machine", async (source) => {
    const machine = await createMachine();
    expect((await prove(source)).error).toEqual(machine.eval(source).error);
    machine.free();
  });

  test("misuse names the argument", async () => {
    await expect(prove("x", { env: "(x 3)" })).rejects.toThrow(/options\.env/);
    expect(() => renderProof({} as never)).toThrow(/proof must be/);
  });
});

test("each judgement has the place and the steps that the machine gives it", async () => {
  const source = `${FACT}\n(let ([k 2]) (+ (fact k) 1))`;
  const machine = await createMachine();
  machine.eval(source);
  const kinds = { Var: "lookup", Lam: "closure", App: "return", Let: "return" };
  const nodes = preorder(await proofOf(source)).filter(({ rule }) => rule in kinds);
  expect(nodes.length).toBeGreaterThan(10);
  for (const { rule, end, span } of nodes) {
    const { event } = machine.seek(end as number);
    expect(event.kind).toBe(kinds[rule as keyof typeof kinds]);
    if (rule === "Var") expect(event.span).toEqual(span);
  }
  machine.free();
});

test("a tree thousands deep is written, read and checked", async () => {
  const proof = await proofOf("(let loop ([i 3000]) (if0 i 0 (loop (- i 1))))");
  expect((await checkProof(renderProof(proof))).status).toBe("correct");
  expect(JSON.parse(renderProof(proof, "json")).rule).toBe("Named-Let");
});

test("every tree passes, and has the machine's value", async () => {
  const property = fc.asyncProperty(programs, async (source) => {
    const [proof, machine] = [await proofOf(source), await createMachine()];
    expect(proof.conclusion.split(" ⇓ ").at(-1)).toBe(machine.eval(source).value);
    machine.free();
    expect((await checkProof(renderProof(proof))).fault).toBeNull();
  });
  await fc.assert(property, { seed: 5, numRuns: 300, endOnFailure: true });
});

test("a tree with one value, environment or rule changed fails", async () => {
  const change = fc.constantFrom("value", "environment", "rule");
  const property = fc.asyncProperty(programs, fc.nat(), change, async (source, index, what) => {
    const proof = readProof(renderProof(await proofOf(source)));
    const nodes = preorder(proof);
    const node = nodes[index % nodes.length] as typeof proof;
    if (what === "rule") node.rule = node.rule === "Let" ? "App" : "Let";
    else if (what === "value") node.conclusion = node.conclusion.replace(/⇓ [^⇓]*$/, "⇓ 4711");
    else node.conclusion = node.conclusion.replace(/^\{(\})?/, (_, end) => `{q ↦ 0${end ?? ", "}`);
    const { status, fault } = await checkProof(proof);
    expect(status).toBe("wrong");
    if (what !== "environment") expect(fault?.span).toEqual(node.span);
  });
  await fc.assert(property, { seed: 6, numRuns: 300, endOnFailure: true });
});

describe("the checker", () => {
  /** A proof that a built-in, applied to quoted data, gives a value. */
  function claim(name: string, operands: string[], value: string) {
    const leaf = (conclusion: string) => ({ rule: "", premises: [], conclusion });
    const premises = operands.map((datum) => leaf(`{} ⊢ '${datum} ⇓ ${datum}`));
    const call = `(${name} ${operands.map((datum) => `'${datum}`).join(" ")})`;
    const condition = `v = (${name} ${operands.join(" ")})`;
    return { ...leaf(`{} ⊢ ${call} ⇓ ${value}`), premises: [...premises, condition] };
  }

  test.each([
    ["eqv?", ["1/2", "2/4"], "#t", "#f"],
    ["eqv?", ["#x10", "#e16.0"], "#true", "#F"],
    ["eqv?", ["0.0", "-0.0"], "#f", "#t"],
    ["eqv?", ["#\\a", "#\\x61"], "#t", "#f"],
    ["eq?", ["abc", "|abc|"], "#t", "#f"],
    ["equal?", ['"A"', '"\\x41;"'], "#t", "#f"],
    ["equal?", ["#u8(1)", "#vu8(#x1)"], "#t", "#f"],
    ["not", ["#F"], "#t", "#f"],
    ["/", ["1", "2"], "3/6", "0.5"],
    ["*", ["1e2", "1"], "100.", "100"],
    ["assq", ["a", "((|a| . 1))"], "(a . 1)", "#f"],
    ["list-ref", ["(a b)", "2/2"], "b", "a"],
    ["symbol?", ["1+"], "#t", "#f"],
  ])("knows that %s of %j is %s, and not %s", async (name, operands, right, wrong) => {
    expect((await checkProof(claim(name, operands, right))).fault).toBeNull();
    expect((await checkProof(claim(name, operands, wrong))).status).toBe("wrong");
  });

  test.each([
    ["eq?", ["(1)", "(1)"], "#f", "unverified", /two objects are one/],
    ["eqv?", ['"a"', '"a"'], "#t", "unverified", /two objects are one/],
    ["memq", ["(1)", "((1))"], "#f", "unverified", /two objects are one/],
    ["set-car!", ["(1)", "2"], "#<void>", "wrong", /no store/],
    ["string-fill!", ['"a"', "#\\b"], "#<void>", "wrong", /no store/],
    ["stream", ["1"], "(1 . #<promise>)", "unverified", /cannot write/],
    ["first", ["()"], "1", "wrong", /has no value/],
    ["exit", [], "#<void>", "wrong", /has no value/],
    ["show", ["1"], "1", "wrong", /show is not bound/],
    ["list", ["1/0"], "(1/0)", "wrong", /1\/0 is not a symbol or a literal/],
  ])("does not pass that %s of %j is %s", async (name, operands, value, status, message) => {
    const verdict = await checkProof(claim(name, operands, value));
    expect(verdict).toMatchObject({ status, fault: { message: expect.stringMatching(message) } });
  });

  test.each(DIALECTS)(
    "passes a tree in %s, and reads atoms as that dialect does",
    async (dialect) => {
      const source = `(list (display "a") (map (λ (f) (f '(1))) (list car cdr)) true nil 'X #u8(1))`;
      expect((await checkProof(await proofOf(source, { dialect }), { dialect })).fault).toBeNull();
      const { status } = await checkProof(claim("eq?", ["a", "A"], "#t"), { dialect });
      expect(status).toBe(dialect === "cs61a" ? "correct" : "wrong");
    },
  );

  test("demands the bodies that a built-in calls, in its order", async () => {
    const proof = await proofOf("(map (λ (x) x) '(1 2))");
    const [procedure, list, first, second, condition] = proof.premises;
    for (const bodies of [[first], [second, first], [first, second, structuredClone(second)]]) {
      const premises = [procedure, list, ...bodies, condition];
      expect((await checkProof({ ...proof, premises })).fault?.message).toMatch(/^Premise \d must/);
    }
  });

  test("names a body that is evaluated in the caller's environment", async () => {
    const right = renderProof(await proofOf("(let ([f (λ (y) 0)]) (f 1))"));
    const wrong = right.replace("{y ↦ 1} ⊢ 0", "{f ↦ ⟨λ (y) 0 , {}⟩, y ↦ 1} ⊢ 0");
    const { fault } = await checkProof(wrong);
    expect(fault).toMatchObject({ rule: "App", path: [1] });
    expect(fault?.message).toMatch(/caller's environment/);
  });

  test.each([
    ['((Int :right) "1 = 1" --- "{} ⊢ 1 ⇓ 1")', "wrong", /0 premise/],
    ['((Var :right) "{}(x) = 1" --- "{} ⊢ x ⇓ 1")', "wrong", /x is not bound/],
    ['((Builtin :right) --- "{} ⊢ x ⇓ ⟨x⟩")', "wrong", /x is not bound/],
    ['((Prim :right) "v = (f)" --- "{} ⊢ (f) ⇓ 1")', "wrong", /f is not bound/],
    ['((Add :right) --- "{} ⊢ (+ 1 2) ⇓ 3")', "wrong", /Premise 1 must be/],
    ['((Prim :right) "v = (times)" --- "{} ⊢ (times) ⇓ 1")', "wrong", /times is not bound/],
    ['((Prim :right) "v = (runtime)" --- "{} ⊢ (runtime) ⇓ 1")', "unverified", /runtime/],
    ['((Prim :right) "v = (read)" --- "{} ⊢ (read) ⇓ 1")', "unverified", /read/],
    ['((Prim :right) "v = (gensym)" --- "{} ⊢ (gensym) ⇓ a")', "unverified", /gensym/],
    [
      '((Prim :right) (--- "{} ⊢ 9 ⇓ 9") "v = (eval 9)" --- "{} ⊢ (eval 9) ⇓ 9")',
      "unverified",
      /eval/,
    ],
    ["((MP :left) A B --- C)", "wrong", /cannot be read/],
    [
      '((Prim :right) (--- "{} ⊢ 9 ⇓ 9") "v = (random 9)" --- "{} ⊢ (random 9) ⇓ 3")',
      "unverified",
      /random/,
    ],
  ])("does not pass %s", async (sexp, status, message) => {
    const verdict = await checkProof(sexp);
    expect([verdict.status, verdict.fault?.message]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
  });
});
