// The text of a call: in its box, broken into lines, and whole for its description.

import type { Call, CallChange } from "../../api/types.ts";
import { count, printable } from "../../diagram/wording.ts";
import { columnsOf } from "../../proof/format/layout.ts";
import type { Item } from "./folding.ts";
import type { Status } from "./moment.ts";

/** The most characters of one name, argument or result in a box. */
const MOST = 64;
const MOST_INDENT = 6;
const ENDINGS = {
  returned: "no value",
  escaped: "escaped",
  failed: "error",
  abandoned: "given up",
};
const STATUSES: Record<Status, string> = {
  running: "running",
  waiting: "waiting",
  replaced: "replaced by its tail call",
  returned: "returned",
  escaped: "left by a jump",
  failed: "failed with an error",
  abandoned: "given up",
};

/** How many more brackets a text opens than it closes. */
const nesting = (text: string) => text.split("(").length - text.split(")").length;

const isLong = (text: string) => [...text].length > MOST;

/** Cuts a long text between tokens and closes its brackets, so that the next argument stands apart. */
function brief(text: string): string {
  if (!isLong(text)) return printable(text);
  const start = [...text].slice(0, MOST).join("");
  const kept = start.slice(0, start.lastIndexOf(" ") + 1 || undefined);
  const open = text.startsWith('"') ? 0 : Math.max(0, nesting(kept));
  return `${printable(kept)}…${")".repeat(open)}`;
}

/** Splits a text at the spaces that are inside the fewest brackets, and tells how many those are. */
function outermostPieces(text: string): { pieces: string[]; depth: number } {
  const words = text.split(" ");
  let depth = 0;
  const depths = words.slice(0, -1).map((word) => {
    depth += nesting(word);
    return depth;
  });
  const least = Math.min(...depths);
  const pieces = [""];
  for (const [at, word] of words.entries()) {
    pieces[pieces.length - 1] += word;
    if (depths[at] === least) pieces.push("");
    else if (at < depths.length) pieces[pieces.length - 1] += " ";
  }
  return { pieces, depth: least };
}

/** Breaks an expression into lines, between its parts before inside one, and indents the parts. */
function linesOf(text: string, columns: number, indent = 0): string[] {
  const line = " ".repeat(indent) + text;
  if (columnsOf(line) <= columns || !text.includes(" ")) return [line];
  const lines: string[] = [];
  let isOpen = false;
  const { pieces, depth } = outermostPieces(text);
  const inner = Math.min(indent + Math.max(depth, 1), MOST_INDENT);
  for (const piece of pieces) {
    const joined = `${lines.at(-1)} ${piece}`;
    if (isOpen && columnsOf(joined) <= columns) {
      lines[lines.length - 1] = joined;
      continue;
    }
    const broken = linesOf(piece, columns, lines.length > 0 ? inner : indent);
    lines.push(...broken);
    isOpen = broken.length === 1;
  }
  return lines;
}

/** A call as the lines of its box. */
export function callLines({ name, arguments: given }: Call, columns: number): string[] {
  return linesOf(`(${[name, ...given].map(brief).join(" ")})`, columns);
}

/** What a box says of the way that its call ended, or of the value that is still to come. */
export function resultLines(ending: CallChange | undefined, columns: number): string[] {
  if (!ending || ending.state === "resumed") return ["⇒ ?"];
  if (ending.value === null) return [ENDINGS[ending.state]];
  return linesOf(brief(ending.value), columns - 2).map((line, row) => (row ? "  " : "⇒ ") + line);
}

/** The word on the edge to a call: how it was made, if not by a plain call. */
export function tagOf({ tail, via }: Call): string {
  return [tail && "tail", via && `via ${via}`].filter(Boolean).join(", ");
}

export const foldText = (calls: number): string => (calls > 0 ? `${count(calls)} more` : "⋯");

/** A call with all of its arguments that were recorded, and its value if it has one. */
export function wholeText({ name, arguments: given }: Call, value?: string | null): string {
  return printable(`(${[name, ...given].join(" ")})${value ? ` ⇒ ${value}` : ""}`);
}

/** Whether a box leaves out part of the whole text. */
export const isCut = (call: Call, value?: string | null): boolean =>
  [call.name, ...call.arguments, value ?? ""].some(isLong);

/** What a box does not say in words, for its tooltip and for a screen reader. */
export function description({ call, fold }: Item, status: Status, value?: string | null): string {
  if (fold) return "Folded calls";
  const kind = call.tail ? "Tail call" : "Call";
  const facts = `${kind} at step ${count(call.step)}, in frame ${call.frame}: ${STATUSES[status]}`;
  return isCut(call, value) ? `${facts}\n${wholeText(call, value)}` : facts;
}
