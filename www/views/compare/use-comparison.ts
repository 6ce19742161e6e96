// Runs a program under each model, away from the reader's own timeline.

import { useEffect, useMemo, useState } from "preact/hooks";
import { MISCONCEPTIONS, MODELS } from "../../api/choices.ts";
import type { ModelName } from "../../api/types.ts";
import type { Notation } from "../../diagram/options.ts";
import type { Connection } from "../../session/connection.ts";
import type { Ending, Program, Trace } from "../../worker/protocol.ts";
import { type Divergence, divergenceOf, type Side, tracedAs } from "./divergence.ts";

/** What is known so far. It fills in as the worker answers. */
export interface Comparison {
  outcomes: Partial<Record<ModelName, Ending>>;
  /** The traces of the two chosen models, and where they diverge. */
  pair: { first: Trace; second: Trace; divergence: Divergence } | null;
}

/** Compares `program`, which must be the same object for as long as it is the same program. */
export function useComparison(
  connection: Connection,
  program: Program,
  models: [ModelName, ModelName],
  notation?: Notation,
): Comparison {
  const known = useMemo(
    () => ({ outcomes: {} as Comparison["outcomes"], traces: new Map<ModelName, Trace>() }),
    [program],
  );
  const [, setAnswers] = useState(0);

  useEffect(() => {
    const channel = connection.open();
    let isWanted = true;
    // An answer that comes after the channel has closed may have been cut short.
    const ask = async <Answer>(
      asking: Promise<Answer | undefined>,
      keep: (answer: Answer) => void,
    ) => {
      const answer = await asking;
      isWanted &&= answer !== undefined;
      if (answer === undefined || !isWanted) return;
      keep(answer);
      setAnswers((count) => count + 1);
    };
    const run = async (names: readonly ModelName[]) => {
      for (const model of names) {
        if (!isWanted || known.outcomes[model]) continue;
        await ask(channel.call("outcome", { ...program, model }), (outcome) => {
          known.outcomes[model] = outcome;
        });
      }
    };
    void (async () => {
      await run([...MODELS, ...models]);
      for (const model of [...models, ...models.map(tracedAs)]) {
        if (!isWanted || known.traces.has(model)) continue;
        await ask(channel.call("trace", { ...program, model }), (trace) =>
          known.traces.set(model, trace),
        );
      }
      if (known.outcomes.lexical?.status !== "paused") await run(MISCONCEPTIONS);
    })();
    return () => {
      isWanted = false;
      channel.close();
    };
  }, [known, ...models]);

  const [first, second] = models.map((model): Side | undefined => {
    const [outcome, trace] = [known.outcomes[model], known.traces.get(model)];
    const lookups = known.traces.get(tracedAs(model))?.lookups;
    return outcome && trace && lookups && { model, outcome, trace, lookups };
  });
  // The pair must stay the same object while the other models' results come in.
  const pair = useMemo(() => {
    if (!first || !second) return null;
    return {
      first: first.trace,
      second: second.trace,
      divergence: divergenceOf(first, second, notation),
    };
  }, [first?.trace, second?.trace, notation]);
  return { outcomes: known.outcomes, pair };
}
