// Finds steps by their meaning, such as `lookup n #2`. Unlike a step's number, such a name survives an edit.

import type { Engine, Goal } from "./types.ts";

/** The `nth` step of the run that `phrase` describes, as `lookup n`, `closure` or `line 7`. */
export interface Meaning {
  phrase: string;
  nth: number;
}

/** Any way to name a step. */
export type StepName = number | "end" | Meaning;

/** The forms of a step's name, as an error message words them. */
export const STEP_FORMS =
  'a whole number from 0, or end, or a meaning such as "call f", "lookup n #2", "define x", "set x", "return f" or "line 7"';

const MEANING =
  /^((?:call|lookup|define|set|return|apply|frame)(?: (?!#\d+$).+?)?|line [1-9]\d*|closure|branch|jump|value|error|abandon)(?: #([1-9]\d{0,8}))?$/;

/** A search gives up after this many steps, since the program may never end. */
const MAX_STEPS = 200_000;
/** The most alternatives that an error lists. */
const MAX_LISTED = 16;

/** Parses a step's name. Returns undefined if the text is not one. */
export function parseStep(text: string): StepName | undefined {
  const words = text.trim().replace(/\s+/g, " ");
  if (/^end$/i.test(words)) return "end";
  if (/^\d{1,15}$/.test(words)) return Number(words);
  const [, phrase, nth = 1] = MEANING.exec(words) ?? [];
  return phrase ? { phrase, nth: Number(nth) } : undefined;
}

/** A meaning as `parseStep` reads it. */
export const writeMeaning = ({ phrase, nth }: Meaning) => (nth > 1 ? `${phrase} #${nth}` : phrase);

/**
 * One pass over a run from its start, which counts the steps of each meaning. Its generators yield
 * goals, and the caller takes the engine to each, with whatever input and files it has.
 */
export class StepSearch {
  private readonly counts = new Map<string, number>();
  private readonly found = new Map<Meaning, number>();
  private step = 0;
  private previousLine: number | null = null;

  /** `source` is the number of the text whose lines `line 7` counts. */
  constructor(
    private readonly engine: Engine,
    private readonly source: number,
  ) {}

  /** Steps until every meaning among `names` has happened, or the run or the search ends. */
  *find(names: StepName[]): Generator<Goal, void, void> {
    const wanted = names.filter((name) => typeof name === "object");
    while (wanted.some((meaning) => !this.found.has(meaning))) {
      if (!(yield* this.next())) return;
      for (const meaning of wanted) {
        const isNow = !this.found.has(meaning) && this.counts.get(meaning.phrase) === meaning.nth;
        if (isNow) this.found.set(meaning, this.step);
      }
    }
  }

  /** The step that `find` found for a name, or else an error that says what does happen. */
  resultFor(name: StepName): number | "end" | Error {
    return typeof name === "object" ? (this.found.get(name) ?? this.errorFor(name)) : name;
  }

  /** Steps to the step with this number, and gives its meaning if that is within reach. */
  *meaningAt(step: number): Generator<Goal, Meaning | null, void> {
    let phrase: string | null = null;
    while (this.step < step && step <= MAX_STEPS) {
      phrase = yield* this.next();
      if (!phrase) break;
    }
    return phrase ? { phrase, nth: this.counts.get(phrase) ?? 1 } : null;
  }

  /** Takes a step and counts it. Gives the phrase that describes it best, or null at the end. */
  private *next(): Generator<Goal, string | null, void> {
    if (this.step === MAX_STEPS) return null;
    yield { kind: "step", step: this.step + 1 };
    if (this.engine.step !== this.step + 1) return null;
    this.step++;
    const [kind, name, line] = this.engine.meaning(this.source);
    const count = (phrase: string) => this.counts.set(phrase, (this.counts.get(phrase) ?? 0) + 1);
    count(kind);
    if (name) count(`${kind} ${name}`);
    // As for a breakpoint, a call leaves its line even if it comes straight back, and the end of a
    // call or a form is no new arrival. A form that is a constant has no other step, so it counts.
    const isFirst = !this.counts.has(`line ${line}`);
    const arrives = kind === "value" ? isFirst : kind !== "return" && line !== this.previousLine;
    if (line !== null && arrives) count(`line ${line}`);
    this.previousLine = kind === "call" ? null : line;
    return name ? `${kind} ${name}` : kind;
  }

  private errorFor(meaning: Meaning): Error {
    const { phrase } = meaning;
    const { status, error } = this.engine.snapshot({ frames: 1, objects: 0 });
    const when =
      status === "paused"
        ? `does not happen in the first ${this.step.toLocaleString("en")} steps`
        : "never happens";
    const times = this.counts.get(phrase);
    const instead = times
      ? `${phrase} happens only ${times === 1 ? "once" : `${times} times`}`
      : `the run has ${this.phrasesLike(phrase).join(", ") || "no such steps"}`;
    const failure = error ? ` The program fails first: ${error.message}` : "";
    return new Error(`"${writeMeaning(meaning)}" ${when}: ${instead}.${failure}`);
  }

  /** The phrases that happen with the same name or kind, or with any if there are none such. */
  private phrasesLike(phrase: string): string[] {
    const [kind, name] = phrase.split(" ");
    const all = [...this.counts.keys()].filter((other) => other.includes(" "));
    const like = [
      ...all.filter((other) => other.endsWith(` ${name}`)),
      ...all.filter((other) => other.startsWith(`${kind} `)),
    ];
    const listed = like.length > 0 ? like : all;
    return listed.length > MAX_LISTED ? [...listed.slice(0, MAX_LISTED), "…"] : listed;
  }
}

/** The steps with these names, or an error for each that never happens. `reach` goes to a goal. */
export function findSteps(
  engine: Engine,
  source: number,
  names: StepName[],
  reach: (goal: Goal) => void,
): (number | "end" | Error)[] {
  const search = new StepSearch(engine, source);
  for (const goal of search.find(names)) reach(goal);
  return names.map((name) => search.resultFor(name));
}
