/**
 * Routes arrows through the gaps between boxes, one at a time and the short ones first. A route pays
 * for its length, its bends and its crossings, and ends early where it meets an arrow to the same
 * box, whose trunk it then shares.
 */
import type { Arrow, Point } from "../drawing.ts";
import { TILE } from "../shapes/shape.ts";
import { distance, type Grid, type Net } from "./grid.ts";
import type { Link } from "./links.ts";

/** Drops the points at which a path does not turn. */
function corners(points: Point[]): Point[] {
  return points.filter(([x, y], i) => {
    const [before, after] = [points[i - 1], points[i + 1]];
    if (!before || !after) return true;
    return !((before[0] === x && x === after[0]) || (before[1] === y && y === after[1]));
  });
}

/** Routes one link and takes its lanes, if there is a way. */
function route(link: Link, net: Net, grid: Grid): Point[] | undefined {
  const { states, entry } = grid.find(link, net);
  const exit = link.start.ports.find((one) => grid.outside(one, link.start.box) === states[0]);
  const own = states.map((state) => state >> 2);
  const [joined, index = 0] = (!entry && net.trunk.get(own.at(-1) ?? -1)) || [];
  const tip: Point | undefined = entry ? [entry.x, entry.y] : joined?.tip;
  if (!exit || !tip) return undefined;
  const taken = { tiles: own.concat(joined?.tiles.slice(index + 1) ?? []), tip };
  states.forEach((state, i) => {
    const tile = state >> 2;
    grid.take(tile, state & 1, net);
    grid.take(tile, (states[i + 1] ?? state) & 1, net);
    if (!net.trunk.has(tile)) net.trunk.set(tile, [taken, i]);
  });
  const turns = taken.tiles.filter(
    (tile, i, all) => tile - (all[i - 1] ?? tile) !== (all[i + 1] ?? Number.NaN) - tile,
  );
  const centres = turns.map((tile): Point => [grid.x(tile), grid.y(tile)]);
  return corners([[exit.x, exit.y], ...centres, tip]);
}

/** Short arrows between neighbours go first, then those to parents, then the rest by length. */
function rank({ arrow: { kind }, start, end }: Link): number {
  const length = Math.min(...start.ports.map(({ x, y }) => distance(x, y, end.box)));
  if (kind === "env" && length <= 10 * TILE) return 1;
  if (kind !== "caller" && length <= 7 * TILE) return 0;
  return length + (kind === "parent" ? 0 : kind === "caller" ? 2e6 : 1e6);
}

/**
 * Routes every link on a grid, those whose keys are in `urgent` first. If one finds no free lane,
 * its key is added there for the next attempt, and nothing is returned.
 */
export function routeAll(links: Link[], grid: Grid, urgent: Set<string>): Arrow[] | undefined {
  const nets = new Map<string, Net>();
  const jobs = links.map((link) => {
    const net = nets.get(link.net) ?? { number: nets.size + 1, trunk: new Map() };
    nets.set(link.net, net);
    // An arrow's first way out of its box is kept free for it.
    const [first] = link.start.ports;
    const state = first ? grid.outside(first, link.start.box) : 0;
    grid.take(state >> 2, state & 1, net);
    const next = (state >> 2) + (grid.moves[state & 3] ?? 0);
    if (link.start.ports.length === 1) grid.take(next, state & 1, net);
    return { link, net, rank: urgent.has(link.arrow.key) ? -1 : rank(link) };
  });
  const arrows: Arrow[] = [];
  for (const { link, net } of jobs.sort((a, b) => a.rank - b.rank)) {
    const points = route(link, net, grid);
    if (!points) {
      urgent.add(link.arrow.key);
      return undefined;
    }
    arrows.push({ ...link.arrow, points });
  }
  return arrows;
}
