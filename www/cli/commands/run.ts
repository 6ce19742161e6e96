// `framewalk run`: runs a program to its end.

import { languageRow } from "../../api/choices.ts";
import type { Command } from "../command.ts";
import { readOperand } from "../files.ts";
import { MACHINE_FLAGS, machineOptions } from "../options.ts";
import { loadCore, Program } from "../program.ts";
import { print } from "../streams.ts";

export const command: Command = {
  operands: ["FILE"],
  about:
    "Runs a program and prints what it prints. `read` reads standard input.\nFILE may be - for standard input.",
  flags: { echo: { help: "Also write the value of each top-level expression" }, ...MACHINE_FLAGS },
  async run(args) {
    const options = machineOptions(args);
    const file = readOperand(args.operand());
    const core = await loadCore();
    const language = languageRow(core.languageOf(file.text) ?? options.dialect);
    const echo = args.has("echo") || language.printsValues;
    const program = new Program(core, { ...options, echo });
    const source = program.append(file);
    program.reach({ kind: "end" }, print);
    return program.report(program.engine.outcome(source).error);
  },
};
