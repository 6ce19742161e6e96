/** The tiles that arrows run on, and the A* search for one arrow's way across them. */
import type { Point, Rect } from "../drawing.ts";
import { type Port, SIDES, TILE } from "../shapes/shape.ts";
import type { Link } from "./links.ts";

// The costs of a route.
const STEP = 2;
/** Added to a step beside a box. */
const NEAR = 4;
const BEND = 7;
const CROSSING = 22;
/**
 * Running along another net's lane, where that is allowed at all. It is less than `HURRIED_WEIGHT`, or
 * each arrow would search the whole grid before it accepted an overlap.
 */
const OVERLAP = 40;
/** Joining a trunk costs 1 for each of its tiles that remains, up to this much. */
const MOST_REMAINDER = 10;
/**
 * The search is weighted A*: its heuristic charges more than `STEP` for each tile that remains. The
 * weight doubles after every `EXPANSIONS_PER_WEIGHT` states, so that a tangle is routed quickly too.
 */
const [FIRST_WEIGHT, LAST_WEIGHT] = [3, 48];
const HURRIED_WEIGHT = 100;
const EXPANSIONS_PER_WEIGHT = 1500;

const [FREE, BESIDE, BLOCKED] = [0, 1, 2];

/** The tiles of a routed arrow, and the point at which it ends. */
export interface Route {
  tiles: number[];
  tip: Point;
}

/** The arrows to one box. For each tile that they run through: a route that does, and its index there. */
export interface Net {
  number: number;
  trunk: Map<number, [Route, number]>;
}

/** The distance along the axes from a point to a rectangle. */
export const distance = (x: number, y: number, box: Rect): number =>
  Math.max(box.x - x, 0, x - box.x - box.w) + Math.max(box.y - y, 0, y - box.y - box.h);

/**
 * A priority queue of states by their estimates, which are whole numbers and often equal. States with
 * one estimate share a bucket, in which the newest comes first.
 */
class Queue {
  /** In descending order. */
  readonly estimates: number[] = [];
  readonly buckets = new Map<number, number[]>();

  push(state: number, estimate: number): void {
    const { estimates, buckets } = this;
    if (buckets.get(estimate)?.push(state)) return;
    buckets.set(estimate, [state]);
    let at = estimates.length;
    for (; at > 0 && (estimates[at - 1] ?? 0) < estimate; at--)
      estimates[at] = estimates[at - 1] ?? 0;
    estimates[at] = estimate;
  }

  /** Takes the state with the lowest estimate, or returns -1 if none has one below `bound`. */
  pop(bound: number): number {
    const { estimates, buckets } = this;
    while (estimates.length > 0) {
      const lowest = estimates[estimates.length - 1] ?? 0;
      if (lowest >= bound) break;
      const state = buckets.get(lowest)?.pop();
      if (state !== undefined) return state;
      buckets.delete(lowest);
      estimates.pop();
    }
    return -1;
  }
}

/** A state of the search is a tile and the direction in which it was entered: `4 * tile + direction`. */
export class Grid {
  readonly columns: number;
  /** What is added to a tile's index to move in each direction. */
  readonly moves: number[];
  readonly terrain: Uint8Array;
  /** At `2 * tile + axis`, the number of the net that runs along that axis there, or 0. */
  readonly lanes: Int32Array;
  /** The cost of reaching each state, or -1 once it has been expanded. */
  readonly costs: Int32Array;
  readonly previous: Int32Array;
  /** The number of the search that last reached a state, so that no search has to clear anything. */
  readonly stamps: Int32Array;
  readonly overlap: number;
  search = 0;
  /** How many more states the searches may take from their queues. Without any, they all fail. */
  fuel: number;

  /** Arrows to different boxes may share a lane only on a grid with endless fuel, which never fails. */
  constructor(boxes: Rect[], width: number, height: number, fuel: number) {
    this.fuel = fuel;
    // A blocked tile all round spares the search any test for the edge.
    this.columns = width / TILE + 2;
    const size = this.columns * (height / TILE + 2);
    this.moves = [1, this.columns, -1, -this.columns];
    this.terrain = new Uint8Array(size).fill(BLOCKED);
    this.lanes = new Int32Array(2 * size);
    this.costs = new Int32Array(4 * size);
    this.previous = new Int32Array(4 * size);
    this.stamps = new Int32Array(4 * size);
    this.overlap = fuel === Infinity ? OVERLAP : Infinity;
    const fill = (terrain: number, { x, y, w, h }: Rect, margin: number) => {
      for (let row = y - margin; row < y + h + margin; row += TILE) {
        const first = this.tileAt(x - margin, row);
        this.terrain.fill(terrain, first, first + (w + 2 * margin) / TILE);
      }
    };
    fill(FREE, { x: 0, y: 0, w: width, h: height }, 0);
    for (const box of boxes) fill(BESIDE, box, TILE);
    for (const box of boxes) fill(BLOCKED, box, 0);
  }

  tileAt(x: number, y: number): number {
    return (Math.floor(y / TILE) + 1) * this.columns + Math.floor(x / TILE) + 1;
  }

  x(tile: number): number {
    return (tile % this.columns) * TILE - TILE / 2;
  }

  y(tile: number): number {
    return Math.floor(tile / this.columns) * TILE - TILE / 2;
  }

