// The command line's usage, and its commands other than `run`.

import { get } from "node:http";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { framewalk, startFramewalk } from "./terminal.ts";

const ADDER = "(define (make-adder n) (lambda (x) (+ n x)))\n(define add5 (make-adder 12345))\n";

describe("usage", () => {
  test("every command that --help lists has help of its own", () => {
    const names = framewalk(["--help"]).stdout.match(/(?<=^ {2})\w+/gm);
    expect(names).toEqual(expect.arrayContaining(["run", "repl", "diagram", "serve"]));
    for (const name of names) {
      const { status, stdout } = framewalk([name, "--help"]);
      expect([status, stdout.split(" ", 3).join(" ")]).toEqual([0, `Usage: framewalk ${name}`]);
    }
  });

  test("--version", () => {
    expect(framewalk(["--version"]).stdout).toBe(`${version}\n`);
  });

  test.each([
    ["", "Usage:"],
    ["a.scm", "framewalk run a.scm"],
    ["run", "FILE is missing"],
    ["run a.scm b.scm", '"b.scm"'],
    ["run a.scm --fast", "unknown option --fast"],
    ["run a.scm --seed", "--seed needs a value"],
    ["run a.scm --dialect lisp", "scheme, racket, cs61a"],
    ["run a.scm --max-steps -5", "--max-steps"],
    ["run a.scm --max-memory lots", "--max-memory"],
    ["run gone.scm", "gone.scm: there is no such file"],
    ["run .", "folder"],
    ["run scan.scm", "PDF"],
    ["diagram a.scm --step last", "--step"],
    ["diagram a.scm --format png", "svg, tikz, json, text"],
    ["diagram a.scm --size 1280by720", "as 1280x720"],
    ["diagram a.scm --size 0x720", "--size"],
    ["diagram a.scm --notation berkeley", "arrows, sicp, labels"],
    ["diagram a.scm --hide ,", "as helper,f3"],
    ["diagram a.scm --hide f1 --format json", "--hide is for drawings"],
    ["serve --port 70000", "--port"],
  ])("`framewalk %s` exits with 2", (line, cause) => {
    const files = { "a.scm": "1", "scan.scm": "%PDF-1.7" };
    const result = framewalk(line.split(" ").filter(Boolean), { files });
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  });
});

describe("diagram", () => {
  const diagram = (input, ...flags) => framewalk(["diagram", "-", ...flags], { input });

  test.each([
    ["svg", /<svg.*data-frame="f1".*<\/svg>\n$/s],
    ["tikz", /\\begin\{tikzpicture\}/],
    ["text", /add5/],
  ])("%s shows values, unless it is blank", (format, shape) => {
    const { status, stdout } = diagram(`${ADDER}(display "printed")`, "--format", format);
    expect(status).toBe(0);
    expect(stdout).toMatch(shape);
    expect(stdout).toContain("12345");
    expect(diagram(ADDER, "--format", format, "--blank").stdout).not.toContain("12345");
  });

  test.each([
    [["--notation", "sicp"], /E1/],
    [["--notation", "labels"], /\[parent=f1\]/],
    [["--callers"], /data-edge="caller"/],
  ])("%j changes the picture", (flags, mark) => {
    const program = `${ADDER}(add5 3)`;
    expect(diagram(program, ...flags).stdout).toMatch(mark);
    expect(diagram(program).stdout).not.toMatch(mark);
  });

  test("--hide leaves out a binding and a frame", () => {
    const { stdout } = diagram(`${ADDER}(define rate 4217) (add5 3)`, "--hide", "rate,f2");
    expect(stdout).toContain('data-frame="f1"');
    expect(stdout).not.toMatch(/4217|data-frame="f2"/);
  });

  test("--size is the room that the picture is laid out for", () => {
    const program = `${ADDER}${"abcd".replace(/./g, "(define $& (make-adder 1))")}`;
    const sizeFor = (size) => {
      const svg = diagram(program, "--size", size).stdout;
      const [width, height] = [/ width="([\d.]+)/, / height="([\d.]+)/].map(
        (at) => +at.exec(svg)[1],
      );
      return { width, height };
    };
    const [slide, column] = [sizeFor("1280x720"), sizeFor("400")];
    expect(slide.width).toBeLessThanOrEqual(1280);
    expect(slide.height).toBeLessThanOrEqual(720);
    expect(column.width).toBeLessThan(slide.width);
    expect(column.height).toBeGreaterThan(slide.height);
  });

  test("json is the snapshot at a step", () => {
    const at = (step) => JSON.parse(diagram(ADDER, "--format=json", "--step", step).stdout);
    expect(at("0")).toMatchObject({ step: 0, status: "paused", frames: [{ id: "global" }] });
    expect(at("2").step).toBe(2);
    expect(at("100000")).toEqual(at("end"));
  });

  test("a fault is drawn and reported", () => {
    const { status, stdout, stderr } = diagram("(define (f x) (car x))\n(f 1)");
    expect(status).toBe(1);
    expect(stdout).toContain('data-frame="f1"');
    expect(stderr).toMatch(/^-:1:15: /);
  });
});

