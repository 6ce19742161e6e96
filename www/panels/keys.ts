// The table of keys, and the handler of those that move along the timeline.

import type { Session } from "../session/session.ts";

/**
 * The key of each command, in CodeMirror's notation, where `Mod` is Ctrl or a Mac's Command. Each
 * handler takes its keys from here, and the playground's Help lists them.
 */
export const KEYS = {
  step: "ArrowRight",
  back: "ArrowLeft",
  stop: "Escape",
  help: "?",
  run: "Mod-Enter",
  breakpoint: "F9",
  indent: "Mod-i",
  comment: "Mod-/",
  complete: "Ctrl-Space",
  accept: "Tab",
  evaluate: "Enter",
  olderEntry: "ArrowUp",
  newerEntry: "ArrowDown",
  previousItem: "ArrowUp",
  nextItem: "ArrowDown",
  choose: "Enter",
  pan: ["Shift-ArrowLeft", "Shift-ArrowRight", "Shift-ArrowUp", "Shift-ArrowDown"] as string[],
  zoomIn: "+",
  zoomOut: "-",
  fit: "0",
} as const;

/** Whether a key was pressed in a field, which has its own use for letters and arrows. */
export function isInField(event: KeyboardEvent): boolean {
  const [target] = event.composedPath();
  const field = "input:not([type=checkbox]), textarea, select, [contenteditable=true]";
  return target instanceof Element && target.closest(field) !== null;
}

/** Steps by the arrow keys and stops by Escape, unless something else has a use for the key. */
export function handleKey(session: Session, event: KeyboardEvent): void {
  if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === KEYS.stop) session.stop();
  if (event.shiftKey || isInField(event)) return;
  if (event.key !== KEYS.back && event.key !== KEYS.step) return;
  event.preventDefault();
  void session.step(event.key === KEYS.back);
}
