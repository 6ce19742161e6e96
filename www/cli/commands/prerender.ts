// `framewalk prerender`: finds HTML files, and replaces each by a copy with prerendered figures.

import {
  chmodSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { Core } from "../../api/core.ts";
import { decodeSource } from "../../api/decode.ts";
import { type Command, UsageError } from "../command.ts";
import { reasonFor } from "../files.ts";
import { isSelector } from "../prerender/page.ts";
import { FigureError, prerender } from "../prerender/rewrite.ts";
import { loadCore } from "../program.ts";
import { print, printError } from "../streams.ts";

const PAGE = /\.(x?html|htm)$/i;

/** An HTML file, and the folder that an address starting with `/` means. */
interface Page {
  path: string;
  root: string;
}

function htmlFilesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return /^(\.|node_modules$)/.test(entry.name) ? [] : htmlFilesIn(path);
    return entry.isFile() && PAGE.test(entry.name) ? path : [];
  });
}

function pagesAt(path: string): Page[] {
  try {
    if (!statSync(path).isDirectory()) return [{ path, root: dirname(path) }];
    return htmlFilesIn(path)
      .sort()
      .map((page) => ({ path: page, root: path }));
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${reasonFor(error)}`, { cause: error });
  }
}

/** Reads a file that a figure names, as a browser would resolve its address. */
async function readLinkedFile(
  { path, root }: Page,
  name: string,
  beside?: string,
): Promise<string> {
  const resolve = (address: string, from: string) => {
    if (/^([a-z][\w+.-]*:|\/\/)/i.test(address))
      throw new Error("only the site's own files are prerendered");
    const file = decodeURIComponent(address.replace(/[?#].*/, ""));
    return join(file.startsWith("/") ? root : dirname(from), file);
  };
  const file = resolve(name, beside ? resolve(beside, path) : path);
  try {
    return decodeSource(readFileSync(file)).trimEnd();
  } catch (error) {
    throw new Error(`${file}: ${reasonFor(error)}`);
  }
}

/** Replaces a file atomically, through a temporary file beside it. */
function replaceFile(path: string, bytes: Buffer): void {
  const target = realpathSync(path);
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, bytes);
    chmodSync(temporary, statSync(target).mode);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

async function rewrite(page: Page, selector: string | undefined, core: Core): Promise<void> {
  const bytes = readFileSync(page.path);
  if (bytes.subarray(0, 4).includes(0))
    throw new Error("it is not in UTF-8: save it in that encoding");
  // Latin-1 round-trips every byte, whatever the page's true encoding.
  const encoding = Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
  const before = bytes.toString(encoding);
  if (!selector && !/<frame-walk/i.test(before)) return;
  const file = (name: string, beside?: string) => readLinkedFile(page, name, beside);
  const { text, figures } = await prerender(before, selector, file, core);
  if (text === before) return;
  replaceFile(page.path, Buffer.from(text, encoding));
  print(`${page.path}: ${figures === 1 ? "1 figure" : `${figures} figures`}\n`);
}

export const command: Command = {
  operands: ["PATH..."],
  about:
    "Rewrites HTML files, or folders of them, so that each <frame-walk> shows its first picture\nbefore any script has run. A file with a figure that cannot be drawn is left as it was.",
  flags: {
    selector: { value: "CSS", help: "Also turn the code blocks that this matches into figures" },
  },
  async run(args) {
    const selector = args.text("selector");
    if (selector !== undefined && !isSelector(selector)) {
      throw new UsageError(`--selector cannot be "${selector}": give a CSS selector`);
    }
    const pages = args.operands.flatMap(pagesAt);
    const core = await loadCore();
    let status = 0;
    for (const page of pages) {
      try {
        await rewrite(page, selector, core);
      } catch (error) {
        // Replacing code blocks moves the lines after them.
        const line = error instanceof FigureError && !selector ? `:${error.line}` : "";
        printError(`${page.path}${line}: ${reasonFor(error)}\nThe file is left as it was.\n`);
        status = 1;
      }
    }
    return status;
  },
};
