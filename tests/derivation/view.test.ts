// The Derivation view and its exercise.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { open as openPlayground } from "../browser/playground.ts";
import { open as openCourse, press as pressIn, violations } from "../embed/pages.ts";
import core from "./core.json";

const FACT = "(define (fact n) (if0 n 1 (* n (fact (- n 1)))))";

async function open(source: string, options = {}) {
  const playground = await openPlayground({ reducedMotion: "reduce", ...options });
  const { page, program } = playground;
  await program.fill(source);
  await page.getByRole("tab", { name: "Derivation" }).click();
  const items = page.getByRole("tree", { name: "Derivation" }).getByRole("treeitem");
  const field = (name: string) => page.getByRole("textbox", { name, exact: true });
  return {
    ...playground,
    items,
    field,
    judgements: () => items.allTextContents(),
    feedback: () => playground.text(".fw-derivation [aria-live]"),
    async give(env: string) {
      await field("Given environment").fill(env);
      await field("Given environment").press("Enter");
    },
    async answer({ env = "", rule = "", value = "" }) {
      if (env) await field("Environment").fill(env);
      if (rule) await playground.choose("Rule", rule);
      if (value) await field("Value").fill(value);
      await playground.press("Check");
    },
  };
}

test("the tree grows with the timeline, lights its source, folds and is saved", async () => {
  const { page, give, judgements, items, slider, move, text, press } =
    await open("(let ([y 3]) (+ y x))");
  await give("((x 5))");
  await expect.poll(judgements).toHaveLength(5);
  await expect.poll(judgements).toContain("{x ↦ 5} ⊢ (let ((y 3)) (+ y x)) ⇓ 8");
  await items.nth(2).hover();
  await expect.poll(() => text(".fw-mark-pointed")).toBe("(+ y x)");
  await items.first().focus();
  for (const key of ["ArrowUp", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await expect.poll(judgements).toHaveLength(3);
  await page.keyboard.press("Enter");

  await slider.fill("0");
  await expect.poll(judgements).toEqual(["{x ↦ 5} ⊢ (let ((y 3)) (+ y x)) ⇓ ?", "{x ↦ 5} ⊢ 3 ⇓ 3"]);
  for (let i = 0; i < 3; i++) await move("Step");
  await expect.poll(() => text(".fw-at-hand")).toBe("{x ↦ 5, y ↦ 3} ⊢ y ⇓ 3");

  await press("Save tree");
  const [download] = await Promise.all([page.waitForEvent("download"), press("S-expression")]);
  expect(readFileSync(await download.path(), "utf8")).toBe(core[2]?.sexp);
});

test("a large tree folds, a larger one is refused, and mutation is explained", async () => {
  const { program, items, text } = await open(`${FACT} (fact 150)`);
  await expect.poll(() => text(".fw-proof-shape")).toMatch(/1356 judgements/);
  expect(await items.count()).toBeLessThan(70);
  expect(await text("[aria-label='Key to the environments']")).toContain("ρ₂ = ρ₁[n ↦ 150]");
  await program.fill("(let loop ([i 8000]) (if0 i 0 (loop (- i 1))))");
  await expect.poll(() => text(".fw-proof-note")).toMatch(/it has 56005 judgements/);
  await program.fill("(let ([x 1]) (set! x 2))");
  await expect.poll(() => text(".fw-proof-note")).toMatch(/no store/);
});

test("a pasted proof is drawn whatever its rules, and its first wrong node is marked", async () => {
  const { page, press, field, judgements, feedback, text } = await open("1", {
    colorScheme: "dark",
  });
  await press("Paste a proof");
  await field("Proof").fill("((MP :left) (--- A) '<b>A → B' --- B)");
  await expect.poll(judgements).toEqual(["B", "A"]);
  expect(await text(".fw-condition")).toBe("<b>A → B");
  await field("Proof").fill(core[4]?.sexp.replace("9 ⇓ 9", "9 ⇓ 8") ?? "");
  await expect.poll(feedback).toMatch(/By Int the value is 9, not 8/);
  expect(await text(".fw-judgement[data-mark=wrong]")).toBe("{} ⊢ 9 ⇓ 8");
  expect(await violations(page)).toEqual([]);
  await field("Proof").fill(
    `(((Int :right) --- "{} ⊢ 9 ⇓ 9") "v = (sqrt 9)" --- "{} ⊢ (sqrt 9) ⇓ 3")`,
  );
  await expect.poll(feedback).toMatch(/is correct/);
});

test("an exercise is worked on a phone, and a link opens it", async () => {
  const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
  const { page, press, give, judgements, answer, feedback, field } = await open(
    "(let ([f (λ (y) x)]) (let ([x 1]) (f 2)))",
    phone,
  );
  await give("((x 5))");
  await press("Exercise");
  await expect.poll(judgements).toEqual([expect.stringMatching(/^\{x ↦ 5\} ⊢ .* ⇓ 5$/)]);
  await answer({ rule: "App" });
  expect(await feedback()).toMatch(/App is for the call of a closure/);
  await answer({ rule: "Let" });
  await answer({ env: "{x -> 5}", rule: "Lam", value: "<lambda (y) x, {}>" });
  expect(await feedback()).toMatch(/closure keeps the environment/);
  await answer({ value: "<lambda (y) x, rho>" });
  await answer({ env: "rho[f = ⟨λ (y) x , {x ↦ 5}⟩]", rule: "Let" });
  await answer({ env: "rho", rule: "Int", value: "1" });
  await answer({ env: "rho1[x->1]", rule: "App" });
  await answer({ env: "ρ₂", rule: "Var", value: "⟨λ (y) x , {x ↦ 5}⟩" });
  await answer({ env: "rho", rule: "Int", value: "2" });
  await answer({ env: "rho[y -> 2]" });
  expect(await feedback()).toMatch(/the caller's environment/);
  expect(await violations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await answer({ env: "{y -> 2, x -> 5}", rule: "Var", value: "10/2" });
  await expect.poll(feedback).toMatch(/^Right/);
  await answer({ value: "5" });
  await answer({ value: "5" });
  expect(await feedback()).toMatch(/complete/);

  await press("Share");
  const link = await field("Link").inputValue();
  await page.goto("about:blank");
  await page.goto(link);
  await press("Show solution");
  await expect.poll(judgements).toContain("{x ↦ 5, y ↦ 2} ⊢ x ⇓ 5");
});

test("a figure shows a tree or an exercise", async () => {
  const page = await openCourse(`<frame-walk view="derivation" step="end">(+ 2 6)</frame-walk>
    <frame-walk view="exercise">(- 4)</frame-walk>`);
  const [tree, exercise] = [0, 1].map((n) => page.locator("frame-walk").nth(n));
  await expect
    .poll(() => tree.getByRole("treeitem").allTextContents())
    .toContain("{} ⊢ (+ 2 6) ⇓ 8");
  await pressIn(exercise, "Show solution");
  await expect.poll(() => exercise.getByRole("treeitem").count()).toBe(2);
  expect(await violations(page)).toEqual([]);
});
