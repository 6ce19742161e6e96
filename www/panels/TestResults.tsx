// The results of the program's own tests, and what the reader should know of its language.

import { languageRow } from "../api/choices.ts";
import type { Tests } from "../api/types.ts";
import { count } from "../diagram/wording.ts";
import { isCurrent } from "../session/state.ts";
import { placeOf } from "./Notices.tsx";
import type { PanelProps } from "./use-session.ts";

function summary({ passed, failed }: Tests): string {
  const all = passed + failed;
  if (all === 1) return failed ? "The test failed" : "The test passed";
  if (failed === 0) return `All ${count(all)} tests passed`;
  return `${count(passed)} of ${count(all)} tests passed, ${count(failed)} failed`;
}

/** The panel covers the whole run, whatever the step, and takes no room in a program without tests. */
export function TestResults({ session, state }: PanelProps) {
  const { view, program } = state;
  if (!view) return null;
  const { tests } = view.overview;
  const ran = tests.passed + tests.failed > 0;
  const hasTypes = languageRow(view.snapshot.language).hasAnnotations;
  if (!ran && !tests.hasSubmodule && !hasTypes) return null;
  const unlisted = tests.failed - tests.failures.length;
  return (
    <section class="fw-tests" aria-label="Tests" data-failed={tests.failed > 0}>
      <div class="fw-tests-bar">
        {ran && <b>{summary(tests)}</b>}
        {tests.hasSubmodule && (
          <label>
            <input
              type="checkbox"
              checked={program.test ?? false}
              onChange={({ currentTarget }) =>
                session.configure({ test: currentTarget.checked || undefined })
              }
            />
            Run the test submodule
          </label>
        )}
        {hasTypes && <span class="fw-aside">Types are read and not checked.</span>}
      </div>
      {tests.failed > 0 && (
        <ol>
          {tests.failures.map(({ step, span, report }, index) => (
            <li key={index}>
              <button
                type="button"
                title="Go to where this test ends, to step back from there"
                aria-current={view.snapshot.step === step && "step"}
                disabled={!isCurrent(state)}
                onClick={() => session.seek(step)}
              >
                <b>{placeOf({ span }, view) || "A test: "}</b>
                <code>{report.trim().replace(/^ +/gm, "")}</code>
              </button>
            </li>
          ))}
          {unlisted > 0 && <li class="fw-aside">and {count(unlisted)} more</li>}
        </ol>
      )}
    </section>
  );
}
