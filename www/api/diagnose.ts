// Finds the misconceptions under which a learner's wrong answer would be right.

import { answerOf, isSameAnswer } from "./answers.ts";
import { string } from "./arguments.ts";
import { RIVAL_MODELS } from "./choices.ts";
import { openInstance } from "./instances.ts";
import { checkOptions, type MachineOptions } from "./options.ts";
import { travel } from "./travel.ts";
import type { Misconception, Snapshot } from "./types.ts";

/** The result of `diagnose`. */
export interface Diagnosis {
  correct: boolean;
  /** The right answer. */
  expected: string;
  /** The models under which the program gives the learner's answer. Empty if that answer is correct. */
  misconceptions: (Misconception | "dynamic")[];
}

/** A run under a misconception may take this many time slices, plus this multiple of the true run's. */
const [BASE_SLICES, SLICE_FACTOR] = [8, 16];
/** The memory limit of a run under a misconception, unless the caller sets one. */
const MEMORY = 64 << 20;

/** The options, with an `input` function asked only once for each piece however many runs read it. */
function replayable({ input, ...options }: MachineOptions): () => MachineOptions {
  const pieces: (string | null | undefined)[] = [];
  return () => {
    let read = 0;
    const next = () => {
      if (read === pieces.length) {
        pieces.push(typeof input === "function" ? input() : read === 0 ? input : null);
      }
      return pieces[read++];
    };
    return { ...options, input: next };
  };
}

/** Runs a program for at most `fuel` slices. `end` is null if that was not enough. */
async function run(source: string, { input, files, ...settings }: MachineOptions, fuel: number) {
  const engine = new (await openInstance()).Engine(settings);
  const paths = new Map<number, string>();
  let slices = 1;
  try {
    engine.writeResults();
    engine.append(source);
    for (const { need } of travel(engine, { kind: "end" })) {
      if (need.kind === "input") {
        engine.provideInput((typeof input === "function" ? input() : null) ?? undefined);
      } else if (need.kind === "file") {
        const text = files?.(need.path, paths.get(need.source) ?? null) ?? undefined;
        paths.set(engine.provideFile(text), need.path);
      } else if (++slices > fuel) return { end: null, slices };
    }
    const end: Snapshot = engine.snapshot({ frames: 1, objects: 0 });
    return { end, slices };
  } finally {
    engine.free();
  }
}

/**
 * Judges an answer: the top-level values as `write` prints them, with spaces between, and `error` last if the program
 * fails. A misconception under which the program does not end explains no answer.
 */
export async function diagnose(
  source: string,
  answer: string,
  options?: MachineOptions,
): Promise<Diagnosis> {
  const [program, given] = [string(source, "source"), string(answer, "answer")];
  const checked = checkOptions(options, "options");
  const fresh = replayable(checked);
  const truth = await run(program, fresh(), Infinity);
  const expected = truth.end ? answerOf(truth.end) : "";
  const correct = isSameAnswer(given, expected);
  const misconceptions: Diagnosis["misconceptions"] = [];
  const limits = { memory: MEMORY, ...checked.limits };
  const fuel = BASE_SLICES + SLICE_FACTOR * truth.slices;
  for (const model of correct ? [] : RIVAL_MODELS) {
    const { end } = await run(program, { ...fresh(), model, limits }, fuel);
    const explains = end && end.status !== "limit" && isSameAnswer(given, answerOf(end));
    if (explains) misconceptions.push(model);
  }
  return { correct, expected, misconceptions };
}
