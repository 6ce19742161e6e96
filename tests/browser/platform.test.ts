// What a browser may do by its specifications: refuse memory, storage and the clipboard, end a
// worker without a word, lose a message, and copy a tab's session storage.

import { beforeAll, expect, test } from "vitest";
import { expectValue, open as openCourse, snapshotOf } from "../embed/pages.ts";
import { launchWith, newPage } from "./harness.ts";
import { address, open, visit } from "./playground.ts";

const ADDER = "(define (make-adder n) (lambda (x) (+ n x)))\n((make-adder 7) 3)";
const GLUTTON = "(define (grow xs) (grow (cons (make-vector 1000 0) xs)))\n(grow '())";

// No wasm memory grows past 50 MB, which is far below the evaluator's own limit.
beforeAll(() => launchWith("--js-flags=--wasm-max-mem-pages=800"));

test("text crosses the boundary intact after the memory has grown", async () => {
  const { run } = await open();
  await run('(define v (make-vector 500000 0)) (string-append "λ" "→é")', '"λ→é"');
});

test("a memory that refuses to grow is named, the text is kept, and an edit clears the notice", async () => {
  const { program, alert, run, move, step, text } = await open();
  await program.fill(GLUTTON);
  await expect.poll(alert).toMatch(/no more memory.*restarted/);
  expect(await text(".cm-line")).toBe(GLUTTON);
  await expect.poll(step).toBe(0);
  await move("Step");
  await run(ADDER, "10");
  expect(await alert()).toBe("");
});

test("the API names a refusal of memory too, and makes new machines after it", async () => {
  const page = await newPage();
  await page.goto(`${await address()}embed.html`);
  const said = await page.evaluate(`import("./module/index.js").then(async ({ createMachine }) => {
    try {
      (await createMachine()).eval(${JSON.stringify(GLUTTON)});
    } catch ({ message }) {
      return [message, (await createMachine()).eval("(+ 1 2)").value];
    }
  })`);
  expect(said).toEqual([expect.stringMatching(/no more memory/), "3"]);
});

test("a figure that kills the worker leaves alone those that have not started", async () => {
  const page = await openCourse(`<frame-walk step="end">${GLUTTON}</frame-walk>
    <div style="height: 3000px"></div><frame-walk step="end">${ADDER}</frame-walk>`);
  const [first, last] = [page.locator("frame-walk").first(), page.locator("frame-walk").last()];
  await first.getByText(/no more memory/).waitFor();
  await snapshotOf(first);
  expect(await last.getByRole("alert").count()).toBe(0);
  expect(await last.locator(".fw-source").textContent()).toBe(ADDER);
  await last.scrollIntoViewIfNeeded();
  await expectValue(last, "10");
});

test.each([
  ["throws", () => reportError(new Error("thrown")), /thrown/],
  [
    "gets a message that it cannot read",
    () => dispatchEvent(new MessageEvent("messageerror")),
    /lost/,
  ],
  ["ends without a word", () => close(), /stopped answering/],
])("a worker that %s is restarted, and the text is kept", async (_, mishap, cause) => {
  const page = await newPage();
  await page.clock.install();
  const { run, press, alert, values, text } = await visit(page);
  await run(ADDER, "10");
  await page.workers()[0].evaluate(`void setTimeout(${mishap})`);
  await expect
    .poll(async () => {
      await press("Run");
      await page.clock.runFor(3000);
      return alert();
    })
    .toMatch(cause);
  await press("To the start");
  await expect.poll(values).toBe("");
  expect(await text(".cm-line")).toBe(ADDER);
  await press("Run");
  await expect.poll(values).toBe("⇒ 10");
});

test("a duplicated tab does not write over the program of the first", async () => {
  const first = await open();
  await first.program.fill("(define mine 1)");
  await first.page.locator("option", { hasText: "mine" }).waitFor({ state: "attached" });
  const opened = first.page.context().waitForEvent("page");
  await first.page.evaluate(() => void window.open(location.href));
  const second = await visit(await opened);
  expect(await second.program.textContent()).toBe("(define mine 1)");
  await second.program.fill("(define variant 2)");
  await second.page.reload();
  await first.page.reload();
  expect(await first.program.textContent()).toBe("(define mine 1)");
  expect(await second.program.textContent()).toBe("(define variant 2)");

  await first.program.fill("(define mine 3)");
  await first.page.reload();
  await first.program.waitFor();
  expect(await first.page.locator("option", { hasText: "mine" }).count()).toBe(1);
});

test("full storage is reported, and the last version that fitted stays", async () => {
  const { page, program, alert } = await open();
  await program.fill("(define mine 1)");
  await page.reload();
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {}
    }
  });
  await program.fill("(define mine 2)");
  await expect.poll(alert).toMatch(/storage is blocked or full/);
  await page.reload();
  expect(await program.textContent()).toBe("(define mine 1)");
});

test.each([
  [
    "absent, as on a page that is not secure",
    "delete Navigator.prototype.clipboard; delete window.ClipboardItem",
  ],
  [
    "refused",
    "Clipboard.prototype.write = Clipboard.prototype.writeText = () => Promise.reject(new DOMException('', 'NotAllowedError'))",
  ],
])("where the clipboard is %s, the link is offered and not called copied", async (_, script) => {
  const page = await newPage();
  await page.addInitScript(script);
  const { press, text } = await visit(page);
  await press("Share");
  expect(await page.getByRole("textbox", { name: "Link" }).inputValue()).toContain("#v1=");
  expect(await text(".sharing p")).toBe("Copy it from here.");
});

test("the clipboard is asked within the press, however long the link takes to make", async () => {
  const page = await newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  const { press } = await visit(page);
  const asked = page.waitForEvent("console").then((message) => message.text());
  await page.evaluate(`{
    const { write } = Clipboard.prototype;
    Clipboard.prototype.write = function (items) {
      console.log(navigator.userActivation.isActive);
      return write.call(this, items);
    };
  }`);
  await page.route(/chunks\/link-/, (route) => asked.then(() => route.continue()));
  await press("Share");
  expect(await asked).toBe("true");
  await page.getByText("Link copied").waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(page.url());
});
