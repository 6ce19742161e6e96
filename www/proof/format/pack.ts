// Packs subtrees by their contours, as in Reingold and Tilford's tidy trees. Proofs and call trees both use this.

/** The leftmost and rightmost extent of a subtree in each row, with the row of its root last. */
export type Contour = [left: number, right: number][];

/** Moves subtrees side by side, as close as their contours and `gap` allow, and returns their joint contour. */
export function pack(boxes: { x: number; contour: Contour }[], gap: number): Contour {
  let all: Contour = [];
  for (const box of boxes) {
    const [own, shared] = [box.contour, Math.min(all.length, box.contour.length)];
    for (let i = 1; i <= shared; i++) {
      box.x = Math.max(box.x, (all.at(-i)?.[1] ?? 0) + gap - (own.at(-i)?.[0] ?? 0));
    }
    const moved: Contour = own.map(([left, right]) => [left + box.x, right + box.x]);
    const longer = moved.length > all.length ? moved : all;
    for (let i = 1; i <= shared; i++) {
      longer[longer.length - i] = [all.at(-i)?.[0] ?? 0, moved.at(-i)?.[1] ?? 0];
    }
    [all, box.contour] = [longer, []];
  }
  return all;
}
