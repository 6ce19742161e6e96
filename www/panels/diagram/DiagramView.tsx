import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Snapshot } from "../../api/types.ts";
import type { Box, Fold, Spot } from "../../diagram/drawing.ts";
import { layOut } from "../../diagram/layout/layout.ts";
import { type DiagramOptions, settle } from "../../diagram/options.ts";
import { Picture } from "../../diagram/svg/Picture.tsx";
import type { Highlight, Target } from "../../diagram/targets.ts";
import { KEYS } from "../keys.ts";
import { adoptStyles } from "./adopt-styles.ts";
import { readingScale, roomOf } from "./camera.ts";
import { OutlineTree } from "./OutlineTree.tsx";
import { focusOf, keyOf, litPlaces, type Place, rectAt, targetAt } from "./pointing.ts";
import { colour, STYLES } from "./styles.ts";
import { type CameraControl, useCamera } from "./use-camera.ts";
import { useSize } from "./use-size.ts";

interface Props {
  snapshot: Snapshot;
  options?: DiagramOptions | undefined;
  highlight?: Highlight | null | undefined;
  /** Parts to give the class `fw-marked`. */
  marked?: Highlight | undefined;
  /** The snapshot is a student's drawing, so all of it is shown, and no frame has a state. */
  sketch?: boolean | undefined;
  /** The pointer or the keyboard has reached something, or left it. */
  onPoint?: ((target: Target | null) => void) | undefined;
  /** Something was clicked, tapped or chosen with Enter. */
  onPick?: ((target: Target) => void) | undefined;
  /** The reader opened something that the snapshot left out: pass one with this much detail. */
  onNeedDetail?: ((detail: { frames: number; objects: number }) => void) | undefined;
  /** The reader opened a fold, or closed them all: pass these keys as `options.opened`. */
  onOpen: (keys: string[]) => void;
  /** Takes the picture's height instead of its parent's, and leaves scrolling alone until focused. */
  embedded?: boolean | undefined;
}

const ZOOM = 1.25;
const PAN = 60;
/** How many more frames or objects are asked for when a fold of omitted ones is opened. */
const DETAIL = 500;
/** In a narrower view, or with less room below, the zoom buttons show only on hover or focus. */
const [TIGHT, BUTTONS] = [560, 40];

function keyAction({ key, shiftKey }: KeyboardEvent, { pan, zoom, fit }: CameraControl) {
  const direction = shiftKey ? KEYS.pan.indexOf(`Shift-${key}`) : -1;
  const step = direction % 2 ? -PAN : PAN;
  if (direction >= 0) return () => (direction < 2 ? pan(step, 0) : pan(0, step));
  if (key === KEYS.zoomIn || key === "=") return () => zoom(ZOOM);
  if (key === KEYS.zoomOut) return () => zoom(1 / ZOOM);
  return key === KEYS.fit ? fit : undefined;
}

/** A snapshot that takes no time to lay out. */
const emptied = (snapshot: Snapshot): Snapshot => ({
  ...snapshot,
  frames: snapshot.frames.slice(0, 1),
  objects: [],
});

/** Like a scroll bar, shows that there is more of the picture along an axis, and where. */
function thumb(offset: number, length: number, room: number, across: boolean) {
  if (offset > -12 && offset + length < room + 12) return null;
  const whole = Math.max(room, offset + length) - Math.min(0, offset);
  const [start, size] = [`${(100 * Math.max(0, -offset)) / whole}%`, `${(100 * room) / whole}%`];
  const style = across
    ? { left: start, width: size, bottom: "2px", height: "4px" }
    : { top: start, height: size, right: "2px", width: "4px" };
  return <div class="fw-thumb" style={style} />;
}

