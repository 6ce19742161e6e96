// The generated parts of the manual are current.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { builtins } from "../../dist/module/index.js";
import { referencePage } from "../../scripts/build/reference.js";

test("docs/builtins.md is current (`npm run reference` writes it)", async () => {
  const page = readFileSync(new URL("../../docs/builtins.md", import.meta.url), "utf8");
  expect(page).toBe(referencePage(await builtins()));
});
