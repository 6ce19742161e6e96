// Finds the matching of drawn nodes to true ones that scores best. The exact problem is NP-hard, so this works in
// stages: identical subgraphs, then a greedy choice, then a local search.

import { type Colours, coloursOf, mix } from "./colour-refinement.ts";
import { type Graph, isBinding, isNode, type Node } from "./graph.ts";
import { LocalSearch } from "./local-search.ts";
import { EPSILON, Matching, neighbours, type Pair } from "./matching.ts";

const MAX_RESTARTS = 16;

function groupBy<Key>(nodes: Node[], keysOf: (node: Node) => Key[]): Map<Key, Node[]> {
  const groups = new Map<Key, Node[]>();
  for (const node of nodes) {
    for (const key of keysOf(node)) if (!groups.get(key)?.push(node)) groups.set(key, [node]);
  }
  return groups;
}

/**
 * Matches the nodes whose stable colours agree. Among nodes of one colour any choice will do, so long as every match
 * that the choice forces is made before the next.
 */
function matchIdentical(drawn: Node[], truth: Node[], colours: Colours, matching: Matching): void {
  const colourOf = (node: Node) => [`${node.kind} ${colours.get(node)?.at(-1)}`];
  const isFree = (node: Node) => !matching.partnerOf(node);
  const forced: Node[][][] = [];
  const choices: Node[][][] = [];
  const offer = (these: Node[], those: Node[]) => {
    const classes = groupBy(these.filter(isFree), colourOf);
    for (const [colour, nodes] of groupBy(those.filter(isFree), colourOf)) {
      const alike = classes.get(colour);
      if (alike) (alike.length + nodes.length > 2 ? choices : forced).push([alike, nodes]);
    }
  };
  offer(drawn, truth);
  for (let next = forced.pop() ?? choices.pop(); next; next = forced.pop() ?? choices.pop()) {
    const [one, other] = next.map((nodes) => nodes.find(isFree));
    if (!one || !other) continue;
    matching.link(one, other);
    choices.push(next);
    for (const [these, those] of neighbours([one, other])) offer(these, those);
  }
}

/**
 * Repeatedly matches the likeliest pair. A feature that two nodes share is weighted by its rarity, and each match
 * makes the pairs of its neighbours likelier.
 */
function matchGreedily(
  drawn: Node[],
  truth: Node[],
  globals: Pair,
  colours: Colours,
  matching: Matching,
): void {
  const columns = new Map(truth.map((node, column) => [node, column]));
  const rows = new Map(
    drawn.map((node) => [node, { node, scores: new Float64Array(truth.length), bound: 0 }]),
  );
  const credit = (these: Node[], those: Node[]) => {
    const weight = 1 / Math.max(these.length, those.length);
    const places = those.flatMap((node) => columns.get(node) ?? []);
    for (const row of these.flatMap((node) => rows.get(node) ?? [])) {
      for (const column of places) {
        if (truth[column]?.kind !== row.node.kind) continue;
        const score = (row.scores[column] ?? 0) + weight;
        row.scores[column] = score;
        row.bound = Math.max(row.bound, score);
      }
    }
  };
  const featuresOf = (node: Node) =>
    [
      "",
      `shape ${node.signature}`,
      ...[...node.slots.keys()].filter(isBinding),
      ...[...node.slots].flatMap(([slot, content]) =>
        isNode(content) ? [] : `${slot} ${content}`,
      ),
      ...(colours.get(node) ?? []).map((colour, depth) => `#${depth} ${colour}`),
    ].map((feature) => `${node.kind} ${feature}`);
  const drawnWith = groupBy(drawn, featuresOf);
  for (const [feature, nodes] of groupBy(truth, featuresOf)) {
    credit(drawnWith.get(feature) ?? [], nodes);
  }
  for (const [these, those] of neighbours(globals)) credit(these, those);

  // A row's bound is never below its best free column, and is corrected only when the row is on top.
  const isTaken = new Uint8Array(truth.length);
  while (rows.size > 0 && columns.size > 0) {
    const row = [...rows.values()].reduce((a, b) => (b.bound > a.bound + EPSILON ? b : a));
    let [best, bestScore] = [-1, 0];
    row.scores.forEach((score, column) => {
      if (!isTaken[column] && score > bestScore + EPSILON) [best, bestScore] = [column, score];
    });
    const partner = truth[best];
    if (partner && bestScore < row.bound - 2 * EPSILON) {
      row.bound = bestScore;
      continue;
    }
    rows.delete(row.node);
    if (!partner) continue;
    isTaken[best] = 1;
    columns.delete(partner);
    matching.link(row.node, partner);
    for (const [these, those] of neighbours([row.node, partner])) credit(these, those);
  }
}

