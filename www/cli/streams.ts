// Synchronous access to the standard streams. A slow reader then blocks the program instead of filling memory, and
// standard input is touched only when the program reads.

import { readSync, writeSync } from "node:fs";

const RETRY_MS = 2;

/** The code of a system error, such as ENOENT. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}

/** Repeats a call for as long as a non-blocking stream is not ready. */
function blocking(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    done += blocking(() => writeSync(descriptor, bytes, done));
  }
}

/** Enough of the last line of output to redraw it as a prompt. */
const PROMPT_LENGTH = 200;
let openLine = "";

/** Returns and forgets the output since the last newline, such as a program's own prompt. */
export function takeOpenLine(): string {
  const line = openLine;
  openLine = "";
  return line;
}

/** Writes to standard output. Ends the process quietly once nobody reads, as after `| head`. */
export function print(text: string): void {
  if (text === "") return;
  const tail = (openLine + text).slice(-PROMPT_LENGTH);
  openLine = tail.slice(tail.lastIndexOf("\n") + 1);
  try {
    write(1, text);
  } catch (error) {
    if (codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET") process.exit(0);
    printError(`framewalk: the output could not be written: ${(error as Error).message}\n`);
    process.exit(2);
  }
}

/** Ends the line, if the last output left one open. */
export function finishLine(): void {
  if (openLine) print("\n");
}

/** Writes to standard error, on a line of its own where the two streams share a terminal. */
export function printError(text: string): void {
  const shared = openLine && process.stdout.isTTY && process.stderr.isTTY && takeOpenLine();
  try {
    write(2, shared ? `\n${text}` : text);
  } catch {
    // Standard error is closed. The exit status still reports the failure.
  }
}

/** The next bytes of standard input, as soon as there are any; none at its end. */
export function readBytes(): Buffer {
  const buffer = Buffer.allocUnsafe(1 << 16);
  try {
    return buffer.subarray(
      0,
      blocking(() => readSync(0, buffer)),
    );
  } catch (error) {
    if (codeOf(error) === "EOF" || codeOf(error) === "EBADF") return buffer.subarray(0, 0);
    throw error;
  }
}

const decoder = new TextDecoder();

/** The next text of standard input; undefined at its end. */
export function readInput(): string | undefined {
  for (;;) {
    const bytes = readBytes();
    const text = decoder.decode(bytes, { stream: bytes.length > 0 });
    if (text !== "") return text;
    if (bytes.length === 0) return undefined;
  }
}
