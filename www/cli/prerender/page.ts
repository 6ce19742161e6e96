// Parses an HTML file into a tree with source offsets. parse5 builds the tree as a browser does, and `FileNode` adds
// the subset of the DOM that www/embed uses to read figures.

import { compile } from "css-select";
import { html, parse, type Token } from "parse5";
import { adapter, type Htmlparser2TreeAdapterMap } from "parse5-htmlparser2-tree-adapter";
import { ELEMENT, type PageElement, type PageNode } from "../../embed/page-node.ts";

type Parsed = Htmlparser2TreeAdapterMap["node"];

/** The elements of HTML that may stand in highlighted code, but that parse5 has no rule for. */
const INLINE = /^(abbr|bdi|bdo|cite|data|del|dfn|ins|kbd|mark|q|samp|time)$|-/;

const compiled = new Map<string, (node: Parsed) => boolean>();

function matcherFor(selector: string): (node: Parsed) => boolean {
  const matcher = compiled.get(selector) ?? compile<Parsed, Parsed>(selector);
  compiled.set(selector, matcher);
  return matcher;
}

/** A node of a parsed file. The members of `PageElement` apply if it is an element. */
export class FileNode implements PageElement {
  readonly childNodes: FileNode[] = [];
  readonly content?: PageNode;
  nextSibling: FileNode | null = null;

  constructor(
    private readonly parsed: Parsed,
    private readonly parent: FileNode | null,
  ) {
    for (const child of "children" in parsed ? parsed.children : []) {
      // A template's content is apart from the page, as in a browser.
      if (this.localName === "template") this.content = new FileNode(child, null);
      else {
        const node = new FileNode(child, this);
        const last = this.childNodes.at(-1);
        if (last) last.nextSibling = node;
        this.childNodes.push(node);
      }
    }
  }

  get nodeType(): number {
    return this.parsed.nodeType;
  }

  get nodeValue(): string | null {
    return "data" in this.parsed ? this.parsed.data : null;
  }

  get localName(): string {
    return "attribs" in this.parsed ? this.parsed.name : "";
  }

  get parentElement(): FileNode | null {
    return this.parent?.nodeType === ELEMENT ? this.parent : null;
  }

  get nextElementSibling(): FileNode | null {
    let next = this.nextSibling;
    while (next && next.nodeType !== ELEMENT) next = next.nextSibling;
    return next;
  }

  /** Its place in the text, with those of its tags. Undefined for a node that the parser implied. */
  get location(): Token.ElementLocation | undefined {
    return (this.parsed.sourceCodeLocation as Token.ElementLocation | null) ?? undefined;
  }

  /** Whether HTML has no element of this name. */
  get isUnknown(): boolean {
    const isHtml = "namespace" in this.parsed && this.parsed.namespace === html.NS.HTML;
    return (
      isHtml &&
      html.getTagID(this.localName) === html.TAG_ID.UNKNOWN &&
      !INLINE.test(this.localName)
    );
  }

  getAttribute(name: string): string | null {
    return ("attribs" in this.parsed ? this.parsed.attribs[name] : null) ?? null;
  }

  matches(selector: string): boolean {
    return this.nodeType === ELEMENT && matcherFor(selector)(this.parsed);
  }

  closest(selector: string): FileNode | null {
    return this.matches(selector) ? this : (this.parentElement?.closest(selector) ?? null);
  }

  /** `:scope` is understood only at the start, as in `:scope>p`. */
  querySelectorAll(selector: string): FileNode[] {
    const ofChildren = /^:scope>(.*)/.exec(selector)?.[1];
    if (ofChildren) return this.childNodes.filter((child) => child.matches(ofChildren));
    return this.childNodes.flatMap((child) => [
      ...(child.matches(selector) ? [child] : []),
      ...child.querySelectorAll(selector),
    ]);
  }
}

/** Parses a page. A byte order mark counts as a space, so that offsets stay those of `text`. */
export function parsePage(text: string): FileNode {
  const options = { treeAdapter: adapter, sourceCodeLocationInfo: true };
  return new FileNode(parse(text.replace(/^\ufeff/, " "), options), null);
}

/** Whether a text is a selector that `FileNode` can match. */
export function isSelector(selector: string): boolean {
  try {
    return selector.trim() !== "" && Boolean(matcherFor(selector));
  } catch {
    return false;
  }
}
