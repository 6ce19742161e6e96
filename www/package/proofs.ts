// Derivations: making, reading, checking and rendering them.

import { fields, oneOf, refuse, string } from "../api/arguments.ts";
import { calculate } from "../api/calculator.ts";
import { DEFAULT_LANGUAGE, LANGUAGES } from "../api/choices.ts";
import { openInstance } from "../api/instances.ts";
import { checkOptions } from "../api/options.ts";
import type { Language, Options, Problem } from "../api/types.ts";
import { type Verdict, verify } from "../proof/check/check.ts";
import { compact, inlineEnvironments, treeOf } from "../proof/environments.ts";
import { exportProof, PROOF_FORMATS, type ProofFormat } from "../proof/format/formats.ts";
import { writeJson } from "../proof/format/json.ts";
import { readSexp, writeSexp } from "../proof/format/sexp.ts";
import { definitionsOf } from "../proof/given.ts";
import { type Proof, ProofError } from "../proof/proof.ts";

/** The settings of `prove`. All are optional. */
export interface ProveOptions extends Pick<Options, "dialect" | "seed" | "limits"> {
  /** The environment to start from, such as `((x 3) (y 4))`. Empty by default. */
  env?: string;
}

/** A whole tree, or why there is none. */
export type Proved = { proof: Proof; error: null } | { proof: null; error: Problem };

const same = <T>(value: unknown) => value as T;
const checkProveOptions = fields<ProveOptions>({
  env: string,
  dialect: same,
  seed: same,
  limits: same,
});

function checkTree(value: unknown, name: string): Proof {
  const seen = new Set<unknown>();
  for (const stack = [value]; stack.length > 0; ) {
    const node = stack.pop() as Partial<Proof> | null | undefined;
    const isNode = typeof node?.rule === "string" && typeof node.conclusion === "string";
    if (!isNode || !Array.isArray(node.premises) || seen.has(node)) {
      refuse(name, "a tree of { rule, premises, conclusion }", node);
    }
    seen.add(node);
    for (const premise of node.premises) if (typeof premise !== "string") stack.push(premise);
  }
  return value as Proof;
}

/** Derives the last expression of `source`. A fault in the program is a result. */
export async function prove(source: string, options?: ProveOptions): Promise<Proved> {
  const text = string(source, "source");
  const { env = "", ...rest } = checkProveOptions(options, "options");
  const settings = checkOptions(rest, "options");
  let given: string;
  try {
    given = definitionsOf(env);
  } catch {
    refuse("options.env", "a list of bindings such as ((x 3))", env);
  }
  const derivation = (await openInstance()).derive(given, text, settings);
  const tree = treeOf(derivation);
  if (derivation.error || !tree) return { proof: null, error: derivation.error as Problem };
  try {
    return { proof: inlineEnvironments(tree), error: null };
  } catch (error) {
    if (!(error instanceof ProofError)) throw error;
    const span = tree.root.span ?? null;
    return { proof: null, error: { message: error.message, hint: null, span, kind: "limit" } };
  }
}

/** Reads a proof in the sexp format, whatever its rules. Throws a `ProofError` where it cannot. */
export function readProof(sexp: string): Proof {
  return readSexp(string(sexp, "sexp"));
}

/** Verifies each node of a proof, or of its sexp text, against its rule. */
export async function checkProof(
  proof: Proof | string,
  options?: { dialect?: Language },
): Promise<Verdict> {
  const checks = fields<{ dialect: Language }>({ dialect: oneOf(LANGUAGES) });
  const { dialect = DEFAULT_LANGUAGE } = checks(options, "options");
  const root = typeof proof === "string" ? readSexp(proof) : checkTree(proof, "proof");
  return verify(root, async (calls) => {
    const core = await openInstance();
    return calls.map((call) => calculate(core, call, dialect));
  });
}

/** A proof as text. Throws a `ProofError` where it is too large to draw. */
export function renderProof(
  proof: Proof,
  format: ProofFormat = "sexp",
  options?: { theme?: "light" | "dark" },
): string {
  const root = checkTree(proof, "proof");
  const checks = fields<{ theme: "light" | "dark" }>({ theme: oneOf(["light", "dark"]) });
  const { theme } = checks(options, "options");
  if (oneOf(PROOF_FORMATS)(format, "format") === "sexp") return writeSexp(root);
  return format === "json" ? writeJson(root) : exportProof(compact(root), format, theme);
}
