// The surroundings of a figure in a browser: the elements of its page, and the files of its site.

import { decodeSource } from "../api/decode.ts";
import type { Surroundings } from "./markup.ts";

/** Figures that name the same file share its download. */
const files = new Map<string, Promise<string>>();

async function download(url: URL): Promise<string> {
  const response = await fetch(url).catch(() => {
    throw new Error(
      url.protocol === "file:"
        ? 'a page opened from a file may not read other files. Put the code in the page, in <script type="text/scheme" id="name">, and name it as "#name"'
        : origin === "null"
          ? "a sandboxed iframe has no origin, so the server must send the file with Access-Control-Allow-Origin: *"
          : "the network, the page's Content-Security-Policy or the lack of a CORS header stopped the request",
    );
  });
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${url}`);
  const text = decodeSource(await response.arrayBuffer());
  if (/^\s*<(!doctype|html)/i.test(text)) throw new Error(`${url} is a web page, not a program`);
  return text.trimEnd();
}

/** The text of a file. A failure is not remembered, so that a later figure tries again. */
function fileAt(url: URL): Promise<string> {
  const text = files.get(url.href) ?? download(url);
  files.set(url.href, text);
  text.catch(() => files.delete(url.href));
  return text;
}

/** Resolves the names in a figure's `src` and `prelude`. */
export function surroundingsOf(figure: Element): Surroundings {
  const root = figure.getRootNode() as Document | ShadowRoot;
  return {
    elementWithId: (id) => root.getElementById?.(id) ?? document.getElementById(id),
    file: (name, beside = "") => fileAt(new URL(name, new URL(beside, document.baseURI))),
    isUnknown: (element) => element instanceof HTMLUnknownElement,
  };
}
