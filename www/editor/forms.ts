// Parses by brackets alone, for completion and warnings. Unlike the reader, it accepts the
// unfinished text that an editor usually holds.

import { type Lexicon, tokens } from "../api/tokens.ts";

/** A datum: a list if it has items, a symbol if it has a name, or another atom. */
export interface Form {
  name?: string;
  items: Form[];
  /** Whether it is data and not code: a vector, or anything after a prefix such as `'`. */
  isQuoted: boolean;
  from: number;
  /** Infinite for a list that is never closed. */
  to: number;
}

/** The whole text as one list of its top-level forms, without those that `#;` comments out. */
export function readForms(text: string, lexicon: Lexicon): Form {
  const root: Form = { items: [], isQuoted: false, from: -1, to: Infinity };
  /** The open lists, each with the prefixes and `#;` marks that wait for a datum in it. */
  const open = [{ list: root, marks: [] as string[] }];
  for (const { kind, text: written, from, to } of tokens(text, lexicon)) {
    const inner = open.at(-1);
    if (!inner || kind === "space" || kind === "comment") continue;
    if (kind === "prefix" || kind === "skip") inner.marks.push(kind);
    else if (kind !== "close") {
      const skip = inner.marks.lastIndexOf("skip");
      const hasPrefix = inner.marks.splice(Math.max(0, skip)).length > 0;
      const isQuoted = hasPrefix || (kind === "open" && written.length > 1);
      const name = kind === "symbol" ? written : undefined;
      const form: Form = { name, items: [], isQuoted, from, to: kind === "open" ? Infinity : to };
      if (skip < 0) inner.list.items.push(form);
      if (kind === "open") open.push({ list: form, marks: [] });
    } else if (inner.list !== root) {
      inner.list.to = to;
      open.pop();
    }
  }
  return root;
}

/** The name at the head of a list, or "". */
export const headOf = (form?: Form): string => form?.items[0]?.name ?? "";

/** A form and every form inside it. */
export function descendants(form?: Form): Form[] {
  const found = form ? [form] : [];
  for (const { items } of found) for (const item of items) found.push(item);
  return found;
}