  /** The state just outside a box in which an arrow leaves through a port. */
  outside({ x, y, side }: Port, box: Rect): number {
    const across = side === "right" ? box.x + box.w : side === "left" ? box.x - 1 : x;
    const down = side === "bottom" ? box.y + box.h : side === "top" ? box.y - 1 : y;
    return 4 * this.tileAt(across, down) + SIDES.indexOf(side);
  }

  isTaken(tile: number, axis: number, net: Net): boolean {
    const owner = this.lanes[2 * tile + axis];
    return owner !== 0 && owner !== net.number;
  }

  take(tile: number, axis: number, net: Net): void {
    this.lanes[2 * tile + axis] ||= net.number;
  }

  /** What it costs to enter a tile along an axis. */
  stepCost(tile: number, axis: number, net: Net): number {
    const overlap = this.isTaken(tile, axis, net) ? this.overlap : 0;
    const crossing = this.isTaken(tile, 1 - axis, net) ? CROSSING : 0;
    return STEP + overlap + crossing + (this.terrain[tile] === BESIDE ? NEAR : 0);
  }

  /** What it costs to join the net's trunk from a state. That cannot be done head on, or at a crossing. */
  joinCost(state: number, net: Net): number {
    const tile = state >> 2;
    const [route, index = 0] = net.trunk.get(tile) ?? [];
    const next = route?.tiles[index + 1];
    const move = this.moves[state & 3] ?? 0;
    if (!route || next === undefined || next - tile === -move) return Infinity;
    if (this.isTaken(tile, 0, net) || this.isTaken(tile, 1, net)) return Infinity;
    return (next - tile === move ? 0 : BEND) + Math.min(MOST_REMAINDER, route.tiles.length - index);
  }

  /** The link's target, or the point of its net's trunk that is nearer to its start. */
  nearest({ start, end }: Link, net: Net): Rect {
    const { x: fromX = 0, y: fromY = 0 } = start.ports[0] ?? {};
    let [best, least] = [end.box, distance(fromX, fromY, end.box)];
    for (const tile of net.trunk.keys()) {
      const length = Math.abs(this.x(tile) - fromX) + Math.abs(this.y(tile) - fromY);
      if (length >= least) continue;
      best = { x: this.x(tile), y: this.y(tile), w: 0, h: 0 };
      least = length;
    }
    return best;
  }

  /** A cheap route from a link's start to its end or its trunk. It has no states if every lane is taken. */
  find(link: Link, net: Net): { states: number[]; entry: Port | undefined } {
    const { costs, previous, stamps, moves, terrain, lanes } = this;
    const { start, end } = link;
    const search = ++this.search;
    // An arrow enters through a port in the direction opposite to that in which one would leave.
    const goals = new Map<number, Port>();
    for (const one of end.ports) goals.set(this.outside(one, end.box) ^ 2, one);
    const nearest = this.nearest(link, net);
    let queue = new Queue();
    // Lanes are shared only in a tangle, where speed matters more than a short route.
    let weight = this.overlap === Infinity ? FIRST_WEIGHT : HURRIED_WEIGHT;
    const enqueue = (state: number) => {
      const x = this.x(state >> 2);
      const y = this.y(state >> 2);
      const rest = Math.floor(Math.min(distance(x, y, end.box), distance(x, y, nearest)) / TILE);
      queue.push(state, (costs[state] ?? 0) + weight * rest);
    };
    const reach = (state: number, cost: number, from: number) => {
      if (cost === Infinity || (stamps[state] === search && (costs[state] ?? 0) <= cost)) return;
      stamps[state] = search;
      costs[state] = cost;
      previous[state] = from;
      enqueue(state);
    };
    for (const one of start.ports) {
      const state = this.outside(one, start.box);
      reach(state, STEP * one.cost + this.stepCost(state >> 2, state & 1, net), -1);
    }

    let [best, least] = [-1, Infinity];
    for (let expansions = 1; ; expansions++) {
      const state = queue.pop(least);
      if (state < 0 || --this.fuel < 0) break;
      const cost = costs[state] ?? -1;
      const tile = state >> 2;
      const direction = state & 3;
      if (cost >= 0) {
        costs[state] = -1;
        const isOwn = lanes[2 * tile] === net.number || lanes[2 * tile + 1] === net.number;
        const goal = terrain[tile] === BESIDE ? goals.get(state) : undefined;
        const last = goal ? STEP * goal.cost : isOwn ? this.joinCost(state, net) : Infinity;
        if (cost + last < least) [best, least] = [state, cost + last];
        const bend = this.isTaken(tile, 1 - (direction & 1), net) ? this.overlap : BEND;
        const through = cost + (isOwn && net.trunk.has(tile) ? CROSSING : 0);
        for (let turn = 3; turn <= 5; turn++) {
          const next = (direction + turn) & 3;
          const to = tile + (moves[next] ?? 0);
          if (terrain[to] === BLOCKED) continue;
          const price = this.stepCost(to, next & 1, net) + (next === direction ? 0 : bend);
          reach(4 * to + next, through + price, state);
        }
      }
      if (expansions % EXPANSIONS_PER_WEIGHT === 0 && weight < LAST_WEIGHT) {
        const waiting = [...queue.buckets.values()].flat();
        [queue, weight] = [new Queue(), 2 * weight];
        for (const one of waiting) if ((costs[one] ?? -1) >= 0) enqueue(one);
      }
    }
    const states: number[] = [];
    for (let state = best; state >= 0; state = previous[state] ?? -1) states.push(state);
    return { states: states.reverse(), entry: goals.get(best) };
  }
}
