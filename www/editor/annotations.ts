// Shows a step in the editor: the marks on the source, and the values of top-level forms.
//
// The editable element holds only source text, because CodeMirror reads the source back from it after each edit, and
// browsers clone or strand any widget there. So a value reserves its space in the line with a pseudo-element, and is
// drawn in a layer above the text.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  type LayerMarker,
  layer,
} from "@codemirror/view";
import type { Annotations } from "../session/marks.ts";

/** Replaces the marks and values. They follow the text through edits until then. */
export const setAnnotations = StateEffect.define<Annotations>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes }) {
    const replacement = effects.find((effect) => effect.is(setAnnotations));
    if (!replacement) return decorations.map(changes);
    const ranges = replacement.value.marks.map(({ kind, from, to }) =>
      Decoration.mark({ class: `fw-mark-${kind}` }).range(from, to),
    );
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Wraps the last character of each form that has a value. source.css reserves the space after it. */
const anchors = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes, newDoc }) {
    const replacement = effects.find((effect) => effect.is(setAnnotations));
    if (!replacement) {
      // Text that is typed at the end of a form would appear after its value.
      const filter = (_: number, to: number) => !changes.touchesRange(to);
      return (changes.empty ? decorations : decorations.update({ filter })).map(changes);
    }
    const ranges = replacement.value.values.map(({ at, text }) => {
      const last = [...newDoc.sliceString(Math.max(0, at - 2), at)].at(-1) ?? " ";
      const anchor = Decoration.mark({ attributes: { "data-value": `⇒ ${text}` } });
      return anchor.range(at - last.length, at);
    });
    return Decoration.set(ranges, true);
  },
  // An outer decoration is never split by another, which would repeat the value.
  provide: (field) => EditorView.outerDecorations.from(field),
});

class ValueMarker implements LayerMarker {
  constructor(
    readonly text: string,
    readonly style: string,
  ) {}

  eq(other: ValueMarker): boolean {
    return other.text === this.text && other.style === this.style;
  }

  draw(): HTMLElement {
    const element = document.createElement("span");
    element.className = "fw-value";
    element.textContent = this.text;
    element.style.cssText = this.style;
    return element;
  }
}

/** Places each value over its reserved space. A layer's coordinates are screen pixels, whatever the scale. */
function placeValues({ contentDOM, scrollDOM, scaleX, scaleY }: EditorView): ValueMarker[] {
  const origin = scrollDOM.getBoundingClientRect();
  return [...contentDOM.querySelectorAll<HTMLElement>("[data-value]")].flatMap((anchor) => {
    const lastLine = [...anchor.getClientRects()].at(-1);
    if (!lastLine) return [];
    const { width, lineHeight } = getComputedStyle(anchor, "::after");
    const right = lastLine.right - origin.left + scrollDOM.scrollLeft * scaleX;
    const middle = (lastLine.top + lastLine.bottom) / 2 - origin.top + scrollDOM.scrollTop * scaleY;
    const shift = `translate(-100%, calc(${lineHeight} / 2 - 100%))`;
    const style = `left: ${right}px; top: ${middle}px; width: calc(${width} + 0.1px); transform: scale(${scaleX}, ${scaleY}) ${shift}`;
    return new ValueMarker(anchor.dataset.value ?? "", style);
  });
}

/** Shows what `setAnnotations` gives. */
export const annotations: Extension = [
  marks,
  anchors,
  layer({
    above: true,
    markers: placeValues,
    update: ({ state, startState }) => state.field(anchors) !== startState.field(anchors),
  }),
];
