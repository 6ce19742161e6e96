// The public `Machine`. It wraps one engine, checks arguments, and runs each call to completion.

import { type Check, count, fields, oneOf, refuse, string } from "./arguments.ts";
import { isOutOfMemory } from "./core.ts";
import { openInstance, retire } from "./instances.ts";
import { findSteps, parseStep, STEP_FORMS } from "./meaning.ts";
import { checkOptions, type MachineOptions } from "./options.ts";
import { travel } from "./travel.ts";
import type {
  Detail,
  EventKind,
  Goal,
  Lookup,
  Outcome,
  Overview,
  Snapshot,
  Stop,
} from "./types.ts";

/** A kind of step to go to. `lines` count from 1 in the text numbered `source`, by default the last. */
export type Landmark = "over" | "out" | "call" | "form" | { lines: number[]; source?: number };

/** A step named by what it does, as `"call add5"`, `"lookup n #2"` or `"line 7"`. */
export type StepMeaning = `${Exclude<EventKind, "start"> | "line"}${"" | ` ${string}`}`;

/** An evaluator with its timeline. An error in the Scheme program is a result, not an exception. */
export interface Machine {
  /** Appends source to the timeline and runs to its end. */
  eval(source: string): Outcome;
  /** Appends source to the timeline and pauses before its first step. */
  load(source: string): Snapshot;
  /** Goes `n` steps forward, or to the end if that comes first. */
  step(n?: number): Snapshot;
  /** Goes `n` steps back, or to the start if that comes first. */
  back(n?: number): Snapshot;
  /** Goes to the step numbered `n`, to `"end"`, or to a step named by its meaning, as `"lookup n #2"`. */
  seek(n: number | "end" | StepMeaning): Snapshot;
  /** Goes forward to the next step of a kind, or else to the end. */
  stepTo(landmark: Landmark): Snapshot;
  /** Goes back to the last step of a kind, or else to the start. */
  backTo(landmark: Landmark): Snapshot;
  /** Goes back to the step that last made or changed the binding which `lookup` finds. */
  backToBinding(name: string, frame?: string): Snapshot;
  /** Everything there is to draw at this step, with at most the given frames and objects. */
  snapshot(detail?: Detail): Snapshot;
  /** The shape of the run so far: its length, call depths and steps of note. */
  overview(): Overview;
  /** Searches for a name from a frame, by default the current one. */
  lookup(name: string, frame?: string): Lookup;
  /** False where more input could finish the source, as a REPL needs to know. */
  isComplete(source: string): boolean;
  /** Gives back the machine's memory. Calling it again does nothing. */
  free(): void;
}

const u32 = (min: number) => count(min, 2 ** 32 - 1);
const checkDetail = fields<Detail>({ frames: u32(1), objects: u32(0) });
const checkLines = fields<{ lines: number[]; source: number }>({
  lines: (value, name) =>
    Array.isArray(value)
      ? Array.from(value, (line, i) => u32(1)(line, `${name}[${i}]`))
      : refuse(name, "an array of line numbers", value),
  source: u32(0),
});
const checkAnswer: Check<string | undefined> = (value, name) =>
  value === null || value === undefined ? undefined : string(value, name);

