// Reads the text of judgements and side conditions into terms, without recursing.

import { type Lexicon, lexiconFor, type Token, tokens } from "../../api/tokens.ts";
import { ProofError, shorten } from "../proof.ts";
import { type Env, isSymbol, type Term, type Terms, TooLarge } from "./terms.ts";

const NOTATION: Lexicon = { ...lexiconFor(), signs: "⟨⟩,↦⊢⇓" };
/** The reader may refuse a longer atom for its size alone. No derivation has one. */
const MAX_ATOM_LENGTH = 200_000;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "⟨": "⟩" };
const PREFIXES = new Map([
  ["'", "quote"],
  ["‘", "quote"],
  ["’", "quote"],
  ["`", "quasiquote"],
  [",", "unquote"],
  [",@", "unquote-splicing"],
]);

/** A bracket whose items are being read. */
interface Open {
  opener: string;
  items: Term[];
  /** Quote marks that wait for the next term. */
  prefixes: string[];
  /** For `ρ[…]`, the environment that it extends. */
  base?: Env;
}

/** The tokens without spaces and comments. A literal with parts, such as `#u8(1 2)` or `#&1`, becomes one token. */
function* significantTokens(text: string, lexicon: Lexicon): Generator<Token> {
  let [from, depth] = [-1, 0];
  for (const token of tokens(text, lexicon)) {
    const { kind, to } = token;
    if (kind === "space" || kind === "comment") continue;
    const startsLiteral = /^(open|prefix|skip)$/.test(kind) && /^#[^(]/.test(token.text);
    if (from < 0 && !startsLiteral) {
      yield token;
      continue;
    }
    if (from < 0) from = token.from;
    depth += kind === "open" ? 1 : kind === "close" ? -1 : 0;
    if (to < text.length && (depth > 0 || kind === "prefix")) continue;
    yield { kind: "literal", text: text.slice(from, to), from, to };
    [from, depth] = [-1, 0];
  }
  if (from >= 0) yield { kind: "literal", text: text.slice(from), from, to: text.length };
}

