// The element <frame-walk>: its controls, attributes, events and lifetime.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import { expect, test } from "vitest";
import { painted } from "../browser/harness.ts";
import { ADDER, expectValue, folder, open, press, record, snapshotOf, stepOf } from "./pages.ts";

const sourceOf = (figure: Locator) =>
  figure.locator("pre.fw-source").evaluate((pre) => {
    const words = [...pre.querySelectorAll("[data-offset]")];
    return words.map((word) => word.textContent).join("");
  });

test("steps by its buttons, its slider and its keys, and tells each step once", async () => {
  const page = await open(`<frame-walk>${ADDER}</frame-walk>`);
  const figure = page.locator("frame-walk");
  expect(await stepOf(figure)).toBe(0);
  const steps = await record(page, "framewalk-step");
  await page.keyboard.press("ArrowRight");
  for (const [act, step] of [
    [() => press(figure, "Step"), 1],
    [() => page.keyboard.press("ArrowRight"), 2],
    [() => press(figure, "Back"), 1],
    [() => figure.getByRole("slider", { name: "Timeline" }).fill("5"), 5],
  ] as const) {
    await act();
    await expect.poll(() => stepOf(figure)).toBe(step);
  }
  await press(figure, "Run");
  await expectValue(figure, "8");
  const end = await snapshotOf(figure);
  expect((await steps()).map(({ step }) => step)).toEqual([1, 2, 1, 5, end.step]);
  expect((await steps()).at(-1)).toEqual(end);
  expect(await figure.getByRole("status").innerText()).toBe(end.event.text);
  expect(await figure.locator('g[data-frame="f1"]').count()).toBe(1);
});

test("takes its program from text, a script, a code block, a file or another element", async () => {
  writeFileSync(join(folder, "twice.scm"), "\ufeff(define (twice x) (* 2 x))\r\n");
  writeFileSync(join(folder, "use.scm"), '(load "twice.scm")\n(twice 21)\n');
  const page = await open(
    `<frame-walk step="end">
        (if (&lt; 1 2)
            'yes)
    </frame-walk>
    <frame-walk step="end"><script type="text/scheme">(string<? "a" "b")</script></frame-walk>
    <frame-walk step="END"><pre><code>(+ 1 <b>2</b>)</code></pre></frame-walk>
    <frame-walk step="end" src="use.scm"></frame-walk>
    <frame-walk step="end" prelude="twice.scm">(twice 4)</frame-walk>
    <frame-walk step="end" prelude="#helpers" dialect="racket">(list (one))</frame-walk>
    <script type="text/scheme" id="helpers">(define (one) 1)</script>`,
    undefined,
    { viewport: { width: 800, height: 3000 } },
  );
  const figures = page.locator("frame-walk");
  for (const [at, value] of ["yes", "#t", "3", "42", "8", "'(1)"].entries()) {
    await expectValue(figures.nth(at), value);
  }
  expect(await sourceOf(figures.first())).toBe("(if (< 1 2)\n    'yes)");
  expect(await figures.nth(4).locator("figure").textContent()).not.toContain("(* 2 x)");
});

test("a mistake in the markup is named in its figure, and spoils nothing else", async () => {
  const mistakes = {
    'model="static"':
      "model must be lexical, dynamic, immutable, recursive, substitution, call-by-",
    'step="-1"': "step must be a whole number from 0, or end",
    'view="<b>"': 'view="<b>" is not understood',
    'dialect="lisp"': "dialect must be scheme, racket, cs61a, ",
    'theme="blue" lists="flat"': "theme must be auto, light or dark.\nlists=",
    'notation="uml"': "notation must be arrows, sicp or labels",
    'memory="1GB"': "memory must be a whole number of megabytes from 1 to 512",
    'src="gone.scm"': 'src="gone.scm" could not be read: the server answered 404',
    'prelude="#gone"': "no other element of the page has that id",
  };
  const marked = Object.keys(mistakes).map((text) => `<frame-walk ${text}>1</frame-walk>`);
  const page = await open(`<frame-walk step="end">(car 1)</frame-walk>${marked.join("")}
    <frame-walk>(string<? "a" "b")</frame-walk><p id="rest">The rest of the page.</p>`);
  const alerts = page.getByRole("alert");
  await expect
    .poll(() => alerts.allInnerTexts())
    .toEqual(
      ["Line 1: ", ...Object.values(mistakes), 'read as HTML, at "(string<?"'].map((text) =>
        expect.stringContaining(text),
      ),
    );
  expect(await page.locator("#rest").isVisible()).toBe(true);
  const mended = page.locator("frame-walk").nth(1);
  await mended.evaluate((figure) => Object.assign(figure, { model: "dynamic", step: "end" }));
  await expectValue(mended, "1");
});

