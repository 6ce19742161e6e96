// The Calls view, in the playground and in a figure.

import type { BrowserContextOptions, Locator } from "playwright-core";
import { expect, test } from "vitest";
import { open as openPlayground } from "../browser/playground.ts";
import { open as openCourse, stepOf, violations } from "../embed/pages.ts";

const FIB = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
const EVAL = `(define (ev e) (if (pair? e) (sum e) e))
(define (sum e) (if (null? (cdr e)) (ev (car e)) (+ (ev (car e)) (sum (cdr e)))))
(ev '(1 2))`;
const LAPTOP = { viewport: { width: 1366, height: 768 } };
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

/** The text of each box, indented by its level. */
const outline = (within: Locator) =>
  within
    .getByRole("treeitem")
    .evaluateAll((items) =>
      items.map((item) => "  ".repeat(Number(item.ariaLevel) - 1) + item.textContent),
    );

/** The boxes that overlap another, hold too much text, or lie outside the pane. */
const misplaced = (tree: Locator) =>
  tree.evaluate((tree) => {
    const pane = (tree.parentElement as Element).getBoundingClientRect();
    const items = [...tree.querySelectorAll("[role=treeitem]")];
    const faulty = items.filter((item) => {
      const a = item.getBoundingClientRect();
      const overlaps = (other: Element) => {
        const b = other.getBoundingClientRect();
        return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      };
      const isOut = a.left < pane.left || a.right > pane.right || a.bottom > pane.bottom;
      const isFull = item.scrollWidth > item.clientWidth + 1 && tree.dataset.shape === "tree";
      return isOut || isFull || items.some((other) => other !== item && overlaps(other));
    });
    return faulty.map((item) => item.textContent);
  });

async function open(source: string, value: string, options: BrowserContextOptions = LAPTOP) {
  const playground = await openPlayground(options);
  const { page, run } = playground;
  await run(source, value);
  await page.getByRole("tab", { name: "Calls" }).click();
  const tree = page.getByRole("tree", { name: "Calls" });
  const call = (frame: string) => tree.locator(`[data-call=${frame}]`);
  return { ...playground, tree, call, lines: () => outline(tree) };
}

test("(fib 5) fits a laptop, and follows clicks, keys and the timeline without moving", async () => {
  const { page, tree, call, lines, sentence, slider, move } = await open(`${FIB} (fib 5)`, "5");
  await expect.poll(lines).toHaveLength(15);
  expect((await lines()).slice(0, 3)).toEqual(["(fib 5) ⇒ 5", "  (fib 4) ⇒ 3", "    (fib 3) ⇒ 2"]);
  expect(await misplaced(tree)).toEqual([]);
  expect(await tree.evaluate((one) => parseFloat(one.style.fontSize))).toBeGreaterThanOrEqual(14);
  expect(await violations(page)).toEqual([]);

  const place = await call("f3").boundingBox();
  await call("f3").click();
  await expect.poll(sentence).toMatch(/^Call fib: open f3/);
  await expect.poll(lines).toEqual(["(fib 5) ⇒ ?", "  (fib 4) ⇒ ?", "    (fib 3) ⇒ ?"]);
  expect(await call("f3").boundingBox()).toEqual(place);
  expect(await call("f3").getAttribute("title")).toBe("Call at step 24, in frame f3: running");

  await page.keyboard.press("Shift+Enter");
  await expect.poll(sentence).toMatch(/\(f3\) returns 2/);
  await expect.poll(() => call("f3").textContent()).toBe("(fib 3) ⇒ 2");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect.poll(sentence).toMatch(/^Call fib: open f4/);
  // The step back removes the focused call, and the focus stays in the tree.
  await page.keyboard.press("ArrowLeft");
  await expect.poll(lines).toHaveLength(3);
  await page.keyboard.press("Home");
  await page.keyboard.press("Enter");
  await expect.poll(lines).toEqual(["(fib 5) ⇒ ?"]);
  await move("Back");
  await page.getByText("No call has been made yet").waitFor();
  await slider.press("End");
  await expect.poll(lines).toHaveLength(15);
});

