// The Compare view.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { newPage, serve } from "../browser/harness.ts";
import { open as openCourse } from "../embed/pages.ts";

const SCOPE = "(define n 1) (define (f x) (+ n x)) (let ((n 100)) (f 5))";

function compare(within) {
  const pane = (name) => within.getByRole("region", { name: new RegExp(`^${name}: `) });
  return {
    first: pane("First"),
    second: pane("Second"),
    results: () => within.locator("[data-model] code").allTextContents(),
    show: (model) => within.locator(`[data-model=${model}]`).click(),
    part: () => within.getByRole("button", { name: "Go to where they part" }).click(),
    why: within.locator(".fw-parting p"),
  };
}

const says = (locator, text) => expect.poll(() => locator.textContent()).toContain(text);

async function example(id, options = {}) {
  const page = await newPage(options);
  await page.goto(await serve());
  await page.getByLabel("Example", { exact: true }).selectOption(`example:${id}`);
  return { page, ...compare(page) };
}

const figure = async (program, model = "lexical") =>
  compare(await openCourse(`<frame-walk view="compare" model="${model}">${program}</frame-walk>`));

test("one click goes to the lookup at which lexical and dynamic scope part", async () => {
  const { page, results, part, why, first, second } = await example("scope");
  await expect.poll(results).toEqual(["6", "105", "6", "6", "6"]);
  await part();
  await says(
    why,
    "n on line 4: lexical scope finds 1 in Global, and dynamic scope finds 100 in f1",
  );
  await says(why, "6 under lexical scope, and 105 under dynamic scope");
  await says(first, "where n is 1.");
  await says(second, "where n is 100.");
  const parent = (pane) => pane.locator("[data-edge=parent][data-from=f2]").getAttribute("data-to");
  expect([await parent(first), await parent(second)]).toEqual(["global", "f1"]);

  await page.getByRole("button", { name: "Run", exact: true }).click();
  await says(second, "is 105.");

  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core"), "utf8"));
  const { violations } = await page.evaluate("axe.run('.fw-compare')");
  expect(violations.map(({ id }) => id)).toEqual([]);
});

test("any two models can be shown, on a phone too", async () => {
  const viewport = { width: 360, height: 740 };
  const { page, results, part, why, first, second } = await example("redefinition", { viewport });
  await expect.poll(results).toEqual(["105", "105", "6", "6", "105"]);
  await says(second, "Immutable");
  await page.getByLabel("First", { exact: true }).selectOption("substitution");
  await page.getByLabel("Second", { exact: true }).selectOption("recursive");
  await part();
  await says(why, "substitution finds 100, and the recursive model finds 1 in f1");
  await says(first, "Replace n by its value in the table, 100.");
  await says(first.locator("[data-term]").last(), "(+ 100 5)");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(viewport.width);
});

test("a figure compares too, and says when nothing differs", async () => {
  const { results, show, why } = await figure(SCOPE);
  await expect.poll(results).toEqual(["6", "105", "6", "6", "6"]);
  await show("recursive");
  await says(why, "No lookup differs in the whole run.");
});

test("a misconception is listed only where it changes the result", async () => {
  const program = "(define v (vector 1)) (define w v) (eq? v w) 'end";
  const page = await openCourse(`<frame-walk view="compare">${program}</frame-walk>`);
  const { part, why, second } = compare(page);
  const listed = page.locator("[data-misconception]");
  await expect.poll(() => listed.allTextContents()).toEqual(["Defines copy #f end"]);
  await listed.click();
  await says(second.locator("option:checked"), "Defines copy");
  await part();
  await says(why, "eq? on line 1: lexical scope gets #t, and the defines-copy model gets #f");
});

test.each([
  [
    "(define (f n) (if (= n 0) 1 (f 0))) (f 1)",
    "the immutable model finds nothing",
    "f is unbound",
  ],
  ["(define n 1) (set! n 2) n", "the immutable model stops here", "set! cannot change n"],
])("%s parts at its failure", async (program, reason, failure) => {
  const { results, part, why, second } = await figure(program);
  await expect.poll(results).not.toContain("…");
  await says(second.locator("option:checked"), "Immutable");
  await part();
  await says(why, reason);
  await says(second, failure);
});

test("a model in which the program never ends holds nothing up", async () => {
  const { results, part, why } = await figure(
    "(define n 0) (define (f) (if (= n 0) 'done (f))) (let ((n 1)) (f))",
  );
  await expect.poll(results).toEqual(["done", "not finished", "done", "done", "done"]);
  await part();
  await says(why, "dynamic scope finds 1 in f1");
});
