// The front end's one tokenizer. It splits text where the reader (src/syntax/lexer.rs) does, but never fails, because
// text that is being typed is seldom well formed. Only the reader decides whether a token is valid.

import { languageRow } from "./choices.ts";
import { LANGUAGE_TABLE } from "./tables.ts";

/** The kinds of token. */
export type TokenKind =
  | "space"
  /** Also `#lang racket` and directives such as `#!fold-case`. */
  | "comment"
  /** `#;`, which comments out the next datum. */
  | "skip"
  /** A bracket, with any mark before it: `(`, `[`, `#(`, `#u8(`. */
  | "open"
  | "close"
  /** A mark that belongs to the next datum: `'`, `,@`, `#'`, `#&`, `#0=`. */
  | "prefix"
  | "dot"
  | "symbol"
  | "number"
  | "string"
  /** Any other atom that starts with `#`: a boolean, character or keyword, bytes, `#<void>`. */
  | "literal"
  /** One of `Lexicon.signs`. */
  | "sign";

/** A token. Offsets count UTF-16 units, as spans do. */
export interface Token {
  kind: TokenKind;
  text: string;
  from: number;
  to: number;
  /**
   * Set if the text ends inside this token. Put before a newline and more text, it reopens the
   * token, so that a caller can work line by line.
   */
  unclosed?: string;
}

/** The lexical choices in which dialects, and notations built on them, differ. */
export interface Lexicon {
  /** Whether `'`, `` ` `` and `,` may stand inside a symbol, as in `x'`. */
  quotesInSymbols?: boolean;
  /** Whether a backslash escapes outside a symbol's `|bars|`, instead of inside them. */
  bareEscapes?: boolean;
  /** More characters that end an atom, such as a judgement's `⊢`. Each is a token. */
  signs?: string;
}

/** The lexicon of each language. */
const LEXICONS = new Map<string, Lexicon>(
  LANGUAGE_TABLE.map((row) => [
    row.name,
    { quotesInSymbols: row.quotesInNames, bareEscapes: row.racketEscapes },
  ]),
);

/** The lexicon of a language, or of the default one. It is the same object each time. */
export const lexiconFor = (language?: string): Lexicon =>
  LEXICONS.get(languageRow(language).name) ?? {};

/** White space, with the invisible characters that come along when code is copied from a page. */
const BLANK = String.raw`\p{White_Space}\ufeff\u200b\u200e\u2060\x1a`;
const DELIMITER = String.raw`${BLANK}()[\]{}";`;
const sticky = (source: string) => new RegExp(source, "uy");

