// A proof as a LaTeX document for bussproofs.

import { escapeLatex } from "../../diagram/tikz/escape.ts";
import { printable } from "../../diagram/wording.ts";
import type { NamedProof } from "../environments.ts";
import { fold, type Proof, shorten } from "../proof.ts";

/** In characters. A wider or taller tree is set in pieces, as TeX has a largest dimension. */
const [MAX_WIDTH, MAX_HEIGHT, MAX_LINE, MAX_TEXT] = [230, 30, 110, 3000];
const INFERENCES = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
const SIGNS: Record<string, string> = {
  "⊢": "\\vdash",
  "⇓": "\\Downarrow",
  "⟨": "\\langle",
  "⟩": "\\rangle",
  "↺": "\\circlearrowleft",
};

/** LaTeX commands that push one proof on the stack of bussproofs, with that proof's size. */
interface Piece {
  code: string;
  width: number;
  height: number;
}

function inline(text: string): string {
  const parts = text.split(/([⊢⇓⟨⟩↺]|[₀-₉]+)/).map((part, index) => {
    if (index % 2 === 0) return escapeLatex(part);
    return `$${SIGNS[part] ?? `_{${part.normalize("NFKC")}}`}$`;
  });
  return `\\texttt{${parts.join("")}}`;
}

/** Breaks a text into lines that fit a page. */
function linesOf(text: string): string[] {
  const line = new RegExp(`.{1,${MAX_LINE}}(?= |$)|.{1,${MAX_LINE}}`, "gsu");
  return printable(shorten(text, MAX_TEXT)).match(line) ?? [""];
}

function typeset(text: string): Piece {
  const lines = linesOf(text);
  const rows = lines.map(inline).join("\\\\\n");
  const code = lines.length > 1 ? `\\shortstack[l]{${rows}}` : rows;
  return { code, width: Math.min(text.length, MAX_LINE), height: lines.length };
}

const axiom = (piece: Piece): Piece => ({ ...piece, code: `\\AxiomC{${piece.code}}\n` });
const widthOf = (pieces: Piece[]) => pieces.reduce((sum, { width }) => sum + width + 4, 0);

/** One inference from at most five premises. */
function infer(premises: Piece[], before: string, conclusion: Piece): Piece {
  const above = premises.map(({ code }) => code).join("") || "\\AxiomC{}\n";
  const command = INFERENCES[Math.max(0, premises.length - 1)];
  return {
    code: `${above}${before}\\${command}InfC{${conclusion.code}}\n`,
    width: Math.max(widthOf(premises), conclusion.width),
    height: Math.max(0, ...premises.map(({ height }) => height)) + conclusion.height,
  };
}

/** Typesets the tree as pieces that each fit a page, starting with the root's. */
function piecesOf(root: Proof): Piece[] {
  const pieces: Piece[] = [];
  const detach = (piece: Piece): Piece => {
    const name = `$\\mathcal{D}_{${pieces.length + 1}}$`;
    pieces.push({ ...piece, code: `\\noindent${name}:\n${tree(piece)}` });
    return axiom({ code: name, width: 4, height: 1 });
  };
  const fitRow = (row: Piece[]) => {
    const fitted = row.map((piece) => (piece.height > MAX_HEIGHT ? detach(piece) : piece));
    for (const widest of fitted.toSorted((a, b) => b.width - a.width)) {
      if (widthOf(fitted) > MAX_WIDTH) fitted[fitted.indexOf(widest)] = detach(widest);
    }
    return fitted;
  };
  const whole = fold<Piece>(root, (node, above) => {
    let premises = above.map((piece) =>
      typeof piece === "string" ? axiom(typeset(piece)) : piece,
    );
    // The package takes five premises at most, so more are joined in fives under invisible bars.
    while (premises.length > 5) {
      const rest = premises;
      premises = Array.from({ length: Math.ceil(rest.length / 5) }, (_, i) => {
        const group = fitRow(rest.slice(5 * i, 5 * i + 5));
        // A group's blank conclusion is about as wide as the group, so that the real bar spans it.
        const blank = `\\hspace{${widthOf(group) * 5}pt}`;
        return infer(group, "\\noLine", { code: blank, width: 0, height: 1 });
      });
    }
    const name = printable(shorten(node.rule, 40));
    const side = node.side === "left" ? "Left" : "Right";
    const label = name && `\\${side}Label{\\scriptsize ${escapeLatex(name)}}`;
    const piece = infer(fitRow(premises), label, typeset(node.conclusion));
    return { ...piece, width: piece.width + name.length };
  });
  return [{ ...whole, code: tree(whole) }, ...pieces];
}

const tree = ({ code }: Piece) => `\\begin{prooftree}\n${code}\\end{prooftree}\n`;

/** A document that pdflatex compiles, on paper as wide as the tree. */
export function writeLatex({ root, key }: NamedProof): string {
  const pieces = piecesOf(root);
  const entries = key.map(({ name, text }) => `${name} = ${text}`);
  const columns = pieces.reduce((most, { width }) => Math.max(most, width), MAX_LINE);
  const lines = entries.flatMap(linesOf).map((line) => `\\noindent${inline(line)}\\par\n`);
  return `\\documentclass{article}
\\usepackage{amssymb}
\\usepackage{bussproofs}
\\usepackage[paperwidth=${Math.ceil(columns * 5.6) + 72}pt,paperheight=842pt,margin=36pt]{geometry}
% A character that the fonts lack is shown by its code point.
\\providecommand{\\fwglyph}[2]{{\\tiny[#1#2]}}
\\pagestyle{empty}
\\begin{document}
${pieces.map(({ code }) => code).join("\n")}
${lines.join("")}\\end{document}
`;
}