/** Whether an atom holds a value that can be printed but not read back, such as `#<void>`. */
export const isOpaque = (atom: string): boolean =>
  atom.startsWith("#") && [...tokens(atom)].some(({ text }) => /^#<[^<]/.test(text));

/** Matches a line that may hold a string, a comment or another token with a space in it. */
const MAY_QUOTE = /["|;\\]|#[^tf(]/;

/** Splits a line into its environment, expression and value. These recur in other lines, so each is parsed once. */
const piecesOf = (line: string): string[] =>
  MAY_QUOTE.test(line) ? [line] : line.split(/( ⊢ | ⇓ |(?<=\})\([^()]*\) = )/);

/** The distinct atoms in some lines of a proof, less plain integers, which are printed as written. */
export function atomsIn(lines: string[]): string[] {
  const atoms = new Set<string>();
  // Most words recur on many lines, and each is tokenized once.
  const pieces = new Set<string>();
  for (const line of lines) {
    for (const piece of MAY_QUOTE.test(line) ? [line] : line.split(" ")) pieces.add(piece);
  }
  for (const piece of pieces) {
    for (const { kind, text, unclosed } of significantTokens(piece, NOTATION)) {
      if (/^(symbol|number|string|literal)$/.test(kind) && !unclosed) atoms.add(text);
    }
  }
  return [...atoms].filter((atom) => !isOpaque(atom) && !/^(0|-?[1-9]\d*)$/.test(atom));
}

function bindingsOf(items: Term[]): [string, Term][] {
  const bindings = new Map<string, Term>();
  for (let i = 0; i < items.length; i += 4) {
    const [name, arrow, value, comma] = items.slice(i, i + 4);
    if (!isSymbol(name) || arrow?.text !== "↦" || !value || (comma && comma.text !== ",")) {
      throw new ProofError("an environment is written {x ↦ 1, y ↦ 2}");
    }
    if (bindings.has(name.text)) {
      throw new ProofError(`${name.text} is listed twice, but a shadowed binding is left out`);
    }
    bindings.set(name.text, value);
  }
  return [...bindings];
}

function close(terms: Terms, { opener, items, base }: Open): Term {
  if (base) return terms.extend(base, bindingsOf(items));
  if (opener === "{") return terms.env(bindingsOf(items));
  if (opener === "#(") return terms.vector(items);
  if (opener !== "⟨") {
    const isDotted = items.length > 2 && items.at(-2) === terms.atom(".");
    return isDotted ? terms.list(items.slice(0, -2), items.at(-1)) : terms.list(items);
  }
  const [head, comma, env] = [items[0], items.at(-2), items.at(-1)];
  if (items.length === 1 && isSymbol(head)) return terms.builtin(head.text);
  const hasEnv = comma?.text === "," && (env?.kind === "env" || env?.text === "↺");
  if (items.length < 5 || !hasEnv || (head?.text !== "λ" && head?.text !== "lambda")) {
    throw new ProofError("a closure is written ⟨λ (x) body , {…}⟩");
  }
  return terms.closure(items.slice(1, -2), env?.kind === "env" ? env : undefined);
}

/**
 * The terms of a text. `names` are environments that it may mention. An atom that the reader has
 * not seen (`Oracle.readAtoms`) stands for itself. Throws a `ProofError`.
 */
export function readTerms(terms: Terms, text: string, names?: Map<string, Env>): Term[] {
  return parse(terms, text, NOTATION, (written) => {
    const read = names?.get(written) ?? terms.atoms.get(written);
    if (read !== null) return read;
    if (written.length > MAX_ATOM_LENGTH) throw new TooLarge("it is too large");
    throw new ProofError(`${shorten(written, 40)} is not a symbol or a literal`);
  });
}

/** A value as the evaluator prints it, if the notation has it. `labels` stand for other terms. */
export function readPrinted(terms: Terms, text: string, labels?: Map<string, Term>) {
  try {
    return parse(terms, text, lexiconFor(), (written) => labels?.get(written))[0];
  } catch (error) {
    if (error instanceof TooLarge) throw error;
    return undefined;
  }
}

type Meaning = (atom: string) => Term | undefined;

function parse(terms: Terms, text: string, lexicon: Lexicon, meaningOf: Meaning): Term[] {
  let inner: Open = { opener: "", items: [], prefixes: [] };
  const outer: Open[] = [];
  terms.refuel(text.length);
  const add = (term: Term) => {
    const quote = (quoted: Term, prefix: string) => terms.list([terms.atom(prefix), quoted]);
    inner.items.push(inner.prefixes.splice(0).reduceRight(quote, term));
  };
  for (const { kind, text: token, unclosed } of significantTokens(text, lexicon)) {
    if (unclosed) throw new ProofError(`a ${kind} is never closed`);
    const separates = token === "," && (inner.base || /^[{⟨]/.test(inner.opener));
    const prefix = separates ? undefined : PREFIXES.get(token);
    if (kind === "open" || (kind === "sign" && token === "⟨")) {
      const last = inner.items.at(-1);
      const base = token === "[" && last?.kind === "env" ? last : undefined;
      if (base) inner.items.pop();
      outer.push(inner);
      inner = { opener: token, items: [], prefixes: [], base };
    } else if (kind === "close" || (kind === "sign" && token === "⟩")) {
      const [closed, below] = [inner, outer.pop()];
      if (!below || CLOSERS[closed.opener.slice(-1)] !== token) {
        throw new ProofError(`${token} closes nothing that is open`);
      }
      inner = below;
      add(close(terms, closed));
    } else if (prefix) inner.prefixes.push(prefix);
    else add(meaningOf(token) ?? terms.atom(token));
  }
  if (outer.length > 0) throw new ProofError(`${inner.opener} is never closed`);
  return inner.items;
}

const pieceCache = new WeakMap<Terms, Map<string, Term[]>>();

/** The terms of a line of a proof. Throws a `ProofError`. */
export function readLine(terms: Terms, text: string): Term[] {
  const pieces = pieceCache.get(terms) ?? new Map<string, Term[]>();
  pieceCache.set(terms, pieces);
  terms.refuel(text.length);
  try {
    return piecesOf(text).flatMap((piece) => {
      const read = pieces.get(piece) ?? readTerms(terms, piece);
      pieces.set(piece, read);
      return read;
    });
  } catch {
    // A cut inside brackets leaves a piece that cannot be read alone.
    return readTerms(terms, text);
  }
}

/** `ρ ⊢ e ⇓ v` */
export interface Judgement {
  env: Env;
  expression: Term;
  value: Term;
}

/** Reads a judgement. Throws a `ProofError`. */
export function readJudgement(terms: Terms, text: string): Judgement {
  const [env, turnstile, expression, arrow, value, more] = readLine(terms, text);
  const hasSigns = turnstile?.text === "⊢" && arrow?.text === "⇓";
  if (env?.kind !== "env" || !hasSigns || !expression || !value || more) {
    throw new ProofError("a judgement is written {x ↦ 1} ⊢ expression ⇓ value");
  }
  return { env, expression, value };
}
