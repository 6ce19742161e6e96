/**
 * Dragging, pinching and the wheel. These few lines stand in for d3-zoom, which would add 18 KB
 * gzipped to every figure.
 */
import { type Camera, zoomed } from "./camera.ts";

/** What the gestures act on. */
export interface Steering {
  /** Whether the wheel and touch belong to the diagram now, and not to the page. */
  engaged: () => boolean;
  move: (change: (camera: Camera) => Camera) => void;
}

/** A pointer that moves less than this is clicking. */
const SLOP = 4;

/** Listens on a viewport until the returned function is called. */
export function steer(element: HTMLElement, { engaged, move }: Steering): () => void {
  const listening = new AbortController();
  const on = <K extends keyof HTMLElementEventMap>(
    type: K,
    listener: (event: HTMLElementEventMap[K]) => void,
  ) =>
    element.addEventListener(type, listener, {
      signal: listening.signal,
      passive: false,
      capture: true,
    });
  const place = ({ clientX, clientY }: MouseEvent) => {
    // A slide, or a figure with `fit`, is scaled by CSS.
    const { left, top, width } = element.getBoundingClientRect();
    const scale = width / element.offsetWidth || 1;
    return { x: (clientX - left) / scale, y: (clientY - top) / scale };
  };
  const pointers = new Map<number, { x: number; y: number }>();
  let dragged = false;

  on("pointerdown", (event) => {
    if (event.isPrimary) pointers.clear();
    dragged = pointers.size > 0;
    if (event.button !== 0 || (event.pointerType !== "mouse" && !engaged())) return;
    pointers.set(event.pointerId, place(event));
  });
  on("pointermove", (event) => {
    const from = pointers.get(event.pointerId);
    if (!from || event.buttons === 0) return;
    const to = place(event);
    if (!dragged && Math.hypot(to.x - from.x, to.y - from.y) < SLOP) return;
    dragged = true;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, to);
    const other = [...pointers.values()].find((point) => point !== to);
    const share = other ? 0.5 : 1;
    move((camera) => {
      const x = camera.x + (to.x - from.x) * share;
      const panned = { ...camera, x, y: camera.y + (to.y - from.y) * share };
      if (!other) return panned;
      const spread = (point: typeof to) => Math.hypot(point.x - other.x, point.y - other.y) || 1;
      return zoomed(panned, spread(to) / spread(from), (to.x + other.x) / 2, (to.y + other.y) / 2);
    });
  });
  on("pointerup", (event) => pointers.delete(event.pointerId));
  on("pointercancel", (event) => pointers.delete(event.pointerId));
  on("click", (event) => {
    if (dragged) event.stopPropagation();
    dragged = false;
  });
  on("wheel", (event) => {
    if (!engaged()) return;
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
    const { x, y } = place(event);
    if (event.ctrlKey || event.metaKey) {
      move((camera) => zoomed(camera, 2 ** (-Math.max(-30, Math.min(30, dy)) / 100), x, y));
    } else if (event.shiftKey) move((camera) => ({ ...camera, x: camera.x - dx - dy }));
    else move((camera) => ({ ...camera, x: camera.x - dx, y: camera.y - dy }));
  });
  return () => listening.abort();
}
