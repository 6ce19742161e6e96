// Reads a program out of a page: from plain text, a script tag, or a highlighter's markup.

import { isElement, type PageElement, type PageNode, TEXT } from "./page-node.ts";

/** The children of a figure that are not its program: the teacher's notes and the first picture. */
export const [NOTE, POSTER] = ["[slot=note]", "[slot=poster]"];

/**
 * The elements that are no part of a program. Highlighters and themes add line numbers, captions and copy buttons,
 * and reveal.js adds a copy of the code for each step of its highlighting.
 */
export const DECORATION = `${NOTE},${POSTER},button,style,script:not([type]),nav,.linenos,.lineno,.ln,.lnt,.gutter,.rouge-gutter,.line-number,.line-numbers-rows,.line-numbers-wrapper,.hljs-ln-numbers,.filename,.RktBlk td>.Smaller:first-child,code+code.fragment`;
const LINE = /^(div|p|tr|li)$/;
/** Scribble writes every space as a no-break space, also inside a string. */
const SCRIBBLE = ".RktBlk,.SVerbatim";

/** The text that a reader sees in a node, without its decoration. */
export function textIn(node: PageNode): string {
  if (node.nodeType === TEXT) return node.nodeValue ?? "";
  if (isElement(node) && node.matches(DECORATION)) return "";
  if (isElement(node) && node.localName === "br") return "\n";
  let text = "";
  for (const child of node.childNodes) {
    const isLine = isElement(child) && LINE.test(child.localName) && !child.matches(DECORATION);
    const part = textIn(child);
    text += isLine && text && !text.endsWith("\n") ? `\n${part}` : part;
    if (isLine && !part.endsWith("\n") && !child.nextSibling?.nodeValue?.startsWith("\n")) {
      text += "\n";
    }
  }
  return isElement(node) && node.matches(SCRIBBLE) ? text.replaceAll("\u00a0", " ") : text;
}

/** A text without the blank lines around it and the indentation that all its lines share. */
export function dedent(text: string): string {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const kept = lines.slice(lines.findIndex((line) => line.trim()));
  let shared: string | undefined;
  for (const line of kept.filter((line) => line.trim())) {
    shared ??= line.slice(0, line.length - line.trimStart().length);
    while (!line.startsWith(shared)) shared = shared.slice(0, -1);
  }
  return kept.map((line) => line.slice(shared?.length)).join("\n");
}

/** The scripts, or else the code block, that hold the program. Empty if it is plain text. */
export function programContainersIn(element: PageElement): PageElement[] {
  const scripts = [...element.querySelectorAll("script[type]")];
  if (scripts.length > 0 || element.matches("pre,code")) return scripts;
  const code = [...element.querySelectorAll("pre,code")].find(
    (block) => !block.closest(DECORATION) && textIn(block).trim(),
  );
  if (code) return [code];
  // The instant navigation of Material for MkDocs copies a script without its type.
  return textIn(element).trim() ? [] : [...element.querySelectorAll("script:not([src])")];
}

function ownText(element: PageElement): string {
  if (element.localName === "script") return [...element.childNodes].map(textIn).join("");
  return textIn((element.localName === "template" && element.content) || element);
}

/** The program that an element holds. */
export function programIn(element: PageElement): string {
  const containers = programContainersIn(element);
  return (containers.length > 0 ? containers : [element])
    .map((one) => dedent(ownText(one)))
    .join("\n");
}
