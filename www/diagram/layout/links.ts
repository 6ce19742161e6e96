/** Lists the arrows of a placed scene, each with the ports at which it may start and end. */
import type { Arrow, ArrowKind, Pen, Rect } from "../drawing.ts";
import type { FrameNode } from "../scene/frame-tree.ts";
import { pen, type Scene, toneOf, wasSearched } from "../scene/scene.ts";
import {
  type Exit,
  HALF,
  type Painting,
  type Port,
  port,
  type Side,
  TILE,
} from "../shapes/shape.ts";

/** A painted shape at its place in the picture. */
export interface Placed {
  id: string;
  bounds: Rect;
  painting: Painting;
}

/** One end of an arrow: a box, and its ports in the picture's coordinates. */
export interface End {
  box: Rect;
  ports: Port[];
}

/** An arrow without its route. */
export interface Link {
  arrow: Omit<Arrow, "points">;
  /** Links of one net end at the same box, and may share a trunk. */
  net: string;
  start: End;
  end: End;
}

/** What it costs an arrow to end on each side of a frame. A child's arrow should point up. */
const FRAME_SIDES: Partial<Record<ArrowKind, Partial<Record<Side, number>>>> = {
  parent: { bottom: 0, right: 12 },
  env: { bottom: 0, right: 0, left: 2, top: 2 },
  caller: { bottom: 0, right: 0, left: 0, top: 4 },
};

/** A port on every lane that meets a frame's border, clear of its corners. */
function borderPorts({ w, h }: Rect, kind: ArrowKind): Port[] {
  const ports: Port[] = [];
  for (const [side, cost] of Object.entries(FRAME_SIDES[kind] ?? {}) as [Side, number][]) {
    const isLevel = side === "top" || side === "bottom";
    for (let at = HALF; at <= (isLevel ? w : h) - HALF; at += TILE) {
      if (isLevel) ports.push(port(at, side === "top" ? 0 : h, side, cost));
      else ports.push(port(side === "left" ? 0 : w, at, side, cost));
    }
  }
  return ports;
}

function parentPen(node: FrameNode, scene: Scene): Pen {
  if (wasSearched(node, scene) && wasSearched(node.under, scene))
    return { tone: "lookup", weight: 3 };
  const isDone = node.frame ? node.frame.state === "finished" : true;
  return isDone ? pen("finished", "dashed") : pen(toneOf(node.under, scene));
}

/** The arrows from a frame to its parent and to its caller. */
function frameExits(
  node: FrameNode,
  part: Placed,
  parts: Map<string, Placed>,
  scene: Scene,
): Exit[] {
  const { notation, callers } = scene.settings;
  const exits: Exit[] = [];
  const parent = node.linked && parts.get(node.under?.id ?? "");
  if (parent && notation !== "labels") {
    const isBeside = parent.bounds.y + parent.bounds.h > part.bounds.y;
    const ports = [port(HALF, 0, "top"), ...(isBeside ? [port(0, HALF, "left")] : [])];
    for (let x = HALF + TILE; x < part.bounds.w - HALF; x += TILE) ports.push(port(x, 0, "top", 2));
    exits.push({
      kind: "parent",
      key: "parent",
      to: parent.id,
      pen: parentPen(node, scene),
      ports,
    });
  }
  const caller = callers && scene.nodeOf.get(node.frame?.caller ?? "");
  if (caller && caller !== node) {
    // The link leaves from the returned value, which stands at the right of the heading.
    const { w } = part.bounds;
    const ports = [
      port(w - HALF - TILE, 0, "top"),
      port(0, HALF, "left", 4),
      port(w, HALF, "right"),
    ];
    const stroke: Pen = {
      tone: node.frame?.state === "finished" ? "finished" : "waiting",
      weight: 1.8,
      dash: "dotted",
    };
    exits.push({ kind: "caller", key: "caller", to: caller.id, pen: stroke, ports });
  }
  return exits;
}

/** Lists every arrow. The exam version has none. */
export function linksOf(placed: Placed[], scene: Scene): Link[] {
  if (scene.settings.blank) return [];
  const parts = new Map(placed.map((part) => [part.id, part]));
  const nodes = new Map(scene.nodes.map((node) => [node.id, node]));
  const endOf = ({ bounds }: Placed, ports: Port[]): End => ({
    box: bounds,
    ports: ports.map(({ x, y, side, cost }) => port(bounds.x + x, bounds.y + y, side, cost)),
  });
  const borders = new Map<string, End>();
  const entrance = (target: Placed, kind: ArrowKind, isLoop: boolean): End => {
    const { id, bounds, painting } = target;
    // An arrow to its own box goes round to the left end, so that the loop can be seen.
    if (!nodes.has(id))
      return endOf(
        target,
        painting.entries.filter(({ side }) => !isLoop || side === "left"),
      );
    const end = borders.get(`${kind} ${id}`) ?? endOf(target, borderPorts(bounds, kind));
    borders.set(`${kind} ${id}`, end);
    return end;
  };
  return placed.flatMap((part) => {
    const from = part.id;
    const node = nodes.get(from);
    const exits = [...(node ? frameExits(node, part, parts, scene) : []), ...part.painting.exits];
    return exits.flatMap(({ kind, key, to, pen, ports }): Link[] => {
      const target = parts.get(to);
      if (!target) return [];
      const arrow = { key: `${from}/${key}`, kind, from, to, pen };
      const net = kind === "caller" ? `caller ${to}` : to;
      return [{ arrow, net, start: endOf(part, ports), end: entrance(target, kind, to === from) }];
    });
  });
}
