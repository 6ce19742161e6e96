// A proof with its inference bars, and the key to its environments.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { printable } from "../../diagram/wording.ts";
import type { NamedProof } from "../../proof/environments.ts";
import { columnsOf, layOut, type Placed } from "../../proof/format/layout.ts";
import { partsOf } from "../../proof/format/parts.ts";
import { fold, type Proof, shorten, subproofs } from "../../proof/proof.ts";
import {
  brief,
  extentFor,
  isBegun,
  isConcluded,
  MAX_PREMISES,
  pathAt,
  reachedAt,
  SMALL,
} from "./folding.ts";
import { Key } from "./Key.tsx";

interface Props {
  proof: NamedProof;
  /** The machine's step. Without one, the whole tree is shown. */
  step?: number;
  /** The path from the root to the node to keep in view. By default it is the current step's node. */
  path?: Proof[];
  /** How a node is marked. */
  markOf?(node: Proof): "wrong" | "right" | undefined;
  onPoint?(node: Proof | null): void;
  /** With this a click picks a node, and nothing folds. */
  onPick?(node: Proof): void;
}

/** In ems: the height of a row, and the width of a monospace character. */
const [ROW, ADVANCE] = [2.1, 0.602];
const LEAST_FONT = 11;
/** A tree that nearly fits may be scaled down to this, so that its edge is not cut off. */
const SQUEEZED_FONT = 9.5;
const MAX_UNFOLDED = 1500;
const SIGNS = { wrong: "✗ ", right: "✓ " };

function useWidth() {
  const element = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, width] as const;
}

