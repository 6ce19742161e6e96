// The messages and data that pass between a page and its worker.

import type { StepName } from "../api/meaning.ts";
import type {
  FormValue,
  Language,
  ModelName,
  Outcome,
  Overview,
  Problem,
  Snapshot,
  Span,
  Stop,
} from "../api/types.ts";

/** Everything that decides a run: the same program always gives the same timeline. */
export interface Program {
  source: string;
  /** Helper code that runs first, unseen. */
  prelude: string;
  /** The dialect, unless the source has a `#lang` line. */
  dialect: Language;
  model: ModelName;
  seed: number;
  /** Whether the `test` submodule runs too. */
  test?: boolean;
  /** The limit on live data, in megabytes. The default is `DEFAULT_MEMORY`. */
  memory?: number;
  /** The megabytes of data at which an automatic run pauses. Links and drafts omit it. */
  pauseAt?: number;
  /** The REPL entries that follow the source on the timeline. */
  entries: string[];
  /** The answers given to `read`, in order; null is the end of input. */
  inputs: (string | null)[];
  /** What `load` and `require` can read. */
  files: SourceFile[];
}

/** The memory limit of a program that names none, and the most that one may name, in megabytes. */
export const [DEFAULT_MEMORY, MAX_MEMORY] = [256, 512];

export interface SourceFile {
  name: string;
  text: string;
}

/** The steps that a figure's markup names: the one to show, a stretch to keep to, and those with notes. */
export interface Tour {
  step: StepName;
  from: StepName;
  to: StepName;
  notes: StepName[];
}

/** A tour with its steps as numbers, and the end as Infinity. `errors` tells of those that never happen. */
export interface FoundTour {
  step: number;
  from: number;
  to: number;
  notes: number[];
  errors: string[];
}

/**
 * Where to stand in a program that is being loaded: at a step, at the end, before the last few
 * top-level forms, at a tour's step, where the reader stood before an edit, or at the start with
 * nothing run ahead.
 */
export type Place = number | "end" | { formsLeft: number } | Tour | "kept" | "unrun";

/** How far Step or Back goes: one step, or to a change of the picture, a call or a top-level form. */
export type Stride = "step" | "picture" | "call" | "form";

/** A way along the timeline. `run` goes to the next of these lines, or else to that end. */
export type Move =
  | { kind: "stride"; stride: Stride; backward: boolean }
  | { kind: "run"; lines: number[]; backward: boolean }
  | { kind: "until"; stop: Extract<Stop, { at: "over" | "out" }>; backward: boolean }
  | { kind: "cursor"; offset: number; backward: boolean }
  | { kind: "seek"; step: number }
  | { kind: "tour"; tour: Tour }
  | { kind: "binding"; frame: string; name: string };

/** Something typed at the REPL, and what came of it. */
export interface Exchange {
  text: string;
  /** The frame of a paused run in which it was evaluated aside; null where it joined the timeline. */
  frame: string | null;
  /** False where the timeline stands before its end, or it was stopped. */
  finished: boolean;
  /** The value of each of its expressions that the timeline has passed. */
  values: string[];
  output: string;
  error: Problem | null;
}

/** What the panels draw: one step of one run. */
export interface View {
  snapshot: Snapshot;
  overview: Overview;
  /** The `source` of the spans that lie in the program's own text. */
  mainSource: number;
  /** The name of the file that each other `source` number stands for; REPL entries have none. */
  fileNames: Record<number, string>;
  /** Whether the program chose its dialect, as by a `#lang` line or a `module` form. */
  namesDialect: boolean;
  /** What the program has printed up to this step, without its REPL entries' output. */
  output: string;
  transcript: Exchange[];
  /** The frame in which the next REPL entry is evaluated aside; null where it joins the timeline. */
  asideFrame: string | null;
  entries: string[];
  inputs: (string | null)[];
  /** The run waits for an answer to `read`. */
  asking: boolean;
  /** An automatic run was paused, because it took too long or made too much data. */
  isOverBudget: boolean;
  /** The reason for `isOverBudget` is that the data passed the program's `pauseAt`. */
  isOverMemory: boolean;
  /** An edit, and not the reader, ran the program to this end, so Step goes back to its start. */
  isPreview: boolean;
  /** The tour that this run was given, if any. No move leaves its stretch. */
  tour?: FoundTour | undefined;
  /** The files that the program asked for and that are missing. */
  missing: string[];
}

/** How a program's own text ends under one model, with its top-level values and its length. */
export interface Ending extends Outcome {
  results: FormValue[];
  steps: number;
}

/** A name that a run looked up, or a built-in that it applied. */
export interface TracedLookup {
  step: number;
  /** The index of the last landmark before it. */
  landmark: number;
  name: string;
  span: Span;
  /** The frame that binds it, and its value or a procedure's source. Null where it is unbound. */
  frame: string | null;
  value: string | null;
}

/** The start of a run, as far as is needed to line it up with one under another model. */
export interface Trace {
  /** The steps that every model takes alike: the start, calls, choices and the ends of forms. */
  landmarks: number[];
  lookups: TracedLookup[];
  /** The applications of built-ins that gave a value. */
  applications: TracedLookup[];
  /** The steps that were looked at. */
  traced: number;
  /** The steps of the run, which has ended if it is `complete`. */
  steps: number;
  complete: boolean;
}

/** A job yields this in place of a step to show that the worker lives, without showing progress. */
export const BACKGROUND = -1;

/** A message to the worker. */
export type Request =
  | { kind: "ping" }
  | { kind: "start"; wasm: WebAssembly.Module }
  | { kind: "call"; id: number; machine: number; operation: string; argument: unknown }
  | { kind: "interrupt"; machine: number };

/** A message from the worker. After `fatal` its memory cannot be trusted. */
export type Reply =
  | { kind: "pong" }
  | { kind: "result"; id: number; result: unknown }
  | { kind: "progress"; machine: number; step: number }
  | { kind: "fatal"; machine: number | null; message: string };
