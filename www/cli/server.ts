// A server of static files, for this machine only.

import { readFile, realpath, stat } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";

const HOST = "127.0.0.1";
const TEXT = "text/plain; charset=utf-8";
const MEDIA_TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".ico": "image/x-icon",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".map": "application/json",
  ".png": "image/png",
  ".rkt": TEXT,
  ".scm": TEXT,
  ".svg": "image/svg+xml",
  ".txt": TEXT,
  ".wasm": "application/wasm",
};

/** A running server. */
export interface Site {
  /** Its address, with a final slash. */
  url: string;
  close(): Promise<void>;
}

/** The real path of the file that a URL's path names. Throws unless that file is inside the folder. */
async function locate(folder: string, path: string): Promise<string> {
  const top = await realpath(folder);
  const named = decodeURIComponent(path.endsWith("/") ? `${path}index.html` : path);
  const file = await realpath(join(top, named));
  if (!file.startsWith(top + sep)) throw new Error("outside the folder");
  return file;
}

async function respond(folder: string, request: IncomingMessage, response: ServerResponse) {
  if (request.method !== "GET" && request.method !== "HEAD") {
    response.writeHead(405, { Allow: "GET, HEAD" }).end();
    return;
  }
  try {
    const path = (request.url ?? "/").replace(/\?.*/s, "").replace(/^[/\\]+/, "/");
    const file = await locate(folder, path);
    if ((await stat(file)).isDirectory()) {
      response.writeHead(302, { Location: `${path}/` }).end();
      return;
    }
    const content = await readFile(file);
    response.setHeader("Content-Type", MEDIA_TYPES[extname(file)] ?? "application/octet-stream");
    response.setHeader("Content-Length", content.length);
    response.end(content);
  } catch {
    response.writeHead(404, { "Content-Type": TEXT }).end("Not found\n");
  }
}

/** Serves a folder on 127.0.0.1, with `headers` on every response. Port 0 takes any free one. */
export function serveFolder(
  folder: string,
  port = 0,
  headers: Record<string, string> = {},
): Promise<Site> {
  const always = { "Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff", ...headers };
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(always)) response.setHeader(name, value);
    void respond(folder, request, response);
  });
  const close = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, HOST, () => {
      resolve({ url: `http://${HOST}:${(server.address() as AddressInfo).port}/`, close });
    });
  });
}