/** The live diagram: it fits its room, glides from step to step, and can be moved, pointed at and unfolded. */
export function DiagramView(props: Props): JSX.Element {
  const { snapshot, options = {}, embedded = false, sketch = false } = props;
  // The gauge is as large as the diagram may become. The first render has not measured it, and is
  // replaced before it is painted. Only a figure needs that picture, for its height and for printing.
  const gauge = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (gauge.current) adoptStyles(gauge.current, STYLES);
  }, []);
  const room = useSize(gauge);
  const { opened = [] } = options;
  const [pointed, setPointed] = useState<Place | null>(null);
  const { scene, drawing } = useMemo(() => {
    const drawn = room || props.embedded !== undefined ? snapshot : emptied(snapshot);
    return layOut(drawn, settle({ ...options, ...(room && roomOf(room)) }, sketch));
  }, [snapshot, JSON.stringify(options), room]);

  const viewport = useRef<HTMLDivElement>(null);
  const control = useCamera(viewport, drawing, focusOf(scene, drawing), embedded);
  const { camera, view, following } = control;
  // An embedded figure never gets shorter while it is stepped, so that the page holds still.
  const tallest = useRef({ width: 0, height: 0 });
  const needed =
    drawing.height * readingScale(drawing, { ...view, height: room?.height || Infinity });
  const before =
    view !== drawing && tallest.current.width === view.width ? tallest.current.height : 0;
  tallest.current = {
    width: view === drawing ? 0 : view.width,
    height: Math.ceil(Math.max(before, needed)),
  };

  function point(place: Place | null) {
    setPointed(place);
    props.onPoint?.(place && targetAt(place, scene));
  }
  // A box that is removed from under the pointer sends no event.
  useLayoutEffect(() => {
    if (pointed && !rectAt(pointed, drawing)) point(null);
  }, [drawing]);
  function choose(place: Place, fold: Fold | undefined) {
    const target = targetAt(place, scene);
    // A closure's code and a brief frame open, and are picked as well.
    if (target && (!fold || /^(code|frame):/.test(fold.key))) props.onPick?.(target);
    if (!fold) return;
    control.hold();
    if (!opened.includes(fold.key)) props.onOpen([...opened, fold.key]);
    if (!fold.missing) return;
    const more = (held: number, wanted: boolean) => Math.max(DETAIL, wanted ? held + DETAIL : held);
    const ofFrames = fold.key.startsWith("frames:");
    props.onNeedDetail?.({
      frames: more(snapshot.frames.length, ofFrames),
      objects: more(snapshot.objects.length, !ofFrames),
    });
  }
  function onKeyDown(event: KeyboardEvent) {
    const action = !(event.ctrlKey || event.metaKey || event.altKey) && keyAction(event, control);
    if (!action) return;
    action();
    event.preventDefault();
    event.stopPropagation();
  }

  // A box is not rendered again until it changes, so its handlers reach the current ones through a ref.
  const latest = useRef({ point, choose });
  latest.current = { point, choose };
  const lit = litPlaces(pointed, props.highlight, scene);
  const marked = litPlaces(null, props.marked, scene);
  const overlay = ({ id, role, x, y, bounds, spots }: Box) => {
    const whole: Spot = {
      ...bounds,
      x: bounds.x - x,
      y: bounds.y - y,
      fold: role === "fold" ? spots[0]?.fold : undefined,
    };
    return (role === "fold" ? [whole] : [whole, ...spots]).map((spot, i) => {
      const place = { box: id, binding: spot.binding };
      const isLit = (i === 0 || !spot.fold) && lit.has(keyOf(place));
      const isMarked = (i === 0 || !spot.fold) && marked.has(keyOf(place));
      const grow = i === 0 && (isLit || isMarked) ? 3 : 0;
      return (
        // biome-ignore lint/a11y/noStaticElementInteractions: the outline tree offers the same to the keyboard
        <rect
          key={`spot${i}`}
          class={`fw-spot${isLit ? " fw-lit" : ""}${isMarked ? " fw-marked" : ""}${spot.fold ? " fw-opens" : ""}`}
          data-binding={scene.nodeOf.get(id)?.frame?.bindings[spot.binding ?? -1]?.name}
          x={spot.x - grow}
          y={spot.y - grow}
          width={spot.w + 2 * grow}
          height={spot.h + 2 * grow}
          rx={5 + grow}
          onPointerEnter={() => latest.current.point(place)}
          onPointerLeave={() => latest.current.point(null)}
          onClick={() => latest.current.choose(place, spot.fold)}
        />
      );
    });
  };

  const { width, height } = drawing;
  const overlayKey = JSON.stringify([[...lit], [...marked]]);
  const picture = useMemo(
    () => <Picture drawing={drawing} colour={colour} overlay={overlay} overlayKey={overlayKey} />,
    [drawing, overlayKey],
  );
  const button = (text: string, onClick: () => void, name?: string) => (
    <button type="button" aria-label={name} title={name} onClick={onClick}>
      {text}
    </button>
  );
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only listens for the keys of the controls inside it
    <div
      class={`fw-diagram${embedded ? " fw-embedded" : ""}${following ? " fw-following" : ""}`}
      data-tight={embedded || view.width < TIGHT || height * camera.scale > view.height - BUTTONS}
      style={{ "--fwd-height": `${tallest.current.height}px` }}
      tabIndex={-1}
      onKeyDown={onKeyDown}
    >
      <div class="fw-gauge" ref={gauge} />
      <div class="fw-viewport" ref={viewport}>
        <svg
          key={room ? "measured" : "first"}
          aria-hidden="true"
          width={width}
          height={height}
          viewBox={`0 0 ${width} ${height}`}
          style={{ transform: `translate(${camera.x}px,${camera.y}px) scale(${camera.scale})` }}
        >
          {picture}
        </svg>
      </div>
      {thumb(camera.x, width * camera.scale, view.width, true)}
      {thumb(camera.y, height * camera.scale, view.height, false)}
      <OutlineTree
        scene={scene}
        drawing={drawing}
        onChoose={(item) => choose(item, item.fold)}
        onVisit={(item) => {
          point(item);
          const rect = item && rectAt(item, drawing);
          if (rect && item.key !== "global") control.show(rect);
        }}
      />
      <div class="fw-zoom">
        {opened.length > 0 && button("Fold up", () => props.onOpen([]))}
        {!following && button("Follow", control.follow)}
        {button("Fit", control.fit)}
        {button("−", () => control.zoom(1 / ZOOM), "Zoom out")}
        {button("+", () => control.zoom(ZOOM), "Zoom in")}
      </div>
    </div>
  );
}
