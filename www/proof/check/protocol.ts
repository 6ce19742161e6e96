// The protocol between a rule and the checker: the premises that a rule yields, and the errors that it throws.

import { shorten } from "../proof.ts";
import type { Env, Term } from "./terms.ts";

/** A premise that a rule requires. The checker resumes the rule with that premise's value. */
export interface Premise {
  env: Env;
  expression: Term;
  /** For the body of a closure, the bindings of its parameters. */
  parameters?: [string, Term][];
}

/** A rule as a coroutine: it yields each premise and side condition in turn, then returns. */
export type RuleSteps<Result> = AsyncGenerator<Premise | { condition: Term[] }, Result, Term>;

/** A node that breaks its rule. */
export class RuleViolation extends Error {}

/** A node that the checker can neither confirm nor refute. */
export class Unverifiable extends Error {}

/** A term as a message quotes it. */
export const quote = (term: Term): string => shorten(term.text, 120);
