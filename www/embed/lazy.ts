// The entry of framewalk-lazy.js, for prerendered pages. It fetches framewalk.js when a reader first points at or
// focuses a figure, or at once if the page has a figure that cannot wait.

import { urlTruster } from "./trust.ts";

const own = document.currentScript as HTMLScriptElement;
const trust = urlTruster("framewalk-lazy");
/** A figure with no picture yet, and one on a slide, whose keys must work from the first press. */
const URGENT = "frame-walk:not(:has(>[slot=poster])),frame-walk[fit]";
let isRequested = false;

function load(): void {
  if (isRequested) return;
  isRequested = true;
  const script = document.createElement("script");
  Object.assign(script.dataset, own.dataset);
  script.nonce = own.nonce;
  // After a failure, the reader's next try fetches it again.
  script.onerror = () => (isRequested = false);
  trust(new URL("framewalk.js", own.src).href, (url) => (script.src = url));
  document.head.append(script);
}

function loadIfUrgent(): void {
  const { selector } = own.dataset;
  if (document.querySelector(selector ? `${URGENT},:is(${selector}):not(frame-walk *)` : URGENT))
    load();
}

function watch(): void {
  loadIfUrgent();
  const observer = new MutationObserver(() =>
    isRequested ? observer.disconnect() : loadIfUrgent(),
  );
  observer.observe(document, { childList: true, subtree: true });
}

for (const type of ["pointerover", "pointerdown", "focusin"]) {
  addEventListener(
    type,
    ({ target }) => (target as Element).closest?.("frame-walk") && load(),
    true,
  );
}
if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", watch);
else watch();
