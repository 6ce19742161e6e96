// Verifies each node of a proof against its rule.

import type { Span } from "../../api/types.ts";
import { type Proof, ProofError, parentsIn, postorder, shorten, subproofs } from "../proof.ts";
import { type Judgement, readJudgement, readLine } from "./notation.ts";
import { type Calculator, Oracle } from "./oracle.ts";
import { type Premise, quote, RuleViolation, Unverifiable } from "./protocol.ts";
import { applyRule } from "./rules.ts";
import { type Env, Terms, TooLarge } from "./terms.ts";
import {
  CALLERS_ENVIRONMENT,
  describeDifference,
  isCallersEnvironment,
} from "./wrong-environment.ts";

/** The result of checking a proof. */
export interface Verdict {
  /** `unverified`: no node is wrong, but the checker cannot confirm them all. */
  status: "correct" | "wrong" | "unverified";
  /** The number of nodes. */
  judgements: number;
  /** The first wrong or unverified node, premises before conclusions; null for a correct proof. */
  fault: Fault | null;
}

/** A node that is wrong or unverified, and why. */
export interface Fault {
  /** The path from the root: each number is an index into `premises`. */
  path: number[];
  rule: string;
  conclusion: string;
  span: Span | null;
  message: string;
}

function checkPremise(
  terms: Terms,
  required: Premise,
  parentEnv: Env,
  found: Judgement,
  place: string,
) {
  if (found.expression !== required.expression) {
    throw new RuleViolation(
      `${place} must evaluate ${quote(required.expression)}, not ${quote(found.expression)}.`,
    );
  }
  if (found.env === required.env) return;
  const why = isCallersEnvironment(terms, required, parentEnv, found.env)
    ? CALLERS_ENVIRONMENT
    : describeDifference(terms, required.env, found.env);
  throw new RuleViolation(
    `${place} must be in the environment ${quote(required.env)}, not ${quote(found.env)}. ${why}`,
  );
}

/** Throws unless a node follows its rule. `judgements` has the judgements of its premises, and gains its own. */
async function checkNode(oracle: Oracle, node: Proof, judgements: Map<Proof, Judgement>) {
  const { terms } = oracle;
  const goal = readJudgement(terms, node.conclusion);
  judgements.set(node, goal);
  const premiseValues = subproofs(node).flatMap((premise) => judgements.get(premise)?.value ?? []);
  const steps = applyRule(oracle, goal, premiseValues);
  let [next, index] = [await steps.next(), 0];
  for (; !next.done; index++) {
    const [required, given, place] = [next.value, node.premises[index], `Premise ${index + 1}`];
    if ("condition" in required) {
      const found = typeof given === "string" ? readLine(terms, given) : [];
      // `8 = 2 + 6` says the same as `v = 2 + 6`.
      if (required.condition[0] === terms.atom("v") && found[0] === goal.value) {
        found[0] = terms.atom("v");
      }
      if (
        found.length !== required.condition.length ||
        found.some((t, i) => t !== required.condition[i])
      ) {
        const text = required.condition
          .map(quote)
          .join(" ")
          .replace(/^(\{.*\}) \(/, "$1(");
        throw new RuleViolation(`${place} must be the side condition "${text}".`);
      }
      next = await steps.next();
      continue;
    }
    const found = typeof given === "object" && judgements.get(given);
    if (!found) {
      const wanted = `${quote(required.env)} ⊢ ${quote(required.expression)} ⇓ …`;
      throw new RuleViolation(`${place} must be a derivation of ${wanted}`);
    }
    checkPremise(terms, required, goal.env, found, place);
    next = await steps.next(found.value);
  }
  const { rule, value, unverifiable } = next.value;
  if (node.rule && node.rule !== rule) {
    throw new RuleViolation(
      rule === "Builtin" && node.rule === "Var"
        ? `${quote(goal.expression)} is not bound in ${quote(goal.env)}.`
        : `The rule for this judgement is ${rule}, not ${shorten(node.rule, 40)}.`,
    );
  }
  if (index < node.premises.length) {
    throw new RuleViolation(`${rule} has ${index} premise(s) here, not ${node.premises.length}.`);
  }
  if (value !== goal.value) {
    throw new RuleViolation(`By ${rule} the value is ${quote(value)}, not ${quote(goal.value)}.`);
  }
  if (unverifiable) throw unverifiable;
}

function faultAt(root: Proof, node: Proof, message: string): Fault {
  const parents = parentsIn(root);
  const path: number[] = [];
  for (let at = node, parent = parents.get(at); parent; at = parent, parent = parents.get(at)) {
    path.push(parent.premises.indexOf(at));
  }
  const { rule, conclusion, span = null } = node;
  return { path: path.reverse(), rule, conclusion, span, message };
}

/** Checks a proof, premises before conclusions. */
export async function verify(root: Proof, calculator: Calculator): Promise<Verdict> {
  const oracle = new Oracle(new Terms(), calculator);
  const [nodes, judgements] = [postorder(root), new Map<Proof, Judgement>()];
  const lines = nodes.flatMap(({ premises, conclusion }) => [...premises, conclusion]);
  await oracle.readAtoms(lines.filter((line) => typeof line === "string"));
  let [wrong, unverified]: ([Proof, string] | undefined)[] = [];
  for (const node of nodes) {
    try {
      await checkNode(oracle, node, judgements);
    } catch (error) {
      if (error instanceof TooLarge || error instanceof RangeError) {
        // Stop here, or the nodes below this one would be blamed for a missing premise.
        unverified ??= [node, "It is too large to check."];
        break;
      }
      if (error instanceof Unverifiable) unverified ??= [node, error.message];
      else if (error instanceof RuleViolation) wrong = [node, error.message];
      else if (error instanceof ProofError) wrong = [node, `It cannot be read: ${error.message}.`];
      else throw error;
    }
    if (wrong) break;
  }
  const found = wrong ?? unverified;
  return {
    status: wrong ? "wrong" : unverified ? "unverified" : "correct",
    judgements: nodes.length,
    fault: found ? faultAt(root, ...found) : null,
  };
}

/** The verdict in a sentence or two. */
export function describeVerdict({ status, judgements, fault }: Verdict): string {
  if (!fault) {
    return `The derivation is correct: ${judgements === 1 ? "its one judgement follows its" : `each of its ${judgements} judgements follows its`} rule.`;
  }
  const node = `${shorten(fault.rule, 40) || "The"} node "${shorten(fault.conclusion, 160)}"`;
  return `${node} ${status === "wrong" ? "is wrong" : "could not be verified"}. ${fault.message}`;
}
