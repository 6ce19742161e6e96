// Colour refinement: a hash of each node's surroundings, which does not depend on ids or order.

import { type Graph, isNode, type Node } from "./graph.ts";

/** A node's colour after 0, 1, 2, 4, 8, … rounds, and lastly its stable colour. */
export type Colours = Map<Node, number[]>;

/** A hash of two integers. */
export function mix(a: number, b: number): number {
  const once = Math.imul(a ^ (a >>> 15), 0x2c1b3c6d) + b;
  return Math.imul(once ^ (once >>> 13), 0x297a2d39) ^ (once >>> 16);
}

/** A hash of a text. */
export function hash(text: string): number {
  let sum = text.length;
  for (let at = 0; at < text.length; at++) sum = mix(sum, text.charCodeAt(at));
  return sum;
}

/**
 * Colours several graphs together. The global frames keep one colour throughout, so that a difference
 * in one part of a picture does not spread through them to all the rest.
 */
export function coloursOf(...graphs: Graph[]): Colours {
  const cells = new Map(
    graphs.flatMap(({ nodes, global }) =>
      nodes.map((node) => {
        const isFixed = node === global;
        const cell = { isFixed, colour: isFixed ? 1 : hash(node.kind), sum: 0 };
        return [node, cell] as const;
      }),
    ),
  );
  const edges = [...cells].flatMap(([{ slots }, from]) =>
    [...slots].flatMap(([slot, content]) => {
      const own = hash(`${slot} ${isNode(content) ? "→" : content}`);
      if (!from.isFixed) from.colour = (from.colour + own) | 0;
      const to = isNode(content) && cells.get(content);
      return to ? [{ from, to, label: own }] : [];
    }),
  );
  const colours: Colours = new Map([...cells.keys()].map((node) => [node, []]));
  const all = [...cells.values()];
  for (let round = 0, before = 0; ; round++) {
    const classes = new Set(all.map(({ colour }) => colour)).size;
    const isStable = classes <= before;
    if (isStable || (round & (round - 1)) === 0) {
      for (const [node, { colour }] of cells) colours.get(node)?.push(colour);
    }
    if (isStable) return colours;
    before = classes;
    for (const { from, to, label } of edges) {
      from.sum = (from.sum + mix(label, to.colour)) | 0;
      to.sum = (to.sum + mix(~label, from.colour)) | 0;
    }
    for (const cell of all) {
      if (!cell.isFixed) cell.colour = mix(cell.colour, cell.sum);
      cell.sum = 0;
    }
  }
}
