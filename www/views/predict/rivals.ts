// Finds the other model of evaluation in which a wrong answer would have been right.

import { DEFAULT_MODEL, MODELS, modelRow } from "../../api/choices.ts";
import type { Model, ModelName, Snapshot } from "../../api/types.ts";
import type { Session } from "../../session/session.ts";
import { matches } from "./answers.ts";
import { answerAt, NOWHERE, type Question } from "./question.ts";
import { isSameSpan } from "./rival-runs.ts";

/** The sentence that tells a learner who works in the model `own` whose answer they gave. */
export function rivalSentence(
  model: Model,
  own: ModelName,
  { kind }: Question,
  given: string,
): string {
  const { phrase: name, rule: usual } = modelRow(model);
  const isFrozen = model === DEFAULT_MODEL && modelRow(own).define === "addsFrame";
  const rule = isFrozen ? "a closure there sees later definitions" : usual;
  const what = {
    parent: `That is the parent that ${name} would choose`,
    lookup:
      given === NOWHERE ? `That is what ${name} would say` : `That is where ${name} would look`,
    value: `That is what ${name} would give`,
  };
  return `${what[kind]}: ${rule}.`;
}

/** The two sentences that give the belief behind a wrong answer, and what holds in its place. */
export function beliefSentences(model: ModelName): string {
  const { rule, correction } = modelRow(model);
  return `That answer assumes that ${rule}. In fact ${correction}.`;
}

/** The snapshot of the session's program at a place, under another model. */
async function under(model: Model, place: number | "end", { connection, state }: Session) {
  const channel = connection.open();
  const program = { ...state.program, model };
  const loaded = await channel.call("load", { program, place, edit: false, tentative: false });
  channel.close();
  return loaded && "view" in loaded ? loaded.view.snapshot : undefined;
}

/** What dynamic scope would say from here, where its own run has gone another way by now. */
function byCallers({ kind }: Question, name: string, { current, stack, frames }: Snapshot) {
  if (kind === "parent") return current;
  const binds = (id: string) =>
    frames.some((frame) => frame.id === id && frame.bindings.some((one) => one.name === name));
  return [current, ...stack.map(({ frame }) => frame), "global"].find(binds) ?? NOWHERE;
}

async function answerUnder(model: Model, question: Question, now: Snapshot, session: Session) {
  const { kind, span, step, isForm } = question;
  if (isForm) {
    const end = await under(model, "end", session);
    return end?.results.find((result) => isSameSpan(result.span, span))?.text;
  }
  // Models that differ only in a call's parent number their steps and their frames alike.
  const [rival, own] = [modelRow(model), modelRow(now.misconception ?? now.model)];
  if ([rival, own].some((row) => row.define !== "binds" || row.substitutes)) return undefined;
  const there = await under(model, step, session);
  if (there?.step === step && isSameSpan(there.event.span, span)) return answerAt(kind, there);
  if (rival.parent !== "caller" || kind === "value") return undefined;
  return byCallers(question, question.name, now);
}

/** The first other model whose answer is the one given. `now` is the step before the question's. */
export async function rivalFor(
  given: string,
  question: Question,
  now: Snapshot,
  session: Session,
): Promise<Model | null> {
  const others = MODELS.filter((model) => model !== (now.misconception ?? now.model));
  const answers = await Promise.all(others.map((one) => answerUnder(one, question, now, session)));
  const agrees = (answer?: string) => answer !== undefined && matches(question.kind, given, answer);
  return others[answers.findIndex(agrees)] ?? null;
}
