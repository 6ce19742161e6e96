// The options shared by the commands that evaluate.

import { ALL_MODELS, LANGUAGES } from "../api/choices.ts";
import { parseStep, STEP_FORMS, type StepName } from "../api/meaning.ts";
import type { Options } from "../api/types.ts";
import type { Arguments, Flag } from "./command.ts";
import { readOperand, type Source } from "./files.ts";

/** The flags that `machineOptions` reads. */
export const MACHINE_FLAGS: Record<string, Flag> = {
  dialect: { value: "NAME", help: `${LANGUAGES.join(", ")}; a #lang line picks its own` },
  model: { value: "NAME", help: ALL_MODELS.join(", ") },
  test: { help: "Also run the test submodule, as raco test does" },
  seed: { value: "N", help: "The seed of random (default 1)" },
  "max-steps": { value: "N", help: "Stop after this many steps (default 1e9)" },
  "max-memory": {
    value: "SIZE",
    help: "The most live data, in bytes or as 64M (default 256M, at most 512M)",
  },
  "max-output": { value: "SIZE", help: "The most that the program may print (default 16M)" },
};

/** The engine takes a default for a field that is absent, but not for one that is undefined. */
function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

/** The step that `--step` names. The default is the end. */
export function stepOption(args: Arguments): StepName {
  // A number may also be written as 1_000 or 1e3.
  return parseStep(args.text("step") ?? "end") ?? args.count("step", 0, STEP_FORMS) ?? "end";
}

export const PRELUDE_FLAG: Flag = { value: "FILE", help: "Code that runs first, unseen" };

/** The file that `--prelude` names. */
export function preludeOption(args: Arguments): Source | undefined {
  const name = args.text("prelude");
  return name === undefined ? undefined : readOperand(name);
}

/** The options of the machine that the flags ask for. */
export function machineOptions(args: Arguments): Options {
  return withoutUndefined({
    dialect: args.choice("dialect", LANGUAGES),
    model: args.choice("model", ALL_MODELS),
    test: args.has("test"),
    seed: args.count("seed", 0),
    limits: withoutUndefined({
      steps: args.count("max-steps", 1),
      memory: args.size("max-memory"),
      output: args.size("max-output"),
    }),
  });
}
