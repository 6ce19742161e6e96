// The true run behind an exercise. It has a session of its own, so the reader's place never moves.

import { useEffect, useMemo, useState } from "preact/hooks";
import type { Snapshot } from "../../api/types.ts";
import { contentAt, type Difference, hasSameContent, type Site } from "../../grade/differences.ts";
import { graphOf, isBinding, isNode, nameOf } from "../../grade/graph.ts";
import { rivalRuns } from "../../grade/rivals.ts";
import type { PanelProps } from "../../panels/use-session.ts";
import { Session } from "../../session/session.ts";
import type { Program } from "../../worker/protocol.ts";

/** Of the arrows to a shared object, only this many are traced. */
const MOST_ARROWS = 6;

/** The moment to draw, and a session that can go anywhere else in its run. */
export class Truth {
  private known: Promise<Snapshot[]> | undefined;

  constructor(
    readonly snapshot: Snapshot,
    readonly session: Session,
    private readonly program: Program,
  ) {}

  /** The same moment under each misconception. */
  rivals(): Promise<Snapshot[]> {
    this.known ??= this.runRivals();
    return this.known;
  }

  private async runRivals(): Promise<Snapshot[]> {
    const { models, step: place } = rivalRuns(this.snapshot);
    const channel = this.session.connection.open();
    const snapshots: Snapshot[] = [];
    for (const model of models) {
      const program = { ...this.program, model };
      const loaded = await channel.call("load", { program, place, edit: false, tentative: false });
      if (loaded && "view" in loaded) snapshots.push(loaded.view.snapshot);
    }
    channel.close();
    return snapshots;
  }

  /** Takes the session to the step that decides what a difference got wrong. */
  async goToCause({ kind, truth: site }: Difference): Promise<void> {
    if (!site) return this.session.seek(this.snapshot.step);
    const shared = kind === "sharing" && contentAt(site);
    const incoming = shared && isNode(shared) ? [...shared.incoming] : [];
    const arrows = incoming.flatMap(([slot, nodes]) => nodes.map((node) => ({ node, slot })));
    const steps: number[] = [];
    for (const arrow of arrows.slice(0, MOST_ARROWS)) steps.push(await this.stepOf(arrow));
    // An object is shared only from its second arrow on.
    const [, second = 0] = steps.sort((a, b) => a - b);
    await this.session.seek(Math.max(second, await this.stepOf(site)));
  }

  /** The step that made a frame or an object, or gave one of its slots the content that it has. */
  private async stepOf(site: Site): Promise<number> {
    const { session, snapshot } = this;
    const { node, slot } = site;
    if (slot && isBinding(slot)) {
      await session.seek(snapshot.step);
      await session.move({ kind: "binding", frame: node.id, name: nameOf(slot) });
      return session.state.view?.snapshot.step ?? snapshot.step;
    }
    const isDecided = (then: Snapshot | undefined) => then && hasSameContent(site, graphOf(then));
    let [before, after] = [0, snapshot.step];
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      await session.seek(middle);
      if (isDecided(session.state.view?.snapshot)) after = middle;
      else before = middle;
    }
    return after;
  }
}

/** The step that the reader is to draw. There is nothing to draw at step 0, so that means the end. */
export function momentOf({ view }: PanelProps["state"]): number | "end" {
  const { step = 0, status } = view?.snapshot ?? {};
  return step > 0 && status === "paused" ? step : "end";
}

/** The truth for the program and step in view, once it has run. REPL entries are no part of it. */
export function useTruth({ session, state }: PanelProps): Truth | null {
  const own = useMemo(() => new Session(session.connection), [session.connection]);
  useEffect(() => () => own.close(), [own]);
  const program = { ...state.program, source: state.viewSource, entries: [] };
  const place = momentOf(state);
  const key = state.view && JSON.stringify([program, place]);
  const [found, setFound] = useState<{ key: string; truth: Truth }>();
  useEffect(() => {
    if (!key) return;
    let isWanted = true;
    void own.open(program, place).then(() => {
      const snapshot = own.state.view?.snapshot;
      if (isWanted && snapshot) setFound({ key, truth: new Truth(snapshot, own, program) });
    });
    return () => {
      isWanted = false;
    };
  }, [own, key]);
  return found?.key === key ? found.truth : null;
}
