// Keeps the reader's place on the timeline through an edit.

import type { Mark, Overview, Span } from "../api/types.ts";

/** A place on the timeline, as a number of steps into the top-level form that starts at an offset. */
export interface Bookmark {
  offset: number;
  steps: number;
}

/** The lengths of what two texts share at their start and, beyond that, at their end. */
function sharedEnds(before: string, after: string): [number, number] {
  const most = Math.min(before.length, after.length);
  let head = 0;
  while (head < most && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return [head, tail];
}

/** Whether `after` is an edit of `before`, and not another program put in its place. */
export function isRevision(before: string, after: string): boolean {
  if (!before.trim()) return before === after;
  const [head, tail] = sharedEnds(before, after);
  if ((head + tail) * 2 >= before.length) return true;
  const lines = before.split("\n").filter((line) => line.trim());
  const kept = new Set(after.split("\n"));
  return lines.filter((line) => kept.has(line)).length * 2 > lines.length;
}

function formEnds(overview: Overview, mainSource: number): (Mark & { span: Span })[] {
  return overview.marks.flatMap((mark) =>
    mark.kind === "form" && mark.span?.source === mainSource ? [{ ...mark, span: mark.span }] : [],
  );
}

/** The place of `step` as it lies in the edited text, or null where its form is gone. */
export function bookmark(
  overview: Overview,
  mainSource: number,
  step: number,
  [before, after]: [string, string],
): Bookmark | null {
  const ends = formEnds(overview, mainSource);
  const previous = ends.findLast((mark) => mark.step <= step);
  const rest = { start: previous?.span.end ?? 0, end: before.length };
  const { start, end } = ends.find((mark) => mark.step > step)?.span ?? rest;
  const steps = step - (previous?.step ?? 0);
  const [head, tail] = sharedEnds(before, after);
  if (end <= head) return { offset: start, steps };
  if (start >= before.length - tail) return { offset: start + after.length - before.length, steps };
  if (start < head) return { offset: start, steps };
  const moved = after.indexOf(before.slice(start, end));
  return moved < 0 ? null : { offset: moved, steps };
}

/** The step of a bookmark in the new run; never beyond the end of its form. */
export function stepOf(
  { offset, steps }: Bookmark,
  overview: Overview,
  mainSource: number,
): number {
  const ends = formEnds(overview, mainSource);
  const start = ends.findLast((mark) => mark.span.end <= offset)?.step ?? 0;
  const end = ends.find((mark) => mark.span.end > offset)?.step ?? Infinity;
  return Math.min(start + steps, end);
}
