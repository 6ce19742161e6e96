// The commands behind the README's figures count what they say that they count.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/setup/commands.js";
import { folderWith } from "./terminal.ts";

const measure = (script: string, args: string[], files: Record<string, string>) =>
  execFileSync(process.execPath, [join(root, "bench/conformance", script), ...args], {
    cwd: folderWith(files),
    encoding: "utf8",
    stdio: "pipe",
  });

test("a wrong value, an error and a missing error each fail a test of the R7RS suite", () => {
  const suite = `(import (scheme base) (chibi test))
    (test 2 (+ 1 1)) (test 0.3333333 (/ 1.0 3)) (test-error (car 1))
    (test 3 (+ 1 1)) (test 1 (car 1)) (test-error 1)`;
  expect(measure("r7rs.js", ["suite.scm"], { "suite.scm": suite })).toMatch(/^3 of 6 tests pass$/m);
});

test("coursework is sampled from each subfolder, and sorted by how it ends", () => {
  const report = measure("coursework.js", [".", "--sample", "1"], {
    "a/one.scm": "1",
    "a/two.scm": "2",
    "b/class.rkt": "#lang racket\n(class object%)",
    "c/load.scm": '(load "absent")',
    "d/unbound.ss": "(limit)",
  });
  expect(report.match(/\d+ of \d+/g)).toEqual(["1 of 4", "1 of 4", "1 of 4", "0 of 4", "1 of 4"]);
});
