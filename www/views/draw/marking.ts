// Where the mistakes of the last check are, in a drawing that may have changed since.

import type { Highlight } from "../../diagram/targets.ts";
import { hasSameContent } from "../../grade/differences.ts";
import type { Drawing } from "../../grade/format.ts";
import type { Finding } from "../../grade/grade.ts";
import { graphOf, isBinding, nameOf } from "../../grade/graph.ts";
import { fieldKey } from "./fields.tsx";

/** A drawing as it was checked, with the result. */
export interface Checked {
  drawing: Drawing;
  score: number;
  findings: Finding[];
}

/** The findings whose places the student has not touched since the check. */
export function unresolved({ drawing: then, findings }: Checked, drawing: Drawing): Finding[] {
  const graph = graphOf(drawing);
  return findings.filter(({ difference: { drawn } }) =>
    drawn ? hasSameContent(drawn, graph) : drawing.frames.length <= then.frames.length,
  );
}

/** The key of the field in which the student can correct a finding, or the id of a box that is wrong as a whole. */
export function fieldOf(
  { difference: { kind, drawn } }: Finding,
  { frames }: Drawing,
): string | undefined {
  if (!drawn) return undefined;
  const { node, slot = "length" } = drawn;
  if (slot === "length") return node.id;
  if (!isBinding(slot)) return fieldKey(node.id, { car: 0, cdr: 1 }[slot] ?? slot);
  const bindings = frames.find(({ id }) => id === node.id)?.bindings ?? [];
  const isNamed = ({ name }: { name: string }) => name.trim() === nameOf(slot);
  if (kind === "missing-binding") return fieldKey(node.id, `name ${bindings.length}`);
  if (kind === "extra-binding") return fieldKey(node.id, `name ${bindings.findLastIndex(isNamed)}`);
  return fieldKey(node.id, bindings.findIndex(isNamed));
}

/** The parts of the picture to mark. */
export function marksOf(findings: Finding[]): Highlight {
  const sites = findings.flatMap(({ difference }) => difference.drawn ?? []);
  const isRow = ({ node, slot = "" }: (typeof sites)[number]) =>
    isBinding(slot) && node.slots.has(slot);
  const boxes = sites.filter((site) => !isRow(site)).map(({ node }) => node.id);
  return {
    frames: boxes,
    objects: boxes,
    bindings: sites
      .filter(isRow)
      .map(({ node, slot = "" }) => ({ frame: node.id, name: nameOf(slot) })),
  };
}
