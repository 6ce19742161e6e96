// Reading and writing proofs in each format, and the commands that do so.

import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  checkProof,
  type Proof,
  ProofError,
  prove,
  readProof,
  renderProof,
} from "../../www/package/index.ts";
import { folderWith, framewalk } from "../node/terminal.ts";
import core from "./core.json";

const bare = ({ rule, side, premises, conclusion }: Proof): object => ({
  rule,
  side: rule ? (side ?? "right") : "right",
  conclusion,
  premises: premises.map((premise) => (typeof premise === "string" ? premise : bare(premise))),
});

test.each([
  ["((MP :left) A 'A → B' --- B)", '((MP :left) "A" "A → B" --- "B")'],
  ['\n(\t(--- a)\r\n(--- "b")\n-----\nc )\n', '((--- "a") (--- "b") --- "c")'],
  ["; note\n'((\"∧ I\" :right) x' --- f (x y))", `(("∧ I" :right) "x'" --- "f (x y)")`],
  [String.raw`((Ax) "---" --- 'it\'s "so"')`, String.raw`((Ax :right) "---" --- "it's \"so\"")`],
])("reads %j", (text, written) => {
  expect(renderProof(readProof(text))).toBe(written);
});

test.each([
  ["", /no proof/],
  ["(a b)", /no ---/],
  ["(a ---)", /no conclusion/],
  ['(--- "a)', /never closed/],
  ["(--- a) b", /more text/],
  ["(".repeat(200_000), /never closed/],
])("refuses a malformed proof (%#)", (text, message) => {
  expect(() => readProof(text)).toThrow(message);
});

const texts = fc.string({ unit: "binary", maxLength: 12 });
const { tree } = fc.letrec<{ tree: Proof }>((self) => ({
  tree: fc.record({
    rule: texts,
    side: fc.constantFrom("left", "right"),
    conclusion: texts,
    premises: fc.array(fc.oneof({ maxDepth: 2 }, texts, self("tree")), { maxLength: 7 }),
  }),
}));

test("reading undoes writing", () => {
  const property = fc.property(tree, (proof) => {
    expect(bare(readProof(renderProof(proof)))).toEqual(bare(proof));
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});

test("a damaged proof is refused with a ProofError, or else checked and drawn", async () => {
  const junk = fc.constantFrom(..."()\"'\\{}⟨⟩,↦⊢⇓↺[#|.\0", " --- ", "", ":left");
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), junk), { minLength: 1, maxLength: 3 });
  let read = 0;
  const property = fc.asyncProperty(fc.constantFrom(...core), edits, async ({ sexp }, edits) => {
    const text = edits.reduce((text, [at, cut, junk]) => {
      return text.slice(0, at % text.length) + junk + text.slice((at % text.length) + cut);
    }, sexp);
    const verdict = await checkProof(text).catch((error) => {
      expect(error).toBeInstanceOf(ProofError);
    });
    if (!verdict) return;
    read++;
    expect(renderProof(readProof(text), "svg")).not.toMatch(/NaN|\0/);
  });
  await fc.assert(property, { seed: 8, numRuns: 1500 });
  expect(read).toBeGreaterThan(200);
});

const FACT = "(define (fact n) (if0 n 1 (* n (fact (- n 1)))))";

test("a drawing names long environments, and keeps text as text", async () => {
  const { proof } = await prove(`${FACT} (list (fact 1) "<script>&")`);
  const svg = renderProof(proof as Proof, "svg");
  expect(svg).toContain(" = ρ₁[n ↦ 1]");
  expect(svg).toContain("&lt;script>&amp;");
});

const hasBussproofs = spawnSync("kpsewhich", ["bussproofs.sty"]).status === 0;

test
  .skipIf(!hasBussproofs)
  .each([
    core[5]?.program ?? "",
    String.raw`(list 1 2 3 4 5 6 "\\input{x} %$&#^_~ é 漢 😀" 'a_b)`,
    `${FACT} (fact 40)`,
    `(list ${"(+ 1 2) ".repeat(200)})`,
  ])("pdflatex compiles the LaTeX (%#)", async (source) => {
  const { proof } = await prove(source);
  const cwd = folderWith({ "proof.tex": renderProof(proof as Proof, "latex") });
  const flags = ["-halt-on-error", "-interaction=nonstopmode", "proof.tex"];
  const { status, stdout } = spawnSync("pdflatex", flags, { cwd, encoding: "utf8" });
  expect(status, stdout).toBe(0);
  expect(stdout).not.toMatch(/Overfull|Proof tree badly/);
});

test("the command line proves and checks", () => {
  const proved = framewalk(["prove", "-", "--env", "((x 3))"], { input: "(- x)" });
  expect(proved).toEqual({ status: 0, stdout: `${core[1]?.sexp}\n`, stderr: "" });
  expect(framewalk(["check", "-"], { input: proved.stdout }).status).toBe(0);
  const files = { "p.sexp": proved.stdout.replace("x ⇓ 3", "x ⇓ 4") };
  const checked = framewalk(["check", "p.sexp"], { files });
  expect(checked.status).toBe(1);
  expect(checked.stderr).toMatch(/^p\.sexp:1:15: Var node .* the value is 3, not 4/);
});

test("the command line tells faults from wrong usage", () => {
  const failed = framewalk(["prove", "a.scm"], {
    files: { "a.scm": "(let ([x 1])\n (set! x 2))" },
  });
  expect([failed.status, failed.stdout]).toEqual([1, ""]);
  expect(failed.stderr).toMatch(/^a\.scm:2:2: .*no store/);
  expect(framewalk(["prove", "-", "--env", "(x 3)"]).status).toBe(2);
  expect(framewalk(["prove", "-", "--model", "dynamic"]).status).toBe(2);
});
