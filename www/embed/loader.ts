// Links the parts of the script, and fetches those that `import()` asks for as classic scripts.

import { urlTruster } from "./trust.ts";

const { parts, script } = BUNDLED;
BUNDLED.trust = urlTruster("framewalk");
const modules = new Map<string, { exports: unknown }>();
const fetches = new Map<string, Promise<void>>();

function requirePart(name: string): unknown {
  let module = modules.get(name);
  if (!module) {
    module = { exports: {} };
    modules.set(name, module);
    parts[name]?.run(module, requirePart, loadPart);
  }
  return module.exports;
}

function download(name: string): Promise<void> {
  const tag: HTMLScriptElement & { provided?: Part } = document.createElement("script");
  return new Promise<void>((resolve, reject) => {
    tag.onload = tag.onerror = () => {
      tag.remove();
      fetches.delete(name);
      if (!tag.provided) return reject(new Error(`${tag.src} could not be loaded`));
      parts[name] = tag.provided;
      resolve();
    };
    tag.nonce = script?.nonce ?? "";
    const { href } = new URL(`framewalk-parts/${name}`, script?.src || document.baseURI);
    BUNDLED.trust(href, (url) => (tag.src = url));
    document.head.append(tag);
  });
}

async function fetchWithImports(name: string): Promise<void> {
  if (!parts[name]) {
    if (!fetches.has(name)) fetches.set(name, download(name));
    await fetches.get(name);
  }
  await Promise.all(parts[name]?.needs.map(fetchWithImports) ?? []);
}

async function loadPart(name: string): Promise<unknown> {
  await fetchWithImports(name);
  return requirePart(name);
}

requirePart("./main.js");
