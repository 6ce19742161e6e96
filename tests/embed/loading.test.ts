// How framewalk.js loads: its size, the policies that it works under, and the upgrade of code blocks.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { encodeLink } from "../../www/session/link.ts";
import { EMPTY_PROGRAM } from "../../www/session/state.ts";
import { dist, newPage, serve } from "../browser/harness.ts";
import { ADDER, expectValue, folder, open, press, SCRIPT, snapshotOf, writePage } from "./pages.ts";

const FIGURE = `<frame-walk step="end" editable>${ADDER}</frame-walk>`;
const RACKET = `#lang racket
(struct point (x ys))
(match (point 8 '(30 4)) [(point x (list y ...)) (for/fold ([sum x]) ([n y]) (+ sum n))])`;
const manual = readFileSync(new URL("../../docs/embedding.md", import.meta.url), "utf8");
const POLICY = /^Content-Security-Policy: (.*)$/m.exec(manual)?.[1] ?? "default-src 'none'";

/** Runs the page's figure and opens its editor, and gives the addresses that were asked for. */
async function use(address: string) {
  const page = await newPage();
  const [asked, complaints]: [string[], string[]] = [[], []];
  page.on("request", (request) => asked.push(request.url()));
  page.on("console", (message) => complaints.push(message.text()));
  await page.goto(address);
  await expectValue(page.locator("frame-walk"), "8");
  await page.getByRole("textbox", { name: "Program" }).focus();
  await page.locator(".cm-content:focus").press("ControlOrMeta+End");
  await page.keyboard.type(" (* 6 7)");
  await expectValue(page.locator("frame-walk"), "42");
  return { page, complaints, asked: asked.filter((url) => !url.startsWith("blob:")) };
}

test("a figure that is not edited costs one request, of at most 550 KB gzipped", async () => {
  const page = await newPage();
  const sizes: Promise<number>[] = [];
  page.on("response", (response) => {
    const isDownload = response.url().includes("/lib/");
    if (isDownload) sizes.push(response.body().then((body) => gzipSync(body).length));
  });
  await page.goto((await serve(folder)) + writePage(`<frame-walk editable>${RACKET}</frame-walk>`));
  await snapshotOf(page.locator("frame-walk"));
  for (const button of ["Step", "Step", "Back", "Run"]) await press(page, button);
  await expectValue(page.locator("frame-walk"), "42");
  expect(sizes).toHaveLength(1);
  expect(await sizes[0]).toBeLessThanOrEqual(550_000);
});

test("the editor's part brings the help of built-ins and special forms", async () => {
  const page = await open(FIGURE);
  await page.getByRole("textbox", { name: "Program" }).focus();
  await page.locator(".cm-content:focus").press("ControlOrMeta+End");
  const editor = page.locator("frame-walk");
  for (const [typed, help] of [
    ["pair?", "Whether the value is a pair."],
    ["current-second", "Seconds since 1970."],
    ["set!", "Changes the nearest binding"],
  ] as const) {
    await page.keyboard.type(` (${typed} `);
    await editor.getByText(help).first().waitFor();
  }
});

test("a site that lacks the parts still runs programs, and edits them in a plain box", async () => {
  cpSync(join(dist, "framewalk.js"), join(folder, "alone/framewalk.js"));
  const page = await open(FIGURE, '<script src="alone/framewalk.js"></script>');
  await expectValue(page.locator("frame-walk"), "8");
  await page.getByRole("textbox", { name: "Program" }).fill(RACKET);
  await expectValue(page.locator("frame-walk"), "42");
});

test("works under a policy that allows scripts by their nonce alone", async () => {
  const policy = POLICY.replace("'self'", "'nonce-a1'");
  const site = await serve(folder, { "Content-Security-Policy": policy });
  await use(site + writePage(FIGURE, '<script nonce="a1" src="lib/framewalk.js"></script>'));
});

test("works from a file", async () => {
  const { complaints } = await use(pathToFileURL(join(folder, writePage(FIGURE))).href);
  expect(complaints).toEqual([]);
});

test("works from another origin that sends no CORS headers, and asks no third", async () => {
  const [site, host] = [await serve(folder), await serve(dist)];
  const address = site + writePage(`${FIGURE}<script src="${host}framewalk.js"></script>`, "");
  const { asked, complaints } = await use(address);
  expect(asked.filter((url) => !url.startsWith(host))).toEqual([address]);
  expect(complaints).toEqual([]);
});

test("works under the documented policy, even when included twice", async () => {
  const site = await serve(folder, { "Content-Security-Policy": POLICY });
  const { complaints } = await use(site + writePage(FIGURE + SCRIPT));
  const aboutTheIcon = /'data:,'/;
  expect(complaints.filter((text) => !aboutTheIcon.test(text))).toEqual([]);
});

test.each([
  [" 'wasm-unsafe-eval'", "must allow 'wasm-unsafe-eval'"],
  [" blob:", "must allow worker-src blob:"],
])("a policy that lacks%s is told so", async (lacking, message) => {
  const site = await serve(folder, {
    "Content-Security-Policy": POLICY.replace(lacking, " 'self'"),
  });
  const page = await newPage();
  await page.goto(site + writePage(FIGURE));
  await expect.poll(() => page.getByRole("alert").innerText()).toContain(message);
});

