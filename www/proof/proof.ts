// A proof tree as plain data, and traversals that do not recurse.

import type { Span } from "../api/types.ts";

/** One inference, with everything above it. */
export interface Proof {
  /** The rule's name, or "" where there is none. */
  rule: string;
  /** The side of the bar that the name stands on; by default the right. */
  side?: "left" | "right";
  /** Judgements with their own proofs, and side conditions. */
  premises: (Proof | string)[];
  conclusion: string;
  /** The expression in the program, or for a proof that was read, the node in that text. */
  span?: Span;
  /** The step after which the machine starts to evaluate the expression. */
  start?: number;
  /** The step after which the value is known. Absent where evaluation failed first. */
  end?: number;
}

/** A proof that cannot be read, or is too large for a format. The message is for the reader. */
export class ProofError extends Error {
  constructor(
    message: string,
    readonly span: Span | null = null,
  ) {
    super(message);
  }
}

/** The premises that are judgements. */
export const subproofs = (proof: Proof): Proof[] =>
  proof.premises.filter((premise) => typeof premise !== "string");

function depthFirst(root: Proof, order: (premises: Proof[]) => Proof[]): Proof[] {
  const nodes: Proof[] = [];
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    nodes.push(node);
    for (const premise of order(subproofs(node))) stack.push(premise);
  }
  return nodes;
}

/** Every node, each before its premises, and those from left to right. */
export const preorder = (root: Proof) => depthFirst(root, (premises) => premises.reverse());

/** Every node, each after its premises, which is the order in which evaluation concludes them. */
export const postorder = (root: Proof) => depthFirst(root, (premises) => premises).reverse();

/** Computes a result for each node from those of its premises, and gives the root's. */
export function fold<T>(root: Proof, combine: (node: Proof, premises: (T | string)[]) => T): T {
  const results = new Map<Proof, T>();
  const resultOf = (premise: Proof | string) =>
    typeof premise === "string" ? premise : (results.get(premise) as T);
  for (const node of postorder(root)) results.set(node, combine(node, node.premises.map(resultOf)));
  return results.get(root) as T;
}

/** A copy with every conclusion and side condition rewritten. */
export const mapTexts = (root: Proof, rewrite: (text: string) => string): Proof =>
  fold<Proof>(root, (node, premises) => ({
    ...node,
    premises: premises.map((premise) => (typeof premise === "string" ? rewrite(premise) : premise)),
    conclusion: rewrite(node.conclusion),
  }));

/** Maps each node but the root to the node that it is a premise of. */
export function parentsIn(root: Proof): Map<Proof, Proof> {
  const parents = new Map<Proof, Proof>();
  for (const node of preorder(root)) for (const above of subproofs(node)) parents.set(above, node);
  return parents;
}

/** A text of at most `maxLength` characters, cut in the middle so that both of its ends show. */
export function shorten(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const tail = Math.floor(maxLength / 3);
  const [start, end] = [text.slice(0, maxLength - tail - 1), text.slice(-tail)];
  return `${start.replace(/\p{Cs}$/u, "")}…${end.replace(/^\p{Cs}/u, "")}`;
}
