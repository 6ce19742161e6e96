/** Chooses the most detail that fits the room, and scales the picture down only after that. */
import type { Binding, Snapshot } from "../../api/types.ts";
import type { Settings } from "../options.ts";
import { type Detail, FULL_DETAIL, LEAST_DETAIL, LEVELS } from "../scene/detail.ts";
import { type Scene, sceneOf } from "../scene/scene.ts";
import { type Survey, surveyOf } from "../scene/survey.ts";
import { TILE } from "../shapes/shape.ts";
import { type Placement, place } from "./place.ts";

/** The space all round a picture. */
export const MARGIN = TILE;
/** At the smallest scale a name is still 11 px high. */
const SCALES = [1, 0.92, 0.86];
/** These are used only when no level of detail fits legibly. */
const LAST_SCALES = [0.8, 0.73, 0.66];
/** A picture with no height of its own is kept to the proportions of a page. */
const PAGE = 1.25;
/** The least area that a frame takes, with its gaps. */
const FRAME_AREA = 120 * 56;
/** With more arrows than this from finished frames, the live arrows are hard to follow in any room. */
const MOST_STRAY_ARROWS = 3;
const NARROWEST = 200;
/** A wider room has space for two frames side by side, each with its closures. */
const TWO_BLOCKS = 640;
/** The gaps of the exam version leave room for arrows drawn by hand. */
const BLANK_GAP = TILE;

/** A scene, placed with the narrowest gaps for its room at a scale. */
export interface Fit {
  scene: Scene;
  scale: number;
  placement: Placement;
}

/** The room under the boxes: for a lane of arrows, and for the note on what is hidden. */
export const bottomMarginOf = ({ hiddenNames }: Survey): number =>
  (hiddenNames.length > 0 ? 5 : 2) * TILE;

/** Places a scene for the room at a scale, with every gap widened by `extra`. */
export function placeAt(scene: Scene, scale: number, extra: number, limit?: number): Placement {
  const { width, blank } = scene.settings;
  const inner = Math.floor((Math.max(NARROWEST, width) / scale - 2 * MARGIN) / TILE) * TILE;
  // Where several frames have closures, two such blocks must fit side by side to be compared.
  const isShared = scene.capturedFrames.size > 1;
  const closureWidth = isShared && inner > TWO_BLOCKS ? inner / 2 - 4 * TILE : inner;
  const spacing = { width: inner, closureWidth, extra: extra + (blank ? BLANK_GAP : 0) };
  return place(scene, spacing, limit);
}

/** How many arrows lead from finished frames to something that does not stand beside them. */
function strayArrows({ nodes, beside, boxOf, family }: Scene): number {
  return nodes.reduce((sum, node) => {
    if (!node.frame || node.brief || family.pinned.has(node.id)) return sum;
    if (node.frame.state !== "finished") return sum;
    const isStray = ({ value }: Binding, cell: number) =>
      boxOf.has(value.ref ?? "") && !beside.get(node.id)?.named.has(cell);
    return sum + node.frame.bindings.filter(isStray).length;
  }, 0);
}

function placedWhole(scene: Scene, scale: number): Fit {
  return { scene, scale, placement: placeAt(scene, scale, 0) };
}

/** Tries a level of detail at a scale, and gives its fit if that is no taller than some height. */
type Trial = (detail: Detail, scale: number) => Fit | undefined;

/** The most detail that passes a trial. It is tried at the first scale, and the least at the others. */
function search(trial: Trial, [largest = 1, ...smaller]: number[]): Fit | undefined {
  const full = trial(FULL_DETAIL, largest);
  if (full) return full;
  for (const levels of LEVELS) {
    const least = levels.at(-1) ?? FULL_DETAIL;
    let best = trial(least, smaller.at(-1) ?? largest);
    if (!best) continue;
    const candidates = [
      ...levels.map((detail) => () => trial(detail, largest)),
      ...smaller.map((scale) => () => trial(least, scale)),
    ];
    // Each candidate takes no more room than the one before, so a binary search finds the first that fits.
    let [low, high] = [0, candidates.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      const fit = candidates[middle]?.();
      if (fit) [best, high] = [fit, middle];
      else low = middle + 1;
    }
    return best;
  }
  return undefined;
}

function bestFit(survey: Survey): Fit {
  const { width, height, blank, finished } = survey.settings;
  const hasHeight = Number.isFinite(height);
  const margins = 2 * MARGIN + bottomMarginOf(survey);
  const heightAt = (scale: number) =>
    (hasHeight ? height : Math.max(width, 960) * PAGE) / scale - margins;
  const scenes = new Map<Detail, Scene>();
  const sceneAt = (detail: Detail) => {
    const scene = scenes.get(detail) ?? sceneOf(survey, detail);
    scenes.set(detail, scene);
    return scene;
  };
  const trial = (detail: Detail, scale: number, limit = heightAt(scale)): Fit | undefined => {
    const scene = sceneAt(detail);
    if (!blank && finished === "faded" && strayArrows(scene) > MOST_STRAY_ARROWS) return undefined;
    if (scene.nodes.length * FRAME_AREA > (width / scale) * (limit + 2 * MARGIN)) return undefined;
    const placement = placeAt(scene, scale, 0, limit);
    return placement.height <= limit ? { scene, scale, placement } : undefined;
  };
  /** The first of some scales at which a level fits, or else the last. */
  const shrink = (detail: Detail, scales: number[]): Fit => {
    for (const scale of scales.slice(0, -1)) {
      const fit = trial(detail, scale);
      if (fit) return fit;
    }
    return placedWhole(sceneAt(detail), scales.at(-1) ?? 1);
  };

  const scales = hasHeight ? SCALES : [1];
  if (blank) {
    // Which frames lost detail would tell which have finished, so the exam version only shortens code.
    const all = hasHeight ? [...SCALES, ...LAST_SCALES] : scales;
    return trial(FULL_DETAIL, 1) ?? shrink({ ...FULL_DETAIL, code: "line" }, all);
  }
  const legible = search(trial, scales);
  if (legible) return legible;
  // Nothing fits legibly. A phone pans, and a larger room shows the whole picture smaller if it can.
  const smallest =
    hasHeight && width > TWO_BLOCKS && LAST_SCALES.find((scale) => trial(LEAST_DETAIL, scale));
  const least = placedWhole(sceneAt(LEAST_DETAIL), smallest || (scales.at(-1) ?? 1));
  // Detail that makes the picture no taller is kept.
  const limit = Math.max(least.placement.height, heightAt(least.scale));
  return search((detail, scale) => trial(detail, scale, limit), [least.scale]) ?? least;
}

/** Chooses the level of detail and the scale for the room that the settings give. */
export function fitOf(snapshot: Snapshot, settings: Settings): Fit {
  const survey = surveyOf(snapshot, settings);
  if (snapshot.terms) return placedWhole(sceneOf(survey, FULL_DETAIL), 1);
  if (!settings.isAnyOpen) return bestFit(survey);
  // What the reader has opened is not counted, so that opening one thing closes no other.
  const { scene, scale } = bestFit({ ...survey, settings: { ...settings, isOpen: () => false } });
  return placedWhole(sceneOf(survey, scene.detail), scale);
}
