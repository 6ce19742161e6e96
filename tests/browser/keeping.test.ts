// The playground keeps the reader's work: drafts, links and files.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeLink } from "../../www/session/link.ts";
import { newPage } from "./harness.ts";
import { address, open, visit } from "./playground.ts";

const fixture = (name) =>
  readFileSync(new URL(`../page/fixtures/${name}`, import.meta.url), "utf8");
const file = (name, buffer) => ({ name, mimeType: "text/plain", buffer: Buffer.from(buffer) });

test("a typed program survives a reload, an example, and a link", async () => {
  const { page, program, choose, frame } = await open();
  await program.fill("(define mine 1)");
  await page.reload();
  await expect.poll(() => frame("global")).toMatch(/mine/);

  await choose("Example", "example:ring");
  await expect.poll(() => frame("global")).toMatch(/lights/);
  await page.goto((await address()) + fixture("link-v1.txt").trim());
  await expect.poll(() => frame("global")).toMatch(/λ-count/);
  await program.fill("(define theirs 2)");
  await choose("Example", await page.locator("option", { hasText: "mine" }).getAttribute("value"));
  await expect.poll(() => program.textContent()).toBe("(define mine 1)");
  expect(await page.locator("option", { hasText: "theirs" }).count()).toBe(1);

  page.once("dialog", (dialog) => dialog.accept());
  await choose("Example", "delete");
  await expect.poll(() => page.locator("option", { hasText: "mine" }).count()).toBe(0);
});

test("a draft of version 1 still opens, and one of a newer version is left alone", async () => {
  const page = await newPage();
  const newer = '{"version":2,"saved":1800000000000,"source":"(later)"}';
  await page.addInitScript((drafts) => Object.assign(localStorage, drafts), {
    "framewalk.draft.a": fixture("draft-v1.json"),
    "framewalk.draft.b": newer,
  });
  const { transcript, run } = await visit(page);
  await expect.poll(transcript).toMatch(/1\.5$/);
  await run("(+ 1 1)", "2");
  expect(await page.evaluate(() => localStorage["framewalk.draft.b"])).toBe(newer);
});

test("two tabs that edit the same draft lose nothing", async () => {
  const first = await open();
  await first.program.fill("(define shared 0)");
  await first.page.reload();
  const second = await visit(await first.page.context().newPage());
  expect(await second.program.textContent()).toBe("(define shared 0)");
  await first.program.fill("(define left 1)");
  await second.program.fill("(define right 2)");
  await Promise.all([first.page.reload(), second.page.reload()]);
  expect(await first.program.textContent()).toBe("(define left 1)");
  expect(await second.program.textContent()).toBe("(define right 2)");
});

test("a tab lists the program that another has just saved", async () => {
  const first = await open();
  const second = await visit(await first.page.context().newPage());
  await second.program.fill("(define elsewhere 1)");
  await expect.poll(() => first.text("option")).toMatch(/elsewhere/);
});

test("a draft keeps its memory limit, which Options changes", async () => {
  const page = await newPage();
  await page.addInitScript((draft) => {
    localStorage["framewalk.draft.a"] = draft;
  }, fixture("draft-v1-memory.json"));
  const { program, press, choose, alert, values } = await visit(page);
  await program.fill("(define small (make-vector 4000000 0)) (vector-length small)");
  await expect.poll(alert).toMatch(/memory/);
  await press("Options");
  await choose("Memory limit", "128");
  await expect.poll(values).toBe("⇒ 4000000");
});

test("the notation in Options goes into links and embed code", async () => {
  const page = await newPage();
  const { press, choose } = await visit(page, (await address()) + fixture("link-v1-notation.txt"));
  await press("Options");
  const hide = page.getByRole("textbox", { name: "Hide" });
  expect(await hide.inputValue()).toBe("helper f3");
  await hide.fill("kept, f1");
  await choose("Notation", "sicp");
  await press("Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  expect(decodeLink(new URL(link).hash).diagram).toEqual({
    notation: "sicp",
    callers: true,
    hide: ["kept", "f1"],
  });
  await press("Copy embed code");
  expect(await page.getByRole("textbox", { name: "Embed code" }).inputValue()).toContain(
    'notation="sicp" callers="" hide="kept f1" memory="64"',
  );
});

test("blocked storage is reported and breaks nothing", async () => {
  const page = await newPage();
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      });
    }
  });
  const { run, alert, choose, program, frame } = await visit(page);
  await run("(define mine 1) (+ mine 2)", "3");
  await expect.poll(alert).toMatch(/storage is blocked or full/);
  await choose("Example", "example:ring");
  await expect.poll(() => frame("global")).toMatch(/lights/);
  await choose("Example", await page.locator("option", { hasText: "mine" }).getAttribute("value"));
  await expect.poll(() => program.textContent()).toMatch(/define mine 1/);
});

