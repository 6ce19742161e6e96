// Proofs that store each environment once. For output, the environments are inlined, or named in a key.

import type { Derivation } from "../api/types.ts";
import { mapTexts, type Proof, ProofError, preorder } from "./proof.ts";

/** A proof whose texts mention an environment by its index, between two NUL characters. */
export interface CompactProof {
  root: Proof;
  /** The bindings of each environment. They mention only earlier environments. */
  environments: string[][];
}

/** A proof in which long environments have names. */
export interface NamedProof {
  root: Proof;
  /** Each name, what it stands for, and that environment's index. */
  key: { name: string; text: string; index: number }[];
}

/** An environment up to this long is clearer in full than by name. */
const MAX_UNNAMED_LENGTH = 24;
const MAX_CHARACTERS = 40_000_000;

/** Replaces each mention of an environment by that environment's entry in `texts`. */
function substitute(text: string, texts: string[]): string {
  // Joining with + shares the parts, so a long environment costs its length only once.
  return text
    .split("\0")
    .reduce((whole, part, i) => whole + (i % 2 ? (texts[Number(part)] ?? "") : part), "");
}

const mentionsIn = (text: string) => text.split("\0").flatMap((part, i) => (i % 2 ? +part : []));
const textsOf = (root: Proof) =>
  preorder(root).flatMap(({ conclusion, premises }) => [
    conclusion,
    ...premises.filter((premise) => typeof premise === "string"),
  ]);

/** Builds a tree from the evaluator's lines; null if there are none. An open judgement ends in `?`. */
export function treeOf({ lines, environments }: Derivation): CompactProof | null {
  const path: Proof[] = [];
  for (const { depth, rule, text, value, span, start, end } of lines) {
    const premises = path[depth - 1]?.premises;
    if (rule === null) {
      premises?.push(text);
      continue;
    }
    const node: Proof = { rule, premises: [], conclusion: `${text} ⇓ ${value ?? "?"}`, start };
    if (value !== null) node.end = end;
    if (span) node.span = span;
    premises?.push(node);
    path[depth] = node;
  }
  return path[0] ? { root: path[0], environments } : null;
}

/** The proof with its environments in full. Throws a `ProofError` where that is too long. */
export function inlineEnvironments({ root, environments }: CompactProof): Proof {
  const lengths: number[] = [];
  const lengthOf = (text: string) =>
    mentionsIn(text).reduce((sum, index) => sum + (lengths[index] ?? 0), text.length);
  for (const bindings of environments) lengths.push(lengthOf(bindings.join(", ")));
  const total = textsOf(root).reduce((sum, text) => sum + lengthOf(text), 0);
  if (total > MAX_CHARACTERS) {
    throw new ProofError(
      `The derivation is too large: with each environment in full it has about ${total.toPrecision(2)} characters, and the limit is ${MAX_CHARACTERS}. The svg and latex formats name environments instead.`,
    );
  }
  const texts: string[] = [];
  for (const [index, bindings] of environments.entries()) {
    const fits = (lengths[index] ?? 0) <= MAX_CHARACTERS;
    texts.push(fits ? `{${substitute(bindings.join(", "), texts)}}` : "");
  }
  return mapTexts(root, (text) => substitute(text, texts));
}

/** A string, a character, a brace or a comma between bindings. The bound avoids a regex overflow. */
const SEPARATOR = /("[^"\\]*(?:\\.[^"\\]*){0,9999}"?|#\\.|[{}]|, (?=[^\s{}]+ ↦ ))/;

/** The text read so far inside an open brace (or outside all braces), and whether it has a `↦`. */
interface Brace {
  bindings: string[];
  binds: boolean;
}

/** Finds the environments in a proof that was read: any text in braces that has a `↦`. */
export function compact(proof: Proof): CompactProof {
  const environments: string[][] = [];
  const indices = new Map<string, number>();
  const close = ({ bindings, binds }: Brace) => {
    if (!binds) return `{${bindings[0]}}`;
    const key = bindings.join(", ");
    if (!indices.has(key)) indices.set(key, environments.push(bindings) - 1);
    return `\0${indices.get(key)}\0`;
  };
  const root = mapTexts(proof, (written) => {
    const text = written.replaceAll("\0", "�");
    const outer: Brace[] = [];
    let inner: Brace = { bindings: [""], binds: false };
    for (let part of text.split(SEPARATOR)) {
      const below = outer.at(-1);
      if (part === "{") {
        outer.push(inner);
        inner = { bindings: [""], binds: false };
      } else if (part === ", " && below) {
        inner.bindings.push("");
        inner.binds = true;
      } else {
        inner.binds ||= part.includes("↦");
        if (part === "}" && below) [part, inner] = [close(inner), outer.pop() ?? below];
        inner.bindings[inner.bindings.length - 1] += part;
      }
    }
    return outer.length === 0 ? inner.bindings.join("") : text;
  });
  return { root, environments };
}

const subscript = (n: number) => `${n}`.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[+digit] ?? "");
const variableOf = (binding: string) => binding.slice(0, binding.indexOf(" ↦ "));

/** Names the long environments that the proof uses ρ₁, ρ₂, … in order of creation. */
export function nameEnvironments({ root, environments }: CompactProof): NamedProof {
  const texts = textsOf(root);
  const used = new Set(texts.flatMap(mentionsIn));
  for (let index = environments.length - 1; index >= 0; index--) {
    if (!used.has(index)) continue;
    for (const other of mentionsIn(environments[index]?.join("") ?? "")) used.add(other);
  }
  // Choose a letter that the proof does not already use with subscripts.
  const letter = [..."ρσθ"].find((l) => !texts.some((text) => text.includes(`${l}₁`))) ?? "η";
  const shown: string[] = [];
  const named: (NamedProof["key"][number] & { bindings: Set<string> })[] = [];
  for (const [index, written] of environments.entries()) {
    const full = used.has(index) ? `{${substitute(written.join(", "), shown)}}` : "";
    if (full.length <= MAX_UNNAMED_LENGTH && !full.includes("↺")) {
      shown.push(full);
      continue;
    }
    const name = letter + subscript(named.length + 1);
    const bindings = written.map((binding) =>
      substitute(binding, shown).replace(/↺⟩$/, `${name}⟩`),
    );
    const variables = new Set(bindings.map(variableOf));
    let text = `{${bindings.join(", ")}}`;
    // Likely bases are the first environments (definitions) and the latest (enclosing frames).
    for (const base of new Set([...named.slice(0, 8), ...named.slice(-24)])) {
      if (![...base.bindings].every((binding) => variables.has(variableOf(binding)))) continue;
      const added = bindings.filter((binding) => !base.bindings.has(binding));
      const extension = added.length > 0 ? `${base.name}[${added.join(", ")}]` : base.name;
      if (added.length < bindings.length && extension.length < text.length) text = extension;
    }
    shown.push(name);
    named.push({ name, text, index, bindings: new Set(bindings) });
  }
  const key = named.map(({ name, text, index }) => ({ name, text, index }));
  return { root: mapTexts(root, (text) => substitute(text, shown)), key };
}
