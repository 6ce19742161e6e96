// What every reader does, in the two engines that the other tests do not use.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { serve } from "../browser/harness.ts";
import { ADDER, folder, writePage } from "../embed/pages.ts";
import { framewalk } from "../node/terminal.ts";
import { openFirefox } from "./firefox.ts";
import { type Tab, tabOf } from "./tab.ts";
import { openWebKit } from "./webkit.ts";

/** A script for the matching elements of the page's figure, or else of the page. */
const all = (selector: string) =>
  `[...(document.querySelector("frame-walk")?.shadowRoot ?? document).querySelectorAll(${JSON.stringify(selector)})]`;

/** A script for the control with this accessible name. */
const named = (name: string) =>
  `${all("button, input, textarea, [role=textbox]")}.find((one) =>
    (one.getAttribute("aria-label") ?? one.textContent).trim() === ${JSON.stringify(name)})`;

describe.each([
  ["Firefox", openFirefox],
  ["WebKit", openWebKit],
])("%s", (_, open) => {
  let tab: Tab;
  beforeAll(async () => {
    tab = tabOf(await open());
  });
  afterAll(() => tab?.close());

  const text = (selector: string) => () =>
    tab.evaluate(`${all(selector)}.map((one) => one.textContent).join("\\n")`);
  const value = (name: string) => () => tab.evaluate(`${named(name)}?.value ?? ""`);
  const step = async () => Number(await value("Timeline")());
  const click = async (name: string) => {
    await expect.poll(() => tab.evaluate(`Boolean(${named(name)})`)).toBe(true);
    await tab.click(named(name));
  };
  const stepBothWays = async (first: string, second: string, change: number) => {
    const start = await step();
    await click(first);
    await expect.poll(step).toBe(start + change);
    await click(second);
    await expect.poll(step).toBe(start);
  };
  const replaceProgram = async (source: string) => {
    await click("Program");
    await expect.poll(() => tab.evaluate(`${all(".cm-content:focus")}.length`)).toBe(1);
    await tab.selectAll();
    await tab.type(source);
    await click("Run");
  };

  test("the playground draws, steps, runs an edit and a REPL entry, and shares them", async () => {
    await tab.goto(await serve());
    await expect.poll(text("[data-frame=f1]")).toContain("make-adder");
    await stepBothWays("Step", "Back", 1);

    await replaceProgram("(define (twice k) (list k k)) (twice 21)");
    await expect.poll(text(".fw-value")).toContain("(21 21)");
    await expect.poll(text("[data-frame=f1]")).toContain("twice");

    await click("REPL");
    await tab.type("(twice 6)\n");
    await expect.poll(text("[role=log]")).toContain("(6 6)");

    await click("Share");
    await expect.poll(value("Link")).toMatch(/#v\d/);
    const [link, place] = [String(await value("Link")()), await step()];
    // Another port is another origin, where no saved draft can stand in for the link.
    await tab.goto((await serve()) + new URL(link).hash);
    await expect.poll(text("[role=log]")).toContain("(6 6)");
    await expect.poll(step).toBe(place);
    expect(await text("[role=alert]")()).toBe("");
  });

  test("Help opens with its picture, and closes", async () => {
    await tab.goto(await serve());
    await click("Help");
    await expect.poll(text("dialog [data-frame=f1]")).toContain("n found: 5");
    await click("Close");
    await expect.poll(text("dialog")).toBe("");
  });

  test("a prerendered figure starts in its picture's box, with its note and its stretch", async () => {
    const note = '<p slot="note" data-step="lookup x">Now x.</p>';
    const name = writePage(
      `<frame-walk from="lookup n">${ADDER}${note}</frame-walk>`,
      '<script src="lib/framewalk-lazy.js"></script>',
    );
    expect(framewalk(["prerender", join(folder, name)]).status).toBe(0);
    await tab.goto(pathToFileURL(join(folder, name)).href);
    const height = () => tab.evaluate('document.querySelector("main").offsetHeight');
    const before = await height();
    await tab.click('document.querySelector("[slot=poster] span")');
    await expect.poll(text("[role=status]")).toContain("Look up n");
    expect(await height()).toBe(before);
    await click("Step");
    await expect.poll(text("[role=status]")).toContain("Look up x");
    expect(
      await tab.evaluate(`${all("[aria-live] > slot")}[0].assignedNodes()[0].textContent`),
    ).toBe("Now x.");
  });

  test("a figure in a file draws, steps and is edited", async () => {
    const page = writePage(`<frame-walk editable step="end">${ADDER}</frame-walk>`);
    await tab.goto(pathToFileURL(join(folder, page)).href);
    await expect.poll(text(".fw-value")).toContain("8");
    await expect.poll(text("[data-frame=f1]")).toContain("make-adder");
    await stepBothWays("Back", "Step", -1);
    await replaceProgram("(quotient 84 2)");
    await expect.poll(text(".fw-value")).toContain("42");
    expect(await text("[role=alert]")()).toBe("");
  });
});
