// Fits the wasm into a figure's download, by leaving the least likely functions for later.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { compress } from "lzma1";
import { root, say } from "../../setup/commands.js";
import { read } from "./binary.js";
import { rank, rehearsal } from "./ranking.js";
import { split } from "./split.js";

/** What LZMA is expected to make of a byte of quick gzip, until it has been tried. */
const FIRST_RATIO = 0.72;
/** How much room may be left unused. The search aims at the middle of it. */
const SLACK = 3000;

/** @param {Uint8Array} bytes */
const pack = (bytes) => Buffer.from(compress(bytes, 8)).toString("base64");

/**
 * @param {import("./binary.js").Module} module
 * @param {Awaited<ReturnType<typeof rank>>} ranking
 * @param {number} room
 */
function fill(module, { order, needed }, room) {
  const halves = (/** @type {number} */ count) => split(module, new Set(order.slice(0, count)));
  // LZMA takes seconds, so the search goes by gzip, which grows in step with it.
  const gauge = (/** @type {number} */ count) => gzipSync(halves(count).lean, { level: 1 }).length;
  for (let ratio = FIRST_RATIO, most = order.length, tries = 1; ; tries++) {
    let count = needed;
    for (let high = most; count < high; ) {
      const middle = Math.ceil((count + high) / 2);
      if (gauge(middle) * ratio <= room - SLACK / 2) count = middle;
      else high = middle - 1;
    }
    const { lean, rest } = halves(count);
    const packed = pack(lean);
    const size = gzipSync(packed).length;
    const isFull = size > room - SLACK || count === most || tries > 1;
    if (size <= room ? isFull : count === needed) {
      // Compiling checks both halves here, and not in a reader's browser.
      for (const half of [lean, rest]) new WebAssembly.Module(half);
      say(`a figure starts with ${count} of the wasm's ${order.length} functions`);
      if (size > room) say(`that is ${size - room} bytes more than it has room for`);
      return { lean: packed, rest: pack(rest) };
    }
    if (size > room) most = count - 1;
    ratio = size / gauge(count);
  }
}

/**
 * The two halves of the wasm, in LZMA and base64. That takes seconds, so the last result is kept.
 * @param {number} room The bytes that the lean half may take, gzipped. What ordinary programs run
 *   stays in it even if that is more, as it is in a wasm that was not optimized.
 * @returns {Promise<{ lean: string, rest: string }>}
 */
export async function packedHalves(room) {
  const wasm = readFileSync(join(root, "www/generated/small.wasm"));
  const programs = await rehearsal();
  // Rounded, so that a small edit to the scripts does not start it all again.
  const bytes = Math.floor(room / 1000) * 1000;
  const hash = createHash("sha256")
    .update(wasm)
    .update(JSON.stringify([programs, bytes]));
  const folder = join(root, "scripts/build/lean");
  for (const name of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, name)));
  const key = hash.digest("hex");

  const file = join(root, "target/embed-wasm.txt");
  const [keptKey, lean, rest] = existsSync(file) ? readFileSync(file, "utf8").split(" ") : [];
  if (keptKey === key && lean && rest) return { lean, rest };
  const module = read(wasm);
  const halves = fill(module, await rank(module, programs), bytes);
  mkdirSync(join(root, "target"), { recursive: true });
  writeFileSync(file, `${key} ${halves.lean} ${halves.rest}`);
  return halves;
}
