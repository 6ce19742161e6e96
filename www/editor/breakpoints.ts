// Breakpoints in the editor: they follow their lines through edits, undo and redo.

import { invertedEffects } from "@codemirror/commands";
import {
  type EditorState,
  type Extension,
  MapMode,
  RangeSet,
  StateEffect,
  StateField,
  type Transaction,
} from "@codemirror/state";
import { GutterMarker, gutterLineClass } from "@codemirror/view";

/**
 * The line of each breakpoint, or null if the line was deleted. Breakpoints have identities so that
 * undo can put back two that an edit merged, without reviving one that the reader has removed.
 */
type Lines = ReadonlyMap<symbol, number | null>;

/** Replaces the breakpoints by those at these lines. */
export const setBreakpoints = StateEffect.define<number[]>();
const restore = StateEffect.define<Lines>();

/** The line on which an edit leaves a line's first character, or else its last. Null if both were deleted. */
function movedLine(number: number | null, { startState, newDoc, changes }: Transaction) {
  if (number === null || number > startState.doc.lines) return null;
  const line = startState.doc.line(number);
  const move = (offset: number) => changes.mapPos(Math.max(0, offset), 1, MapMode.TrackAfter);
  const offset = move(line.from + Math.max(0, line.text.search(/\S/))) ?? move(line.to - 1);
  return offset === null ? null : newDoc.lineAt(offset).number;
}

const field = StateField.define<Lines>({
  create: () => new Map(),
  update(before, transaction) {
    if (!transaction.docChanged && transaction.effects.length === 0) return before;
    const lines = new Map(before);
    if (transaction.docChanged) {
      for (const [id, line] of before) lines.set(id, movedLine(line, transaction));
    }
    for (const effect of transaction.effects) {
      if (effect.is(restore)) {
        for (const [id, line] of effect.value) if (lines.has(id)) lines.set(id, line);
      } else if (effect.is(setBreakpoints)) {
        const [old, wanted] = [new Set(lines.values()), new Set(effect.value)];
        for (const [id, line] of lines) if (line !== null && !wanted.has(line)) lines.delete(id);
        for (const line of wanted) if (!old.has(line)) lines.set(Symbol(), line);
      }
    }
    return lines;
  },
});

/** The lines that have a breakpoint. */
export const breakpointsIn = (state: EditorState): number[] =>
  [...new Set(state.field(field).values())].filter((line) => line !== null);

const DOT = new (class extends GutterMarker {
  override elementClass = "fw-breakpoint";
})();

/** Keeps the breakpoints, and puts a dot by the number of each line that has one. */
export const breakpoints: Extension = [
  field,
  invertedEffects.of(({ docChanged, startState }) =>
    docChanged ? [restore.of(startState.field(field))] : [],
  ),
  gutterLineClass.compute([field], (state) => {
    const present = breakpointsIn(state).filter((line) => line <= state.doc.lines);
    return RangeSet.of(
      present.map((line) => DOT.range(state.doc.line(line).from)),
      true,
    );
  }),
];
