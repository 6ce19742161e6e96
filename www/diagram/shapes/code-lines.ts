/** Breaks a closure's body into a few lines along its brackets, as a person would write it. */
import { tokens } from "../../api/tokens.ts";
import { clip, widthOf } from "../layout/text.ts";

const INDENT = "  ";

/** The forms of a text. Brackets that close what came before it stay with the last. */
function formsOf(text: string): string[] {
  const forms: string[] = [];
  let [depth, start] = [0, 0];
  for (const { kind, from, to } of tokens(text)) {
    if (kind === "open") depth += 1;
    else if (kind === "close") depth -= 1;
    else if (kind === "space" && depth <= 0) {
      forms.push(text.slice(start, from));
      start = to;
    }
  }
  return [...forms, text.slice(start)].filter(Boolean);
}

/** A form as its head, with its first operand if that fits, and the others indented below. */
function opened(line: string, width: number): string[] {
  const [opening = "", margin = ""] = /^( *)['`,#]*[([]/.exec(line) ?? [];
  if (!opening) return [line];
  const [head = "", ...operands] = formsOf(line.slice(opening.length));
  const lines = [opening + head];
  // Atoms fill a line; a bracketed operand ends it.
  let joins = !/[)\]]$/.test(head);
  for (const operand of operands) {
    const isAtom = !/[([]/.test(operand);
    const joined = `${lines.at(-1)} ${operand}`;
    const isFirst = lines.at(-1) === opening + head;
    if (joins && (isAtom || isFirst) && widthOf(joined, "code") <= width) {
      lines[lines.length - 1] = joined;
    } else lines.push(margin + INDENT + operand);
    joins = isAtom;
  }
  return lines;
}

/** At most `most` lines no wider than `width`, outer structure first. What is left out is `…`. */
export function codeLines(code: string, width: number, most: number): string[] {
  if (!code.trim()) return [clip(code, "code", width)];
  const lines = formsOf(code);
  for (let i = 0; i < Math.min(most, lines.length); i++) {
    const line = lines[i] ?? "";
    const parts = widthOf(line, "code") > width ? opened(line, width) : [line];
    if (lines.length === 1 || lines.length + parts.length - 1 <= most)
      lines.splice(i, 1, ...parts.slice(0, most + 1));
  }
  if (lines.length > most) lines.splice(most - 1, lines.length, `${lines[most - 1]} …`);
  return lines.map((line) => clip(line, "code", width));
}
