// Locates the built site. Every chunk of the command line is in dist/cli.

import { fileURLToPath } from "node:url";

/** The path of a file or folder of the built site. */
export function siteFile(name: string): string {
  return fileURLToPath(new URL(`../${name}`, import.meta.url));
}
