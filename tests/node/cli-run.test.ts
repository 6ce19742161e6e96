// `framewalk run`: streams, files, limits and exit statuses.

import { describe, expect, test } from "vitest";
import { framewalk, startFramewalk } from "./terminal.ts";

const run = (source, ...flags) =>
  framewalk(["run", "a.scm", ...flags], { files: { "a.scm": source } });
const success = (stdout) => ({ status: 0, stdout, stderr: "" });

describe("output and input", () => {
  test("it prints what the program prints, and with --echo the values", () => {
    const source = '(define x 1) (display "λ") (newline) (+ x 1) "s" (if #f #f)';
    expect(run(source)).toEqual(success("λ\n"));
    expect(run(source, "--echo")).toEqual(success('λ\n2\n"s"\n'));
  });

  test("Racket prints its values unasked, and once", () => {
    expect(run("(list 1)", "--dialect=racket")).toEqual(success("'(1)\n"));
    expect(run("(list 1)", "--dialect=scheme/base")).toEqual(success("(1)\n"));
    expect(run("#lang mzscheme\n(list 1)")).toEqual(success(""));
    expect(run("#lang racket\n(list 1)", "--echo")).toEqual(success("'(1)\n"));
  });

  test("--test runs the test submodule, whose failures go to standard error", () => {
    const source = "#lang plait\n(module+ test (test 1 1) (test 1 2))";
    expect(run(source)).toEqual(success(""));
    expect(run(source, "--test")).toEqual({
      status: 0,
      stdout: "good 1 at line 2\n  expected: 1\n  given: 1\n\n",
      stderr: "bad 1 at line 2\n  expected: 2\n  given: 1\n\n",
    });
  });

  test("- is standard input, in any encoding", () => {
    const input = Buffer.from('\uFEFF(display "é")\r\n', "utf16le");
    expect(framewalk(["run", "-"], { input })).toEqual(success("é"));
  });

  test("a prompt shows before read waits, and the run ends with its input still open", async () => {
    const files = { "a.scm": '(display "n? ") (display (* 2 (read)))' };
    const { child, seen, status } = startFramewalk(["run", "a.scm"], { files });
    await expect.poll(() => seen.stdout).toBe("n? ");
    child.stdin.write("21\n");
    expect(await status).toBe(0);
    expect(seen.stdout).toBe("n? 42");
  });

  test("output streams, and a reader that leaves ends the run quietly", async () => {
    const files = { "a.scm": '(let loop () (display "y") (loop))' };
    const { child, seen, status } = startFramewalk(["run", "a.scm", "--max-output=1G"], { files });
    await expect.poll(() => seen.stdout.slice(0, 3)).toBe("yyy");
    child.stdout.destroy();
    expect([await status, seen.stderr]).toEqual([0, ""]);
  });

  test("exit sets the status", () => {
    expect(run("(display 1) (exit 3) (display 2)")).toEqual({ ...success("1"), status: 3 });
  });
});

test("the error port is standard error", () => {
  const result = run('(display 1) (display "oops" (current-error-port)) (display 2)');
  expect([result.status, result.stdout, result.stderr]).toEqual([0, "12", "oops"]);
});

describe("load", () => {
  const files = {
    "week/main.scm": '(load "lib/a.scm") (display b) (broken)',
    "week/lib/a.scm": '(load "b")',
    "week/lib/b.scm": "(define b 2)\n(define (broken) (car b))",
  };

  test("finds a file beside the one that names it, and blames the right one", () => {
    const { status, stdout, stderr } = framewalk(["run", "week/main.scm"], { files });
    expect([status, stdout]).toEqual([1, "2"]);
    expect(stderr).toMatch(/^week.lib.b\.scm:2:18: .*\n {2}\(define \(broken\) \(car b\)\)\n/);
  });

  test("that ends in a caught error affects neither the folder nor the depth of later loads", () => {
    const files = {
      "main.scm": `(do ((i 0 (+ i 1))) ((= i 150) (load "b.scm")) (guard (e (#t #f)) (load "lib/bad.scm")))`,
      "b.scm": '(display "beside main")',
      "lib/b.scm": '(display "beside bad")',
      "lib/bad.scm": '(error "bad")',
    };
    expect(framewalk(["run", "main.scm"], { files }).stdout).toBe("beside main");
  });

  test("of a missing file is a fault of the program", () => {
    const { status, stderr } = run('(load "gone.scm")');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^a\.scm:1:1: .*gone\.scm.*no such file/);
  });

  test("of the file itself comes to an end", () => {
    expect(run('(load "a.scm")').status).toBe(1);
  });
});

describe("a fault", () => {
  test.each(["\n", "\r\n", "\r"])("has its place, line, carets and hint, with %j", (end) => {
    const { status, stderr } = run(["(define total 1)", '\t(list "漢" totl)', "2"].join(end));
    const [first, line, carets, hint] = stderr.split("\n");
    expect(status).toBe(1);
    expect(first).toMatch(/^a\.scm:2:12: .*totl/);
    expect([line, carets]).toEqual(['   (list "漢" totl)', `${" ".repeat(14)}^^^^`]);
    expect(hint).toMatch(/^hint: .*total/);
  });

  test("on a very long line is quoted around its place", () => {
    const [, line, carets] = run(`${"1 ".repeat(5000)}oops${" 2".repeat(5000)}`).stderr.split("\n");
    expect(line).toMatch(/^ {2}…[ 1]+oops[ 2]+…$/);
    expect(line.length).toBeLessThanOrEqual(80);
    expect(carets.indexOf("^^^^")).toBe(line.indexOf("oops"));
  });

  test.each([
    ["--max-steps", "1e4", "(let loop () (loop))"],
    ["--max-memory", "4M", "(let loop ((l '())) (loop (cons 1 l)))"],
    ["--max-output", "1000", "(let loop () (display 1) (loop))"],
  ])("past %s names that option", (flag, value, source) => {
    const { status, stderr } = run(source, flag, value);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^a\.scm:1:\d+: /);
    expect(stderr).toContain(flag);
  });
});

test("--dialect, --model and --seed reach the evaluator", () => {
  const source = "(define x 1) (define (f) x) (display (list (let ((x 2)) (f)) ''a))";
  expect(run(source, "--model", "dynamic", "--dialect=cs61a").stdout).toBe("(2 (quote a))");
  const roll = (seed) => run("(display (random 1000000000))", "--seed", seed).stdout;
  expect(roll("7")).not.toBe(roll("8"));
});
