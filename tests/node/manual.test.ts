// The manual's JavaScript and commands do what it says, and its links lead somewhere.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PICTURES } from "../../scripts/build/reference.js";
import { root } from "../../scripts/setup/commands.js";
import { snippets } from "./manual.ts";
import { folderWith, framewalk } from "./terminal.ts";

test.each(["api.md", "exercises.md"].flatMap((page) => snippets(page, "js")))(
  "API example %# gives what its comments say",
  (code) => {
    const checked = code.replace(/^(.+); \/\/ (\{.*\})$/gm, "deepStrictEqual($1, $2);");
    expect(checked).not.toBe(code);
    const cwd = folderWith({
      "example.mjs": `import { deepStrictEqual } from "assert";\n${checked}`,
    });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(root, join(cwd, "node_modules/framewalk"));
    execFileSync(process.execPath, ["example.mjs"], { cwd });
  },
);

const [program] = snippets("teaching.md", "scheme");
const commands = snippets("cli.md", "sh").flatMap(
  (block) => block.match(/^framewalk diagram .*/gm) ?? [],
);

test.each(commands)("%s", (command) => {
  const [words = "", target = ""] = command.split(" > ");
  const [, ...args] = words.split(" ");
  const { status, stdout, stderr } = framewalk(args, { files: { [`${args[1]}`]: program } });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(target.endsWith(".svg") ? /<svg.*add5/s : /^\\documentclass.*add5/s);
});

test.each(Object.entries(PICTURES))("docs/pictures/%s is what the product draws", (name, args) => {
  const { stdout } = framewalk(args.map((arg) => (arg.endsWith(".scm") ? join(root, arg) : arg)));
  expect(readFileSync(join(root, "docs/pictures", name), "utf8")).toBe(stdout);
});

test("a fault is reported as the manual shows it", () => {
  const files = { "mean.scm": "(define (average a b) (/ (+ a b) 2))\n\n(display (averge 3 5))\n" };
  expect(snippets("cli.md", "")).toContain(framewalk(["run", "mean.scm"], { files }).stderr);
});

/** The text of a page without its code, where brackets and `#` mean other things. */
const proseOf = (path: string) => readFileSync(path, "utf8").replace(/^(`{3,}).*?^\1$/gms, "");

/** The fragment that GitHub gives to each heading of a page. */
const anchorsOf = (path: string) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading = ""]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const pages = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));

test("every link leads to a file and a heading, and the README lists every page", () => {
  const links = ["README.md", ...pages.map((name) => `docs/${name}`)].flatMap((page) =>
    [...proseOf(join(root, page)).matchAll(/\]\((?!https?:)([^\s()#]*)(?:#([^\s()]+))?\)/g)].map(
      ([, file, anchor]) => ({ page, target: file ? join(dirname(page), file) : page, anchor }),
    ),
  );
  const broken = links.filter(({ target, anchor }) => {
    const path = join(root, target);
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken).toEqual([]);
  const listed = links.filter(({ page }) => page === "README.md").map(({ target }) => target);
  expect(pages.filter((name) => !listed.includes(join("docs", name)))).toEqual([]);
});
