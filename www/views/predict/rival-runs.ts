// The learner's own program, run under the misconceptions: what each would answer, and where it diverges.

import { ERROR } from "../../api/answers.ts";
import { RIVAL_MODELS } from "../../api/choices.ts";
import type { ModelName, Span } from "../../api/types.ts";
import type { Notation } from "../../diagram/options.ts";
import type { Connection } from "../../session/connection.ts";
import type { Ending, Program, Trace } from "../../worker/protocol.ts";
import { type Divergence, divergenceOf, type Side, tracedAs } from "../compare/divergence.ts";
import type { Question } from "./question.ts";

/** A misconception, or dynamic scope. */
export type RivalModel = (typeof RIVAL_MODELS)[number];

/** The most steps of a run in which the value of an inner expression is looked for. */
const MAX_TRACED = 2000;

/** Whether two spans are the same stretch of the same text. */
export const isSameSpan = (a: Span | null, b: Span) =>
  a?.start === b.start && a.end === b.end && a.source === b.source;

/** The runs of one program under other models. Each is made once, when it is first needed. */
export class RivalRuns {
  private readonly endings = new Map<ModelName, Promise<Ending | undefined>>();
  private readonly traces = new Map<ModelName, Promise<Trace | undefined>>();

  constructor(
    private readonly connection: Connection,
    readonly program: Program,
  ) {}

  /** What each rival model answers to a question about a value, where it has an answer. */
  async answers(question: Question): Promise<[RivalModel, string][]> {
    const others = RIVAL_MODELS.filter((model) => model !== this.program.model);
    const answers = await Promise.all(others.map((model) => this.answer(model, question)));
    return others.flatMap((model, at) => (answers[at] ? [[model, answers[at]]] : []));
  }

  /** The first top-level expression from `offset` on to which some rival model gives a value. */
  async expressionFrom(offset: number, source: number): Promise<Span | undefined> {
    const endings = await Promise.all(RIVAL_MODELS.map((model) => this.ending(model)));
    const spans = endings.flatMap((ending) => ending?.results.map(({ span }) => span) ?? []);
    const later = spans.filter((span) => span.source === source && span.start >= offset);
    return later.sort((a, b) => a.start - b.start)[0];
  }

  /** Where the run under another model diverges from the learner's. */
  async divergence(model: ModelName, notation?: Notation): Promise<Divergence | undefined> {
    const [own, other] = await Promise.all([this.side(this.program.model), this.side(model)]);
    return own && other && divergenceOf(own, other, notation);
  }

  private async answer(model: RivalModel, { span, step, isForm }: Question) {
    const ending = await this.ending(model);
    if (!ending || ending.status === "paused" || ending.status === "limit") return undefined;
    const failure = ending.error ? ERROR : undefined;
    if (isForm) return ending.results.find((one) => isSameSpan(one.span, span))?.text ?? failure;
    if (step > MAX_TRACED || ending.steps > 2 * MAX_TRACED) return undefined;
    // The expression may be evaluated many times, so the same one of those is taken in each run.
    const [own, other] = await Promise.all(
      [this.program.model, model].map((one) => this.trace(one)),
    );
    const here = (trace?: Trace) => trace?.applications.filter((one) => isSameSpan(one.span, span));
    const round = here(own)?.findIndex((one) => one.step === step) ?? -1;
    return round < 0 ? undefined : (here(other)?.[round]?.value ?? failure);
  }

  private async side(model: ModelName): Promise<Side | undefined> {
    const [outcome, trace, traced] = await Promise.all([
      this.ending(model),
      this.trace(model),
      this.trace(tracedAs(model)),
    ]);
    return outcome && trace && traced && { model, outcome, trace, lookups: traced.lookups };
  }

  private ending(model: ModelName): Promise<Ending | undefined> {
    const known = this.endings.get(model) ?? this.ask("outcome", model);
    this.endings.set(model, known);
    return known;
  }

  private trace(model: ModelName): Promise<Trace | undefined> {
    const known = this.traces.get(model) ?? this.ask("trace", model);
    this.traces.set(model, known);
    return known;
  }

  private async ask<Name extends "outcome" | "trace">(operation: Name, model: ModelName) {
    const channel = this.connection.open();
    const answer = await channel.call(operation, { ...this.program, model });
    channel.close();
    return answer;
  }
}
