// The lines that a REPL reads, from a terminal or a pipe.

import { createInterface, type Interface } from "node:readline";

/** The result of `next` when Ctrl-C was pressed instead of Enter. */
export const INTERRUPTED = Symbol("interrupted");

const HISTORY_SIZE = 1000;

type Line = string | undefined | typeof INTERRUPTED;

/** Standard input by lines. On a terminal it has prompts, editing and history. */
export class Lines {
  /** Whether standard input is a terminal. */
  readonly interactive = process.stdin.isTTY === true;
  readonly #reader: Interface;
  #buffered: string[] = [];
  #taken = 0;
  #ended = false;
  #interrupted = false;
  #wake: (() => void) | undefined;
  /** The entries that the Up key recalls, newest first, and readline's working copy of them. */
  #entries: string[] = [];
  readonly #history: string[] = [];

  constructor() {
    // Prompts go to standard error if the results are being saved to a file.
    const screen = process.stdout.isTTY ? process.stdout : process.stderr;
    const output = this.interactive ? screen : undefined;
    this.#reader = createInterface({
      input: process.stdin,
      output,
      history: this.#history,
      historySize: HISTORY_SIZE,
      crlfDelay: Infinity,
    });
    // Readline adds each line to its history, but the history should hold whole entries.
    this.#reader.on("history", (history) => history.splice(0, Infinity, ...this.#entries));
    this.#reader.on("line", (line) => {
      this.#buffered.push(line);
      this.#wake?.();
    });
    this.#reader.on("close", () => {
      this.#ended = true;
      this.#wake?.();
    });
    this.#reader.on("SIGINT", () => {
      this.#interrupted = true;
      this.#buffered = [];
      this.#taken = 0;
      // Ctrl-E and Ctrl-U erase the line that is being typed.
      if (this.#reader.line)
        for (const name of "eu") this.#reader.write(null, { ctrl: true, name });
      this.#wake?.();
    });
  }

  /** Adds an entry, of any number of lines, to the history. */
  remember(entry: string): void {
    if (!this.interactive || entry === this.#entries[0]) return;
    this.#entries = [entry, ...this.#entries].slice(0, HISTORY_SIZE);
    this.#history.splice(0, Infinity, ...this.#entries);
  }

  /** Whether Ctrl-C was pressed since this was last asked. */
  takeInterrupt(): boolean {
    const was = this.#interrupted;
    this.#interrupted = false;
    return was;
  }

  /** The next line, or undefined at the end. With `isPromptShown`, the prompt is already on the screen. */
  async next(prompt: string, { isPromptShown = false } = {}): Promise<Line> {
    if (this.#taken === this.#buffered.length && !this.#ended && !this.#interrupted) {
      this.#buffered = [];
      this.#taken = 0;
      this.#reader.setPrompt(prompt);
      if (this.interactive && !isPromptShown) this.#reader.prompt(true);
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      this.#reader.setPrompt("");
    }
    if (this.takeInterrupt()) return INTERRUPTED;
    return this.#taken < this.#buffered.length ? this.#buffered[this.#taken++] : undefined;
  }

  /** Releases standard input, so that the process can end. */
  close(): void {
    this.#reader.close();
    process.stdin.destroy();
  }
}
