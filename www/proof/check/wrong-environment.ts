// Explains why a premise's environment is wrong.

import { type Premise, quote } from "./protocol.ts";
import type { Env, Terms } from "./terms.ts";

/** Whether `given` is the caller's environment, with or without the parameters of the callee. */
export function isCallersEnvironment(
  terms: Terms,
  premise: Premise,
  caller: Env,
  given: Env,
): boolean {
  if (!premise.parameters || given === premise.env) return false;
  const extended = terms.extend(caller, premise.parameters);
  // Where the closure was made in the caller's environment, only the parameters are missing.
  return given === extended || (given === caller && extended !== premise.env);
}

/** The message for the mistake that `isCallersEnvironment` detects. */
export const CALLERS_ENVIRONMENT =
  "That is the caller's environment, as in dynamic scope. A body is evaluated in the closure's own environment, extended with the parameters.";

/** The first way in which an environment differs from the right one. */
export function describeDifference(terms: Terms, right: Env, given: Env): string {
  for (const name of right.bindings.keys()) {
    const value = given.bindings.get(name);
    if (!value) return `It lacks a binding for ${name}.`;
    if (value !== right.bindings.get(name)) {
      return `${name} is not bound to ${quote(terms.find(given, name) ?? value)} there.`;
    }
  }
  const extra = [...given.bindings.keys()].find((name) => !right.bindings.has(name));
  return `${extra} is not in scope there.`;
}
