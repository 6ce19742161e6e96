// The manual's HTML works as it stands, on a host that holds dist/ in a subfolder.

import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { encodeLink } from "../../www/session/link.ts";
import { EMPTY_PROGRAM } from "../../www/session/state.ts";
import { dist, newPage, serve } from "../browser/harness.ts";
import { visit } from "../browser/playground.ts";
import { snippets } from "../node/manual.ts";
import { ADDER, expectValue, folder } from "./pages.ts";

const PATH = "courses/cs 101/";
cpSync(dist, join(folder, PATH), { recursive: true });
const base = (await serve(folder)) + encodeURI(PATH);

/** The HTML snippet of a page that holds this text. */
const html = (page: string, mark: string) =>
  snippets(page, "html").find((snippet) => snippet.includes(mark)) ?? "";

async function show(body: string, options = {}) {
  writeFileSync(join(folder, PATH, "notes.html"), `<!doctype html><meta charset="utf-8">${body}`);
  const page = await newPage(options);
  await page.goto(`${base}notes.html`);
  return page;
}

test.each(["embedding.md", "teaching.md", "../README.md"])(
  "the first figure of %s runs",
  async (manual) => {
    const page = await show(html(manual, "<frame-walk"));
    await expectValue(page.locator("frame-walk"), "8");
  },
);

test("the style for readers without JavaScript keeps the program's lines", async () => {
  const figure = `<frame-walk><script type="text/scheme">${ADDER}</script></frame-walk>`;
  const style = `<style>${snippets("embedding.md", "css").join("")}</style>`;
  const page = await show(style + figure, { javaScriptEnabled: false });
  expect(await page.locator("frame-walk").innerText()).toBe(ADDER);
});

test("the script tag for Markdown sites upgrades a code block", async () => {
  const block = `<pre><code class="language-scheme">${ADDER}</code></pre>`;
  const page = await show(html("embedding.md", 'data-selector="pre') + block);
  await expectValue(page.locator("frame-walk"), "8");
});

test("both iframes show their programs", async () => {
  const program = { ...EMPTY_PROGRAM, source: ADDER };
  const link = encodeLink({ program, step: 999, tab: "environments", diagram: {} });
  const iframes = html("embedding.md", "<iframe")
    .replaceAll("https://example.edu/framewalk/", base)
    .replace("#v1=…", link);
  const page = await show(iframes, { viewport: { width: 800, height: 1200 } });
  const figure = (at: number) =>
    page.locator("iframe").nth(at).contentFrame().locator("frame-walk");
  await expectValue(figure(0), "8");
  await expectValue(figure(1), "3");
});

test("the playground and its views ask for nothing outside their folder", async () => {
  const page = await newPage();
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));
  const { run } = await visit(page, base);
  await run(ADDER, "8");
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    await expect.poll(() => page.locator(".fw-loading").count()).toBe(0);
  }
  expect(asked.filter((url) => !url.startsWith(base))).toEqual([]);
});
