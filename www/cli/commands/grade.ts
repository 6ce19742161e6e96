// `framewalk grade`: grades a student's drawing against a program.

import { travel } from "../../api/travel.ts";
import type { ModelName, Snapshot } from "../../api/types.ts";
import type { Drawing } from "../../grade/format.ts";
import { gradeDiagram } from "../../grade/grade.ts";
import { rivalRuns } from "../../grade/rivals.ts";
import { type Command, UsageError } from "../command.ts";
import { readOperand, type Source } from "../files.ts";
import {
  MACHINE_FLAGS,
  machineOptions,
  PRELUDE_FLAG,
  preludeOption,
  stepOption,
} from "../options.ts";
import { loadCore, type Program, startProgram } from "../program.ts";
import { print } from "../streams.ts";

/** Calls `read`, and turns an error about the student's file into a `UsageError`. */
function asUsageError<T>({ name }: Source, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (![SyntaxError, TypeError, RangeError].some((kind) => error instanceof kind)) throw error;
    const what = error instanceof SyntaxError ? "is not JSON" : "cannot be graded";
    throw new UsageError(`${name} ${what}: ${(error as Error).message}`, { cause: error });
  }
}

/** The program's snapshots under each misconception. These runs print nothing and get no input. */
function rivalsOf(truth: Snapshot, start: (model: ModelName) => Program): Snapshot[] {
  const { models, step } = rivalRuns(truth);
  return models.map((model) => {
    const program = start(model);
    for (const { need } of travel(program.engine, { kind: "step", step })) {
      if (need.kind === "input") program.engine.provideInput(undefined);
      if (need.kind === "file") program.provideFile(need);
    }
    const snapshot = program.engine.snapshot();
    program.engine.free();
    return snapshot;
  });
}

export const command: Command = {
  operands: ["FILE", "DRAWING.json"],
  about:
    "Grades a student's drawing of a program's environment diagram, and prints the score\nand the mistakes as JSON. The status is 0 whatever the score. One of the two files\nmay be - for standard input.",
  flags: {
    step: { value: "STEP", help: "The step that was to be drawn, as for diagram (default end)" },
    prelude: PRELUDE_FLAG,
    finished: { value: "HOW", help: "Finished frames: required (default) or optional" },
    ...MACHINE_FLAGS,
  },
  async run(args) {
    const name = stepOption(args);
    const finished = args.choice("finished", ["required", "optional"]);
    const options = machineOptions(args);
    if (args.operand() === "-" && args.operand(1) === "-") {
      throw new UsageError("FILE and DRAWING.json cannot both be standard input");
    }
    const [file, answer] = [readOperand(args.operand()), readOperand(args.operand(1))];
    const drawing: Drawing = asUsageError(answer, () => JSON.parse(answer.text));

    const core = await loadCore();
    const prelude = preludeOption(args);
    const { program, source } = startProgram(core, options, file, prelude);
    const [step = 0] = program.find([name], source);
    program.seek(step);
    const truth = program.engine.snapshot();
    // A run-time error leaves a picture to grade, but a syntax error or a limit does not.
    if (truth.error && truth.error.kind !== "run") return program.report(truth.error);
    let grade = asUsageError(answer, () => gradeDiagram(truth, drawing, { finished }));
    if (grade.mistakes.length > 0) {
      const start = (model: ModelName) => startProgram(core, { ...options, model }, file, prelude);
      const rivals = rivalsOf(truth, (model) => start(model).program);
      grade = gradeDiagram(truth, drawing, { finished, rivals });
    }
    print(`${JSON.stringify(grade, null, 2)}\n`);
    return 0;
  },
};