test("works under a nonce, and without blobs where worker.js lies beside it", async () => {
  const policy = "script-src 'nonce-course' 'wasm-unsafe-eval' 'self'; worker-src 'self'";
  const other = await serve(folder, {
    "Content-Security-Policy": policy.replace("worker-src 'self'", "worker-src blob:"),
  });
  await use(
    other +
      writePage(FIGURE, `<script nonce="course" src="${await serve()}framewalk.js"></script>`),
  );
  const site = await serve(dist, { "Content-Security-Policy": policy });
  const { page } = await use(
    `${site}embed.html?editable&step=end#program=${encodeURIComponent(ADDER)}`,
  );
  expect(page.workers().map((worker) => worker.url())).toEqual([`${site}worker.js`]);
});

test("waits for text that the parser has yet to reach", async () => {
  const page = await open(
    `<frame-walk step="end">(+ 1<script>"a pause for the parser"</script> 2)</frame-walk>`,
  );
  await expectValue(page.locator("frame-walk"), "3");
});

test("upgrades code blocks as highlighters write them", async () => {
  const blocks = [
    '<pre><code class="language-scheme">(+ 1 ; one\n   2)\n</code></pre>',
    `<div class="language-scheme highlight" id="numbered"><table class="highlighttable"><tr>
      <td class="linenos"><div><pre><span>1</span>\n<span>2</span></pre></div></td><td class="code"><div><pre><span></span><code><span>(+ 1 </span><span>; one</span>\n   2)\n</code></pre></div></td></tr></table></div>`,
    `<div class="language-scheme highlighter-rouge"><div class="highlight"><pre><code><table><tr><td class="rouge-gutter"><pre>1\n2</pre></td><td><pre>(+ 1 ; one\n   2)</pre></td></tr></table></code></pre></div></div>`,
    '<pre class="language-scheme"><button>Copy</button><code class="language-scheme"><div>(+ 1 ; one</div><div>   2)<br></div></code></pre>',
  ];
  const page = await open(
    `${blocks.join("")}<pre><code class="language-python">1</code></pre>
    <pre data-framewalk="off"><code class="language-scheme">(left alone)</code></pre>`,
    '<script src="lib/framewalk.js" data-selector=".language-scheme" data-step="end"></script>',
    { viewport: { width: 800, height: 2000 } },
  );
  await page
    .locator("main")
    .evaluate(
      (main, block) => main.insertAdjacentHTML("beforeend", block),
      `${blocks[0]}`.replace("<pre", '<pre data-model="dynamic"'),
    );
  const figures = page.locator("frame-walk");
  const texts = () => figures.evaluateAll((all) => all.map((figure) => figure.textContent));
  await expect.poll(texts).toEqual(Array(5).fill("(+ 1 ; one\n   2)"));
  await expectValue(page.locator("#numbered"), "3");
  expect((await snapshotOf(figures.last())).model).toBe("dynamic");
  expect(await page.locator("main > :not(frame-walk, h1)").allInnerTexts()).toEqual([
    "1",
    "(left alone)",
  ]);
});

test("the iframe page carries a program, and reports its height and its steps", async () => {
  const host = await serve(dist, { "Content-Security-Policy": POLICY });
  const program = { ...EMPTY_PROGRAM, source: ADDER, entries: ["(* 6 7)"] };
  const link = encodeLink({ program, step: 999, tab: "environments", diagram: {} });
  const addresses = [link, `#program=${encodeURI("(+ 1 2)")}&step=end`, link.slice(0, 30)];
  const page = await open(
    addresses
      .map(
        (hash) =>
          `<iframe sandbox="allow-scripts" width="700" src="${host}embed.html${hash}"></iframe>`,
      )
      .join(""),
    `<script>${/addEventListener\("message".*?\n}\);/s.exec(manual)?.[0]}</script>`,
    { viewport: { width: 800, height: 1500 } },
  );
  const inside = (at: number) => page.locator("iframe").nth(at).contentFrame();
  await expectValue(inside(0).locator("frame-walk"), "42");
  await expectValue(inside(1).locator("frame-walk"), "3");
  expect(await inside(2).getByRole("alert").innerText()).toContain("cut off");
  const slack = () =>
    inside(0)
      .locator("main")
      .evaluate((main) => innerHeight - main.clientHeight);
  await expect.poll(async () => Math.abs(await slack())).toBeLessThanOrEqual(1);
  const told = await page.evaluateHandle(() => {
    const types: string[] = [];
    addEventListener("message", ({ data }) => types.push(data.type));
    return types;
  });
  await press(inside(1).locator("frame-walk"), "Back");
  await expect.poll(() => told.jsonValue()).toContain("framewalk-step");
});

test.each(["Embed code", "Iframe code"])(
  "the playground's %s opens on the same picture",
  async (name) => {
    const playground = await newPage();
    await playground.goto(await serve());
    await playground.locator('[data-frame="f1"]').waitFor();
    await press(playground, "Share");
    await playground.getByRole("textbox", { name: "Link" }).waitFor();
    await press(playground, `Copy ${name.toLowerCase()}`);
    const page = await open(await playground.getByRole("textbox", { name }).inputValue(), "", {
      viewport: { width: 800, height: 700 },
    });
    const figure = name === "Embed code" ? page : page.frameLocator("iframe");
    const drawn = "[data-frame], [data-object]";
    const picture = await playground.locator(drawn).allTextContents();
    await expect.poll(() => figure.locator(drawn).allTextContents()).toEqual(picture);
    if (name === "Embed code") return;
    const spare = await figure.locator("main").evaluate((main) => innerHeight - main.clientHeight);
    expect(spare).toBeGreaterThanOrEqual(0);
    expect(spare).toBeLessThan(40);
  },
);
