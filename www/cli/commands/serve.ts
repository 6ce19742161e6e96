// `framewalk serve`: serves the built playground locally.

import { type Command, UsageError } from "../command.ts";
import { siteFile } from "../paths.ts";
import { type Site, serveFolder } from "../server.ts";
import { codeOf, print } from "../streams.ts";

const DEFAULT_PORT = 8080;

function parsePort(text: string, name: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError(`${name} cannot be "${text}": give a port from 0 to 65535`);
}

async function listen(port: number | undefined): Promise<Site> {
  try {
    // The site is public, and a course page under development may load its script from here.
    return await serveFolder(siteFile("."), port ?? DEFAULT_PORT, {
      "Access-Control-Allow-Origin": "*",
    });
  } catch (cause) {
    if (port === undefined) return listen(0);
    const problem =
      codeOf(cause) === "EADDRINUSE" ? "is already in use" : `cannot be opened (${codeOf(cause)})`;
    throw new UsageError(`port ${port} ${problem}: choose another with --port or PORT`, { cause });
  }
}

export const command: Command = {
  about: "Serves the playground on 127.0.0.1, and prints its address.",
  flags: {
    port: {
      value: "N",
      help: `The port; 0 takes any (default: $PORT, or ${DEFAULT_PORT} if it is free)`,
    },
  },
  async run(args) {
    const text = args.text("port") ?? (process.env.PORT || undefined);
    const name = args.has("port") ? "--port" : "PORT";
    const { url } = await listen(text === undefined ? undefined : parsePort(text, name));
    print(`Framewalk is at ${url} (Ctrl-C stops it)\n`);
    return 0;
  },
};
