// The routes to a wasm target, on machines made of stand-in programs that log their calls.

import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../../scripts/setup/commands.js";
import { folderWith } from "./terminal.ts";

const PROGRAMS = {
  cargo: "",
  rustc: 'echo "$HOME/has-target"',
  rustup: '[ "$1" = --version ] || { [ -e "$HOME/rustup-works" ] && : > "$HOME/has-target"; }',
  "apt-get": 'case "$*" in *install*) : > "$HOME/has-debian";; esac',
  dpkg: `[ -e "$HOME/has-debian" ] || exit 1
    echo "Status: install ok installed"
    for program in cargo rustc wasm-ld-22; do echo "$HOME/debian/bin/$program"; done`,
  "debian/bin/cargo": "",
};

/** Builds on a machine with the given traits, and gives the calls that install or compile. */
function buildOn(traits: string[], user = 0) {
  const scripts = Object.entries(PROGRAMS).map(([name, body]) => [
    name,
    `#!/bin/sh\necho "${name} $*" >> "$HOME/log"\n${body}\n`,
  ]);
  const home = folderWith(Object.fromEntries([...scripts, ...traits.map((name) => [name, ""])]));
  for (const [name] of scripts) chmodSync(join(home, name), 0o755);
  const build = `process.getuid = () => ${user};
    const { cargoForWasm } = await import("./scripts/setup/rust.js");
    await (await import("./scripts/setup/commands.js")).script(() => cargoForWasm("rustc", []));`;
  const options = { cwd: root, env: { PATH: home, HOME: home }, encoding: "utf8" } as const;
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--input-type=module", "-e", build],
    options,
  );
  const calls = readFileSync(join(home, "log"), "utf8").match(
    /^\S+ (rustc(?= --lib)|target add|update|.*install)/gm,
  );
  return { status, stderr, calls };
}

describe.skipIf(process.platform === "win32")("the wasm target", () => {
  test.each([
    ["has-target", ["cargo rustc"]],
    ["rustup-works", ["rustup target add", "cargo rustc"]],
    ["has-debian", ["debian/bin/cargo rustc"]],
  ])("with %s", (trait, calls) => {
    expect(buildOn([trait])).toMatchObject({ status: 0, calls });
  });

  test("comes from Debian where rustup fails", () => {
    const { calls, stderr } = buildOn([]);
    expect(calls.join("; ")).toMatch(
      /^rustup target add; apt-get update; apt-get .*install; debian\/bin\/cargo rustc$/,
    );
    expect(stderr).toContain("rustc-web, cargo-web, rust-web-src, lld-22");
  });

  test("is left to root, with the command to run", () => {
    const { status, calls, stderr } = buildOn([], 1000);
    expect([status, calls]).toEqual([1, ["rustup target add"]]);
    expect(stderr).toMatch(/sudo .*apt-get install .*rustc-web cargo-web rust-web-src lld-22/);
  });
});
