// `framewalk repl`: evaluates entries from standard input, one at a time.

import { setImmediate } from "node:timers/promises";
import { DEFAULT_LANGUAGE } from "../../api/choices.ts";
import type { Core } from "../../api/core.ts";
import { lexiconFor, tokens } from "../../api/tokens.ts";
import { travel } from "../../api/travel.ts";
import { type Command, columns } from "../command.ts";
import { INTERRUPTED, Lines } from "../lines.ts";
import { MACHINE_FLAGS, machineOptions } from "../options.ts";
import { loadCore, Program } from "../program.ts";
import { finishLine, print, printError, takeOpenLine } from "../streams.ts";

const HELP = columns([
  [",env", "Print the frames; after an error, as they were at that moment"],
  [",help", "Show this list"],
  [",quit", "Leave (or Ctrl-D)"],
  ["Ctrl-C", "Stop the running program, or drop what you have typed"],
]);

/**
 * Whether an entry ends inside brackets or a string. The reader stops at an entry's first syntax
 * error and calls it complete, but the lines that follow still belong to the faulty form.
 */
function isOpen(entry: string, language: string): boolean {
  let depth = 0;
  for (const { kind, unclosed } of tokens(entry, lexiconFor(language))) {
    if (unclosed) return true;
    if (kind === "open") depth++;
    else if (kind === "close" && depth > 0) depth--;
  }
  return depth > 0;
}

/** Reads lines until they form a complete entry. Returns undefined at the end of input. */
async function readEntry(lines: Lines, core: Core, language: string): Promise<string | undefined> {
  let entry = "";
  for (;;) {
    const line = await lines.next(entry ? "… " : "> ");
    if (line === undefined) return entry || undefined;
    if (line === INTERRUPTED) {
      printError("\n");
      return "";
    }
    entry += `${line}\n`;
    if (/^\s*,/.test(entry)) return entry;
    if (core.isComplete(entry, language) && !isOpen(entry, core.languageOf(entry) ?? language))
      return entry;
  }
}

async function evaluate(program: Program, lines: Lines, text: string): Promise<void> {
  const { engine } = program;
  const source = program.append({ name: "repl", text });
  let stopped = false;
  for (const { need } of travel(engine, { kind: "end" })) {
    print(engine.takeOutput());
    if (need.kind === "file") program.provideFile(need);
    else if (need.kind === "input") {
      const line = await lines.next(lines.interactive ? takeOpenLine() : "", {
        isPromptShown: true,
      });
      if (line === INTERRUPTED) stopped = true;
      else engine.provideInput(line === undefined ? undefined : `${line}\n`);
    } else {
      // Ctrl-C arrives as a key, which is only seen between turns of the event loop.
      await setImmediate();
      stopped = lines.takeInterrupt();
    }
    if (stopped) break;
  }
  print(engine.takeOutput());
  finishLine();
  if (stopped) printError(`Stopped at step ${engine.step}. ,env shows where.\n`);
  else program.report(engine.outcome(source).error);
}

export const command: Command = {
  about: `Evaluates what you type, and prints each value.\n\n${HELP.trimEnd()}`,
  flags: MACHINE_FLAGS,
  async run(args) {
    const options = { ...machineOptions(args), echo: true };
    const core = await loadCore();
    const program = new Program(core, options);
    const lines = new Lines();
    let language: string = options.dialect ?? DEFAULT_LANGUAGE;
    if (lines.interactive) printError("Framewalk. ,env prints the frames; ,help lists the rest.\n");
    while (program.engine.exitCode === undefined) {
      const entry = await readEntry(lines, core, language);
      const word = entry?.trim();
      if (entry === undefined && lines.interactive) printError("\n");
      if (entry === undefined || word === ",quit" || word === ",q") break;
      if (word) lines.remember(word);
      if (word === ",env") {
        const { renderOutline } = await import("../../diagram/export.ts");
        print(renderOutline(program.engine.snapshot(), { finished: "hidden" }));
        finishLine();
      } else if (word === ",help") print(HELP);
      else if (word?.startsWith(",")) printError(`That is no command. These are:\n${HELP}`);
      else if (word) {
        language = core.languageOf(entry) ?? language;
        await evaluate(program, lines, entry);
      }
    }
    lines.close();
    return program.engine.exitCode ?? 0;
  },
};
