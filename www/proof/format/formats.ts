// The formats that a proof is exported in.

import { type CompactProof, inlineEnvironments, nameEnvironments } from "../environments.ts";
import { ProofError, preorder } from "../proof.ts";
import { writeJson } from "./json.ts";
import { writeLatex } from "./latex.ts";
import { writeSexp } from "./sexp.ts";
import { writeSvg } from "./svg.tsx";

export const PROOF_FORMATS = ["sexp", "latex", "svg", "json"] as const;

export type ProofFormat = (typeof PROOF_FORMATS)[number];

const MAX_DRAWN = 5000;

/** Writes a proof in a format. Throws a `ProofError` if it is too large for the format. */
export function exportProof(
  proof: CompactProof,
  format: ProofFormat,
  theme?: "light" | "dark",
): string {
  if (format === "sexp") return writeSexp(inlineEnvironments(proof));
  if (format === "json") return writeJson(inlineEnvironments(proof));
  const size = preorder(proof.root).length;
  if (size > MAX_DRAWN) {
    throw new ProofError(
      `The derivation is too large to draw: it has ${size} judgements, and the limit for ${format} is ${MAX_DRAWN}.`,
    );
  }
  const named = nameEnvironments(proof);
  return format === "svg" ? writeSvg(named, theme) : writeLatex(named);
}