describe("repl", () => {
  const repl = (input, ...flags) => framewalk(["repl", ...flags], { input });

  test("takes entries of several lines, and goes on after a fault", () => {
    const { status, stdout, stderr } = repl(
      '(define (f x)\n  ; )\n (* x 2))\n(car 1)\n(f 4) (display "a")\n\n(f\n5)',
    );
    expect([status, stdout]).toEqual([0, "8\na\n10\n"]);
    expect(stderr).toMatch(/^repl:1:1: .*car/);
  });

  test.each(['"C:\\Work"', "#\\nosuch", "#<oops", "1/0", "(a . . b)", '"\\q\n)"'])(
    "a form with %j on its second line is dropped whole",
    (faulty) => {
      const { stdout, stderr } = repl(`(define (f)\n  ${faulty}\n  (display "ran")\n  1)\n7\n`);
      expect([stdout, stderr.match(/^repl:\d+/gm)]).toEqual(["7\n", ["repl:2"]]);
    },
  );

  test("on a terminal, Up recalls a whole entry", async () => {
    const asTerminal = "process.stdin.isTTY=process.stdout.isTTY=true";
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${asTerminal}`, TERM: "xterm" };
    const { child, seen } = startFramewalk(["repl"], { env });
    const UP = "\x1b[A";
    const entries = ["(* 111 ; a comment\r7)\r", "(+ 5000 5)\r", `${UP}${UP}\r`];
    for (const [index, keys] of entries.entries()) {
      child.stdin.write(keys);
      await expect.poll(() => seen.stdout.match(/777|5005/g)?.length).toBe(index + 1);
    }
    expect(seen.stdout.match(/777|5005/g)).toEqual(["777", "5005", "777"]);
  });

  test(",env prints the frames, and ,quit leaves", () => {
    const { stdout } = repl(`${ADDER},env\n,quit\n777\n`);
    expect(stdout).toMatch(/add5.*f1.*12345/s);
    expect(stdout).not.toContain("777");
  });

  test("read takes the next line", () => {
    expect(repl("(+ 1 (read))\n41\n7\n").stdout).toBe("42\n7\n");
  });

  test("an endless entry meets the limit, and an unfinished one is reported", () => {
    const { stdout, stderr } = repl("(let loop () (loop))\n1\n(+ 1", "--max-steps=1000");
    expect(stdout).toBe("1\n");
    expect(stderr.match(/^repl:1:/gm)).toHaveLength(2);
  });

  test("exit leaves with its status", () => {
    expect(repl("1\n(exit 4)\n2\n")).toEqual({ status: 4, stdout: "1\n", stderr: "" });
  });
});

describe("serve", () => {
  async function start() {
    const { seen } = startFramewalk(["serve"], { env: { PORT: "0" } });
    await expect.poll(() => seen.stdout).toMatch(/http:\/\/127\.0\.0\.1:\d+\//);
    return new URL(seen.stdout.match(/http\S+/)[0]);
  }

  test("gives the playground's files their media types", async () => {
    const url = await start();
    const type = async (path) => (await fetch(new URL(path, url))).headers.get("Content-Type");
    expect(await type("/?from=course")).toMatch(/^text\/html/);
    expect(await type("playground.js")).toMatch(/^text\/javascript/);
    expect(await type("framewalk.wasm")).toBe("application/wasm");
  });

  test("has nothing outside the site", async () => {
    const { hostname, port } = await start();
    for (const path of ["/gone", "/../package.json", "/%2e%2e%2fpackage.json", "/%", "/%00"]) {
      const response = await new Promise((resolve) => get({ hostname, port, path }, resolve));
      expect([path, response.resume().statusCode]).toEqual([path, 404]);
    }
  });

  test("explains a port that is in use", async () => {
    const { port } = await start();
    const { status, stderr } = framewalk(["serve", "--port", port]);
    expect(status).toBe(2);
    expect(stderr).toContain(`port ${port} is already in use`);
  });
});
