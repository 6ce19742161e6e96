// The local search that improves a matching.

import { isNode, type Node } from "./graph.ts";
import { EPSILON, type Matching, maxPoints, neighbours, type Pair } from "./matching.ts";

/** The local search ends after looking at about this many slots. A count keeps it deterministic. */
const SEARCH_BUDGET = 300_000;
/** One move of the local search rematches at most this many neighbouring nodes. */
const MAX_MOVE_LENGTH = 48;
/** A move does not follow arrows from more nodes than this, on both sides together. */
const MAX_FORK_WIDTH = 4;
/**
 * A frame's signature identifies its call better than the arrows to it do, since the arrows to an omitted frame are
 * drawn to its parent. So an equal signature earns a bonus, and an arrow to an unequal one counts for little.
 */
const [SAME_SIGNATURE, DOUBTFUL_ARROW] = [1.5, 0.05];

/** Hill climbing. A move gives a node another partner, and its neighbours the partners that follow. */
export class LocalSearch {
  private budget = SEARCH_BUDGET;

  constructor(private readonly matching: Matching) {}

  /** The score that the matching would lose without this drawn node. A required partner is worth the most. */
  private valueOf(drawn: Node): number {
    const { matching } = this;
    const truth = matching.partnerOf(drawn);
    this.budget -= 1 + drawn.slots.size;
    if (!truth) return 0;
    for (const incoming of drawn.incoming.values()) this.budget -= incoming.length;
    const presence = (matching.required.has(truth) ? 0.5 : 0) + 0.25 / (1 + truth.slots.size);
    const isAlike = drawn.signature === truth.signature;
    let value = presence + matching.pointsOf(drawn) + (isAlike ? SAME_SIGNATURE : 0);
    for (const [slot, content] of drawn.slots) {
      const expected = truth.slots.get(slot);
      const isDoubtful =
        isNode(content) && isNode(expected) && content.signature !== expected.signature;
      if (isDoubtful && matching.agrees(content, expected)) value -= 1 - DOUBTFUL_ARROW;
    }
    return value + matching.rightArrowsTo(drawn) * (isAlike ? 1 : DOUBTFUL_ARROW);
  }

  /** Gives a drawn node a free partner, or none, and returns the gain. */
  private assign(drawn: Node, truth: Node | undefined): number {
    const before = this.valueOf(drawn);
    this.matching.unlink(drawn);
    if (truth) this.matching.link(drawn, truth);
    return this.valueOf(drawn) - before;
  }

  /**
   * Tries a move, keeps it up to the point at which it had gained most, and says if it gained. Where
   * the arrows fork, `isCrossed` pairs the branches the other way round.
   */
  private attempt(first: Pair, movable: Set<Node>, isCrossed: boolean): boolean {
    const { matching } = this;
    const undo: [Node, Node | undefined][] = [];
    const moved = new Set<Node>();
    const isOpen = (node: Node) => movable.has(node) && !moved.has(node);
    const queue = [first];
    // A branch with no counterpart may have been hung in the wrong place, so these are paired last.
    const [spareDrawn, spareTruth]: [Node[], Node[]] = [[], []];
    let [gain, bestGain, bestLength] = [0, 0, 0];
    const change = (drawn: Node, truth: Node | undefined) => {
      undo.push([drawn, matching.partnerOf(drawn)]);
      gain += this.assign(drawn, truth);
    };
    while (moved.size < 2 * MAX_MOVE_LENGTH) {
      const [drawn, truth] = queue.shift() ?? [spareDrawn.pop(), spareTruth.pop()];
      if (!drawn || !truth) break;
      const [former, displaced] = [matching.partnerOf(drawn), matching.partnerOf(truth)];
      if (!isOpen(drawn) || !isOpen(truth) || former === truth || drawn.kind !== truth.kind)
        continue;
      moved.add(drawn).add(truth);
      if (displaced) change(displaced, undefined);
      change(drawn, truth);
      if (displaced) change(displaced, former);
      if (gain > bestGain + EPSILON) [bestGain, bestLength] = [gain, undo.length];
      for (const ends of neighbours([drawn, truth])) {
        const [these = [], those = []] = ends.map((nodes) => nodes.filter(isOpen));
        if (these.length + those.length > MAX_FORK_WIDTH) continue;
        if (isCrossed) (these.length > 1 ? these : those).reverse();
        for (const [at, one] of these.entries()) {
          const other = those[at];
          if (other) queue.push([one, other]);
          else spareDrawn.push(one);
        }
        spareTruth.push(...those.slice(these.length));
      }
    }
    for (const [drawn, truth] of undo.slice(bestLength).reverse()) {
      matching.unlink(drawn);
      if (truth) matching.link(drawn, truth);
    }
    return bestLength > 0;
  }

  /** Whether a node of either side has a partner with the same slots and the same arrows to it. */
  private isPerfect(node: Node): boolean {
    const { matching } = this;
    const partner = matching.partnerOf(node);
    if (!partner) return false;
    const arrows = [...node.incoming.values()].flat().filter((source) => source !== node).length;
    const worth = Math.max(maxPoints(node), maxPoints(partner));
    return matching.pointsOf(node) === worth && matching.rightArrowsTo(node) === arrows;
  }

  get isOutOfBudget(): boolean {
    return this.budget < 0;
  }

  /** Unlinks these nodes, and returns their former pairs with the score of those pairs. */
  unlinkAll(drawn: Node[]): { value: number; pairs: Pair[] } {
    const pairs = drawn.flatMap((node): Pair[] => {
      const partner = this.matching.partnerOf(node);
      return partner ? [[node, partner]] : [];
    });
    return { pairs, value: pairs.reduce((sum, [node]) => sum - this.assign(node, undefined), 0) };
  }

  /** Rematches these nodes among themselves until no move gains, or the budget is spent. */
  run(drawn: Node[], truth: Node[]): void {
    // Charge for the greedy stage, which looked at every pair.
    this.budget -= drawn.length * truth.length;
    const movable = new Set([...drawn, ...truth]);
    for (let hasGained = true; hasGained; ) {
      hasGained = false;
      const imperfect = new Set([...movable].filter((node) => !this.isPerfect(node)));
      const suspects = truth.filter((node) => imperfect.has(node));
      for (const node of drawn) {
        for (const other of imperfect.has(node) ? truth : suspects) {
          if (this.isOutOfBudget) return;
          const gains = (isCrossed: boolean) => this.attempt([node, other], movable, isCrossed);
          if (node.kind === other.kind && (gains(false) || gains(true))) hasGained = true;
        }
      }
    }
  }
}
