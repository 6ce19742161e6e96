// Puts a poster into each figure of a page. The text is edited at the offsets that the parser reports and the tree is
// never serialized, so the rest of the file stays byte for byte.

import { createHash } from "node:crypto";
import { version } from "../../../package.json";
import type { Core } from "../../api/core.ts";
import { blockAt } from "../../embed/blocks.ts";
import { type Markup, readMarkup, type Surroundings } from "../../embed/markup.ts";
import { NOTE, POSTER, textIn } from "../../embed/page-text.ts";
import { reservationFor, samplesOf } from "../../embed/reservation.ts";
import { isAtEnd } from "../../session/state.ts";
import { Run } from "../../worker/run.ts";
import type { Job } from "../../worker/scheduler.ts";
import { type FileNode, parsePage } from "./page.ts";
import { posterOf } from "./poster.tsx";

/** A figure that cannot be drawn, with the line of its start tag. */
export class FigureError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

/** The text that replaces a range of the page. */
interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Hides the program's original text, which the poster repeats. */
const WRAPPER = '<span hidden="hidden" data-program="">';

/** Character references keep what is added the same in any encoding. */
const ascii = (html: string) =>
  html.replace(/[^\0-~]/gu, (character) => `&#${character.codePointAt(0)};`);
const escaped = (text: string) =>
  ascii(text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;"));

function applyEdits(text: string, edits: Edit[]): string {
  const pieces = edits.map(
    (edit, at) => text.slice(edits[at - 1]?.end ?? 0, edit.start) + edit.text,
  );
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

/** The longest that one figure may take. A step far into an endless loop would never be reached. */
const MAX_SECONDS = 30;

function runJob<Result>(job: Job<Result>, line: number): Result {
  for (const deadline = performance.now() + MAX_SECONDS * 1000; performance.now() < deadline; ) {
    const slice = job.next(false);
    if (slice.done) return slice.value;
  }
  throw new FigureError(`The figure's step was not reached in ${MAX_SECONDS} seconds.`, line);
}

/** Replaces the code blocks that match `selector` by figures, as `data-selector` does in a browser. */
function withBlocksAsFigures(text: string, selector: string): string {
  const page = parsePage(text);
  const [script] = page.querySelectorAll('script[src*="framewalk"]');
  const edits: Edit[] = [];
  for (const match of page.querySelectorAll(selector)) {
    const block = blockAt(match, script);
    const place = (block?.outer as FileNode | undefined)?.location;
    if (!block || !place || place.startOffset < (edits.at(-1)?.end ?? 0)) continue;
    const attributes = [...(block.id ? [["id", block.id]] : []), ...block.attributes]
      .map(([name, value = ""]) => ` ${name}="${escaped(value)}"`)
      .join("");
    const figure = `<frame-walk${attributes}><code>${escaped(block.source)}</code></frame-walk>`;
    edits.push({ start: place.startOffset, end: place.endOffset, text: figure });
  }
  return applyEdits(text, edits);
}

function drawPoster(figure: FileNode, markup: Markup, key: string, core: Core): string {
  const { program, settings, tour } = markup;
  const line = figure.location?.startLine ?? 1;
  const run = new Run(core, program);
  try {
    runJob(run.lookAhead(tour), line);
    runJob(run.goTo(tour), line);
    const view = run.view();
    const [error] = view.tour?.errors ?? [];
    if (error) throw new FigureError(error, line);
    const { finished, lists, notation, callers, hide } = settings;
    const samples = runJob(run.snapshotsAt(samplesOf(view).steps), line);
    const reservation = reservationFor(view, samples, program.source, {
      finished,
      lists,
      notation,
      callers,
      hide,
    });
    const timed = figure.querySelectorAll(`:scope>${NOTE}[data-step]`);
    const isShown = (note: FileNode) => {
      const step = view.tour?.notes[timed.indexOf(note)];
      return (
        step === undefined || (step === Infinity ? isAtEnd(view) : step === view.snapshot.step)
      );
    };
    const notes = figure.querySelectorAll(`:scope>${NOTE}`).filter(isShown).map(noteText);
    return ascii(posterOf({ ...markup, view, reservation, notes, key }));
  } finally {
    run.free();
  }
}

const noteText = (note: FileNode) =>
  note.childNodes.map(textIn).join("").replace(/\s+/g, " ").trim();

/** The figure's content without its old poster, and with its program hidden. */
function contentOf(figure: FileNode, text: string, start: number, end: number): string {
  let content = "";
  const keep = (to: number) => {
    const between = text.slice(start, to);
    content += between.trim() ? `${WRAPPER}${between}</span>` : between;
  };
  for (const child of figure.querySelectorAll(`:scope>${NOTE},${POSTER},[data-program]`)) {
    const { startOffset = start, endOffset = start } = child.location ?? {};
    keep(startOffset);
    if (!child.matches(POSTER)) content += text.slice(startOffset, endOffset);
    start = endOffset;
  }
  keep(end);
  return content;
}

/** The page with an up-to-date poster in each figure. Throws a `FigureError` if one cannot be drawn. */
export async function prerender(
  original: string,
  selector: string | undefined,
  file: Surroundings["file"],
  core: Core,
): Promise<{ text: string; figures: number }> {
  const text = selector ? withBlocksAsFigures(original, selector) : original;
  const page = parsePage(text);
  // Of several elements with one id the first counts, so it is entered last.
  const byId = new Map(
    page
      .querySelectorAll("[id]")
      .reverse()
      .map((one) => [one.getAttribute("id"), one]),
  );
  const surroundings: Surroundings = {
    elementWithId: (id) => byId.get(id) ?? null,
    file,
    isUnknown: (element) => (element as FileNode).isUnknown,
  };
  const figures = page.querySelectorAll("frame-walk");
  const edits: Edit[] = [];
  for (const figure of figures) {
    const markup = await readMarkup(figure, surroundings);
    const { startTag, endTag, startLine = 1 } = figure.location ?? {};
    if (markup.settings.errors.length > 0)
      throw new FigureError(markup.settings.errors.join(" "), startLine);
    if (!startTag || !endTag) {
      throw new FigureError(
        "The figure is closed before its </frame-walk>, or has none. Put a <div> around it.",
        startLine,
      );
    }
    // A poster is kept while its markup is the same, since a run may depend on the clock.
    const notes = figure.querySelectorAll(`:scope>${NOTE}`).map(noteText);
    const key = createHash("sha256")
      .update(JSON.stringify([version, markup, notes]))
      .digest("hex")
      .slice(0, 16);
    if (figure.querySelectorAll(`:scope>${POSTER}[data-key="${key}"]`).length > 0) continue;
    const [start, end] = [startTag.endOffset, endTag.startOffset];
    edits.push({
      start,
      end,
      text: contentOf(figure, text, start, end) + drawPoster(figure, markup, key, core),
    });
  }
  return { text: applyEdits(text, edits), figures: figures.length };
}