/** Makes a machine that stands at step 0 of an empty timeline. */
export async function createMachine(options?: MachineOptions): Promise<Machine> {
  const { input, files, ...settings } = checkOptions(options, "options");
  const core = await openInstance();
  const engine = new core.Engine(settings);
  const paths = new Map<number, string>();
  let unread = typeof input === "string" ? input : undefined;
  let lastSource = 0;
  let state: "ready" | "busy" | "freed" | "crashed" = "ready";
  let crash: unknown;
  let inCallback = false;

  function crashError(): Error {
    const why = isOutOfMemory(crash, core)
      ? "because the host gave it no more memory: create a new one with a lower limits.memory"
      : "which is a bug in Framewalk: create a new one";
    return new Error(`this machine has crashed, ${why}`, { cause: crash });
  }

  /** Runs a method. Refuses re-entry and use after `free`, and turns a wasm trap into an `Error`. */
  function guarded<T>(action: () => T): T {
    if (state === "crashed") throw crashError();
    if (state === "freed") throw new TypeError("this machine was freed: create a new one");
    if (state === "busy") throw new TypeError("input and files may not call their own machine");
    state = "busy";
    inCallback = false;
    try {
      return action();
    } catch (error) {
      // Anything else is a trap or an overflow of the host's stack, whose type varies by host.
      if (inCallback || error instanceof TypeError) throw error;
      state = "crashed";
      crash = error;
      retire(core);
      throw crashError();
    } finally {
      if (state === "busy") state = "ready";
    }
  }

  /** Calls `options.input` or `options.files`. `guarded` lets their exceptions through unchanged. */
  function callOption(name: string, callback: () => unknown): string | undefined {
    inCallback = true;
    const answer = checkAnswer(callback(), `the result of options.${name}`);
    inCallback = false;
    return answer;
  }

  function reach(goal: Goal): void {
    for (const { need } of travel(engine, goal)) {
      if (need.kind === "input") {
        engine.provideInput(typeof input === "function" ? callOption("input", input) : unread);
        unread = undefined;
      } else if (need.kind === "file") {
        const text =
          files && callOption("files", () => files(need.path, paths.get(need.source) ?? null));
        const why = files ? "there is no such file" : "this machine was given no `files` option";
        if (text === undefined) engine.provideFile(undefined, why);
        else paths.set(engine.provideFile(text), need.path);
      }
    }
  }

  function go(goal: () => Goal): Snapshot {
    return guarded(() => {
      reach(goal());
      return engine.snapshot();
    });
  }

  function stopAt(landmark: unknown): Stop {
    if (typeof landmark !== "object") {
      return { at: oneOf(["over", "out", "call", "form"])(landmark, "landmark") };
    }
    const { lines, source = lastSource } = checkLines(landmark, "landmark");
    return { at: "lines", source, lines: lines ?? refuse("landmark.lines", "given", lines) };
  }

  /** The machine stays where it was if the step never happens. */
  function stepNamed(text: unknown): number | "end" {
    const name = typeof text === "string" && !/^[\d\s]+$/.test(text) ? parseStep(text) : undefined;
    const { step } = engine;
    const names = [name ?? refuse("n", STEP_FORMS, text)];
    const [found = 0] = findSteps(engine, lastSource, names, reach);
    if (!(found instanceof Error)) return found;
    reach({ kind: "step", step });
    throw new TypeError(found.message);
  }

  function find(name: unknown, frame: unknown): Lookup {
    const id = frame === undefined ? undefined : string(frame, "frame");
    const found = engine.lookup(string(name, "name"), id);
    return found ?? refuse("frame", "the id of a frame at this step", frame);
  }

  return {
    eval: (source) =>
      guarded(() => {
        lastSource = engine.append(string(source, "source"));
        reach({ kind: "end" });
        const { status, value, output, error } = engine.outcome(lastSource);
        return { status, value, output, error };
      }),
    load: (source) =>
      guarded(() => {
        const text = string(source, "source");
        if (!engine.isCut()) reach({ kind: "end" });
        lastSource = engine.append(text);
        reach({ kind: "step", step: engine.startOfLast() });
        return engine.snapshot();
      }),
    step: (n = 1) =>
      go(() => {
        const step = Math.min(engine.step + count(0)(n, "n"), Number.MAX_SAFE_INTEGER);
        return { kind: "step", step };
      }),
    back: (n = 1) =>
      go(() => ({ kind: "step", step: Math.max(0, engine.step - count(0)(n, "n")) })),
    seek: (n) =>
      go(() => {
        const step = typeof n === "number" ? count(0)(n, "n") : stepNamed(n);
        return step === "end" ? { kind: "end" } : { kind: "step", step };
      }),
    stepTo: (landmark) => go(() => ({ kind: "next", stop: stopAt(landmark), backward: false })),
    backTo: (landmark) => go(() => ({ kind: "next", stop: stopAt(landmark), backward: true })),
    backToBinding: (name, frame) =>
      go(() => {
        const owner = find(name, frame).frame ?? refuse("name", "bound at this step", name);
        return { kind: "binding", frame: owner, name };
      }),
    snapshot: (detail) => guarded(() => engine.snapshot(checkDetail(detail, "detail"))),
    overview: () => guarded(() => engine.overview()),
    lookup: (name, frame) => guarded(() => find(name, frame)),
    isComplete: (source) =>
      guarded(() => core.isComplete(string(source, "source"), settings.dialect ?? "scheme")),
    free() {
      if (state === "freed" || state === "crashed") return;
      guarded(() => engine.free());
      state = "freed";
    },
  };
}
