// Diagrams as SVG, TikZ and text.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { renderOutline, renderSvg, renderTikz } from "../../www/diagram/export.ts";
import { AWKWARD, adder, frame, list, recursion, snapshotOf, snapshots } from "./snapshots.ts";

const texts = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map((match) => match[1]);
const hooks = (svg, name) =>
  [...svg.matchAll(new RegExp(` data-${name}="([^"]*)"`, "g"))].map((match) => match[1]);

describe("a step", () => {
  test("a lookup says what it found in each frame", () => {
    expect(texts(renderSvg(adder()))).toEqual(
      expect.arrayContaining(["no n here", "n found: 5", "kept alive by add5", "free: n in f1"]),
    );
  });

  test("an unbound name is found nowhere", () => {
    const event = { kind: "error", text: "", name: "m", path: ["f2", "f1", "global"] };
    expect(texts(renderSvg({ ...adder(), event })).filter((text) => /\bm\b/.test(text))).toEqual(
      Array(3).fill("no m here"),
    );
  });

  test("a set! shows the old value beside the new", () => {
    const event = { kind: "set", text: "", name: "n", frame: "f1", old: { text: "4" } };
    expect(texts(renderSvg({ ...adder(), event })).join(" ")).toContain("n 4 → 5");
  });

  test("a long body is broken along its brackets, and not inside a string", () => {
    const snapshot = adder();
    snapshot.objects[1].body =
      '(set! n (+ n 1)) (if (< x n) (display "too small :-) try again") (remember x n))';
    expect(texts(renderSvg(snapshot)).join("|")).toContain(
      "|(set! n (+ n 1))|(if (&lt; x n)|(display &quot;too small :-) try again&quot;)|(remember x n))|",
    );
  });

  test("a placeholder is not shown as a value", () => {
    const snapshot = adder();
    snapshot.frames[1].bindings[0].placeholder = true;
    expect(texts(renderSvg(snapshot))).toContain("not assigned yet");
  });
});

describe("folds", () => {
  test("a procedure whose name starts like a form's is still called", () => {
    const snapshot = recursion(400);
    for (const frame of snapshot.frames.slice(1)) frame.label = "letters";
    expect(texts(renderSvg(snapshot)).join(" ")).toContain("… 395 more calls of letters");
  });

  test.each([false, true])("a run of calls folds to its ends, and opens (chain: %s)", (chain) => {
    const svg = renderSvg(recursion(400, chain));
    expect(hooks(svg, "frame")).toEqual(["global", "f1", "f2", "f398", "f399", "f400"]);
    expect(texts(svg).join(" ")).toContain("… 395 more calls of depth");
    expect(
      hooks(renderSvg(recursion(400, chain), { opened: hooks(svg, "fold") }), "frame"),
    ).toHaveLength(401);
  });

  test("frames that the snapshot left out count in the same fold", () => {
    const whole = recursion(400);
    const snapshot = {
      ...whole,
      frames: [whole.frames[0], ...whole.frames.slice(301)],
      omitted: { frames: 300, objects: 0 },
      omittedRuns: [{ label: "depth", parent: "global", first: "f1", count: 300 }],
    };
    expect(texts(renderSvg(snapshot)).filter((text) => text.includes("more"))).toEqual([
      "… 397 more calls",
    ]);
  });

  test("a long list folds to its ends, and opens", () => {
    const svg = renderSvg(list(300));
    expect(texts(svg).slice(-6)).toEqual(["1", "2", "3", "… 295 more", "299", "300"]);
    expect(hooks(renderSvg(list(300), { opened: hooks(svg, "fold") }), "object")).toHaveLength(300);
  });

  test("a list and a nest of 20,000 pairs overflow no stack", () => {
    const nest = list(20_000);
    nest.objects = nest.objects.map((pair) => ({ ...pair, car: pair.cdr, cdr: pair.car }));
    for (const snapshot of [list(20_000), nest])
      expect(hooks(renderSvg(snapshot), "object").length).toBeLessThan(60);
  });
});