test("follows changes, keeps its place when moved, and frees its worker when removed", async () => {
  const page = await open("<div></div>");
  const element = await page.evaluateHandle(() => {
    const figure = document.createElement("frame-walk");
    document.querySelector("main")?.append(figure);
    figure.setAttribute("step", "end");
    figure.textContent = "(define x 1) (define (f) x) (define (g x) (f)) (g 2)";
    return figure;
  });
  const figure = page.locator("frame-walk");
  await expectValue(figure, "1");
  await element.evaluate((figure) => figure.setAttribute("model", "dynamic"));
  await expectValue(figure, "2");
  await element.evaluate((figure) => figure.append("(g 3)"));
  await expectValue(figure, "3");
  await element.evaluate((figure) => figure.setAttribute("step", "2"));
  await expect.poll(() => stepOf(figure)).toBe(2);
  await press(figure, "Step");
  await expect.poll(() => stepOf(figure)).toBe(3);

  const [worker] = page.workers();
  await element.evaluate((figure) => {
    figure.setAttribute("theme", "dark");
    document.querySelector("div")?.append(figure);
  });
  await press(figure, "Step");
  await expect.poll(() => stepOf(figure)).toBe(4);
  expect(page.workers()).toEqual([worker]);

  await element.evaluate((figure) => figure.setAttribute("view", "compare"));
  await expect.poll(() => figure.locator('.fw-pane [data-frame="global"]').count()).toBe(2);
  await element.evaluate((figure) => figure.remove());
  await expect.poll(() => page.workers().length).toBe(0);
  await element.evaluate((figure) => document.body.append(figure));
  expect(await stepOf(figure)).toBe(4);
});

test("an endless loop leaves its neighbours usable, and can be stopped", async () => {
  const page = await open(
    `<frame-walk>(let loop ((n 0)) (loop (+ n 1)))</frame-walk><frame-walk>${ADDER}</frame-walk>`,
  );
  const [endless, other] = [page.locator("frame-walk").first(), page.locator("frame-walk").last()];
  // A figure takes its height when it starts, which moves the buttons below it.
  for (const figure of [endless, other]) await snapshotOf(figure);
  await press(endless, "Run");
  await expect.poll(() => endless.getByRole("status").innerText()).toContain("Running");
  await press(other, "Run");
  await expectValue(other, "8");
  expect(await endless.getByRole("status").innerText()).toContain("Running");
  await press(endless, "Stop");
  await expect.poll(() => stepOf(endless)).toBeGreaterThan(1000);
  expect(page.workers()).toHaveLength(1);
});

test("a figure that reads asks for input without taking the keyboard", async () => {
  const page = await open(`<frame-walk step="end">(* 2 (read))</frame-walk>`);
  const field = page.getByRole("textbox", { name: "Input" });
  await field.waitFor();
  // Effects, one of which could take the focus, run in a task that follows the next frame.
  await page.evaluate(() => new Promise((next) => requestAnimationFrame(() => setTimeout(next))));
  expect(await page.evaluate(() => document.activeElement?.localName)).toBe("body");
  await field.pressSequentially("21\n");
  await expectValue(page.locator("frame-walk"), "42");
});

