// A proof as a standalone SVG document.

import { PALETTE } from "../../diagram/palette.ts";
import { standaloneSvg } from "../../diagram/svg/standalone.tsx";
import { printable } from "../../diagram/wording.ts";
import type { NamedProof } from "../environments.ts";
import { columnsOf, LABEL_SCALE, layOut } from "./layout.ts";
import { type Part, partsOf } from "./parts.ts";

const [SIZE, COLUMN, ROW, MARGIN] = [14, 8.4, 28, 16];
const TONES = { environment: "global", sign: "muted", plain: "ink", value: "running" } as const;

const round = (n: number) => Math.round(n * 10) / 10;

/** Draws every judgement, with the key to the environments below. */
export function writeSvg({ root, key }: NamedProof, theme: "light" | "dark" = "light"): string {
  const colour = (tone: keyof typeof PALETTE) => PALETTE[tone][theme];
  const { placed, width: treeWidth, rows } = layOut(root, { text: printable, folded: () => "" });
  const entries = key.map(({ name, text }): Part[] => [
    [name, "environment"],
    [printable(` = ${text}`), "plain"],
  ]);
  const widthOf = (parts: Part[]) => columnsOf(parts.map(([text]) => text).join(""));
  const columns = entries.reduce((most, parts) => Math.max(most, widthOf(parts)), treeWidth);
  const floor = MARGIN + rows * ROW;
  const width = Math.ceil(columns * COLUMN + 2 * MARGIN);
  const height = Math.ceil(floor + (key.length > 0 ? key.length * 22 + 12 : 0) + MARGIN);
  const across = (x: number) => round(MARGIN + (x + (columns - treeWidth) / 2) * COLUMN);
  const line = (parts: Part[], x: number, y: number) => (
    <text x={x} y={round(y)} textLength={round(widthOf(parts) * COLUMN)}>
      {parts.map(([text, role]) => (
        <tspan fill={colour(TONES[role])}>{text}</tspan>
      ))}
    </text>
  );
  const title = printable(`Derivation of ${root.conclusion}`);
  return standaloneSvg(
    { width, height, paper: colour("paper"), title },
    <g font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size={SIZE}>
      {placed.map(({ node, text, row, x, bar }) => {
        const top = round(floor - (row + 1) * ROW);
        if (!bar) return line([[text, "sign"]], across(x), top + 19);
        const isLeft = node.side === "left";
        return (
          <g data-rule={printable(node.rule)}>
            {line(partsOf(text), across(x), top + 19)}
            <path d={`M${across(bar.from)} ${top}H${across(bar.to)}`} stroke={colour("ink")} />
            <text
              x={across(isLeft ? bar.from - 0.5 : bar.to + 0.5)}
              y={top + 4}
              text-anchor={isLeft ? "end" : "start"}
              font-size={round(SIZE * LABEL_SCALE)}
              fill={colour("waiting")}
            >
              {printable(node.rule)}
            </text>
          </g>
        );
      })}
      {entries.map((parts, index) => line(parts, MARGIN, floor + 28 + index * 22))}
    </g>,
  );
}
