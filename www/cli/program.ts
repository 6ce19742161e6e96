// Runs a program for the command line. Keeps the files that the engine was given, so that errors can quote them.

import { readFileSync } from "node:fs";
import { type Core, instantiate } from "../api/core.ts";
import { findSteps, type StepName } from "../api/meaning.ts";
import { travel } from "../api/travel.ts";
import type { Engine, Goal, Language, Need, Options, Problem } from "../api/types.ts";
import { UsageError } from "./command.ts";
import { readNamed, reasonFor, type Source } from "./files.ts";
import { siteFile } from "./paths.ts";
import { formatProblem } from "./report.ts";
import { printError, readInput } from "./streams.ts";

/** An instance of the same wasm that the playground runs. */
export function loadCore(): Promise<Core> {
  return instantiate(new WebAssembly.Module(readFileSync(siteFile("framewalk.wasm"))));
}

/** A Scheme program under evaluation. */
export class Program {
  readonly engine: Engine;
  readonly #sources = new Map<number, Source>();
  #main: Source = { name: "framewalk", text: "" };

  constructor(core: Core, options: Options) {
    this.engine = new core.Engine(options);
  }

  /** Appends a text to the timeline, and returns its source number. A hidden one runs unseen. */
  append(source: Source, { hidden = false } = {}): number {
    const number = hidden ? this.engine.appendHidden(source.text) : this.engine.append(source.text);
    this.#sources.set(number, source);
    this.#main = source;
    return number;
  }

  /** Runs to a goal, with standard input for `read`. Output goes to `output` as it is printed. */
  reach(goal: Goal, output: (text: string) => void = () => {}): void {
    for (const { need } of travel(this.engine, goal)) {
      this.#drain(output);
      if (need.kind === "input") this.engine.provideInput(readInput());
      if (need.kind === "file") this.provideFile(need);
    }
    this.#drain(output);
  }

  /** The numbers of the named steps, with Infinity for the end. `line N` refers to the text `source`. */
  find(names: StepName[], source: number): number[] {
    return findSteps(this.engine, source, names, (goal) => this.reach(goal)).map((found) => {
      if (found instanceof Error) throw new UsageError(found.message, { cause: found });
      return found === "end" ? Infinity : found;
    });
  }

  /** Goes to a step, or to the end if that comes first. */
  seek(step: number): void {
    this.reach(step === Infinity ? { kind: "end" } : { kind: "step", step });
  }

  /** Passes the program's output to `output`, and its error port's to standard error, in order. */
  #drain(output: (text: string) => void): void {
    for (;;) {
      output(this.engine.takeStream(false));
      const errors = this.engine.takeStream(true);
      if (errors === "") return;
      printError(errors);
    }
  }

  /** Gives the engine the file that it asked for, or the reason why that cannot be read. */
  provideFile({ path, source }: Extract<Need, { kind: "file" }>): void {
    let file: Source;
    try {
      file = readNamed(path, [this.#sourceOf(source).name, this.#main.name]);
    } catch (error) {
      this.engine.provideFile(undefined, reasonFor(error));
      return;
    }
    this.#sources.set(this.engine.provideFile(file.text), file);
  }

  /** Writes an error, if there is one, to standard error. Returns the exit status. */
  report(problem: Problem | null): number {
    if (!problem) return this.engine.exitCode ?? 0;
    printError(formatProblem(problem, this.#sourceOf(problem.span?.source)));
    return 1;
  }

  #sourceOf(number = -1): Source {
    return this.#sources.get(number) ?? this.#main;
  }
}

/** A program at its first step, after an optional prelude, and the source number of `file`. */
export function startProgram(core: Core, options: Options, file: Source, prelude?: Source) {
  // The prelude is read in the language that the program's `#lang` line picks.
  const dialect = prelude && (core.languageOf(file.text) as Language | undefined);
  const program = new Program(core, { ...options, ...(dialect && { dialect }) });
  if (prelude) program.append(prelude, { hidden: true });
  return { program, source: program.append(file) };
}
