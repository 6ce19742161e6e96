// Predict mode, in a figure and in the playground.

import type { Locator, Page } from "playwright-core";
import { expect, test } from "vitest";
import { frameNamed, matches } from "../../www/views/predict/answers.ts";
import { newPage, serve } from "../browser/harness.ts";
import { open, press, record, SCRIPT, snapshotOf, stepOf, violations } from "./pages.ts";

const SCOPE = `(define unit 10)
(define (scale x) (* x unit))
(define (try unit) (+ 1 (scale 2)))
(try 1000)`;

const quizText = (within: Locator | Page) => within.locator(".fw-quiz").innerText();

/** Steps until there is a question, and gives it; or null at the end. */
async function nextQuestion(within: Locator | Page): Promise<string | null> {
  const field = within.getByRole("textbox", { name: "Answer" });
  const place = async () =>
    (await field.count()) ? "asked" : within.locator(".fw-place").innerText();
  await expect.poll(place).not.toMatch(/asked|of 0$/);
  for (let now = await place(); now !== "asked"; now = await place()) {
    if (/^step (\d+) of \1$/.test(now)) return null;
    await press(within, "Step");
    await expect.poll(place).not.toBe(now);
  }
  return within.locator(".fw-quiz-text").innerText();
}

async function type(page: Page, answer: string, within: Locator | Page = page) {
  await within.getByRole("textbox", { name: "Answer" }).fill(answer);
  await page.keyboard.press("Enter");
}

test("asks for a value, a parent and a lookup, and names the model behind a wrong answer", async () => {
  const page = await open(`<frame-walk predict>${SCOPE}</frame-walk>`);
  const figure = page.locator("frame-walk");
  const answers = await record(page, "framewalk-answer");
  await snapshotOf(figure);
  const { height } = (await figure.boundingBox()) ?? {};

  expect(await nextQuestion(figure)).toContain("the value of (try 1000)?");
  await type(page, "2001");
  await expect.poll(() => quizText(figure)).toContain("That is what dynamic scope would give");

  expect(await nextQuestion(figure)).toMatch(/^\(scale 2\) calls.*parent\?/);
  await figure.locator('[data-frame="f1"]').click();
  await expect.poll(() => quizText(figure)).toMatch(/dynamic scope.*The parent is Global/);
  expect((await snapshotOf(figure)).event.kind).toBe("call");

  expect(await nextQuestion(figure)).toContain("will unit be found?");
  await type(page, "f9");
  await expect.poll(() => quizText(figure)).toContain("Name one frame");
  await type(page, "F1");
  await expect.poll(() => quizText(figure)).toContain("That is where dynamic scope would look");
  expect(await violations(page)).toEqual([]);

  expect(await nextQuestion(figure)).toBe("What is the value of (* x unit)?");
  expect(await violations(page)).toEqual([]);
  await type(page, " 20 ");
  await expect.poll(() => quizText(figure)).toMatch(/1 of 4 right.*Right/s);
  expect(await nextQuestion(figure)).toBeNull();

  expect(await answers()).toMatchObject([
    { kind: "value", answer: "2001", expected: "21", correct: false, model: "dynamic" },
    { kind: "parent", answer: "f1", expected: "global", correct: false, model: "dynamic" },
    { kind: "lookup", answer: "f1", expected: "global", correct: false, model: "dynamic" },
    { kind: "value", correct: true, model: null, first: true, score: { right: 1, asked: 4 } },
  ]);
  expect((await figure.boundingBox())?.height).toBe(height);
});

