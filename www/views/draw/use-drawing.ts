// The student's drawing, with undo. It is kept in the browser, under a key made from the exercise.

import { useRef, useState } from "preact/hooks";
import { hash } from "../../grade/colour-refinement.ts";
import { type Drawing, readDrawing } from "../../grade/format.ts";
import { BLANK } from "./sketch.ts";

const PREFIX = "framewalk.drawing.";
const MOST_UNDOS = 200;

/** Changes a copy of the drawing. Changes in a row with one `field` are undone together. */
export type Edit = (change: (draft: Drawing) => void, field?: string) => void;

/** A drawing, and the ways to change it. */
export interface Sketchpad {
  drawing: Drawing;
  /** False if the browser refused to store the last change. */
  isKept: boolean;
  canUndo: boolean;
  canRedo: boolean;
  edit: Edit;
  undo(): void;
  redo(): void;
}

interface History {
  key: string;
  opening: string;
  past: Drawing[];
  drawing: Drawing;
  future: Drawing[];
  field?: string | undefined;
  isKept: boolean;
}

/** The stored drawing; null where it is absent, damaged or of a newer version. */
function load(key: string): Drawing | null {
  try {
    const drawing = readDrawing(JSON.parse(localStorage.getItem(key) ?? ""));
    return drawing.frames[0]?.id === "global" ? drawing : null;
  } catch {
    return null;
  }
}

/** Stores a drawing, and says whether that worked. A blank one takes no room. */
function store(key: string, drawing: Drawing): boolean {
  const text = JSON.stringify(drawing);
  try {
    if (text === JSON.stringify(BLANK)) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/** The drawing for an exercise. While `opening` is unchanged, the program is only being edited, and the drawing is carried over. */
export function useDrawing(exercise: string, opening: string): Sketchpad {
  const key = `${PREFIX}${(hash(exercise) >>> 0).toString(36)}.${exercise.length}`;
  const history = useRef<History | null>(null);
  const [, redraw] = useState({});
  if (history.current?.key !== key) {
    const [last, stored] = [history.current, load(key)];
    if (!stored && last?.opening === opening) {
      history.current = { ...last, key, isKept: store(key, last.drawing) };
      if (history.current.isKept) store(last.key, BLANK);
    } else {
      const drawing = stored ?? BLANK;
      history.current = { key, opening, past: [], drawing, future: [], isKept: true };
    }
  }
  const now = history.current;
  const go = (drawing: Drawing | undefined, past: Drawing[], future: Drawing[], field?: string) => {
    if (!drawing) return;
    Object.assign(now, { drawing, past, future, field, isKept: store(key, drawing) });
    redraw({});
  };
  return {
    drawing: now.drawing,
    isKept: now.isKept,
    canUndo: now.past.length > 0,
    canRedo: now.future.length > 0,
    edit(change, field) {
      const draft = structuredClone(now.drawing);
      change(draft);
      const isMore = field !== undefined && field === now.field;
      go(draft, isMore ? now.past : [...now.past, now.drawing].slice(-MOST_UNDOS), [], field);
    },
    undo: () => go(now.past.at(-1), now.past.slice(0, -1), [now.drawing, ...now.future]),
    redo: () => go(now.future[0], [...now.past, now.drawing], now.future.slice(1)),
  };
}
