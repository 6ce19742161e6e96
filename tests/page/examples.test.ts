// The playground's example programs.

import { expect, test } from "vitest";
import { EXAMPLES } from "../../www/examples/index.ts";
import { createMachine } from "../../www/package/index.ts";

test.each(EXAMPLES)("the example $id gives $value", async ({ source, model, value }) => {
  const machine = await createMachine({ model });
  expect(machine.eval(source)).toMatchObject({ status: "done", value });
  expect(machine.snapshot().omitted).toEqual({ frames: 0, objects: 0 });
  machine.free();
});
