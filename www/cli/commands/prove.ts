// `framewalk prove`: writes the derivation of a program's last expression.

import { DEFAULT_MODEL } from "../../api/choices.ts";
import { treeOf } from "../../proof/environments.ts";
import { exportProof, PROOF_FORMATS } from "../../proof/format/formats.ts";
import { definitionsOf } from "../../proof/given.ts";
import { ProofError } from "../../proof/proof.ts";
import { type Command, UsageError } from "../command.ts";
import { readOperand } from "../files.ts";
import { MACHINE_FLAGS, machineOptions } from "../options.ts";
import { loadCore } from "../program.ts";
import { formatProblem } from "../report.ts";
import { finishLine, print, printError } from "../streams.ts";

function givenDefinitions(env: string): string {
  try {
    return definitionsOf(env);
  } catch (error) {
    if (!(error instanceof ProofError)) throw error;
    throw new UsageError(`--env must be bindings such as '((x 3) (y 4))', but ${error.message}`);
  }
}

export const command: Command = {
  operands: ["FILE"],
  about:
    "Writes the derivation of a program's last expression to standard output. The\ndefinitions before it make its environment. FILE may be - for standard input.",
  flags: {
    env: { value: "BINDINGS", help: "The environment to start from, such as '((x 3))'" },
    format: { value: "NAME", help: "sexp (default), latex, svg or json" },
    theme: { value: "NAME", help: "For svg: light (default) or dark" },
    ...MACHINE_FLAGS,
    model: { value: "NAME", help: "lexical, the model that the rules describe" },
  },
  async run(args) {
    const format = args.choice("format", PROOF_FORMATS) ?? "sexp";
    const theme = args.choice("theme", ["light", "dark"]);
    args.choice("model", [DEFAULT_MODEL]);
    const options = machineOptions(args);
    const definitions = givenDefinitions(args.text("env") ?? "");
    const file = readOperand(args.operand());
    const derivation = (await loadCore()).derive(definitions, file.text, options);
    const [{ error }, tree] = [derivation, treeOf(derivation)];
    if (error || !tree) {
      const isInEnv = definitions !== "" && error?.span?.source === 0;
      if (error)
        printError(formatProblem(error, isInEnv ? { name: "--env", text: definitions } : file));
      return 1;
    }
    try {
      print(exportProof(tree, format, theme));
    } catch (error) {
      if (!(error instanceof ProofError)) throw error;
      const span = tree.root.span ?? null;
      printError(formatProblem({ message: error.message, hint: null, span }, file));
      return 1;
    }
    finishLine();
    return 0;
  },
};