test("the editor is fetched on focus, and the REPL evaluates", async () => {
  const page = await open(`<frame-walk editable view="repl" step="end">(+ 1 2)</frame-walk>`);
  const figure = page.locator("frame-walk");
  await expectValue(figure, "3");
  const fetched = () => page.evaluate(() => performance.getEntriesByType("resource").length);
  expect(await fetched()).toBe(1);
  const shortcuts = await record(page, "keydown");
  await figure.getByRole("textbox", { name: "Program" }).fill("(define n 6) (* n 7)");
  await figure.locator(".cm-content:focus").waitFor();
  await expectValue(figure, "42");
  await figure.getByRole("textbox", { name: "REPL" }).pressSequentially("(- n)\n");
  await expectValue(figure, "-6");
  expect(await shortcuts()).toEqual([]);
});

test("the page's styles stay out, but for the custom properties and the theme", async () => {
  const figures = `<frame-walk step="end">${ADDER}</frame-walk><frame-walk theme="dark">1</frame-walk>`;
  const page = await open(figures);
  const looks = (at: number) =>
    page
      .locator("frame-walk")
      .nth(at)
      .getByRole("status")
      .evaluate((sentence) => {
        const { color, font, letterSpacing, textTransform, direction } = getComputedStyle(sentence);
        return { color, font, letterSpacing, textTransform, direction };
      });
  for (const figure of await page.locator("frame-walk").all()) await snapshotOf(figure);
  const [light, dark] = [await looks(0), await looks(1)];
  expect(dark.color).not.toBe(light.color);
  const sheets = () =>
    page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length);
  expect(await sheets()).toBe(0);
  await page.addStyleTag({
    content: `* { color: red !important; font: italic 30px serif; letter-spacing: 3px;
      text-transform: uppercase; direction: rtl; --ink: red }`,
  });
  expect(await looks(0)).toEqual(light);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await looks(0)).toEqual(dark);
  await page.addStyleTag({ content: "main { --fw-ink: rgb(1, 2, 3) }" });
  expect((await looks(0)).color).toBe("rgb(1, 2, 3)");
});

test.each([360, 800, 1300])("at %i px, stepping moves nothing in the page", async (width) => {
  const program = `(define (count n) (display n) (newline) (if (> n 0) (count (- n 1)) 'done))
(list (count 1) "a value that is long enough to wrap")
(car (count 0))`;
  const page = await open(`<frame-walk>${program}</frame-walk><p id="next">Next</p>`, undefined, {
    viewport: { width, height: 900 },
  });
  await snapshotOf(page.locator("frame-walk"));
  const places = await page.locator("frame-walk").evaluate(async (figure) => {
    const step = figure.shadowRoot?.querySelector<HTMLElement>(".fw-primary");
    const places = new Set<string>();
    for (;;) {
      const boxes = [step, document.getElementById("next")].map((one) =>
        one?.getBoundingClientRect(),
      );
      places.add(`${boxes.map((box) => box?.top)} ${document.documentElement.scrollWidth}`);
      if (Reflect.get(figure, "snapshot").status === "error") return [...places];
      step?.click();
      await new Promise((next) => figure.addEventListener("framewalk-step", next, { once: true }));
    }
  });
  expect(places).toEqual([expect.stringMatching(` ${width}$`)]);
});

test("the wheel scrolls the page until the figure has the focus", async () => {
  const long = `${";; a long program\n".repeat(60)}${ADDER}`;
  const page = await open(
    `<frame-walk>${long}</frame-walk>${"<p>Text</p>".repeat(99)}`,
    undefined,
    {
      viewport: { width: 800, height: 1100 },
    },
  );
  await snapshotOf(page.locator("frame-walk"));
  const source = page.locator(".fw-source");
  const scrolled = async () => {
    await painted(page);
    return source.evaluate((pre) => ({ page: scrollY, source: pre.scrollTop }));
  };
  for (const part of [source, page.locator(".fw-diagram")]) {
    await part.hover();
    const before = await scrolled();
    await page.mouse.wheel(0, 40);
    await expect.poll(scrolled).toEqual({ page: before.page + 40, source: 0 });
  }
  await source.click();
  const before = await scrolled();
  await page.mouse.wheel(0, 40);
  await expect.poll(scrolled).toEqual({ page: before.page, source: 40 });
});
