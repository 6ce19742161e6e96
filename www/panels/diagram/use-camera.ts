import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Rect } from "../../diagram/drawing.ts";
import {
  type Camera,
  clamped,
  fittingScale,
  readingScale,
  reveal,
  type Size,
  zoomed,
} from "./camera.ts";
import { steer } from "./gestures.ts";
import { useSize } from "./use-size.ts";

/** The camera of a viewport, and the ways to move it. */
export interface CameraControl {
  camera: Camera;
  view: Size;
  /** Whether the camera follows the run. It stops when the reader moves it. */
  following: boolean;
  pan: (dx: number, dy: number) => void;
  zoom: (factor: number) => void;
  /** Shows as much of the picture as stays legible, and follows the run again. */
  fit: () => void;
  /** Goes back to reading size, and follows the run again. */
  follow: () => void;
  show: (target: Rect) => void;
  /** Stays where it is, as when the reader has moved it. */
  hold: () => void;
}

type Mode = "follow" | "fit" | Camera;

/** Keeps `targets` in view until the reader moves the view. */
export function useCamera(
  viewport: RefObject<HTMLElement | null>,
  picture: Size,
  targets: Rect[],
  embedded: boolean,
): CameraControl {
  const measured = useSize(viewport);
  const [mode, setMode] = useState<Mode>("follow");
  const view = measured?.width && measured.height ? measured : picture;
  const latest = useRef({ camera: { x: 0, y: 0, scale: 1 }, picture, view });
  let camera = mode;
  if (typeof camera === "string") {
    const scale = camera === "fit" ? fittingScale(picture, view) : readingScale(picture, view);
    camera = reveal({ ...latest.current.camera, scale }, targets, picture, view);
  } else camera = clamped(camera, picture, view);
  latest.current = { camera, picture, view };

  const move = (change: (camera: Camera) => Camera) => {
    const now = latest.current;
    now.camera = clamped(change(now.camera), now.picture, now.view);
    setMode(now.camera);
  };
  useLayoutEffect(() => {
    const element = viewport.current;
    if (!element) return;
    const engaged = () => !embedded || element.parentElement?.matches(":focus-within") === true;
    return steer(element, { engaged, move });
  }, [embedded]);

  return {
    camera,
    view,
    following: typeof mode === "string",
    pan: (dx, dy) => move((now) => ({ ...now, x: now.x + dx, y: now.y + dy })),
    zoom: (factor) =>
      move((now) =>
        zoomed(
          now,
          factor,
          now.x < 0 ? view.width / 2 : now.x,
          now.y < 0 ? view.height / 2 : now.y,
        ),
      ),
    fit: () => setMode("fit"),
    follow: () => setMode("follow"),
    show: (target) => {
      const next = reveal(camera, [target], picture, view);
      if (next.x !== camera.x || next.y !== camera.y) setMode(next);
    },
    hold: () => setMode(camera),
  };
}
