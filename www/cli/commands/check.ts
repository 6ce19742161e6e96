// `framewalk check`: verifies a derivation that someone wrote.

import { calculate } from "../../api/calculator.ts";
import { DEFAULT_LANGUAGE, LANGUAGES } from "../../api/choices.ts";
import { describeVerdict, verify } from "../../proof/check/check.ts";
import { readSexp } from "../../proof/format/sexp.ts";
import { ProofError } from "../../proof/proof.ts";
import type { Command } from "../command.ts";
import { readOperand } from "../files.ts";
import { loadCore } from "../program.ts";
import { formatProblem } from "../report.ts";
import { print, printError } from "../streams.ts";

export const command: Command = {
  operands: ["PROOF"],
  about:
    "Checks a derivation in the sexp format, and names the first node that is wrong or\ncannot be verified; then it exits with 1. PROOF may be - for standard input.",
  flags: { dialect: { value: "NAME", help: `Whose built-ins it uses: ${LANGUAGES.join(", ")}` } },
  async run(args) {
    const dialect = args.choice("dialect", LANGUAGES) ?? DEFAULT_LANGUAGE;
    const file = readOperand(args.operand());
    try {
      const verdict = await verify(readSexp(file.text), async (calls) => {
        const core = await loadCore();
        return calls.map((call) => calculate(core, call, dialect));
      });
      if (verdict.fault) throw new ProofError(describeVerdict(verdict), verdict.fault.span);
      print(`${describeVerdict(verdict)}\n`);
      return 0;
    } catch (error) {
      if (!(error instanceof ProofError)) throw error;
      printError(formatProblem({ message: error.message, hint: null, span: error.span }, file));
      return 1;
    }
  },
};
