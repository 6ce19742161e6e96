// The menu that saves a proof as a file.

import { useState } from "preact/hooks";
import { Menu } from "../../panels/Menu.tsx";
import type { CompactProof } from "../../proof/environments.ts";
import type { ProofFormat } from "../../proof/format/formats.ts";
import { ProofError } from "../../proof/proof.ts";

const FILES: [ProofFormat, label: string, extension: string, type: string][] = [
  ["svg", "SVG", "svg", "image/svg+xml"],
  ["latex", "LaTeX (bussproofs)", "tex", "text/x-tex"],
  ["sexp", "S-expression", "sexp", "text/plain"],
  ["json", "JSON", "json", "application/json"],
];

/** The whole tree is saved, whatever is folded. */
export function ProofExport({ proof }: { proof: CompactProof }) {
  const [failure, setFailure] = useState("");
  const save = async (format: ProofFormat, extension: string, type: string) => {
    try {
      const { exportProof } = await import("../../proof/format/formats.ts");
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([exportProof(proof, format)], { type }));
      link.download = `derivation.${extension}`;
      link.click();
      // The browser reads the blob some time after the click.
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
      setFailure("");
    } catch (error) {
      setFailure(
        error instanceof ProofError ? error.message : "Saving failed. Check the connection.",
      );
    }
  };
  return (
    <Menu label="Save tree">
      {FILES.map(([format, label, extension, type]) => (
        <button key={format} type="button" onClick={() => save(format, extension, type)}>
          {label}
        </button>
      ))}
      {failure && <p role="alert">{failure}</p>}
    </Menu>
  );
}
