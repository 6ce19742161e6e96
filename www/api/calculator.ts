// Runs the proof checker's questions about atoms and built-ins.

import type { Core } from "./core.ts";
import { travel } from "./travel.ts";

/** The answer for an expression that used chance, the clock, input, a file, `gensym` or `eval`. */
export const IRREPRODUCIBLE = "⟨irreproducible⟩";

/** The value of an expression on a small machine; null if it fails. */
export function calculate(core: Core, source: string, dialect: string): string | null {
  const limits = { steps: 20_000_000, memory: 64 << 20, output: 1 << 20 };
  const engine = new core.Engine({ dialect, limits });
  const number = engine.append(source);
  let needs = "time";
  for (const { need } of travel(engine, { kind: "end" })) {
    needs = need.kind;
    if (needs !== "time") break;
  }
  const isReproducible = needs !== "input" && needs !== "file" && engine.isReproducible();
  const { status, value } = engine.outcome(number);
  engine.free();
  if (!isReproducible) return IRREPRODUCIBLE;
  return status === "done" ? (value ?? null) : null;
}
