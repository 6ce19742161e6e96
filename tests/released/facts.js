/**
 * What a figure shows, apart from layout and wording, which a new version may improve.
 * @param {import("../../www/api/types.ts").Snapshot} snapshot
 */
export function factsOf({ step, event, current, frames, results }) {
  const bindings = frames.map(({ id, parent, state, bindings }) => {
    const values = bindings.map(({ name, value }) => `${name}=${value?.ref ?? value?.text}`);
    return [id, `parent=${parent}`, state, ...values].join(" ");
  });
  return {
    step: `${step}: ${event.kind} at ${event.span?.start} in ${current}`,
    frames: bindings,
    results: results.map(({ text }) => text),
  };
}
