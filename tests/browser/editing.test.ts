// The editor, as someone types in it.

import type { CDPSession, Page } from "playwright-core";
import { expect, test } from "vitest";
import { open } from "./playground.ts";

/** The text in the editor. */
const sourceIn = async (page: Page) =>
  (await page.locator(".cm-line").allTextContents()).join("\n");

const SHOWN = "(define n 1)\n(+ n 5)";

test("on a slow machine, no way of editing takes a shown value into the source", async () => {
  const { page, program, run } = await open({ permissions: ["clipboard-read", "clipboard-write"] });
  const devTools: CDPSession = await page.context().newCDPSession(page);
  const { keyboard } = page;
  const throttle = (rate: number) => devTools.send("Emulation.setCPUThrottlingRate", { rate });
  const edits: [string, () => Promise<unknown>][] = [
    ["42", () => keyboard.type("42")],
    ["1\n2", () => keyboard.insertText("1\n2")],
    [
      "λ",
      async () => {
        await devTools.send("Input.imeSetComposition", {
          text: "l",
          selectionStart: 1,
          selectionEnd: 1,
        });
        await keyboard.insertText("λ");
      },
    ],
    [
      SHOWN + SHOWN,
      async () => {
        for (const key of "cvv") await keyboard.press(`ControlOrMeta+${key}`);
      },
    ],
  ];
  for (const [expected, edit] of edits) {
    await run(SHOWN, "6");
    await throttle(12);
    await program.click();
    await keyboard.press("ControlOrMeta+a");
    await edit();
    await throttle(1);
    await expect.poll(() => sourceIn(page)).toBe(expected);
  }
});

test("values lie in the room after their forms, outside the editable text", async () => {
  const { page, program, run } = await open();
  const source = "(+ 1 2) '😀 ; two\n(iota 40)\n7";
  await run(source, "7");
  expect(await sourceIn(page)).toBe(source);
  expect(await program.locator("[contenteditable], img, .fw-value").count()).toBe(0);
  const overlaps = await program.evaluate((content) => {
    const values = [...document.querySelectorAll(".fw-value")].map((value) =>
      value.getBoundingClientRect(),
    );
    const walker = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
    const texts: DOMRect[] = [];
    for (const range = new Range(); walker.nextNode(); texts.push(...range.getClientRects())) {
      range.selectNode(walker.currentNode);
    }
    const meet = (a: DOMRect, b: DOMRect) =>
      a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    return values.map((value) => texts.some((text) => meet(text, value)));
  });
  expect(overlaps).toEqual([false, false, false, false]);
});

test("brackets, colours and indentation follow the reader", async () => {
  const { page, program, text } = await open();
  const lines = [
    "(define (f #!optional x)",
    "(list '|a(b|",
    "#;(1 2) #<<END",
    " (é",
    "END",
    ")",
    "x)",
    "2",
  ];
  await program.fill(lines.join("\n"));
  await program.press("ControlOrMeta+a");
  await program.press("ControlOrMeta+i");
  const indents = [0, 2, 8, 0, 0, 8, 2, 0];
  const indented = lines.map((line, index) => " ".repeat(indents[index] ?? 0) + line);
  await expect.poll(() => sourceIn(page)).toBe(indented.join("\n"));
  expect(await text(".cm-line .fw-token-string")).toBe("#<<END\n (é\nEND");
  expect(await text(".cm-line .fw-token-comment")).toMatch(/^#;\(1\s2\)$/);
});

test("undo and redo put breakpoints back, and Ctrl+Alt types a backslash", async () => {
  const { page, program, text } = await open();
  const marked = () => text(".cm-lineNumbers .fw-breakpoint");
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await program.fill("1\n2\n3");
  await press("F9", "ArrowUp", "F9", "Home", "Backspace");
  await expect.poll(marked).toBe("1\n2");
  await press("ControlOrMeta+z");
  await expect.poll(marked).toBe("2\n3");
  await press("ControlOrMeta+Shift+Z");
  await expect.poll(marked).toBe("1\n2");
  await press("ControlOrMeta+a", "Delete");
  await expect.poll(marked).toBe("");
  await press("ControlOrMeta+z");
  await expect.poll(marked).toBe("1\n2");
  // A breakpoint that was removed after the edit stays removed.
  await press("ControlOrMeta+End", "F9", "ControlOrMeta+z");
  await expect.poll(marked).toBe("2");

  const isLeftToBrowser = await program.evaluate((content) => {
    const key = { key: "\\", ctrlKey: true, altKey: true, bubbles: true, cancelable: true };
    return content.dispatchEvent(new KeyboardEvent("keydown", key));
  });
  expect(isLeftToBrowser).toBe(true);
});

test("a test that is a procedure's name has a warning until it is mended", async () => {
  const { run, text } = await open();
  await run("(define x -1)\n(cond (> x 0 'pos) (else 'neg))", "pos");
  await expect.poll(() => text(".fw-warning")).toMatch(/line 2: .*procedure > .*always true/);
  expect(await text(".fw-mark-warning")).toBe(">");
  await run("(define x -1)\n(cond ((> x 0) 'pos) (else 'neg))", "neg");
  await expect.poll(() => text(".fw-warning, .fw-mark-warning")).toBe("");
});

test("a program that only defines procedures is told how to see frames", async () => {
  const { program, enter, text } = await open();
  await program.fill("(define (twice x) (* 2 x))");
  await expect.poll(() => text(".watch")).toMatch(/^None of your procedures has been called/);
  await enter("(twice 4)");
  await expect.poll(() => text(".watch")).toBe("");
});

test("the Dialect menu shows the language of a module form", async () => {
  const { page, program } = await open();
  await program.fill('(module a (lib "eopl.ss" "eopl") (define x 1))');
  await expect
    .poll(() => page.getByRole("combobox", { name: "Dialect" }).inputValue())
    .toBe("eopl");
});
