// The laws that every layout obeys.

import fc from "fast-check";
import { expect, test } from "vitest";
import { draw, faultsOf, referencesOf } from "./laws.ts";
import { options, snapshots } from "./snapshots.ts";

const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns });

test.each([
  [3, 6, 300],
  [8, 30, 150],
  [60, 130, 8],
])("heaps of up to %i frames and %i objects obey the laws", (frames, objects, runs) => {
  check(runs, snapshots(frames, objects), options, (snapshot, chosen) => {
    expect(faultsOf(draw(snapshot, chosen), referencesOf(snapshot))).toEqual([]);
  });
});

test("the blank version obeys them too, and has no arrow", () => {
  check(100, snapshots(20, 30), options, (snapshot, chosen) => {
    expect(faultsOf(draw(snapshot, { ...chosen, blank: true }), [])).toEqual([]);
  });
});

test("so do the labels notation, which has no arrow to a frame, and pictures with hidden parts", () => {
  const hidden = fc.subarray(["x", "acc", "f1", "f3", "loop"]);
  check(60, snapshots(12, 12), options, hidden, (snapshot, chosen, hide) => {
    const labelled = draw(snapshot, { ...chosen, notation: "labels", hide });
    const optional = referencesOf(snapshot).map(([from, to]) => [from, to, true]);
    expect(labelled.arrows.filter(({ kind }) => kind === "parent" || kind === "env")).toEqual([]);
    expect(faultsOf(labelled, optional)).toEqual([]);
    expect(faultsOf(draw(snapshot, { ...chosen, hide }), optional)).toEqual([]);
  });
});

test("the parent of a drawn frame is drawn, and so is every one of a few live frames", () => {
  check(150, snapshots(13, 4), options, (snapshot, chosen) => {
    const drawn = new Set(draw(snapshot, chosen).boxes.map(({ id }) => id));
    const present = new Set(snapshot.frames.map(({ id }) => id));
    const live = snapshot.frames.filter(({ state }) => state !== "finished");
    const parents = snapshot.frames.filter(({ id }) => drawn.has(id)).map(({ parent }) => parent);
    const wanted = [...parents, ...(live.length <= 12 ? live.map(({ id }) => id) : [])];
    expect(wanted.filter((id) => present.has(id) && !drawn.has(id))).toEqual([]);
  });
});

test("the current frame is drawn, whatever is folded or hidden", () => {
  check(30, snapshots(200, 5), options, (snapshot, chosen) => {
    const { boxes } = draw(snapshot, { ...chosen, opened: [] });
    expect(boxes.map(({ id }) => id)).toContain(snapshot.current);
  });
});

test("with every fold open, each frame and each object that a frame names has its box", () => {
  check(25, snapshots(30, 40), (snapshot) => {
    const drawn = new Set(draw(snapshot, { opened: ["all"] }).boxes.map(({ id }) => id));
    const present = new Set([...snapshot.frames, ...snapshot.objects].map(({ id }) => id));
    const wanted = referencesOf(snapshot).filter(
      ([from, to]) => drawn.has(from) && present.has(to),
    );
    expect(wanted.filter(([, to]) => !drawn.has(to))).toEqual([]);
    expect(snapshot.frames.filter(({ id }) => !drawn.has(id))).toEqual([]);
  });
});

test("siblings read in order of creation: left to right, and then down", () => {
  check(150, snapshots(14, 6), options, (snapshot, chosen) => {
    const boxes = new Map(draw(snapshot, chosen).boxes.map(({ id, bounds }) => [id, bounds]));
    const latest = new Map();
    for (const { id, parent } of snapshot.frames.filter(({ id }) => boxes.has(id))) {
      const [before, box] = [latest.get(parent), boxes.get(id)];
      latest.set(parent, box);
      if (!before || !boxes.has(parent)) continue;
      const follows = (box.x > before.x && box.y >= before.y) || box.y > before.y + before.h;
      expect(follows, `${id} after its sibling`).toBe(true);
    }
  });
});