/** The tokens that one pattern matches whole. The first match wins. */
const PATTERNS: [TokenKind, RegExp][] = [
  ["open", /(?:#(?:v?u8|hash(?:eqv?)?)?)?[([{]/iy],
  ["close", /[)\]}]/y],
  ["space", sticky(`[${BLANK}]+`)],
  ["prefix", /[‘’´]|#?(?:['`]|,@?)|#&|#\d+=/y],
  ["skip", /#;/y],
  ["comment", /;[^\n\r]*|#!(?:(?:no-)?fold-case|r[67]rs)/y],
  ["comment", /#![/ ][^\n\r]*(?:(?:(?:\r\n?|\n)[^\n\r]*){0,3}?(?:\r\n?|\n)!#[ \t]*$)?/my],
  ["comment", sticky(String.raw`#lang[ \t\xa0]+(?:planet +)?[^${DELIMITER}]*`)],
  ["literal", /#\d+#|#<[^<>\n\r]+>|#\\(?:\r\n|[^a-zA-Z])/uy],
];
const CHARACTER_NAME = sticky(`[^${DELIMITER}#',]*`);
const HASH_WORD = sticky(`[^${DELIMITER}'\`,]*`);
const ENDS_SYMBOL = new RegExp(`[${DELIMITER}“\\0]`, "u");

const UNSIGNED = String.raw`(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[esfdl][+-]?\d+)?)`;
const SIGNED = String.raw`[+-](?:${UNSIGNED}|inf\.0|nan\.0)`;
const REAL = `(?:${UNSIGNED}|${SIGNED})`;
const NUMBER = new RegExp(`^(?:${REAL}(?:@${REAL})?|${REAL}?(?:${SIGNED}|[+-])i)$`, "i");

/** Every token of a text, in order. Together they are the whole text. */
export function* tokens(text: string, lexicon = lexiconFor()): Generator<Token> {
  for (let at = 0; at < text.length; ) {
    const token = tokenAt(text, at, lexicon);
    yield token;
    at = token.to;
  }
}

/** The token that starts at `from`, which must lie inside the text. */
export function tokenAt(text: string, from: number, lexicon = lexiconFor()): Token {
  const token = (kind: TokenKind, [to, unclosed]: End): Token => {
    return { kind, text: text.slice(from, to), from, to, unclosed };
  };
  const first = text.charAt(from);
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = from;
    if (pattern.test(text)) return token(kind, [pattern.lastIndex]);
  }
  if (lexicon.signs?.includes(first)) return token("sign", [from + 1]);
  if (first === '"') return token("string", stringEnd(text, from + 1, '"'));
  if ("“”„".includes(first)) return token("string", stringEnd(text, from + 1, '“”"'));
  if (first !== "#") {
    const word = token("symbol", symbolEnd(text, from, lexicon));
    if (word.text === ".") return { ...word, kind: "dot" };
    return NUMBER.test(word.text.replace(/[−–]/g, "-")) ? { ...word, kind: "number" } : word;
  }
  const mark = text.charAt(from + 1);
  if (mark === "|") return token("comment", commentEnd(text, from));
  if (mark === '"') return token("literal", stringEnd(text, from + 2, '"'));
  if (mark === ":") return token("literal", symbolEnd(text, from, lexicon));
  if (text.startsWith("#<<", from)) return token("string", hereStringEnd(text, from));
  const pattern = mark === "\\" ? CHARACTER_NAME : HASH_WORD;
  const word = token("literal", wordEnd(text, from + 1, pattern, lexicon));
  if (/^#[!%]/.test(word.text)) return { ...word, kind: "symbol" };
  if (/^#[rp]x#?$/i.test(word.text)) return { ...word, kind: "prefix" };
  return /^#[bodxei]/i.test(word.text) ? { ...word, kind: "number" } : word;
}

/** Where a token ends, and its `Token.unclosed`. */
type End = [to: number, unclosed?: string];

// Escapes are skipped by loops, because a regular expression overflows on millions of them.

function stringEnd(text: string, start: number, closers: string): End {
  for (let at = start; at < text.length; at += text[at] === "\\" ? 2 : 1) {
    if (closers.includes(text.charAt(at))) return [at + 1];
  }
  return [text.length, closers.charAt(0)];
}

function symbolEnd(text: string, from: number, lexicon: Lexicon): End {
  const { quotesInSymbols, bareEscapes = false, signs } = lexicon;
  let inBars = false;
  for (let at = from; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === "|") inBars = !inBars;
    else if (character === "\\" && inBars !== bareEscapes) at++;
    else if (!inBars && at > from) {
      const quoteEnds = "'`,".includes(character) && (!quotesInSymbols || text[at + 1] === "(");
      if (quoteEnds || ENDS_SYMBOL.test(character) || signs?.includes(character)) return [at];
    }
  }
  return [text.length, inBars ? "|" : undefined];
}

function wordEnd(text: string, start: number, pattern: RegExp, { signs }: Lexicon): End {
  pattern.lastIndex = start;
  pattern.test(text);
  let at = start;
  while (at < pattern.lastIndex && !signs?.includes(text.charAt(at))) at++;
  return [at];
}

function commentEnd(text: string, from: number): End {
  const edges = /#\||\|#/g;
  edges.lastIndex = from;
  let depth = 0;
  for (let edge = edges.exec(text); edge; edge = edges.exec(text)) {
    depth += edge[0] === "#|" ? 1 : -1;
    if (depth === 0) return [edges.lastIndex];
  }
  return [text.length, "#|".repeat(depth)];
}

/** Racket's `#<<END`, which runs to a line that is just `END`. */
function hereStringEnd(text: string, from: number): End {
  const lines = /(?:#<<|\r\n?|\n)([^\n\r]*)/y;
  lines.lastIndex = from;
  const terminator = lines.exec(text)?.[1];
  for (let line = lines.exec(text); line; line = lines.exec(text)) {
    if (line[1] === terminator) return [lines.lastIndex];
  }
  return [text.length, `#<<${terminator}`];
}
