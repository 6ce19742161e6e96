// What the playground has open, and the saving of it. Only a change by the reader is ever saved,
// and only over the draft that was changed: an example, a link or a file starts a new one.

import { DEFAULT_MODEL } from "../api/choices.ts";
import { EXAMPLES, type Example } from "../examples/index.ts";
import type { Session } from "../session/session.ts";
import { INITIAL_STATE } from "../session/state.ts";
import { recordOf } from "../session/stored.ts";
import type { Place, Program } from "../worker/protocol.ts";
import { type Draft, isStored, listDrafts, readDraft, removeDraft, writeDraft } from "./drafts.ts";
import { readPreferences } from "./preferences.ts";

/** In session storage, so that each tab comes back to its own program. */
const OPEN_KEY = "framewalk.open";
const FIRST_EXAMPLE = "example:make-adder";
const SAVE_DELAY_MS = 300;
const UNSAVED =
  "The browser's storage is blocked or full, so this program will not survive a reload. Share makes a link that keeps it.";

const isLink = () => /^#v(\d|$)/.test(location.hash);
const fingerprint = (program: Program) => JSON.stringify(recordOf(program));

/** The programs that the page can open, each named by a key: `example:ID`, `draft:ID` or `new`. */
export class Workspace {
  /** The example that is open, until it is edited. */
  example: Example | null = null;
  /** The reader's own programs, newest first. */
  drafts: Draft[] = listDrafts();
  private draft: Draft | null = null;
  /** The program as it was opened or last saved; null where it has yet to be saved. */
  private baseline: Program | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private warned = false;
  private readonly subscribers = new Set<(drafts: Draft[]) => void>();

  constructor(private readonly session: Session) {
    let seen = session.state.program;
    session.subscribe(({ program }) => {
      if (program === seen) return;
      seen = program;
      this.timer ??= setTimeout(() => this.save(), SAVE_DELAY_MS);
    });
  }

  /** Calls `subscriber` when `drafts` changes, until the returned function is called. */
  subscribe(subscriber: (drafts: Draft[]) => void): () => void {
    this.subscribers.add(subscriber);
    return () => this.subscribers.delete(subscriber);
  }

  /** Reads the list of drafts again. The open one stays in it, even if another tab removed it. */
  refresh(): void {
    const { draft } = this;
    const drafts = listDrafts();
    this.drafts = draft && !drafts.some(({ id }) => id === draft.id) ? [draft, ...drafts] : drafts;
    for (const subscriber of this.subscribers) subscriber(this.drafts);
  }

  /** The key of what is open; empty for a program that is neither an example nor saved. */
  get key(): string {
    return this.draft ? `draft:${this.draft.id}` : this.example ? `example:${this.example.id}` : "";
  }

  /** Opens the address's link, or what this tab had open, or the newest draft, or make-adder. */
  async restore(): Promise<void> {
    if (await this.openLink()) return;
    const { notice } = this.session.state;
    this.session.set({ diagram: { notation: readPreferences().notation } });
    const newest = this.drafts[0];
    [this.remembered(), newest && `draft:${newest.id}`, FIRST_EXAMPLE].some(
      (key) => key && this.choose(key),
    );
    this.session.set({ notice });
  }

  /** Opens a program by its key, and returns whether there is such a program. */
  choose(key: string): boolean {
    this.save();
    const example = EXAMPLES.find(({ id }) => key === `example:${id}`) ?? null;
    const draft = key.startsWith("draft:") ? readDraft(key.slice("draft:".length)) : null;
    // A view that the last example chose goes with it; one that the reader chose stays.
    const { tab, program } = this.session.state;
    const { dialect, memory } = program;
    this.session.set({
      tab: example?.tab ?? (tab === this.example?.tab ? INITIAL_STATE.tab : tab),
    });
    if (example)
      this.open(
        { source: example.source.trimEnd(), model: example.model ?? DEFAULT_MODEL, memory },
        { formsLeft: example.formsLeft ?? 1 },
      );
    else if (draft) this.open(draft.program, "kept");
    else if (key === "new") this.open({ dialect, memory }, "kept");
    else return false;
    this.example = example;
    this.draft = draft;
    this.refresh();
    this.remember();
    return true;
  }

  /** Deletes the draft that is open, and opens an empty program. */
  discard(): void {
    this.save();
    if (this.draft) removeDraft(this.draft);
    this.choose("new");
  }

  /** Opens a program from outside as a new draft. */
  adopt(program: Partial<Program>): void {
    this.save();
    this.open(program, "kept");
    this.baseline = null;
    this.save();
  }

  /** Opens the link in the address, and returns whether there is one that can be read. */
  async openLink(): Promise<boolean> {
    if (!isLink()) return false;
    const fragment = location.hash;
    try {
      const { decodeLink } = await import("../session/link.ts");
      const { program, step, tab, procedure = "", diagram } = decodeLink(fragment);
      this.save();
      this.open(program, step);
      this.session.set({ tab, procedure, diagram });
      history.replaceState(null, "", fragment);
      return true;
    } catch (error) {
      this.session.set({ notice: error instanceof Error ? error.message : String(error) });
      return false;
    }
  }

  /** Saves the reader's changes, if there are any. */
  save(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { program } = this.session.state;
    if (!this.hasChanged(program)) return;
    this.example = null;
    this.forgetLink();
    this.draft = writeDraft(program, this.draft);
    this.baseline = program;
    this.refresh();
    this.remember();
    const warn = this.draft !== null && !isStored(this.draft) && !this.warned;
    this.warned ||= warn;
    if (warn) this.session.set({ notice: UNSAVED });
  }

  /** Trying another model on an example, or a REPL entry, does not yet make it the reader's own. */
  private hasChanged(program: Program): boolean {
    if (!this.baseline) return program.source !== "";
    if (this.example) return program.source !== this.baseline.source;
    return program !== this.baseline && fingerprint(program) !== fingerprint(this.baseline);
  }

  private open(program: Partial<Program>, place: Place): void {
    this.example = this.draft = null;
    this.forgetLink();
    // The names to hide and the procedure to show belong to the program that is being left.
    const diagram = { ...this.session.state.diagram, hide: undefined };
    this.session.set({ diagram, procedure: "" });
    void this.session.open(program, place);
    this.baseline = this.session.state.program;
  }

  /** A reload must not bring back a link that the page has moved on from. */
  private forgetLink(): void {
    if (isLink()) history.replaceState(null, "", location.pathname + location.search);
  }

  private remember(): void {
    try {
      sessionStorage.setItem(OPEN_KEY, this.key || "new");
    } catch {
      // Without it, a reload opens the newest draft.
    }
  }

  private remembered(): string | null {
    try {
      return sessionStorage.getItem(OPEN_KEY);
    } catch {
      return null;
    }
  }
}
