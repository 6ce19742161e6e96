// `framewalk prerender`, and the pages that it writes.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newPage, serve } from "../browser/harness.ts";
import { folderWith, framewalk } from "../node/terminal.ts";
import { ADDER, expectValue, folder, press, snapshotOf, violations, writePage } from "./pages.ts";

const LAZY = '<script src="lib/framewalk-lazy.js" defer></script>';
const FIGURES = `<frame-walk id="first" step="lookup n">
${ADDER}
<p slot="note" data-step="lookup n">Here n is 5.</p>
</frame-walk>
<p>A line with <frame-walk step="end"><script type="text/scheme">(display (string<? "a" "</b>λ"))</script></frame-walk></p>
<frame-walk src="#first" step="end" fit></frame-walk>
<p id="last">The end.</p>`;

/** Writes a page and prerenders it, and gives its address. */
async function prerendered(body: string, head = LAZY, ...flags: string[]) {
  const name = writePage(body, head);
  expect(framewalk(["prerender", join(folder, name), ...flags])).toMatchObject({
    status: 0,
    stderr: "",
  });
  return (await serve(folder)) + name;
}

test("a prerendered page shows its pictures and notes with no script", async () => {
  const page = await newPage({ javaScriptEnabled: false });
  await page.goto(await prerendered(FIGURES));
  expect(await page.locator("[data-frame=f2]:visible").count()).toBe(2);
  const text = await page.locator("#first").innerText();
  expect(text.match(/\(define \(make-adder|Here n is 5|Look up n|Click/g)).toEqual([
    "(define (make-adder",
    "Look up n",
    "Here n is 5",
  ]);
  expect(await page.locator("frame-walk").nth(1).innerText()).toContain('"</b>λ"');
});

test("a picture names a model that is not the true one, and an exercise has none", () => {
  const figures = ['model="dynamic"', 'model="dynamic" fit', 'view="draw"', 'view="exercise"'].map(
    (attributes) => `<frame-walk step="end" ${attributes}>${ADDER}</frame-walk>`,
  );
  const site = folderWith({ "a.html": figures.join("") });
  framewalk(["prerender", site]);
  const found = readFileSync(join(site, "a.html"), "utf8").match(
    /Dynamic model|<svg|slot="poster"/g,
  );
  expect(found?.join(" ")).toBe(
    'slot="poster" Dynamic model <svg slot="poster" <svg Dynamic model slot="poster" slot="poster"',
  );
});

test.each([360, 800, 1300])("at %i px nothing moves when the figures come alive", async (width) => {
  const page = await newPage({ viewport: { width, height: 3000 } });
  await page.goto(await prerendered(FIGURES, ""));
  const boxes = () =>
    page
      .locator("frame-walk, #last")
      .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const before = await boxes();
  await page.evaluate(() => {
    const heights = new Set<number>();
    Reflect.set(window, "heights", heights);
    new ResizeObserver(() => heights.add(document.body.offsetHeight)).observe(document.body);
  });
  await page.addScriptTag({ url: "lib/framewalk.js" });
  for (const figure of await page.locator("frame-walk").all()) await snapshotOf(figure);
  await press(page.locator("#first"), "Run");
  await expectValue(page.locator("#first"), "8");
  expect(await boxes()).toEqual(before);
  expect(await page.evaluate("heights.size")).toBe(1);
  expect(await page.locator("[slot=poster]:visible").count()).toBe(0);
  expect(await violations(page)).toEqual([]);
});

test("framewalk-lazy.js fetches the evaluator when a reader reaches for a figure", async () => {
  const page = await newPage();
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url().split("/").pop()));
  const block = `<pre data-step="end"><code class="language-scheme">${ADDER}</code></pre>`;
  await page.goto(await prerendered(block, LAZY, "--selector", "pre > code.language-scheme"));
  await page.locator("[data-frame=f2]").waitFor();
  expect(asked.slice(1)).toEqual(["framewalk-lazy.js"]);
  expect(await violations(page)).toEqual([]);
  await page.locator("frame-walk").hover();
  await expectValue(page.locator("frame-walk"), "8");
});

const OUTSIDE = /<frame-walk step=end>.*?<\/FRAME-WALK >/gs;

test.each([
  ["UTF-8 with a mark", Buffer.from("\ufeff<P CLASS=é>😀\r\n")],
  ["Windows-1252", Buffer.from("<p>caf\xe9 \x93\r\n", "latin1")],
])(
  "the rest of a file in %s is kept byte for byte, and a second run changes nothing",
  (_, start) => {
    const figure = "<frame-walk step=end>(define f (lambda (x) x)) (runtime)</FRAME-WALK >";
    const decoys = `<!-- <frame-walk> --><script>"<frame-walk>"</script><textarea><frame-walk></textarea>`;
    const original = Buffer.concat([
      start,
      Buffer.from(`${decoys}${figure}<b><i>&amp</b>${figure}\r\n`),
    ]);
    const site = folderWith({ "week 1/a.html": original, "notes.txt": figure });
    const read = (name = "week 1/a.html") => readFileSync(join(site, name), "latin1");
    expect(framewalk(["prerender", site]).stdout).toMatch(/a\.html: 2 figures\n$/);
    const once = read();
    expect(once.match(/<svg/g)).toHaveLength(2);
    expect(once.split(OUTSIDE)).toEqual(original.toString("latin1").split(OUTSIDE));
    expect(framewalk(["prerender", site])).toEqual({ status: 0, stdout: "", stderr: "" });
    expect([read(), read("notes.txt")]).toEqual([once, figure]);

    writeFileSync(
      join(site, "week 1/a.html"),
      once.replaceAll("(define f (lambda", "(define gee (lambda"),
      "latin1",
    );
    framewalk(["prerender", site]);
    expect(read().match(/slot="poster"|>gee<|data-program/g)).toEqual(
      Array(2).fill(["data-program", 'slot="poster"', ">gee<"]).flat(),
    );
  },
);

test.each([
  ['<frame-walk step="call g">(define (f) 1) (f)</frame-walk>', "the run has call f"],
  ['<frame-walk src="gone.scm"></frame-walk>', "there is no such file"],
  ["<p><frame-walk> (define x 1)</p><p>x</frame-walk></p>", "cut off"],
  ["<frame-walk>(+ 1 2)", "or has none"],
])("a file with %s is left as it was, and the others are done", (figure, message) => {
  const [good, bad] = [
    '<frame-walk src="/lib/a.scm"></frame-walk>',
    `<frame-walk>1</frame-walk>\n${figure}`,
  ];
  const site = folderWith({
    "a.html": bad,
    "b/c.html": good,
    "lib/a.scm": '(load "b.scm")',
    "lib/b.scm": ADDER,
  });
  const { status, stderr } = framewalk(["prerender", site]);
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: expect.stringMatching(`a.html:2: .*${message}`),
  });
  expect(readFileSync(join(site, "a.html"), "utf8")).toBe(bad);
  expect(readFileSync(join(site, "b/c.html"), "utf8")).toContain("<svg");
});
