// Detects that the HTML parser or a site's tools have changed a program on its way into the page. The damaged program
// often still runs, and would silently draw a wrong picture.

import { tokens } from "../api/tokens.ts";
import {
  COMMENT,
  INSTRUCTION,
  isElement,
  type PageElement,
  type PageNode,
  TEXT,
} from "./page-node.ts";
import { DECORATION, programContainersIn, programIn, textIn } from "./page-text.ts";

/** The elements that a Markdown tool or a rich text editor may put around plain text without changing it. */
const HARMLESS = /^(div|p|br|span|script)$/;
/** The start of a form or a comment, and not of a sentence in brackets. */
const CODE = /^\s*(;|\([^A-Z\s])/;

/** The advice for a figure that a tool has damaged. */
export const REMEDY =
  'In Markdown, write the program as a fenced code block and give the script tag a data-selector. In HTML, put it inside <script type="text/scheme">.';

function* descendants(node: PageNode): Generator<PageNode> {
  for (const child of node.childNodes) {
    if (isElement(child) && child.matches(DECORATION)) continue;
    yield child;
    yield* descendants(child);
  }
}

/** The code around the first `<` that the parser took for markup, as in `(string<? a b)`, or null. */
export function misreadIn(
  figure: PageElement,
  isUnknown: (element: PageElement) => boolean,
): string | null {
  const isPlain = programContainersIn(figure).length === 0;
  let text = "";
  const at = (markup: string) => `${text.slice(-20)}<${markup}`.trimStart();
  for (const node of descendants(figure)) {
    const { nodeType, nodeValue } = node;
    if (nodeType === INSTRUCTION || (nodeType === COMMENT && nodeValue?.[0] === "?"))
      return at("?");
    if (isElement(node) && (isUnknown(node) || (isPlain && !HARMLESS.test(node.localName)))) {
      return at(node.localName);
    }
    if (nodeType === TEXT) text += nodeValue;
  }
  return null;
}

/** A blank line ends a paragraph, and the end of the paragraph closes a figure inside it. */
function isCut(figure: PageElement, text: string): boolean {
  const paragraph = figure.parentElement;
  if (paragraph?.localName !== "p" || figure.nextSibling || /\s$/.test(text)) return false;
  const next = paragraph.nextElementSibling;
  const isText = next?.matches("p,pre:not([class])") && !next.matches(":has(frame-walk)");
  const goesOn = next && isText && CODE.test(textIn(next));
  return /^\s/.test(text) || Boolean(goesOn);
}

/**
 * A tool that reflows text drops all indentation, and turns the line break after the start tag into
 * a space. The program is the same unless it has a comment, which then runs on over the next lines.
 */
function commentSwallowingCode(
  figure: PageElement,
  text: string,
  comments: string[],
): string | undefined {
  if (/\n[ \t]+\S/.test(text)) return undefined;
  const inParagraph = figure.parentElement?.localName === "p";
  if (/^ \S/.test(text)) {
    return comments.find((comment) => inParagraph || /[()]/.test(comment) || text.includes("\n"));
  }
  const endsInForm = (comment: string) =>
    /\(.*\)\s*$/.test(comment) && !/^;+\s*(=>|⇒)/.test(comment);
  return inParagraph ? comments.find(endsInForm) : undefined;
}

/** Outside a string, `&lt;` reads as a name and a comment. Markdown writes it into a script in a paragraph. */
function hasEntity(source: string): boolean {
  return [...tokens(source)].some(
    ({ kind, text, to }) =>
      kind === "symbol" && /&(lt|gt|quot|amp)$/.test(text) && source[to] === ";",
  );
}

/** A sentence on what a Markdown tool or a template compiler did to a figure's program, or null. */
export function damageIn(figure: PageElement): string | null {
  const text = textIn(figure);
  if (hasEntity(programIn(figure)))
    return "The program was escaped for HTML once too often, as in &lt; for <.";
  const [container] = programContainersIn(figure);
  if (container) {
    const outside = text.replace(textIn(container), "");
    return container.localName !== "script" && CODE.test(outside)
      ? "Only a part of the program is in its code block, as when Markdown makes one of indented lines."
      : null;
  }
  if (isCut(figure, text)) {
    return "The program was cut off at a blank line, where the paragraph around the figure ends.";
  }
  const comments = [...tokens(text)].flatMap((one) =>
    one.kind === "comment" && one.text[0] === ";" ? one.text : [],
  );
  const comment = commentSwallowingCode(figure, text, comments)?.trim().slice(0, 50);
  return comment
    ? `The program's lines were joined, so a comment may have swallowed code: "${comment}".`
    : null;
}