test("a shared link opens on the same picture, and a cut one says so", async () => {
  const sender = await open({ permissions: ["clipboard-read", "clipboard-write"] });
  await sender.run('(define (f x) (cons x (random 1000))) (define s "</frame-walk>") (+ 1 1)', "2");
  await sender.enter("(define p (f 1))");
  await expect.poll(() => sender.frame("f1")).not.toBe("");
  await sender.move("Back");
  await sender.press("Share");
  await sender.page.getByText("Link copied").waitFor();
  const clipboard = () => sender.page.evaluate(() => navigator.clipboard.readText());
  const link = await clipboard();

  const receiver = await visit(await newPage(), link);
  const picture = ({ text }) => text("[data-frame], [data-object], [role=status]");
  expect(await receiver.step()).toBe(await sender.step());
  await expect.poll(() => picture(receiver)).toBe(await picture(sender));

  await sender.press("Copy embed code");
  await expect
    .poll(clipboard)
    .toMatch(/<frame-walk step="return f">\n.*"&lt;\/frame-walk>".*\n\(define p/);

  await receiver.page.goto(link.slice(0, -20));
  await expect.poll(receiver.alert).toMatch(/cut off/);
});

test("a link opens inside a stopped REPL entry, and says when it leaves one out", async () => {
  const { page, run, enter, text, press, step, frame, transcript } = await open();
  await run("(define (spin i) (spin (+ i 1))) (+ 1 1)", "2");
  await enter("(spin 0)");
  await expect.poll(() => text(".fw-place")).toMatch(/…/);
  await press("Stop");
  await expect.poll(() => text(".fw-place")).toMatch(/\+$/);
  await press("Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  const receiver = await visit(await newPage(), link);
  await expect.poll(receiver.step).toBe(await step());
  expect(await receiver.frame("global")).toBe(await frame("global"));
  expect(await receiver.sentence()).toBe(await text("[role=status]"));

  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.bringToFront();
  await enter("(* 6 7)");
  await expect.poll(transcript).toMatch(/42$/);
  await press("Share");
  await page.getByText("stopped REPL entry is left out").waitFor();
});

test("files serve each other's load, and a missing one is asked for", async () => {
  const { page, alert, values } = await open();
  const input = page.locator("input[type=file]");
  const main = file("main.scm", Buffer.from('\ufeff(load "lib.scm")\r\n(twice 4)', "utf16le"));
  await input.setInputFiles([main]);
  await expect.poll(alert).toMatch(/needs lib\.scm/);
  await input.setInputFiles([file("lib.scm", "(define (twice x) (* 2 x))")]);
  await expect.poll(values).toMatch(/⇒ 8$/);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["(define one 1)"], "a.scm"));
    transfer.items.add(new File(['(load "a.scm") (+ one 10)'], "b.scm"));
    return transfer;
  });
  await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
  await expect.poll(values).toMatch(/⇒ 11$/);

  await input.setInputFiles([file("notes.pdf", "%PDF-1.4")]);
  await expect.poll(alert).toMatch(/notes\.pdf was not opened.*PDF/);
  expect(await values()).toMatch(/⇒ 11$/);
});

test("the dialect comes from the menu or a #lang line", async () => {
  const { page, run, choose, values } = await open();
  await run("(/ 1 2)", "1/2");
  await choose("Dialect", "cs61a");
  await expect.poll(values).toBe("⇒ 0.5");
  await run("#lang racket\n(/ 1 4)", "1/4");
  expect(await page.getByRole("combobox", { name: "Dialect" }).inputValue()).toBe("racket");
});

test("the diagram is exported in every format, and blank", async () => {
  const { page, run, press } = await open();
  await run("(define answer 4217) (+ 1 1)", "2");
  await press("Export");
  const exported = async (name) => {
    const download = page.waitForEvent("download");
    await page.getByRole("button", { name }).click();
    return readFileSync(await (await download).path(), "latin1");
  };
  expect(await exported("SVG")).toMatch(/<svg.*answer.*4217/s);
  expect(await exported("PNG")).toMatch(/^\x89PNG/);
  expect(await exported("TikZ")).toMatch(/tikzpicture.*4217/s);
  expect(await exported("Text")).toMatch(/answer.*4217/);
  await page.getByRole("checkbox", { name: "Blank" }).check();
  const blank = await exported("SVG");
  expect(blank).toContain("answer");
  expect(blank).not.toContain("4217");
});
