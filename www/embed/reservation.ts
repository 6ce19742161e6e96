// Measures the space that a run needs at its largest. A figure reserves that space from the start, so that the page
// does not move as the reader steps.

import type { Snapshot } from "../api/types.ts";
import { sizeOf } from "../diagram/layout/layout.ts";
import { type DiagramOptions, settle } from "../diagram/options.ts";
import { readingScale, roomOf, type Size } from "../panels/diagram/camera.ts";
import type { Session } from "../session/session.ts";
import type { View } from "../worker/protocol.ts";

/** The most steps that are sampled. A shorter run is sampled at every step. */
const SAMPLES = 60;
/** Of a longer run only the start and the end are sampled, since each sample would need a long replay. */
const MAX_SAMPLED_STEP = 20_000;
/** The least height for a run that goes on beyond its samples. */
const MIN_UNSAMPLED_HEIGHT = 360;

/** The distinct pictures of the run, and the longest text of each other part of the figure. */
export interface Reservation {
  pictures: Snapshot[];
  options: DiagramOptions;
  coversWholeRun: boolean;
  source: string;
  sentence: string;
  problem: string;
  output: string;
}

const longest = (texts: string[]) => texts.reduce((a, b) => (b.length > a.length ? b : a), "");

/** The source, with a placeholder for each value that is shown inside it. */
function annotated(source: string, mainSource: number, { results }: Snapshot): string {
  return results
    .filter(({ span }) => span.source === mainSource)
    .reduceRight(
      (text, { span, text: value }) =>
        `${text.slice(0, span.end)}____ ${value.replace(/\S/g, "_")}_${text.slice(span.end)}`,
      source,
    );
}

/** The steps to sample within the figure's range, and whether they span all of it. */
export function samplesOf({ overview, tour }: View): { steps: number[]; coversWholeRun: boolean } {
  const { from = 0, to = Infinity } = tour ?? {};
  const last = Math.min(overview.steps, to);
  const hasEnd = overview.complete || to <= overview.steps;
  const length = Math.max(0, last - from);
  const sampledLength = length > MAX_SAMPLED_STEP ? SAMPLES : length;
  const count = Math.min(sampledLength, SAMPLES);
  const steps = Array.from(
    { length: count },
    (_, at) => from + Math.ceil(((at + 1) * sampledLength) / count),
  );
  if (from > 0) steps.unshift(from);
  return {
    steps: hasEnd ? [...new Set([last, ...steps])] : steps,
    coversWholeRun: hasEnd && sampledLength === length,
  };
}

/** Samples the run that a session shows, without moving the session. */
export async function measureRun(session: Session): Promise<Reservation> {
  const { view, viewSource, diagram } = session.state;
  const seen = view && (await session.channel.call("snapshotsAt", samplesOf(view).steps));
  return reservationFor(view, seen ?? [], viewSource, diagram);
}

/** The reservation for a view and the snapshots at its sampled steps. */
export function reservationFor(
  view: View | null,
  samples: Snapshot[],
  viewSource: string,
  options: DiagramOptions,
): Reservation {
  const seen = view ? [...samples, view.snapshot] : samples;
  const pictures = new Map(
    seen.map((one) => [JSON.stringify([one.frames, one.objects, one.terms]), one]),
  );
  return {
    pictures: [...pictures.values()],
    options,
    coversWholeRun: view !== null && samplesOf(view).coversWholeRun,
    source: longest(seen.map((snapshot) => annotated(viewSource, view?.mainSource ?? 0, snapshot))),
    sentence: longest(seen.map(({ event }) => event.text)),
    problem: longest(
      seen.map(({ error }) => (error ? `Line 000: ${error.message}\n${error.hint ?? ""}` : "")),
    ),
    output: longest(seen.map(({ output }) => output)),
  };
}

/** The height of the tallest diagram, as it is laid out and scaled in a stage that may grow to `stage`. */
export function heightFor({ pictures, options, coversWholeRun }: Reservation, stage: Size): number {
  const settings = settle({ ...options, ...roomOf(stage) });
  const heights = pictures.map((snapshot) => {
    const size = sizeOf(snapshot, settings);
    return size.height * readingScale(size, { ...stage, height: settings.height });
  });
  return Math.ceil(Math.max(coversWholeRun ? 0 : MIN_UNSAMPLED_HEIGHT, ...heights));
}
