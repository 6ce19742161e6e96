/** Which part of a picture is in view. Pure arithmetic: the gestures are elsewhere. */
import type { Rect } from "../../diagram/drawing.ts";

/** The picture's point p appears at `p * scale + (x, y)` of the viewport. */
export interface Camera {
  x: number;
  y: number;
  scale: number;
}

/** The extent of a picture or of a viewport. */
export interface Size {
  width: number;
  height: number;
}

/** The smallest scale that the reader can ask for. */
const SMALLEST = 0.35;
const LARGEST = 4;
/** This many px of the picture always stay in view. */
const LEAST_VISIBLE = 80;

const clamp = (n: number, low: number, high: number) => Math.max(low, Math.min(high, n));

/** The scale at which to start: the whole picture if its text stays legible, and else its width. */
export function readingScale(picture: Size, view: Size): number {
  const across = clamp(view.width / picture.width, view.width < 480 ? 0.62 : 0.75, 1);
  const down = view.height / picture.height;
  return down >= 0.72 ? Math.min(across, down) : across;
}

/** The options that lay a diagram out for a box. A side that has no length sets no limit. */
export const roomOf = ({ width, height }: Size): { width?: number; height?: number } =>
  width > 0 ? { width, ...(height > 0 && { height }) } : {};

/** The scale at which the whole picture is in view, if that is not too small. */
export function fittingScale(picture: Size, view: Size): number {
  return clamp(Math.min(view.width / picture.width, view.height / picture.height), SMALLEST, 1.5);
}

/** Moves as little as will show each of `targets` in turn, so that the last matters most. */
export function reveal(camera: Camera, targets: Rect[], picture: Size, view: Size): Camera {
  const { scale } = camera;
  const shift = (offset: number, start: number, length: number, room: number) =>
    Math.max(Math.min(offset, room - 28 - (start + length) * scale), 16 - start * scale);
  let { x, y } = camera;
  for (const target of targets) {
    x = shift(x, target.x, target.w, view.width);
    y = shift(y, target.y, target.h, view.height);
  }
  return {
    x: Math.round(Math.min(0, Math.max(x, view.width - picture.width * scale))),
    y: Math.round(Math.min(0, Math.max(y, view.height - picture.height * scale))),
    scale,
  };
}

/** Zooms by `factor` about the viewport's point (x, y). */
export function zoomed(camera: Camera, factor: number, x: number, y: number): Camera {
  const scale = clamp(camera.scale * factor, SMALLEST, LARGEST);
  const ratio = scale / camera.scale;
  return { x: x - (x - camera.x) * ratio, y: y - (y - camera.y) * ratio, scale };
}

/** Keeps the picture from being pushed out of view. */
export function clamped({ x, y, scale }: Camera, picture: Size, view: Size): Camera {
  return {
    x: clamp(x, LEAST_VISIBLE - picture.width * scale, view.width - LEAST_VISIBLE),
    y: clamp(y, LEAST_VISIBLE - picture.height * scale, view.height - LEAST_VISIBLE),
    scale,
  };
}