test("it narrows to one procedure, takes entries and edits, and a link keeps it", async () => {
  const { page, lines, choose, enter, press, run } = await open(EVAL, "3", {
    ...LAPTOP,
    colorScheme: "dark",
  });
  await expect.poll(lines).toContain("  (sum '(1 2)) ⇒ 3 tail");
  await choose("Procedure", "ev");
  const narrowed = ["(ev '(1 2)) ⇒ 3", "  (ev 1) ⇒ 1", "  (ev 2) ⇒ 2"];
  await expect.poll(lines).toEqual(narrowed);
  await enter(`(map ev '(("<b>" 1)))`);
  narrowed.push(`(ev '("<b>" 1)) error via map`, `  (ev "<b>") ⇒ "<b>"`, "  (ev 1) ⇒ 1");
  await expect.poll(lines).toEqual(narrowed);
  expect(await violations(page)).toEqual([]);

  await press("Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.goto("about:blank");
  await page.goto(link);
  await expect.poll(lines).toEqual(narrowed);
  await run("(define (f) 7) (f)", "7");
  await page.getByText("This run has not called ev.").waitFor();
  await choose("Procedure", "All");
  await expect.poll(lines).toEqual(["(f) ⇒ 7"]);
});

test("a large tree folds to fit, and its folds open", async () => {
  const { page, tree, lines, run, press, sentence } = await open(`${FIB} (fib 9)`, "34");
  const folds = tree.getByRole("treeitem", { expanded: false, name: /more/ });
  const total = async () =>
    (await lines()).reduce(
      (sum, line) => sum + Number(/([\d,]+) more/.exec(line)?.[1]?.replaceAll(",", "") ?? 1),
      0,
    );
  await expect.poll(total).toBe(109);
  expect(await misplaced(tree)).toEqual([]);
  const before = (await lines()).length;
  await folds.first().click();
  await expect.poll(async () => (await lines()).length).toBeGreaterThan(before);
  await press("Fold up");
  await press("Unfold all");
  await expect.poll(lines).toHaveLength(109);

  await run("(define (loop n) (if (= n 0) 'end (loop (- n 1)))) (loop 50000)", "end");
  await expect.poll(total).toBe(50_001);
  const loop = (await lines()).map((line) => line.trim());
  expect([loop[0], loop.at(-1)]).toEqual(["(loop 50000) ⇒ end", "(loop 0) ⇒ end tail"]);
  expect(await misplaced(tree)).toEqual([]);

  await run("(define (sum n) (if (= n 0) 0 (+ 1 (sum (- n 1))))) (sum 20000)", "20000");
  await expect.poll(total).toBe(20_001);
  await page.getByRole("slider", { name: "Timeline" }).fill("100004");
  await expect.poll(sentence).toMatch(/open f10001,/);
  await expect.poll(async () => (await lines()).at(-1)?.trim()).toBe("(sum 10000) ⇒ ?");
  expect([await total(), await misplaced(tree)]).toEqual([10_001, []]);
});

test("on a phone the tree is a list, and the current call is in sight", async () => {
  const { page, call, lines, sentence } = await open(`${FIB} (fib 5)`, "5", PHONE);
  await expect.poll(lines).toHaveLength(15);
  await call("f15").tap();
  await expect.poll(sentence).toMatch(/open f15/);
  await page.getByRole("button", { name: "Step", exact: true }).tap();
  const [box, footer] = [
    await call("f15").boundingBox(),
    await page.locator("footer").boundingBox(),
  ];
  expect((box?.y ?? Infinity) + (box?.height ?? 0)).toBeLessThanOrEqual(footer?.y ?? 0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await violations(page)).toEqual([]);
});

test("a figure shows the tree, keeps its height, and can be fitted to a slide", async () => {
  const page =
    await openCourse(`<frame-walk view="calls" procedure="ev" step="end">${EVAL}</frame-walk>
    <div style="height: 500px"><frame-walk view="calls" step="end" fit>${FIB}
(fib 4)</frame-walk></div>`);
  const [figure, slide] = [page.locator("frame-walk").first(), page.locator("frame-walk").last()];
  await expect
    .poll(() => outline(figure))
    .toEqual(["(ev '(1 2)) ⇒ 3", "  (ev 1) ⇒ 1", "  (ev 2) ⇒ 2"]);
  const height = (await figure.boundingBox())?.height;
  await figure.locator("[data-call=f1]").click();
  await expect.poll(() => outline(figure)).toEqual(["(ev '(1 2)) ⇒ ?"]);
  expect([await stepOf(figure), (await figure.boundingBox())?.height]).toEqual([6, height]);

  await slide.scrollIntoViewIfNeeded();
  await expect.poll(() => outline(slide)).toHaveLength(9);
  expect(await misplaced(slide.getByRole("tree"))).toEqual([]);
  expect(await violations(page)).toEqual([]);
});
