// The result of a check: the score, and each mistake with its place.

import { useLayoutEffect, useRef } from "preact/hooks";
import type { Finding } from "../../grade/grade.ts";
import type { SheetContext } from "./fields.tsx";
import { type Checked, fieldOf } from "./marking.ts";
import { titleOf } from "./picture.ts";
import { boxOf } from "./sketch.ts";

/** More mistakes than this at once would only discourage. */
const MOST_LISTED = 6;

interface Props {
  context: SheetContext;
  checked: Checked | null;
  /** The findings that the student has not yet changed. */
  findings: Finding[];
  onShow(finding: Finding): void;
}

function summaryOf({ score, findings: { length } }: Checked, isStale: boolean): string {
  if (isStale) return "Changed since the last check.";
  if (length === 0) return "✓ Right. That is the whole diagram.";
  return `✗ ${length} mistake${length === 1 ? "" : "s"}. ${Math.floor(100 * score + 1e-6)}% is right.`;
}

/** A live region, which is empty until the first check. */
export function Verdict({ context, checked, findings, onShow }: Props) {
  const { drawing, paths } = context;
  const isStale = checked?.drawing !== drawing;
  const box = useRef<HTMLDivElement>(null);
  // On a phone the verdict comes below the button, which may be at the foot of the screen.
  const seen = useRef(checked);
  useLayoutEffect(() => {
    if (checked && checked !== seen.current) box.current?.scrollIntoView({ block: "nearest" });
  }, [checked]);
  const mood = isStale ? "stale" : checked.findings.length > 0 ? "wrong" : "right";
  return (
    <div ref={box} class="fw-draw-verdict" aria-live="polite" data-mood={checked && mood}>
      {checked && <p>{summaryOf(checked, isStale)}</p>}
      {findings.length > 0 && (
        <ul>
          {findings.slice(0, MOST_LISTED).map((finding, index) => {
            const place = boxOf(drawing, finding.mistake.at ?? undefined);
            const mend = () => context.focus(fieldOf(finding, drawing) ?? "");
            return (
              <li key={index}>
                {place && (
                  <button type="button" class="fw-link fw-draw-place" onClick={mend}>
                    {titleOf(place, paths)}:
                  </button>
                )}{" "}
                {finding.mistake.text}{" "}
                <button type="button" class="fw-link" onClick={() => onShow(finding)}>
                  Show me
                </button>
              </li>
            );
          })}
          {findings.length > MOST_LISTED && <li>And {findings.length - MOST_LISTED} more.</li>}
        </ul>
      )}
    </div>
  );
}
