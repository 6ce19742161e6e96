// The Derivation view: the program's tree, an exercise made from it, or a pasted proof.

import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Derivation as Derived } from "../../api/types.ts";
import { adoptStyles } from "../../panels/diagram/adopt-styles.ts";
import type { PanelProps } from "../../panels/use-session.ts";
import { type CompactProof, nameEnvironments, treeOf } from "../../proof/environments.ts";
import { Exercise } from "../../proof/exercise.ts";
import { givenIn, withGiven } from "../../proof/given.ts";
import { type Proof, ProofError } from "../../proof/proof.ts";
import { isCurrent } from "../../session/state.ts";
import type { ViewProps } from "../environments/Environments.tsx";
import { calculatorOf } from "./calculator.ts";
import { Pasted } from "./Pasted.tsx";
import { Practice } from "./Practice.tsx";
import { ProofExport } from "./ProofExport.tsx";
import { STYLES } from "./styles.ts";
import { Tree } from "./Tree.tsx";

/** Each is a view of its own, so that a link or a figure can open it. */
const MODES = { derivation: "Tree", exercise: "Exercise", proof: "Paste a proof" };

/** The derivation of the program that is in view, once the worker has made it. */
function useDerivation({ session, state }: PanelProps): Derived | undefined {
  const [derived, setDerived] = useState<Derived>();
  const { viewSource: source, view } = state;
  const { prelude, dialect, seed } = state.program;
  useEffect(() => {
    if (!view) return;
    let wanted = true;
    // The derivation gets its own channel, so that the tree does not wait for a long run.
    const channel = session.connection.open();
    void channel.call("derive", { source, prelude, dialect, seed }).then((answer) => {
      channel.close();
      if (wanted && answer) setDerived(answer);
    });
    return () => {
      wanted = false;
    };
  }, [session, source, prelude, dialect, seed, !view]);
  return derived;
}

function GivenEnvironment({ session, state }: PanelProps) {
  const { prelude } = state.program;
  const [draft, setDraft] = useState<string>();
  const [objection, setObjection] = useState("");
  const take = (text: string) => {
    try {
      void session.configure({ prelude: withGiven(prelude, text) });
      setDraft(undefined);
      setObjection("");
    } catch (error) {
      if (!(error instanceof ProofError)) throw error;
      setObjection(`Write bindings such as ((x 3) (y 4)): ${error.message}.`);
    }
  };
  return (
    <>
      <label class="fw-proof-field">
        Given
        <input
          aria-label="Given environment"
          aria-invalid={objection !== ""}
          placeholder="such as ((x 3))"
          spellcheck={false}
          autocapitalize="off"
          value={draft ?? givenIn(prelude)}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={(event) => take(event.currentTarget.value)}
        />
      </label>
      {objection && <p role="alert">{objection}</p>}
    </>
  );
}

function exerciseOf(tree: CompactProof): Exercise | string {
  try {
    return new Exercise(tree);
  } catch (error) {
    if (error instanceof ProofError) return error.message;
    throw error;
  }
}

/** The rules describe the lexical model, so under another the tree is whole and does not grow. */
export function Derivation({ session, state, embedded }: ViewProps) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (element.current) adoptStyles(element.current, STYLES);
    return () => session.set({ pointed: null });
  }, [session]);
  const derived = useDerivation({ session, state });
  const mode = state.tab;
  const tree = useMemo(() => derived && treeOf(derived), [derived]);
  const named = useMemo(() => tree && nameEnvironments(tree), [tree]);
  const error = derived?.error;
  const exercise = useMemo(
    () => (mode === "exercise" && tree && !error ? exerciseOf(tree) : undefined),
    [mode, tree, error],
  );
  const { view, program } = state;
  const dialect = view?.snapshot.language ?? program.dialect;
  const isLexical = program.model === "lexical";
  const step = derived?.timed && isLexical ? view?.snapshot.step : undefined;
  const point = (node: Proof | null) =>
    session.set({ pointed: (isCurrent(session.state) && node?.span) || null });
  const isRepeated =
    error?.message === view?.snapshot.error?.message && tree && mode !== "exercise";
  return (
    <div class={embedded ? "fw-derivation fw-in-figure" : "fw-derivation"} ref={element}>
      {!embedded && (
        <div class="fw-proof-bar">
          <div class="fw-proof-modes">
            {Object.entries(MODES).map(([tab, label]) => (
              <button
                key={tab}
                type="button"
                aria-pressed={tab === mode}
                onClick={() => session.set({ tab })}
              >
                {label}
              </button>
            ))}
          </div>
          {mode !== "proof" && <GivenEnvironment session={session} state={state} />}
          {mode === "derivation" && tree && !error && <ProofExport proof={tree} />}
        </div>
      )}
      {mode === "proof" ? (
        <Pasted session={session} dialect={dialect} />
      ) : (
        <>
          {!derived && <p class="fw-loading">Loading…</p>}
          {error && !isRepeated && (
            <p class="fw-proof-note">
              <b>{error.message}</b> {error.hint}
            </p>
          )}
          {tree && !isLexical && <p class="fw-proof-note">The rules describe the lexical model.</p>}
          {typeof exercise === "string" && <p class="fw-proof-note">{exercise}</p>}
          {typeof exercise === "object" && (
            <Practice
              key={exercise}
              exercise={exercise}
              calculator={calculatorOf(session, dialect)}
              onPoint={point}
            />
          )}
          {mode !== "exercise" && named && (
            <Tree key={named} proof={named} step={step} onPoint={point} />
          )}
        </>
      )}
    </div>
  );
}
