// Turns a page's code blocks into figures, as the script tag's data-selector asks.

import { type Block, blockAt } from "./blocks.ts";

/** The figures that stand after a hidden block, each with what it was made from. */
const figuresAfterBlocks = new Map<HTMLElement, { figure: HTMLElement; key: string }>();

/**
 * Whether a framework renders this element, and would fail on finding it gone. React, Vue, Preact,
 * Angular and Lit all keep their records in properties that start with `_`, on a node or its root.
 */
function isRenderedByFramework(element: Element | null): boolean {
  if (!element) return false;
  return (
    Object.keys(element).some((key) => key[0] === "_") ||
    isRenderedByFramework(element.parentElement)
  );
}

function figureFor({ attributes, source }: Block): HTMLElement {
  const figure = document.createElement("frame-walk");
  for (const [name, value] of attributes) figure.setAttribute(name, value);
  // In a code block the program is known to be as it was written, and is not checked for damage.
  figure.appendChild(document.createElement("code")).textContent = source;
  return figure;
}

/** Hides a block that a framework needs in the page, and keeps an up-to-date figure after it. */
function placeAfterBlock(outer: HTMLElement, block: Block): void {
  const key = JSON.stringify([block.source, ...block.attributes]);
  const last = figuresAfterBlocks.get(outer);
  const figure = last?.key === key ? last.figure : figureFor(block);
  if (figure !== last?.figure) last?.figure.remove();
  figuresAfterBlocks.set(outer, { figure, key });
  outer.style.setProperty("display", "none", "important");
  if (outer.nextSibling !== figure) outer.after(figure);
}

function upgradeMatches(script: HTMLElement, selector: string, hidden: Set<HTMLElement>): void {
  const stale = new Set(hidden);
  const seen = new Set<HTMLElement>();
  for (const match of document.querySelectorAll(selector)) {
    const block = match.isConnected ? blockAt(match, script) : null;
    const outer = block?.outer as HTMLElement;
    const isFromOtherScript = figuresAfterBlocks.has(outer) && !hidden.has(outer);
    if (!block || isFromOtherScript || [...seen].some((other) => other.contains(outer))) continue;
    if (isRenderedByFramework(outer)) {
      placeAfterBlock(outer, block);
      hidden.add(outer);
      seen.add(outer);
      stale.delete(outer);
    } else outer.replaceWith(Object.assign(figureFor(block), block.id && { id: block.id }));
  }
  for (const outer of stale) {
    figuresAfterBlocks.get(outer)?.figure.remove();
    outer.style.removeProperty("display");
    figuresAfterBlocks.delete(outer);
    hidden.delete(outer);
  }
}

/** Upgrades the blocks that are there once the page is parsed, and those that come or change later. */
export function upgradeBlocks(script: HTMLElement, selector: string): void {
  try {
    script.matches(selector);
  } catch {
    console.error(`Framewalk: data-selector="${selector}" is not a CSS selector.`);
    return;
  }
  const hidden = new Set<HTMLElement>();
  const update = () => upgradeMatches(script, selector, hidden);
  const begin = () => {
    update();
    new MutationObserver(update).observe(document, {
      childList: true,
      characterData: true,
      subtree: true,
    });
  };
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", begin);
  else begin();
}
