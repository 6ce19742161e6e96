/** The phrases that the picture, the outline and the screen reader's tree have in common. */
import type { Frame, HeapObject, Snapshot, Term } from "../api/types.ts";
import type { Notation } from "./options.ts";

/** A procedure with its frame. */
export type Closure = Extract<HeapObject, { kind: "closure" }>;

/** A count with its thousands set apart, the same in every locale. */
export const count = (n: number): string => String(n).replace(/\B(?=(\d{3})+$)/g, ",");

/** What a frame is called in a sentence. */
export function frameName(id: string, notation: Notation = "arrows"): string {
  if (id === "global") return "Global";
  return notation === "sicp" ? id.replace(/^f/, "E") : id;
}

/** A frame's heading. */
export const frameTitle = ({ id, label }: Frame, notation: Notation): string =>
  id === "global" ? label : `${frameName(id, notation)} ${label}`.trimEnd();

/** How the `labels` notation names a frame's or a closure's parent. The exam version leaves a gap. */
export const parentLabel = (id: string, blank: boolean): string =>
  `[parent=${blank ? "______" : frameName(id)}]`;

/** The sentence that says what `hide` has left out. */
export const hiddenNote = (names: string[]): string => `Hidden: ${names.join(", ")}`;

/** The evaluator's words, with its frames named as the notation names them. A variable `f1` stays. */
export function inNotation(text: string, { frames }: Snapshot, notation?: Notation): string {
  if (notation !== "sicp") return text;
  const isFrame = (word: string) =>
    frames.some(({ id }) => id === word) &&
    !frames.some(({ bindings }) => bindings.some(({ name }) => name === word));
  return text.replace(/(?<![^\s(])f\d+(?![^\s),.:;])/g, (word) =>
    isFrame(word) ? frameName(word, notation) : word,
  );
}

/** A frame's state in words. The global frame needs no reason to be alive. */
export function stateWords({ id, state, keptBy }: Frame, notation: Notation): string {
  if (id === "global") return state === "running" ? state : "";
  if (state !== "captured") return state;
  const keeper = keptBy?.replace(/(?<= )f\d+$/, (frame) => frameName(frame, notation));
  return keeper ? `kept alive by ${keeper}` : "kept alive";
}

/** A closure's parameters as they are written. */
export function parameters({ params }: Closure): string {
  return params[0] === "." ? params.slice(1).join(" ") : `(${params.join(" ")})`;
}

/** A closure's free variables grouped by where they are bound, local frames first: `n in f1`, `+ built in`. */
export function freeVariables(
  free: Closure["free"],
  env: Closure["env"],
  notation: Notation,
): string[] {
  const groups = new Map<string, string[]>();
  const rank = (v: Closure["free"][number]) => (v.builtin ? 3 : v.frame === "global" ? 2 : 1);
  for (const variable of [...free].sort((a, b) => rank(a) - rank(b))) {
    let where = env ? "not bound yet" : "found when called";
    if (variable.neverBound) where = "never bound";
    else if (variable.builtin) where = "built in";
    else if (variable.frame) where = `in ${frameName(variable.frame, notation)}`;
    groups.set(where, [...(groups.get(where) ?? []), variable.name]);
  }
  return [...groups].map(([where, names]) => `${names.join(", ")} ${where}`);
}

/** A note for each name that was renamed on the way from one term to the next. */
export function renamings(before: Term | undefined, { renamed }: Term): string[] {
  return renamed
    .filter((name) => !before?.renamed.includes(name))
    .map((name) => {
      const old = name.replace(/′+$/, "");
      return `${old} is renamed ${name}, so that it does not capture the free ${old}`;
    });
}

/** Replaces what XML forbids, or what would move or reorder the text around it. */
export const printable = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? text
    : text
        .replace(/[\t\n\r\u2028\u2029]/g, " ")
        .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu, "\ufffd")
        .replace(/(\p{M}{3})\p{M}+/gu, "$1");
