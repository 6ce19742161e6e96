// Computes each token's style and each line's indentation. This file does not import CodeMirror, so that the read-only
// view of the source can use it too.

import { DECLARATIONS } from "../api/tables.ts";
import { type Lexicon, lexiconFor, type Token, type TokenKind, tokens } from "../api/tokens.ts";
import type { State } from "../session/state.ts";

/** How a token is drawn: by the class `fw-token-STYLE`. */
export type Style = "space" | "comment" | "string" | "literal" | "bracket" | "keyword" | "name";

/** The innermost open bracket, or the top level. It is immutable, so editor states can share it. */
export interface Nesting {
  outer: Nesting | null;
  /** The column of the bracket. */
  column: number;
  /** The column at which the list's next line starts. */
  indent: number;
  /** Whether the next item is a call's first operand, under which later operands are aligned. */
  aligns: boolean;
  items: number;
  /** Whether the last token was a prefix such as `'`, which has been counted as the item. */
  afterPrefix: boolean;
  /** The number of data still to be commented out by `#;`. It is infinite inside such a datum. */
  skips: number;
}

/** The nesting at the start of a text. */
export const TOP_LEVEL: Nesting = {
  outer: null,
  column: 0,
  indent: 0,
  aligns: false,
  items: 0,
  afterPrefix: false,
  skips: 0,
};

/** Forms whose later parts are a body, which is indented by two columns. */
const BODY_FORM =
  /^((named-|case-|match-)?lambda|λ|mu|(fluid-|match-)?let(rec)?\*?(-values|-syntax|\/cc)?|when|unless|do|cases?|type-case|begin0?|match\*?|for\*?(\/.+)?|syntax-rules|parameterize|guard|with-handlers|receive|module[+*]?|define-library|test-(case|suite))$/;
const OTHER_FORM = /^(if0?|cond|else|and|or|set!|(quasi)?quote|delay|cons-stream)$/;

const hasBody = (head: string) =>
  BODY_FORM.test(head) || (DECLARATIONS.get(head) ?? "other") !== "other";
const isKeyword = (head: string) =>
  BODY_FORM.test(head) || OTHER_FORM.test(head) || DECLARATIONS.has(head);

const STYLES: Partial<Record<TokenKind, Style>> = {
  open: "bracket",
  close: "bracket",
  string: "string",
  number: "literal",
  literal: "literal",
};

/** The lexicon of a session's source. A `#lang` line takes effect once the program has been read. */
export const lexiconOf = ({ view, program }: State): Lexicon =>
  lexiconFor(view?.snapshot.language ?? program.dialect);

/** The style of a token that starts at `column`, and the nesting after it. */
export function advance(before: Nesting, { kind, text }: Token, column: number): [Style, Nesting] {
  if (kind === "space" || kind === "comment") return [kind, before];
  if (kind === "skip") return ["comment", { ...before, skips: before.skips + 1 }];
  if (kind === "close") {
    return [before.skips === Infinity ? "comment" : "bracket", before.outer ?? before];
  }
  const isSkipped = before.skips > 0;
  const isHead = kind === "symbol" && before.outer !== null && before.items === 0;
  const after = { ...before, afterPrefix: kind === "prefix" };
  if (isSkipped) after.skips -= kind === "prefix" ? 0 : 1;
  else if (!before.afterPrefix) {
    after.items += 1;
    after.aligns = isHead && !hasBody(text);
    if (isHead) after.indent = before.column + 2;
    else if (before.aligns) after.indent = column;
  }
  const own = isHead && isKeyword(text) ? "keyword" : (STYLES[kind] ?? "name");
  const style = isSkipped ? "comment" : own;
  if (kind !== "open") return [style, after];
  const [indent, skips] = [column + text.length, isSkipped ? Infinity : 0];
  return [style, { ...TOP_LEVEL, outer: after, column: indent - 1, indent, skips }];
}

/** Every token of a text, with its style. */
export function styledTokens(text: string, lexicon: Lexicon): (Token & { style: Style })[] {
  let nesting = TOP_LEVEL;
  return Array.from(tokens(text, lexicon), (token) => {
    const [style, after] = advance(nesting, token, 0);
    nesting = after;
    return { ...token, style };
  });
}
