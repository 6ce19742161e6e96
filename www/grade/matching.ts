// A matching between the nodes of a drawing and those of the correct picture (the truth), and its points.

import { type Content, isBinding, isNode, type Node } from "./graph.ts";

/** A drawn node and a true one. */
export type Pair = [drawn: Node, truth: Node];

/** Two sums of weights that differ by less than this are equal. */
export const EPSILON = 1e-9;

/** For each slot into or out of a pair of nodes, the nodes at its other end on each side. */
export function* neighbours([drawn, truth]: Pair): Generator<[Node[], Node[]]> {
  for (const [slot, expected] of truth.slots) {
    const content = drawn.slots.get(slot);
    if (isNode(content) && isNode(expected)) yield [[content], [expected]];
  }
  for (const [slot, incoming] of truth.incoming) yield [drawn.incoming.get(slot) ?? [], incoming];
  const unexpected = [...drawn.incoming].filter(([slot]) => !truth.incoming.has(slot));
  for (const [, incoming] of unexpected.sort(([a], [b]) => (a < b ? -1 : 1))) yield [incoming, []];
}

/** A one-to-one relation between some drawn nodes and some true ones. */
export class Matching {
  private readonly partners = new Map<Node, Node>();

  /** `required` holds the true nodes that a drawing must have. */
  constructor(readonly required: ReadonlySet<Node>) {}

  /** The node on the other side, given a node of either. */
  partnerOf(node: Content | undefined): Node | undefined {
    return isNode(node) ? this.partners.get(node) : undefined;
  }

  link(drawn: Node, truth: Node): void {
    this.partners.set(drawn, truth).set(truth, drawn);
  }

  /** Frees a node of either side, and its partner. */
  unlink(node: Node): void {
    this.partners.delete(this.partners.get(node) ?? node);
    this.partners.delete(node);
  }

  /** Whether a drawn content stands for a true one. */
  agrees(drawn: Content | undefined, truth: Content | undefined): boolean {
    return truth !== undefined && (isNode(drawn) ? this.partners.get(drawn) : drawn) === truth;
  }

  /** The points that a drawn node earns by its slots: one for each content, and one for each name. */
  pointsOf(drawn: Node): number {
    const truth = this.partners.get(drawn);
    let points = 0;
    for (const [slot, content] of drawn.slots) {
      const expected = truth?.slots.get(slot);
      if (expected !== undefined && isBinding(slot)) points++;
      if (this.agrees(content, expected)) points++;
    }
    return points;
  }

  /** How many of a drawn node's arrows lead elsewhere than its partner's do. */
  wrongArrows(drawn: Node): number {
    const expected = [...(this.partners.get(drawn)?.slots ?? [])];
    return expected.filter(([slot, target]) => {
      const content = drawn.slots.get(slot);
      return isNode(content) && isNode(target) && !this.agrees(content, target);
    }).length;
  }

  /** How many arrows from other nodes rightly lead to a drawn node. */
  rightArrowsTo(drawn: Node): number {
    const truth = this.partners.get(drawn);
    if (!truth) return 0;
    let arrows = 0;
    for (const [slot, incoming] of drawn.incoming) {
      for (const source of incoming) {
        if (source !== drawn && this.partners.get(source)?.slots.get(slot) === truth) arrows++;
      }
    }
    return arrows;
  }
}

/** The most points that a node's slots can earn. */
export const maxPoints = ({ slots }: Node): number =>
  slots.size + [...slots.keys()].filter(isBinding).length;
