// A program's answer as text, and whether a learner's text is the same answer.

import { type Token, tokens } from "./tokens.ts";
import type { Snapshot } from "./types.ts";

/** The answer of an expression or a program that fails. */
export const ERROR = "error";

const SPELLINGS = new Map([
  ["#true", "#t"],
  ["true", "#t"],
  ["#false", "#f"],
  ["false", "#f"],
  ["nil", "()"],
  ["null", "()"],
  ["empty", "()"],
  [ERROR, ERROR],
]);

function normalizeToken({ kind, text }: Token): string {
  if (kind === "open" || kind === "close") return text.replace("[", "(").replace("]", ")");
  if (kind === "string") return text.replace(/[“”]/g, '"');
  if (kind !== "number") return SPELLINGS.get(text.toLowerCase()) ?? text;
  const number = text.replace(/[−–]/g, "-").replace(/^([+-]?)\./, "$10.");
  return number.replace(/^\+?(-?\d+)(?:\.0*|(\.\d*[1-9])0*)?$/, "$1$2");
}

/** A canonical spelling of some values, whatever their spacing, leading quotes and dialect. */
function normalize(text: string): string {
  const words: string[] = [];
  let depth = 0;
  for (const token of tokens(text.trim().replace(/^[‘’]/, ""))) {
    if (token.kind === "open") depth++;
    if (token.kind === "close") depth--;
    const isOuterQuote = depth === 0 && /^['`]$/.test(token.text);
    if (token.kind !== "space" && !isOuterQuote) words.push(normalizeToken(token));
  }
  return words.join(" ").replaceAll("( )", "()");
}

/** Whether a learner's text spells the expected values. A lone string may lack its quotes. */
export function isSameAnswer(given: string, expected: string): boolean {
  return normalize(given) === normalize(expected) || `"${given.trim()}"` === expected;
}

/** The top-level values so far with spaces between, and `error` last if the program has failed. */
export function answerOf({ results, error }: Pick<Snapshot, "results" | "error">): string {
  return [...results.map(({ text }) => text), ...(error ? [ERROR] : [])].join(" ");
}