describe("options", () => {
  test("inline lists are printed, not drawn", () => {
    const svg = renderSvg(list(3), { lists: "inline" });
    expect(hooks(svg, "object")).toEqual([]);
    expect(texts(svg)).toContain("(1 2 …)");
  });

  test("finished frames can be hidden", () => {
    const snapshot = adder();
    snapshot.frames.push(frame("f3", "add5", "f1", "finished"));
    expect(hooks(renderSvg(snapshot), "frame")).toContain("f3");
    expect(hooks(renderSvg(snapshot, { finished: "hidden" }), "frame")).not.toContain("f3");
  });

  test.each([renderSvg, renderTikz, renderOutline])(
    "the blank %o is the same for other answers",
    (render) => {
      const other = adder("123456789012345678901234567890", "global");
      other.frames[1].state = "finished";
      expect(render(other)).not.toBe(render(adder()));
      expect(render(other, { blank: true })).toBe(render(adder(), { blank: true }));
      expect(render(other, { blank: true })).toContain("add5");
    },
  );

  test("misuse names the argument", () => {
    expect(() => renderSvg(null)).toThrow(/^snapshot/);
    expect(() => renderTikz(adder(), { theme: "pink" })).toThrow(/options\.theme.*"dark"/);
    expect(() => renderOutline(adder(), { opened: "all" })).toThrow(TypeError);
  });
});

test("the outline reads like the picture", () => {
  expect(renderOutline(adder())).toMatchInlineSnapshot(`
    "Environment diagram at step 1
    n is 5.

    Global
      make-adder: closure λ (n) of Global [o1]
      add5: closure λ (x) of f1 [o2]
      f1 make-adder, kept alive by add5, parent Global
        n: 5
        f2 add5, running, parent f1
          x: 3

    [o1] closure λ (n) (lambda (x) (+ n x)); frame Global
    [o2] closure λ (x) (+ n x); frame f1; free n in f1
    "
  `);
});

/** What pdflatex says of a document. */
function pdflatex(document) {
  const cwd = mkdtempSync(join(tmpdir(), "framewalk-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, "figure.tex"), document);
  const switches = ["-interaction=nonstopmode", "-halt-on-error"];
  return spawnSync("pdflatex", [...switches, "figure.tex"], { cwd, encoding: "utf8" }).stdout;
}

describe("TikZ", () => {
  const awkward = snapshotOf([
    frame(
      "global",
      "global",
      null,
      "running",
      Object.fromEntries([...AWKWARD, "λ é ß ?` -- \\input{x} ^^M □"].map((text) => [text, text])),
    ),
  ]);

  test("a user's text cannot end the document or comment out a line", () => {
    const tikz = renderTikz(awkward);
    expect(tikz.split("\\end{document}")).toHaveLength(2);
    expect(
      tikz.split("\n").filter((line) => line.startsWith("\\node") && /%|[^ -~]/.test(line)),
    ).toEqual([]);
  });

  const hasLatex = spawnSync("kpsewhich", ["tikz.sty"]).status === 0;
  const [tangle] = fc.sample(snapshots(8, 40), { seed: 3, numRuns: 1, unbiased: true });
  test.skipIf(!hasLatex).each([
    ["awkward text", awkward, {}],
    ["a random heap", tangle, { theme: "dark" }],
    ["a picture taller than TeX can measure", recursion(300), { opened: ["all"], width: 200 }],
  ])("pdflatex makes one page of %s", (_, snapshot, options) => {
    expect(pdflatex(renderTikz(snapshot, options))).toContain(
      "Output written on figure.pdf (1 page",
    );
  });

  test.skipIf(!hasLatex)("the picture can be pasted into a box of another document", () => {
    const [picture] =
      /\\begin\{tikzpicture\}.*\\end\{tikzpicture\}.*?(?=\n)/s.exec(renderTikz(adder())) ?? [];
    const body = `\\noindent\\resizebox{\\linewidth}{!}{${picture}}`;
    const log = pdflatex(
      `\\documentclass{article}\\usepackage{tikz}\\begin{document}${body}\\end{document}`,
    );
    expect(log).toContain("(1 page");
    expect(log).not.toContain("Overfull");
  });
});
