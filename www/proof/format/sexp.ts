// The sexp format: `((Rule :right) premise ... --- "conclusion")`.

import type { Span } from "../../api/types.ts";
import { fold, type Proof, ProofError } from "../proof.ts";

const MAX_CHARACTERS = 64_000_000;
const MAX_ITEMS = 1_000_000;
const TOKEN = /\s+|[()"]|[^\s()"]+/y;

const quoted = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;

/** A proof on one line. */
export function writeSexp(proof: Proof): string {
  return fold<{ text: string }>(proof, ({ rule, side = "right", conclusion }, premises) => {
    const name = /^(?!--)[^\s()"':][^\s()"]*$/.test(rule) ? rule : quoted(rule);
    let text = rule ? `((${name} :${side}) ` : "(";
    for (const above of premises) {
      text += typeof above === "string" ? quoted(above) : above.text;
      text += " ";
    }
    return { text: `${text}--- ${quoted(conclusion)})` };
  }).text;
}

type Item =
  | { kind: "bar" }
  | { kind: "text"; text: string }
  | { kind: "node"; node: Proof }
  /** Brackets with no bar in them: a label, or a part of a text. */
  | { kind: "group"; text: string; words: string[] };

/** Turns offsets, which must not decrease, into lines and columns. */
function locator(text: string): (start: number, end: number) => Span {
  let [line, lineStart, next] = [1, 0, text.indexOf("\n")];
  return (start, end) => {
    for (; next >= 0 && next < start; next = text.indexOf("\n", lineStart)) {
      [line, lineStart] = [line + 1, next + 1];
    }
    return { start, end, line, column: start - lineStart + 1, source: 0 };
  };
}

/** The quotation that starts at an offset, if it is closed. A regex would overflow on many escapes. */
function quotationAt(source: string, start: number): string | undefined {
  const mark = source[start];
  if (mark !== '"' && mark !== "'") return undefined;
  for (let at = start + 1; at < source.length; at += source[at] === "\\" ? 2 : 1) {
    if (source[at] === mark) return source.slice(start, at + 1);
  }
  return undefined;
}

const hasText = (item: Item) => item.kind === "text" || item.kind === "group";

function close(items: Item[], span: Span, source: string): Item {
  const bar = items.findIndex(({ kind }) => kind === "bar");
  if (bar < 0 && items.every(hasText)) {
    const words = items.map((item) => item.text);
    return { kind: "group", text: source.slice(span.start, span.end), words };
  }
  if (bar < 0) throw new ProofError("This node has no --- before its conclusion.", span);
  const [above, below] = [items.slice(0, bar), items.slice(bar + 1)];
  if (below.length === 0) throw new ProofError("This node has no conclusion after its ---.", span);
  if (!below.every(hasText)) {
    throw new ProofError("Only one conclusion may follow ---. Premises go before it.", span);
  }
  const conclusion = below.map((item) => item.text).join(" ");
  const node: Proof = { rule: "", premises: [], conclusion, span };
  for (const [index, item] of above.entries()) {
    const side = item.kind === "group" && /^:(left|right)$/.exec(item.words.at(-1) ?? "")?.[1];
    if (item.kind === "group" && index === 0 && (side || item.words.length === 1)) {
      node.rule = (side ? item.words.slice(0, -1) : item.words).join(" ");
      if (side === "left") node.side = side;
    } else if (item.kind !== "bar")
      node.premises.push(item.kind === "node" ? item.node : item.text);
  }
  return { kind: "node", node };
}

/** Reads one proof, whatever its rules. Throws a `ProofError`, and nothing else, where it cannot. */
export function readSexp(source: string): Proof {
  if (source.length > MAX_CHARACTERS) {
    throw new ProofError(`The proof is too large: the limit is ${MAX_CHARACTERS} characters.`);
  }
  const locate = locator(source);
  const open: { items: Item[]; span: Span }[] = [];
  let root: Proof | undefined;
  for (let at = 0, count = 0; at < source.length; ) {
    TOKEN.lastIndex = at;
    const inner = open.at(-1);
    // Outside the proof, skip comments and the quote that Racket prints before a list.
    const skipped = inner ? undefined : /^(;.*|'(?=\())/.exec(source.slice(at))?.[0];
    const token =
      skipped ?? quotationAt(source, at) ?? TOKEN.exec(source)?.[0] ?? source.charAt(at);
    const span = locate(at, at + token.length);
    at += token.length;
    if (skipped || token.trim() === "") continue;
    if (++count > MAX_ITEMS) {
      throw new ProofError(`The proof is too large: the limit is ${MAX_ITEMS} parts.`, span);
    }
    if (root) throw new ProofError("The proof has ended, but more text follows it.", span);
    if (token === "(") open.push({ items: [], span });
    else if (!inner) throw new ProofError("A proof starts with an opening bracket.", span);
    else if (token === ")") {
      open.pop();
      const item = close(inner.items, { ...inner.span, end: at }, source);
      if (open.length > 0) open.at(-1)?.items.push(item);
      else if (item.kind === "node") root = item.node;
      else throw new ProofError("This node has no --- before its conclusion.", inner.span);
    } else if (token === '"') throw new ProofError("This quotation is never closed.", span);
    else if (/^-{3,}$/.test(token)) inner.items.push({ kind: "bar" });
    else {
      const isQuoted = token.length > 1 && /["']/.test(token[0] ?? "") && token[0] === token.at(-1);
      const text = isQuoted ? token.slice(1, -1).replace(/\\(["'\\])/g, "$1") : token;
      inner.items.push({ kind: "text", text });
    }
  }
  if (open.length > 0) throw new ProofError("This bracket is never closed.", open.at(-1)?.span);
  if (!root) throw new ProofError("There is no proof here.");
  return root;
}
