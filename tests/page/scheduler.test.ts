// The worker's scheduler.

import { expect, test } from "vitest";
import { Scheduler } from "../../www/worker/scheduler.ts";

test("an endless job starves no other machine, and holds up its own until interrupted", async () => {
  const scheduler = new Scheduler(() => {}, expect.unreachable);
  const finished = [];
  const add = (machine, name, slices) =>
    new Promise((resolve) => {
      function* job() {
        for (let slice = 0; slice < slices; slice++) {
          for (const until = performance.now() + 2; performance.now() < until; );
          if (yield slice) break;
        }
        resolve(finished.push(name));
      }
      scheduler.add(machine, job());
    });
  add(1, "endless", Infinity);
  const queued = add(1, "queued", 3);
  await add(2, "other", 20);
  expect(finished).toEqual(["other"]);
  scheduler.interrupt(1);
  await queued;
  expect(finished).toEqual(["other", "endless", "queued"]);
});
