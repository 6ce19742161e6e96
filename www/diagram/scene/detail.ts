/** How much a picture shows, and the order in which it gives that up to fit its room. */

/** One level of detail. Whatever the reader has opened is shown in full at every level. */
export interface Detail {
  /** A closure's code: whole, written once for all that share it, one line, the parameters, or none. */
  code: "whole" | "once" | "line" | "parameters" | "none";
  /** Whether a finished frame is a line or two, with previews in place of arrows. */
  brief: boolean;
  /** At most this many finished frames are drawn, and the older ones fold. */
  finished: number;
  /** Whether frames drop their notes, shorten their previews and share one fold per parent. */
  terse: boolean;
  /**
   * The never-changed structures that are printed and not drawn: none, the large nested ones such
   * as quoted code, also those that only one live name leads to, or all.
   */
  printed: "none" | "nested" | "unshared" | "all";
  /** Of many waiting or captured frames, the first two and this many of the latest are drawn. */
  live: number;
  /** Below this depth a frame stands beside its parent, and not under it. */
  depth: number;
  /** About how many boxes of one structure are drawn. */
  boxes: number;
  /** Whether many global procedures are printed in the band, but for those in use. */
  printedProcedures: boolean;
}

export const FULL_DETAIL: Detail = {
  code: "whole",
  brief: false,
  finished: 24,
  terse: false,
  printed: "none",
  live: Infinity,
  depth: Infinity,
  boxes: 48,
  printedProcedures: false,
};

/** What is given up first. Each row adds to those before it. */
const MINOR_REDUCTIONS: Partial<Detail>[] = [
  {},
  { code: "once", printed: "nested" },
  { code: "line" },
  { code: "parameters" },
  { brief: true },
  { finished: 8 },
  { finished: 4 },
  { finished: 0, terse: true },
  { printed: "unshared" },
];

/**
 * What is given up when all the minor reductions are not enough. Each row adds to those before it, and
 * frees so much room that the minor ones start again from the top.
 */
const MAJOR_REDUCTIONS: Partial<Detail>[] = [
  {},
  { depth: 3 },
  { printed: "all" },
  { live: 8 },
  { live: 3, depth: 2, boxes: 8, printedProcedures: true },
  { code: "none" },
];

const accumulated = (rows: Partial<Detail>[]): Partial<Detail>[] =>
  rows.map((_, index) => Object.assign({}, ...rows.slice(0, index + 1)));

/** Every level: for each major reduction in turn, a list from the most detail to the least. */
export const LEVELS: Detail[][] = accumulated(MAJOR_REDUCTIONS).map((major) =>
  accumulated(MINOR_REDUCTIONS).map((minor) => ({ ...FULL_DETAIL, ...minor, ...major })),
);

export const LEAST_DETAIL: Detail = LEVELS.at(-1)?.at(-1) ?? FULL_DETAIL;