/**
 * Matches the remaining nodes, with restarts. Among similar nodes, colours mislead and the search stops at a local
 * optimum, so each restart ignores colours and breaks ties differently. The best result is kept.
 */
function matchRest(
  drawn: Node[],
  truth: Node[],
  globals: Pair,
  colours: Colours,
  matching: Matching,
) {
  const search = new LocalSearch(matching);
  let best = { value: -1, pairs: [] as Pair[] };
  for (let start = 0; start < MAX_RESTARTS && !search.isOutOfBudget; start++) {
    const order = drawn.map((node, at) => ({ node, rank: start && mix(mix(start, at), start) }));
    const shuffled = order.sort((a, b) => a.rank - b.rank).map(({ node }) => node);
    matchGreedily(shuffled, truth, globals, start ? new Map() : colours, matching);
    search.run(drawn, truth);
    const wrongArrows = [globals[0], ...drawn].reduce(
      (sum, node) => sum + matching.wrongArrows(node),
      0,
    );
    const result = search.unlinkAll(drawn);
    if (result.value > best.value + EPSILON) best = result;
    // Taking one node for another misdirects at least two arrows.
    if (wrongArrows < 2) break;
  }
  for (const pair of best.pairs) matching.link(...pair);
}

/** Whether a drawn node is a flawed version of its partner, and not something else altogether. */
function resembles(drawn: Node, truth: Node, matching: Matching): boolean {
  if (matching.rightArrowsTo(drawn) > 0) return true;
  if (drawn.kind === "closure") return drawn.slots.get("params") === truth.slots.get("params");
  if (drawn.kind !== "frame") return matching.pointsOf(drawn) >= truth.slots.size - 1;
  const bindingsOf = ({ slots }: Node) => [...slots].filter(([slot]) => isBinding(slot));
  const [own, expected] = [bindingsOf(drawn), bindingsOf(truth)];
  if (own.some(([slot]) => truth.slots.has(slot))) return true;
  const hasValue = ([, content]: (typeof own)[number]) =>
    expected.some(([, other]) => matching.agrees(content, other));
  const isSibling = matching.agrees(drawn.slots.get("parent"), truth.slots.get("parent"));
  if (own.length + expected.length === 0) return true;
  return isSibling && (expected.length === 0 || own.every(hasValue));
}

/** Matches a drawing to the truth. The result does not depend on the drawing's ids or order. */
export function match(drawing: Graph, truth: Graph, required: ReadonlySet<Node>): Matching {
  const matching = new Matching(required);
  matching.link(drawing.global, truth.global);
  const colours = coloursOf(drawing, truth);
  // Ties are broken by position, so the drawing's nodes are first sorted into a canonical order.
  const rank = (node: Node) => colours.get(node)?.at(-1) ?? 0;
  const byRank = (a: Node, b: Node) => rank(a) - rank(b);
  for (const { incoming } of drawing.nodes)
    for (const nodes of incoming.values()) nodes.sort(byRank);
  const ordered = drawing.nodes.toSorted(byRank);
  const byNeed = truth.nodes.toSorted((a, b) => Number(required.has(b)) - Number(required.has(a)));
  matchIdentical(ordered, byNeed, colours, matching);

  const free = (nodes: Node[]) => nodes.filter((node) => !matching.partnerOf(node));
  const [drawn, expected] = [free(ordered), free(byNeed)];
  matchRest(drawn, expected, [drawing.global, truth.global], colours, matching);
  const unrelated = drawn.filter((node) => {
    const partner = matching.partnerOf(node);
    return partner && !resembles(node, partner, matching);
  });
  for (const node of unrelated) matching.unlink(node);
  return matching;
}
