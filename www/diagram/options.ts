/** The ways in which courses write frames and procedures. The first is the default. */
export const NOTATIONS = ["arrows", "sicp", "labels"] as const;

/** One of `NOTATIONS`. */
export type Notation = (typeof NOTATIONS)[number];

/** How a snapshot is drawn. Every option is optional. */
export interface DiagramOptions {
  /** What becomes of frames that nothing needs any more. The default is `faded`. */
  finished?: "shown" | "faded" | "hidden" | undefined;
  /** Whether lists are boxes and pointers (the default) or printed where they are named. */
  lists?: "boxes" | "inline" | undefined;
  /** The keys of the folds to open, as in their `data-fold` attributes. `"all"` opens every one. */
  opened?: readonly string[] | undefined;
  /** The exam version: values and arrows are left to fill in. */
  blank?: boolean | undefined;
  /** The colours of an exported picture. The default is `light`. */
  theme?: "light" | "dark" | undefined;
  /** The width to lay out for, in px. The default is that of a page's text. */
  width?: number | undefined;
  /** The height to lay out for, in px. Detail is given up to meet it. The default is no limit. */
  height?: number | undefined;
  /**
   * `arrows` is the default. `sicp` numbers frames E1, E2, and gives a procedure its code on the left
   * and its environment on the right. `labels` writes `[parent=f1]` in place of arrows to frames.
   */
  notation?: Notation | undefined;
  /** Whether a dotted control link leads from each frame to its caller. */
  callers?: boolean | undefined;
  /** Names of bindings, ids of frames and labels of frames to leave out. */
  hide?: readonly string[] | undefined;
}

/** The options, checked and with their defaults filled in. */
export interface Settings {
  finished: "shown" | "faded" | "hidden";
  lists: "boxes" | "inline";
  /** Whether the fold with this key is open. It is always false unless `isAnyOpen`. */
  isOpen: (key: string) => boolean;
  isAnyOpen: boolean;
  blank: boolean;
  /** A student's drawing: frames have no states, and nothing folds but the code of closures. */
  sketch: boolean;
  theme: "light" | "dark";
  width: number;
  height: number;
  /** Whether a width was asked for, which the global band then spans. */
  spans: boolean;
  notation: Notation;
  callers: boolean;
  hide: ReadonlySet<string>;
}

const DEFAULT_WIDTH = 960;
/** A wider room is laid out as this wide, which bounds the grid that arrows are routed on. */
const WIDEST = 8000;

/** The first of `allowed` is the default. */
function choose<T>(name: string, value: T | undefined, allowed: readonly [T, ...T[]]): T {
  if (value === undefined) return allowed[0];
  if (allowed.includes(value)) return value;
  const choices = allowed.map((choice) => JSON.stringify(choice)).join(", ");
  throw new TypeError(`options.${name} must be one of ${choices}`);
}

function length(name: string, value: number | undefined, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value === "number" && value > 0) return value;
  throw new TypeError(`options.${name} must be a positive number of pixels`);
}

/** Checks the options. Throws a `TypeError` that names the wrong one. */
export function settle(options: DiagramOptions = {}, sketch = false): Settings {
  if (typeof options !== "object" || options === null) {
    throw new TypeError("options must be an object");
  }
  const { opened = [], hide = [] } = options;
  if (!Array.isArray(opened)) throw new TypeError("options.opened must be an array of fold keys");
  if (!Array.isArray(hide) || hide.some((name) => typeof name !== "string")) {
    throw new TypeError("options.hide must be an array of names");
  }
  const keys = new Set<string>(opened);
  return {
    finished: choose("finished", options.finished, ["faded", "shown", "hidden"]),
    lists: choose("lists", options.lists, ["boxes", "inline"]),
    isOpen: (key) => keys.has(key) || keys.has("all") || (sketch && !key.startsWith("code:")),
    isAnyOpen: keys.size > 0 || sketch,
    sketch,
    blank: choose("blank", options.blank, [false, true]),
    theme: choose("theme", options.theme, ["light", "dark"]),
    width: Math.min(WIDEST, length("width", options.width, DEFAULT_WIDTH)),
    height: length("height", options.height, Infinity),
    spans: options.width !== undefined,
    notation: choose("notation", options.notation, NOTATIONS),
    callers: choose("callers", options.callers, [false, true]),
    hide: new Set(hide),
  };
}
