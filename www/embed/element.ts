// The custom element <frame-walk>. It reads its attributes and text again whenever they change, and
// passes the result to its presenter.

import type { Snapshot } from "../api/types.ts";
import { adoptStyles } from "../panels/diagram/adopt-styles.ts";
import type { Program } from "../worker/protocol.ts";
import { ATTRIBUTES, isFlag, settingsOf, viewFor } from "./attributes.ts";
import { isInDeck } from "./fit.ts";
import { scrollerOf } from "./keys.ts";
import { readMarkup } from "./markup.ts";
import { Presenter } from "./presenter.ts";
import { surroundingsOf } from "./surroundings.ts";

/** Figures start this far outside the window, so that they have their height when they are seen. */
const START_MARGIN = "300px";

/** Whether the parser has gone past an element's end tag. */
function isParsed(element: Element): boolean {
  for (let node: Node | null = element; node; node = node.parentNode) {
    if (node.nextSibling) return true;
  }
  return document.readyState !== "loading";
}

/** The element. Its attributes are described in docs/embedding.md. */
export class FrameWalk extends HTMLElement {
  static observedAttributes = ATTRIBUTES;
  /** For embed.html, whose script would otherwise have to hold the table of views. */
  static viewFor = viewFor;

  readonly #presenter: Presenter;
  readonly #mutations = new MutationObserver(() => this.#refresh());
  #listening: AbortController | null = null;
  #given: Partial<Program> = {};
  /** Incremented at each change to the markup. A read that finishes for an older one is dropped. */
  #generation = 0;

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open", slotAssignment: "manual" });
    adoptStyles(root, BUNDLED.styles);
    this.#presenter = new Presenter(root, (type, detail) =>
      this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true })),
    );
  }

  /** The snapshot that is being shown, or null until the figure has started. */
  get snapshot(): Snapshot | null {
    return this.#presenter.snapshot;
  }

  /** Fields of the program, as in a share link, that take the place of text and attributes. */
  get program(): Partial<Program> {
    return this.#given;
  }

  set program(given: Partial<Program>) {
    this.#given = given;
    this.#refresh();
  }

  connectedCallback(): void {
    if (!this.#listening) {
      this.#listening = new AbortController();
      const until = { signal: this.#listening.signal, capture: true };
      for (const type of ["pointerdown", "focusin", "click"]) {
        this.addEventListener(type, () => this.#presenter.start(), until);
      }
      addEventListener("beforeprint", () => this.#presenter.prepareForPrint(), until);
      document.addEventListener("DOMContentLoaded", () => this.#refresh(), until);
      this.#mutations.observe(this, {
        childList: true,
        characterData: true,
        subtree: true,
        attributeFilter: ["data-step", "slot"],
      });
      this.#startWhenNear(null, until.signal);
      this.#adoptEarlyProperties();
      if (isInDeck(this) && !this.hasAttribute("fit")) this.setAttribute("fit", "");
    }
    this.#refresh();
  }

  /** Waits a microtask, so that an element which is only being moved keeps its machine. */
  disconnectedCallback(): void {
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#generation++;
      this.#listening?.abort();
      this.#listening = null;
      this.#mutations.disconnect();
      this.#presenter.release();
    });
  }

  attributeChangedCallback(name: string): void {
    if (name === "step") this.#presenter.resetStep();
    this.#refresh();
  }

  /** The window's margin does not reach into a scrolling container, so that is watched as well. */
  #startWhenNear(root: Element | null, signal: AbortSignal): void {
    let isFirst = root === null;
    const observer = new IntersectionObserver(
      (entries) => {
        if (entries.some((entry) => entry.isIntersecting)) return this.#presenter.start();
        const scroller = isFirst && !signal.aborted ? scrollerOf(this) : null;
        isFirst = false;
        if (scroller && scroller !== document.documentElement)
          this.#startWhenNear(scroller, signal);
      },
      { root, rootMargin: START_MARGIN },
    );
    observer.observe(this);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** A property set before the element was defined shadows its accessor, so it is set again. */
  #adoptEarlyProperties(): void {
    for (const name of [...ATTRIBUTES, "program"].filter((name) => Object.hasOwn(this, name))) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  #refresh(): void {
    const generation = ++this.#generation;
    if (this.#listening) this.#presenter.reserve();
    queueMicrotask(() => {
      if (generation === this.#generation && this.isConnected && isParsed(this))
        void this.#read(generation);
    });
  }

  async #read(generation: number): Promise<void> {
    const { src, prelude, fit } = settingsOf(this);
    // The element that `#id` names may not have been parsed yet. DOMContentLoaded reads again.
    if ((src || prelude) && document.readyState === "loading") return;
    const markup = await readMarkup(this, surroundingsOf(this), this.#given);
    if (generation !== this.#generation) return;
    this.#presenter.show(markup);
    // A slide must be ready when it comes up, or is printed, without ever having been near the window.
    if (fit) this.#presenter.start();
  }
}

for (const name of ATTRIBUTES) {
  Object.defineProperty(FrameWalk.prototype, name, {
    get(this: Element) {
      return isFlag(name) ? settingsOf(this)[name] : (this.getAttribute(name) ?? "");
    },
    set(this: Element, value: unknown) {
      if (value === null || value === undefined || value === false) this.removeAttribute(name);
      else if (Array.isArray(value)) this.setAttribute(name, value.join(" "));
      else this.setAttribute(name, value === true ? "" : String(value));
    },
  });
}