test("gives nothing away while it asks, and counts only a first try", async () => {
  const page = await open(`<frame-walk predict step="11">${SCOPE}</frame-walk>`);
  const figure = page.locator("frame-walk");
  const answers = await record(page, "framewalk-answer");
  await snapshotOf(figure);
  expect(await nextQuestion(figure)).toContain("will unit be found?");
  const asked = await stepOf(figure);
  const steps = await record(page, "framewalk-step");
  await press(figure, "Step");
  await press(figure, "Play");
  await figure.locator(".fw-mark-current").hover();
  await expect.poll(() => quizText(figure)).toContain("Answer first");
  expect(await figure.locator(".fw-mark-current").innerText()).toBe("unit");
  expect(await figure.locator(".fw-lit, .fw-mark-pointed, .fw-value").count()).toBe(0);
  expect(await figure.locator(".fw-diagram").textContent()).not.toMatch(/unit in Global/i);
  expect([await stepOf(figure), await steps()]).toEqual([asked, []]);

  await press(figure, "Nowhere");
  await expect.poll(() => quizText(figure)).toContain("Not nowhere. unit is found in Global.");
  await press(figure, "Back");
  await expect.poll(() => stepOf(figure)).toBe(asked);
  await nextQuestion(figure);
  await type(page, "global");
  await expect.poll(answers).toMatchObject([
    { correct: false, model: null, first: true },
    { correct: true, first: false, score: { right: 0, asked: 1 } },
  ]);
});

test("under dynamic scope, the lexical answer is told as such, by keyboard alone", async () => {
  const page = await open(`<frame-walk predict model="dynamic" step="9">${SCOPE}</frame-walk>`);
  const figure = page.locator("frame-walk");
  await snapshotOf(figure);
  const step = figure.getByRole("button", { name: "Step", exact: true });
  expect(await nextQuestion(figure)).toContain("parent?");
  await page.keyboard.type("global\n");
  await expect.poll(() => quizText(figure)).toMatch(/lexical scope.*The parent is f1/);
  expect(await step.evaluate((button) => button.matches(":focus"))).toBe(true);
});

test("a value that only the immutable model gives is told as such", async () => {
  const program = "(define x 1) (define (f) x) (define x 2) (f)";
  const page = await open(`<frame-walk predict>${program}</frame-walk>`);
  await snapshotOf(page.locator("frame-walk"));
  expect(await nextQuestion(page)).toContain("the value of (f)?");
  await type(page, "1");
  await expect.poll(() => quizText(page)).toMatch(/the immutable model would give.*The value is 2/);
});

const BUMP = "(define a 1)\n(define (bump n) (set! n 9))\n(bump a)\n(* a 2)";

test("a wrong value is traced to a belief, whose picture is one click away", async () => {
  const page = await open(`<frame-walk predict>${BUMP}</frame-walk>`);
  const answers = await record(page, "framewalk-answer");
  await snapshotOf(page.locator("frame-walk"));
  expect(await nextQuestion(page)).toContain("the value of (* a 2)?");
  await type(page, "18");
  await expect.poll(() => quizText(page)).toMatch(/shares its place.*On line 4, a is 1, not 9/);
  expect(await answers()).toMatchObject([{ model: null, misconceptions: ["call-by-reference"] }]);

  const step = await stepOf(page.locator("frame-walk"));
  await press(page, "See both pictures");
  const pane = (name: string) => page.getByRole("dialog").getByRole("region", { name });
  await expect.poll(() => pane("Your answer").textContent()).toMatch(/a is 9.*shared place/s);
  await expect.poll(() => pane("What happens").textContent()).toContain("a is 1");
  expect(await violations(page)).toEqual([]);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Escape");
  await expect.poll(() => page.getByRole("dialog").count()).toBe(0);
  expect(await stepOf(page.locator("frame-walk"))).toBe(step);
});

test("multiple choice offers the misconceptions' answers, even where the program fails", async () => {
  const program = "(define (first-of a b) a)\n(first-of 5 (/ 1 0))";
  const page = await open(`<frame-walk predict choices>${program}</frame-walk>`);
  const answers = await record(page, "framewalk-answer");
  await snapshotOf(page.locator("frame-walk"));
  await press(page, "Play");
  const choices = page.getByRole("form", { name: "Choices" }).locator("code");
  await expect.poll(() => choices.allTextContents()).toEqual(["5", "error"]);
  await choices.first().click();
  await expect.poll(() => quizText(page)).toMatch(/until its value is needed.*The program fails/);
  expect(await answers()).toMatchObject([{ expected: "error", misconceptions: ["lazy"] }]);
});

