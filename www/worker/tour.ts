// Finds the steps that a figure's markup names, and the name of a step for embed code.

import { StepSearch, writeMeaning } from "../api/meaning.ts";
import type { Goal } from "../api/types.ts";
import type { Driver } from "./driver.ts";
import type { FoundTour, Tour } from "./protocol.ts";
import type { Job } from "./scheduler.ts";

/** A search lets other machines have a turn after this many steps. */
const SLICE = 512;
/** This many steps are searched even if the reader presses a key meanwhile, which interrupts long jobs. */
const ASSURED_STEPS = 20_000;

/** Takes the engine to each goal of a search. Gives its result, or null if it was cut short. */
function* follow<Result>(
  goals: Generator<Goal, Result, void>,
  driver: Driver,
  megabytes?: number,
): Job<Result | null> {
  for (let next = goals.next(); ; next = goals.next()) {
    if (next.done) return next.value;
    const arrival = yield* driver.go(next.value, { megabytes });
    const { step } = driver.engine;
    if (arrival === "input") driver.engine.stop();
    if (arrival !== "arrived" || (step % SLICE === 0 && (yield step) && step > ASSURED_STEPS))
      return null;
  }
}

/** Numbers the steps of a tour. The engine is left wherever the search ended. */
export function* findTour(
  tour: Tour,
  driver: Driver,
  source: number,
  megabytes?: number,
): Job<FoundTour> {
  const search = new StepSearch(driver.engine, source);
  const names = [tour.step, tour.from, tour.to, ...tour.notes];
  yield* follow(search.find(names), driver, megabytes);
  const errors: string[] = [];
  const [step = 0, from = 0, to = Infinity, ...notes] = names.map((name, at) => {
    const result = search.resultFor(name);
    if (!(result instanceof Error)) return result === "end" ? Infinity : result;
    errors.push(`${["step", "from", "to"][at] ?? "A note's data-step"}=${result.message}`);
    return 0;
  });
  if (errors.length === 0 && from > to) {
    errors.push(`from is step ${from}, which comes after to, step ${to}.`);
  }
  return { step: Math.max(from, Math.min(step, to)), from, to, notes, errors };
}

/** The meaning of the step that the engine stands at, as text. The engine comes back to that step. */
export function* nameStep(driver: Driver, source: number): Job<string | null> {
  const { step } = driver.engine;
  const meaning = yield* follow(new StepSearch(driver.engine, source).meaningAt(step), driver);
  yield* driver.go({ kind: "step", step });
  return meaning && writeMeaning(meaning);
}
