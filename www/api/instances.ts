// Decides which instance of the wasm module a new machine lives in.

import { packed } from "../generated/packed.js";
import { type Core, instantiate } from "./core.ts";
import { compilePacked } from "./packed.ts";

/**
 * Wasm memory never shrinks and ends at 4 GB. An instance that has grown past this takes no new
 * machines, so that it is collected along with those that it has.
 */
const MAX_OPEN_BYTES = 128 << 20;

const trapped = new WeakSet<Core>();
let compiled: Promise<WebAssembly.Module> | undefined;
let open: Promise<Core> | undefined;

/** The instance that takes new machines. The module is compiled only once. */
export async function openInstance(): Promise<Core> {
  compiled ??= compilePacked(packed);
  open ??= compiled.then(instantiate);
  const candidate = open;
  const core = await candidate.catch((error: unknown) => {
    open = undefined;
    throw error;
  });
  if (!trapped.has(core) && core.memory.buffer.byteLength < MAX_OPEN_BYTES) return core;
  if (open === candidate) open = undefined;
  return openInstance();
}

/** Keeps new machines out of an instance in which the wasm has trapped. */
export function retire(core: Core): void {
  trapped.add(core);
}