test("a recursion is not asked about for ever, on a phone", async () => {
  const program = "(define (down n) (if (= n 0) 'done (down (- n 1))))\n(down 4)";
  const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
  const page = await open(`<frame-walk predict>${program}</frame-walk>`, SCRIPT, phone);
  const figure = page.locator("frame-walk");
  await snapshotOf(figure);
  const questions: string[] = [];
  const heights = new Set();
  for (let asked = await nextQuestion(figure); asked; asked = await nextQuestion(figure)) {
    questions.push(asked);
    heights.add((await figure.boundingBox())?.height);
    await figure.getByRole("button", { name: "Show me" }).tap();
  }
  expect(questions.filter((asked) => asked.includes("parent"))).toHaveLength(2);
  expect(heights.size).toBe(1);
});

test("Play stops at each question", async () => {
  const page = await open(`<frame-walk predict step="9">${SCOPE}</frame-walk>`);
  const figure = page.locator("frame-walk");
  await snapshotOf(figure);
  await press(figure, "Play");
  await expect.poll(() => quizText(figure)).toContain("parent?");
  await press(figure, "Show me");
  await expect.poll(() => quizText(figure)).toContain("The parent is");
  await press(figure, "Play");
  await expect.poll(() => quizText(figure)).toContain("will unit be found?");
  await figure.getByRole("button", { name: "Play" }).waitFor();
});

test("answers and input are taken in an iframe that may not submit forms", async () => {
  const site = await serve();
  const framed = (query: string, program: string) =>
    `<iframe sandbox="allow-scripts" width="600" height="600" src="${site}embed.html?${query}#program=${encodeURIComponent(program)}"></iframe>`;
  const page = await open(framed("predict", "(+ 1 (* 2 3))") + framed("step=end", "(* 2 (read))"));
  const [quiz, reading] = [0, 1].map((at) =>
    page.locator("iframe").nth(at).contentFrame().locator("body"),
  );
  await nextQuestion(quiz);
  await type(page, "7", quiz);
  await expect.poll(() => quizText(quiz)).toContain("Right");
  await reading.getByRole("textbox", { name: "Input" }).fill("21");
  await page.keyboard.press("Enter");
  await reading.getByText("⇒ 42").waitFor();
});

test("the playground has the mode too", async () => {
  const page = await newPage();
  await page.goto(await serve());
  await press(page, "Predict");
  expect(await nextQuestion(page)).toContain("what will be the value");
  await press(page, "Show me");
  expect(await nextQuestion(page)).toContain("parent?");
  await page.locator('[data-frame="f1"]').click();
  await expect.poll(() => quizText(page)).toContain("Right. The parent is f1.");
  expect(await violations(page)).toEqual([]);
  await press(page, "Predict");
  const before = await page.getByRole("status").innerText();
  await press(page, "Step");
  await expect.poll(() => page.getByRole("status").innerText()).not.toBe(before);
});

test.each([
  ["'( 1  2 )", "(1 2)", true],
  ["true", "#t", true],
  ["nil", "()", true],
  ["'()", "()", true],
  ["0.50", ".5", true],
  ["2", "2.0", true],
  ["hello", '"hello"', true],
  ["“a b”", '"a b"', true],
  ['"a  b"', '"a b"', false],
  ["10", "100", false],
  ["(1 (2))", "(1 2)", false],
  ["-1", "1", false],
])("the answer %s for the value %s is %s", (given, expected, verdict) => {
  expect(matches("value", given, expected)).toBe(verdict);
});

test("a frame is named by its id, its number or a label of its own", () => {
  const labels = { global: "Global", f1: "make-adder", f2: "let", f3: "let" };
  const snapshot = { frames: Object.entries(labels).map(([id, label]) => ({ id, label })) };
  const texts = ["the global frame", "F2", "3", "make-adder", "let", "f4"];
  const ids = texts.map((text) => frameNamed(text, snapshot as never));
  expect(ids).toEqual(["global", "f2", "f3", "f1", undefined, undefined]);
});
