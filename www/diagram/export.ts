/** A snapshot as a file: SVG, TikZ or text. None of these needs a DOM. */
import type { Snapshot } from "../api/types.ts";
import { fitOf } from "./layout/fit.ts";
import { layOut } from "./layout/layout.ts";
import { type DiagramOptions, settle } from "./options.ts";
import { outlineText } from "./outline.ts";
import { svgDocument } from "./svg/document.tsx";
import { tikzDocument } from "./tikz/document.ts";

export type { DiagramOptions };

function checked(snapshot: Snapshot): Snapshot {
  if (!Array.isArray(snapshot?.frames) || !Array.isArray(snapshot.objects) || !snapshot.event) {
    throw new TypeError("snapshot must be a Snapshot, as machine.snapshot() returns it");
  }
  if (snapshot.version !== 1) throw new TypeError("snapshot.version must be 1");
  return snapshot;
}

/** The diagram as a standalone SVG document. */
export function renderSvg(snapshot: Snapshot, options?: DiagramOptions): string {
  return svgDocument(layOut(checked(snapshot), settle(options)));
}

/** The diagram as a LaTeX document with one TikZ picture, which compiles with pdflatex. */
export function renderTikz(snapshot: Snapshot, options?: DiagramOptions): string {
  return tikzDocument(layOut(checked(snapshot), settle(options)));
}

/** The diagram as indented plain text. */
export function renderOutline(snapshot: Snapshot, options?: DiagramOptions): string {
  return outlineText(fitOf(checked(snapshot), settle(options)).scene);
}