/** Up and Down go through the judgements, and Enter folds or picks one. */
export function Tree({ proof, step = Infinity, path: wanted, markOf, onPoint, onPick }: Props) {
  const { root } = proof;
  const [toggled, setToggled] = useState(new Map<Proof, boolean>());
  const [{ all, fits }, setShape] = useState({ all: false, fits: false });
  const [focused, setFocused] = useState<Proof | null>(null);
  const [pointed, setPointed] = useState<Proof | null>(null);
  const [paper, room] = useWidth();
  const sizes = useMemo(() => {
    const found = new Map<Proof, number>();
    fold<number>(root, (node, above) => {
      const size = above.reduce<number>((sum, n) => sum + (typeof n === "number" ? n : 0), 1);
      found.set(node, size);
      return size;
    });
    return found;
  }, [root]);
  const size = sizes.get(root) ?? 1;
  const path = useMemo(() => wanted ?? pathAt(root, step), [root, step, wanted]);
  const columns = all || onPick ? Infinity : room / (LEAST_FONT * ADVANCE);
  const { base, cut, open } = useMemo(
    () => extentFor(root, size, path, step, columns),
    [root, size, path, step, columns],
  );
  const canFold = (node: Proof) => !onPick && subproofs(node).length > 0;
  const isOpen = (node: Proof) =>
    node.premises.length <= MAX_PREMISES &&
    (!canFold(node) || (toggled.get(node) ?? open.has(node)));
  const { placed, width, rows } = useMemo(() => {
    const folded = (node: Proof) => {
      const hidden = Math.max(node.premises.length, (sizes.get(node) ?? 1) - 1);
      return isOpen(node) ? undefined : `⋮ ${hidden} more`;
    };
    const reached = size > SMALL ? (node: Proof) => reachedAt(node, step) : undefined;
    return layOut(base, { text: brief, folded, reached });
  }, [base, open, toggled]);

  const isThere = ({ node, condition }: Placed) => {
    if (!isBegun(node, step)) return node === root && condition === undefined;
    return condition === undefined || condition < reachedAt(node, step);
  };
  const isDone = (node: Proof) =>
    node.start === undefined || (isBegun(node, step) && isConcluded(node, step));
  const textOf = (node: Proof, text: string) =>
    isDone(node)
      ? text
      : partsOf(text)
          .map(([t, role]) => (role === "value" ? "?" : t))
          .join("");
  const drawn = placed.filter(isThere);
  const judgements = drawn.filter(({ bar }) => bar);
  const current = path.at(-1);
  const stop = judgements.find(({ node }) => node === focused)?.node ?? base;
  const texts = drawn.map(({ node, text, bar }) => (bar ? textOf(node, text) : text));
  const fitting = Math.min(17, room / (width * ADVANCE + 0.2));
  const fontSize = fits || fitting >= SQUEEZED_FONT ? Math.max(1, fitting) : LEAST_FONT;

  useLayoutEffect(() => {
    const view = paper.current;
    const target = view?.querySelector(".fw-at-hand") ?? view?.querySelector("[role=treeitem]");
    if (!view || !target) return;
    // Only the paper scrolls: scrollIntoView would move the page around a figure as well.
    const [outer, inner] = [view.getBoundingClientRect(), target.getBoundingClientRect()];
    if (inner.left < outer.left || inner.right > outer.right) {
      view.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
    }
    if (inner.top < outer.top + 40 || inner.bottom > outer.bottom) {
      view.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
    }
  }, [current, root, room, fits, all]);

  const point = (node: Proof | null) => {
    setPointed(node);
    onPoint?.(node);
  };
  const act = (node: Proof) => {
    if (onPick) onPick(node);
    else if (canFold(node)) setToggled(new Map(toggled).set(node, !isOpen(node)));
  };
  const onKey = (event: KeyboardEvent, index: number, node: Proof) => {
    const moves = { ArrowUp: index + 1, ArrowDown: index - 1, Home: 0, End: judgements.length - 1 };
    const to = moves[event.key as keyof typeof moves];
    if (event.key === "Enter" || event.key === " ") act(node);
    else if (to === undefined) return;
    else paper.current?.querySelectorAll<HTMLElement>("[role=treeitem]")[to]?.focus();
    event.preventDefault();
  };
  const at = (x: number, to: number, row: number) => ({
    left: `${x}ch`,
    width: `${to - x}ch`,
    bottom: `${row * ROW}em`,
  });
  const whole = pointed && textOf(pointed, pointed.conclusion);

  return (
    <div class="fw-proof">
      <div class="fw-proof-paper" ref={paper}>
        <div
          role="tree"
          aria-label="Derivation"
          style={{ fontSize: `${fontSize}px`, width: `${width}ch`, height: `${rows * ROW}em` }}
        >
          {drawn.map(({ node, condition, text, x, width, row, bar }) => {
            if (!bar) {
              const isFold = condition === -1;
              const label = isFold && !isDone(node) ? "⋮" : text;
              return (
                <span
                  aria-hidden="true"
                  class={isFold ? "fw-condition fw-folded" : "fw-condition"}
                  style={at(x, x + width, row)}
                  onClick={isFold ? () => act(node) : undefined}
                >
                  {label}
                </span>
              );
            }
            const [mark, done] = [markOf?.(node), isDone(node)];
            const rule = done ? printable(shorten(node.rule, 40)) : "";
            const isBlank = !done || rule === "?";
            const shown = textOf(node, text);
            const conditions = done ? node.premises.filter((p) => typeof p === "string") : [];
            const said = [shown, rule && `by ${rule}`, ...conditions.slice(0, 3).map(brief), mark];
            const index = judgements.findIndex((other) => other.node === node);
            // An open judgement is shorter than its place, and its bar would give the rest away.
            const inset = (width - columnsOf(shown)) / 2;
            const hasAbove = node.premises.some((p) => typeof p !== "string" && isBegun(p, step));
            const [from, to] =
              done || hasAbove ? [bar.from, bar.to] : [x + inset, x + width - inset];
            return (
              <>
                <div
                  role="treeitem"
                  tabIndex={node === stop ? 0 : -1}
                  aria-level={row + 1}
                  aria-label={said.filter(Boolean).join("; ")}
                  aria-selected={node === current}
                  aria-expanded={canFold(node) ? isOpen(node) : undefined}
                  class={`fw-judgement ${node === current ? "fw-at-hand" : ""}`}
                  data-mark={mark}
                  style={at(x + inset, x + width - inset, row)}
                  onPointerEnter={() => point(node)}
                  onPointerLeave={() => point(null)}
                  onFocus={() => {
                    setFocused(node);
                    point(node);
                  }}
                  onBlur={() => point(null)}
                  onClick={() => act(node)}
                  onKeyDown={(event) => onKey(event, index, node)}
                >
                  {partsOf(shown).map(([part, role]) => (
                    <span data-part={part === "?" ? "blank" : role}>{part}</span>
                  ))}
                </div>
                <span
                  aria-hidden="true"
                  class={isBlank ? "fw-inference fw-open" : "fw-inference"}
                  data-side={node.side}
                  data-mark={mark}
                  style={at(from, to, row + 1)}
                >
                  <span>{(mark ? SIGNS[mark] : "") + rule}</span>
                </span>
              </>
            );
          })}
        </div>
      </div>
      {whole && brief(whole) !== whole && <p class="fw-proof-whole">{shorten(whole, 1200)}</p>}
      <div class="fw-proof-foot">
        <Key entries={proof.key} texts={texts} />
        <div class="fw-proof-shape">
          {cut > 0 && <span>{cut} levels lie below</span>}
          {!onPick && size > judgements.length && isDone(root) && <span>{size} judgements</span>}
          {!onPick &&
            size <= MAX_UNFOLDED &&
            (all || cut > 0 || placed.some((p) => p.condition === -1)) && (
              <button
                type="button"
                aria-pressed={all}
                onClick={() => {
                  setToggled(new Map());
                  setShape({ all: !all, fits });
                }}
              >
                Unfold all
              </button>
            )}
          {(fits || fontSize === LEAST_FONT) && (
            <button
              type="button"
              aria-pressed={fits}
              onClick={() => setShape({ all, fits: !fits })}
            >
              Fit
            </button>
          )}
        </div>
      </div>
    </div>
  );
}
