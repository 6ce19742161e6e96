// Reads source files.

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { decodeSource } from "../api/decode.ts";
import { UsageError } from "./command.ts";
import { codeOf, readBytes } from "./streams.ts";

/** A source text, and its name in messages. */
export interface Source {
  name: string;
  text: string;
}

const MAX_FILE_MB = 64;
const REASONS = new Map<unknown, string>([
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "there is no such file"],
  ["EISDIR", "it is a folder, not a file"],
  ["EACCES", "permission to read it is denied"],
]);

/** Why a file could not be read, in plain words. */
export function reasonFor(error: unknown): string {
  return REASONS.get(codeOf(error)) ?? (error as Error).message;
}

/** Reads in chunks, since a pipe or a device has no size and may never end. */
function readAll(next: () => Buffer): string {
  const chunks: Buffer[] = [];
  for (let size = 0, chunk = next(); chunk.length > 0; chunk = next()) {
    size += chunk.length;
    if (size > MAX_FILE_MB << 20) {
      throw new Error(`it is over ${MAX_FILE_MB} MB, the limit for a source file: split it up`);
    }
    chunks.push(chunk);
  }
  return decodeSource(Buffer.concat(chunks));
}

function readFile(name: string): Source {
  const descriptor = openSync(name, "r");
  try {
    const text = readAll(() => {
      const buffer = Buffer.allocUnsafe(1 << 16);
      return buffer.subarray(0, readSync(descriptor, buffer));
    });
    return { name, text };
  } finally {
    closeSync(descriptor);
  }
}

/** The file that the command line names; `-` is standard input. */
export function readOperand(name: string): Source {
  try {
    return name === "-" ? { name, text: readAll(readBytes) } : readFile(name);
  } catch (error) {
    throw new UsageError(`cannot read ${name}: ${reasonFor(error)}`, { cause: error });
  }
}

/**
 * The file that a program names. It is looked for beside each of `neighbours` and then in the
 * working folder; as in MIT Scheme, `.scm` may be left off.
 */
export function readNamed(path: string, neighbours: string[]): Source {
  const beside = isAbsolute(path) ? [] : neighbours.map((file) => join(dirname(file), path));
  const candidates = [...beside, path].flatMap((file) => [file, `${file}.scm`]);
  const isFile = (file: string) => statSync(file, { throwIfNoEntry: false })?.isFile();
  return readFile(candidates.find(isFile) ?? beside[0] ?? path);
}
