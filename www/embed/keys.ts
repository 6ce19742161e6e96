// Shares the keyboard between figures and their page. A figure takes a key only while it has a step
// to take, so on a slide a presenter's clicker steps to the end and then goes on to the next slide.

import { handleKey } from "../panels/keys.ts";
import type { Session } from "../session/session.ts";
import { INITIAL_STATE, isAtEnd, isAtStart } from "../session/state.ts";

/** Whether each of a clicker's keys goes back. */
const BACKWARD: Record<string, boolean> = {
  ArrowRight: false,
  PageDown: false,
  " ": false,
  ArrowLeft: true,
  PageUp: true,
};
/** The elements that take typing, and then all the elements that use the clicker's keys themselves. */
const TEXT_FIELD = "input:not([aria-label=Timeline]),textarea,select,[contenteditable]";
const USES_ARROWS = `${TEXT_FIELD},video,audio,[role=tree],[role=tab],[role=slider],[role=menu]`;
const USES_SPACE = "button,summary,input,[role=button]";
/** Decks keep the other slides in the page, and reveal.js shows them all in its overview. */
const HIDDEN_SLIDE = "[hidden],[inert],[aria-hidden=true],.reveal.overview,.reveal.paused";

/** The figures with `fit`, which take a clicker's keys without having the focus. */
const onSlides = new Map<Element, Session>();

function canStep({ state: { view, notice } }: Session, backward: boolean): boolean {
  // A figure that is still starting queues the step.
  if (!view) return !backward && !notice;
  return backward ? !isAtStart(view) : view.isPreview || !(isAtEnd(view) || view.asking);
}

function isVisible(host: Element): boolean {
  const { width, left, right, top, bottom } = host.getBoundingClientRect();
  const isSeen = host.checkVisibility?.({ checkVisibilityCSS: true }) ?? true;
  const inWindow = width > 0 && right > 0 && left < innerWidth && bottom > 0 && top < innerHeight;
  // A slide of reveal.js is the present one while it is still gliding in.
  return (
    isSeen && !host.closest(HIDDEN_SLIDE) && (inWindow || host.closest(".reveal .present") !== null)
  );
}

/** The nearest ancestor that the reader can scroll up and down. The root stands for the window. */
export function scrollerOf(element: Element): Element | null {
  const parent = element.parentElement;
  if (!parent) return null;
  const isRoot = parent === document.documentElement;
  const { overflowY } = getComputedStyle(parent);
  const mayScroll = isRoot
    ? !/hidden|clip/.test(overflowY + getComputedStyle(document.body).overflowY)
    : /auto|scroll/.test(overflowY);
  return mayScroll && parent.scrollHeight > parent.clientHeight + 1 ? parent : scrollerOf(parent);
}

function onClicker(event: KeyboardEvent): void {
  const { key, altKey, ctrlKey, metaKey, shiftKey } = event;
  if (!(key in BACKWARD) || altKey || ctrlKey || metaKey || (shiftKey && key !== " ")) return;
  const backward = BACKWARD[key] || shiftKey;
  const [target] = event.composedPath();
  if (
    target instanceof Element &&
    target.closest(key === " " ? `${USES_ARROWS},${USES_SPACE}` : USES_ARROWS)
  )
    return;
  const focused = event.target instanceof Element ? event.target.closest("frame-walk") : null;
  if (focused && !onSlides.has(focused) && isVisible(focused)) return;
  // In a page that scrolls, Space and the Page keys go on scrolling it.
  const steppable = [...onSlides]
    .filter(([host, session]) => canStep(session, backward) && isVisible(host))
    .filter(([host]) => key.startsWith("Arrow") || !scrollerOf(host))
    .sort(([a], [b]) => (a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
  const [, session] =
    steppable.find(([host]) => host === focused) ?? steppable.at(backward ? -1 : 0) ?? [];
  if (!session) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  void session.step(backward);
}

/** Gives a figure the clicker's keys whenever it is visible, until the returned function is called. */
export function takeClicker(host: Element, session: Session): () => void {
  onSlides.set(host, session);
  addEventListener("keydown", onClicker, true);
  return () => {
    onSlides.delete(host);
    if (onSlides.size === 0) removeEventListener("keydown", onClicker, true);
  };
}

/**
 * Handles a key pressed inside a figure. The page hears it only if the figure has no use for it. A
 * figure that is not to be stepped gives no session.
 */
export function onFigureKey(host: Element, session: Session | null, event: KeyboardEvent): void {
  const { key } = event;
  const target = event.target as Element;
  if (host.closest(HIDDEN_SLIDE)) {
    // The focus has stayed behind on an earlier slide.
    (target as HTMLElement).blur();
    return;
  }
  const isField = target.closest(TEXT_FIELD) !== null;
  const hasNoStepLeft =
    key in BACKWARD && key !== " " && !(session && canStep(session, BACKWARD[key] ?? false));
  if (hasNoStepLeft && !isField && !event.defaultPrevented) return;
  const { playing, progress } = session?.state ?? INITIAL_STATE;
  if (session) handleKey(session, event);
  // The page's shortcuts would act on typing, since the shadow root hides that the target is a field.
  const isUsed =
    event.defaultPrevented ||
    (key === "Escape"
      ? isField || playing || progress !== null
      : key !== "Tab" && (isField || target.matches("input"))) ||
    ((key === " " || key === "Enter") && target.matches(USES_SPACE));
  if (isUsed) event.stopPropagation();
}
