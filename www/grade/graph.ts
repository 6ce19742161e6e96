// A drawing or a snapshot as a labelled graph, in which ids and order play no part.

import type { Drawing, DrawnObject, DrawnValue } from "./format.ts";

/** What a slot holds: another node, or the canonical text of a value that is written in place. */
export type Content = Node | string;

/** A frame or an object. */
export interface Node {
  id: string;
  kind: "frame" | DrawnObject["kind"];
  /** For a frame other than the global one, the names that it binds, sorted. */
  signature: string;
  /** `parent`, `env`, `params`, `car`, `cdr`, `length`, an index, or `=NAME` for a binding. */
  slots: Map<string, Content>;
  /** The incoming edges: for each slot name, the nodes whose slot of that name points here. */
  incoming: Map<string, Node[]>;
}

/** The nodes of one picture. */
export interface Graph {
  global: Node;
  /** The frames, `global` first, and then the objects. */
  nodes: Node[];
  /** Whether an arrow leads to something that was left out, as in the snapshot of a large run. */
  isPartial: boolean;
}

/** The content of a slot that has no value or arrow. */
export const NOTHING = "";
/** The content of a slot whose arrow leads to something that was left out. */
export const OMITTED = "…";

const SYNONYMS = new Map([
  ["#true", "#t"],
  ["#false", "#f"],
]);

/** Whether a slot's content is an arrow. */
export const isNode = (content: Content | undefined): content is Node =>
  typeof content === "object";

/** Whether a slot is a binding. */
export const isBinding = (slot: string): boolean => slot.startsWith("=");

/** The name that a binding's slot binds. */
export const nameOf = (slot: string): string => slot.slice(1).split("\n", 1).join("");

/** Normalizes the spellings of one value: `'a` and `a`, `#<void>` and `void`, a built-in and its name. */
function canonical(written: string): string {
  const text = written.trim().replace(/^'(?=.)/, "");
  return SYNONYMS.get(text) ?? /^#<(?:procedure[: ])?(.+)>$/.exec(text)?.[1] ?? text;
}

/** The graph of a drawing. One without a global frame has an empty one. */
export function graphOf({ frames, objects }: Drawing): Graph {
  const byId = new Map<string, Node>();
  const nodeFor = (id: string, kind: Node["kind"]): Node => {
    const node = byId.get(id) ?? { id, kind, signature: "", slots: new Map(), incoming: new Map() };
    byId.set(id, node);
    return node;
  };
  const global = nodeFor("global", "frame");
  global.slots.set("parent", NOTHING);
  for (const { id } of frames) nodeFor(id, "frame");
  for (const { id, kind } of objects) nodeFor(id, kind);

  let isPartial = false;
  const point = (node: Node, slot: string, id: string | null) => {
    const target = id === null ? NOTHING : (byId.get(id) ?? OMITTED);
    isPartial ||= target === OMITTED;
    node.slots.set(slot, target);
    if (isNode(target) && !target.incoming.get(slot)?.push(node)) target.incoming.set(slot, [node]);
  };
  const fill = (node: Node, slot: string, { text = NOTHING, ref }: DrawnValue) =>
    ref === undefined ? node.slots.set(slot, canonical(text)) : point(node, slot, ref);

  for (const { id, parent, bindings } of frames) {
    const node = nodeFor(id, "frame");
    point(node, "parent", parent);
    const uses = new Map<string, number>();
    for (const { name, value } of bindings) {
      // Each further binding of one name gets a slot of its own.
      const earlier = uses.get(name.trim()) ?? 0;
      uses.set(name.trim(), earlier + 1);
      fill(node, `=${name.trim()}${earlier ? `\n${earlier}` : ""}`, value);
    }
    if (node !== global) node.signature = [...uses.keys()].sort().join(" ");
  }
  for (const object of objects) {
    const node = nodeFor(object.id, object.kind);
    if (object.kind === "closure") {
      node.slots.set("params", object.params.join(" "));
      point(node, "env", object.env);
    } else if (object.kind === "pair") {
      fill(node, "car", object.car);
      fill(node, "cdr", object.cdr);
    } else if (object.kind === "vector") {
      node.slots.set("length", `${object.items.length}`);
      for (const [index, item] of object.items.entries()) fill(node, `${index}`, item);
    }
  }
  return { global, nodes: [...byId.values()], isPartial };
}

/** These nodes, and every object that is reachable from them through other objects. */
export function withObjects(roots: Node[]): Set<Node> {
  const reached = new Set(roots);
  for (const { slots } of reached) {
    for (const content of slots.values()) {
      if (isNode(content) && content.kind !== "frame") reached.add(content);
    }
  }
  return reached;
}
