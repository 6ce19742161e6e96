// node bench/conformance/r7rs.js FILE: counts the tests of chibi-scheme's r7rs-tests.scm that pass.

import { existsSync, readFileSync } from "node:fs";
import { ScriptError, script } from "../../scripts/setup/commands.js";
import { product } from "../measure.js";

await script(async () => {
  const [file = ""] = process.argv.slice(2);
  if (!existsSync(file))
    throw new ScriptError("give the path of chibi-scheme's tests/r7rs-tests.scm");
  const machine = await (await product()).createMachine();
  machine.eval(readFileSync(new URL("chibi-test.scm", import.meta.url), "utf8"));
  const { output, error } = machine.eval(readFileSync(file, "utf8").replace("(chibi test)", ""));
  process.stdout.write(output);
  if (error)
    throw new ScriptError(`the suite stopped at line ${error.span?.line}: ${error.message}`);
  const [passed, run] = ["tests-passed", "tests-run"].map((name) => machine.eval(name).value);
  console.log(`${passed} of ${run} tests pass`);
});
