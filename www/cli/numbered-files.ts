// Writes the pictures of a range of steps as numbered files.

import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "./command.ts";
import { print, printError } from "./streams.ts";

/** The most files that one command writes. Their numbers have three digits. */
export const MAX_FILES = 999;

/** Writes 001.svg, 002.svg and so on, and prints their paths. */
export function writeNumberedFiles(folder: string, extension: string, pictures: string[]): void {
  const names = pictures.map((_, at) => `${`${at + 1}`.padStart(3, "0")}.${extension}`);
  try {
    mkdirSync(folder, { recursive: true });
    for (const [at, name] of names.entries()) {
      writeFileSync(join(folder, name), pictures[at] ?? "");
      print(`${join(folder, name)}\n`);
    }
  } catch (error) {
    throw new UsageError(`cannot write to ${folder}: ${(error as Error).message}`, {
      cause: error,
    });
  }
  const isNumbered = (name: string) => /^\d{3}\./.test(name) && name.slice(4) === extension;
  const stale = readdirSync(folder).filter((name) => isNumbered(name) && !names.includes(name));
  if (stale.length > 0)
    printError(`${folder} still holds ${stale.sort().join(", ")} from an earlier run.\n`);
}
