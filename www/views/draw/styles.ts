// The style sheet of the Draw view, which loads with it.

/** The rules, for `adoptStyles`. In a narrow room the picture stays in sight above the sheet. */
export const STYLES = `
.fw-draw { --control: 30px; height: 100%; container-type: inline-size; }
.fw-draw[data-grows=true] { height: auto; min-height: 300px; }
.fw-draw fieldset { min-width: 0; margin: 0; padding: 0; border: none; }
.fw-draw .fw-link { display: inline; min-height: 0; padding: 0 2px; font-size: inherit; white-space: normal; }
@media (pointer: coarse) { .fw-draw { --control: 38px; } .fw-draw .fw-link { min-height: 28px; } }
.fw-draw-prompt { padding: 8px 14px; border-bottom: 1px solid var(--line); background: var(--bar); }
.fw-draw-prompt b { font-weight: 600; }
.fw-draw-picture {
  --fw-diagram-height: 100%; --fw-diagram-max-height: none;
  position: sticky; top: 0; z-index: 2; height: min(35cqh, 300px); border-bottom: 1px solid var(--line);
}
.fw-draw-desk .fw-draw-picture { padding-bottom: 28px; background: var(--paper); }
.fw-draw .fw-draw-picture > .fw-source { position: absolute; inset: 0 0 28px; height: auto; max-height: none; overflow: auto; background: var(--paper); font-size: 12.5px; }
.fw-draw-flip { position: absolute; inset: auto 0 0; min-height: 28px; border: none; border-radius: 0; color: var(--accent); font-size: 12.5px; }
.fw-draw .fw-diagram .fw-marked { stroke: var(--error); fill: var(--error); fill-opacity: 0.09; }

.fw-draw-sheet { display: flex; flex-direction: column; gap: 8px; padding: 10px; background: var(--bar); }
.fw-draw-hint { color: var(--muted); font-size: 12.5px; }
.fw-draw-hint code { font-size: inherit; white-space: nowrap; }
.fw-draw-sheet > * { flex: none; }
.fw-draw-sheet :is(input, select, button), .fw-draw-targets, .fw-draw-verdict { scroll-margin: calc(min(35cqh, 300px) + 12px) 0 48px; }
.fw-draw .fw-draw-frame { padding-bottom: 4px; border: 1px solid var(--edge); border-radius: 8px; background: var(--paper); }
.fw-draw-row { display: flex; flex-wrap: wrap; align-items: center; gap: 4px; padding: 2px 2px 2px 8px; }
.fw-draw-heading { min-height: 30px; margin-bottom: 2px; padding-block: 3px; border-radius: 7px 7px 0 0; background: color-mix(in srgb, var(--ink) 6%, var(--paper)); }
.fw-draw-heading b { flex: 1; }
[data-box=global] > .fw-draw-heading { background: var(--accent-tint); color: var(--accent); }
.fw-draw-row input { flex: 2 1 0; width: 0; min-width: 0; padding: 0 6px; font: var(--code); font-size: 13px; }
.fw-draw-row input:first-child { flex-grow: 3; }
.fw-draw-row input:only-child { margin-right: 6px; border-style: dashed; }
.fw-draw-row input::placeholder { font-family: var(--fw-font, system-ui, sans-serif); }
.fw-draw-row .fw-choice { flex: none; padding-left: 8px; }
.fw-draw-row .fw-choice[data-unset=true] { border-color: var(--accent); color: var(--accent); }
.fw-draw-arrow { flex: none; padding: 0 7px; font-size: 13px; }
.fw-draw-arrow[data-field] { flex: 4 1 0; justify-content: start; width: 0; }
.fw-draw-arrow span, .fw-draw-kind, .fw-draw-targets code { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.fw-draw-remove { flex: none; width: var(--control); padding: 0; border-color: transparent; background: none; color: var(--muted); }
.fw-draw .fw-draw-object { margin: 0 0 2px 14px; border-left: 2px solid var(--line); }
.fw-draw-object .fw-draw-row:not(:has(.fw-draw-remove)) { padding-right: calc(var(--control) + 6px); }
.fw-draw-kind { flex: 1 1 0; color: var(--muted); font-size: 12.5px; }
.fw-draw-kind:has(+ input) { flex: none; font-size: 15px; }
.fw-draw-caption { flex: none; min-width: 24px; color: var(--muted); font-size: 12px; }
.fw-draw .fw-draw-targets { display: flex; flex: 1 0 100%; flex-wrap: wrap; order: 1; gap: 4px; width: 0; padding: 2px 6px 6px 0; }
.fw-draw-targets button { max-width: 100%; padding: 0 8px; border-color: var(--accent); font-size: 13px; overflow: hidden; justify-content: start; }
.fw-draw-targets button[data-drawn] { border-color: var(--edge); }
.fw-draw-targets code { color: var(--muted); font-size: 12px; }
.fw-draw .fw-draw-sheet :is(input[aria-invalid=true], [data-wrong=true], .fw-choice:has([aria-invalid=true])) {
  border-color: var(--error); box-shadow: 0 0 0 1px var(--error);
}

.fw-draw-tools { display: flex; align-items: center; gap: 6px; padding: 8px 10px; border-top: 1px solid var(--line); background: var(--bar); }
.fw-draw-tools .fw-primary { margin-left: auto; }
.fw-draw-tools span { white-space: nowrap; }
.fw-draw-verdict[data-mood] {
  --mood: var(--muted); padding: 8px 14px 8px 11px; border-top: 1px solid var(--line); border-left: 3px solid var(--mood);
  background: color-mix(in srgb, var(--mood) 6%, var(--paper)); overflow-wrap: anywhere;
}
.fw-draw-verdict[data-mood=right] { --mood: var(--running); }
.fw-draw-verdict[data-mood=wrong] { --mood: var(--error); }
.fw-draw-verdict p { color: var(--mood); font-weight: 600; }
.fw-draw-verdict ul { margin: 0; padding: 0; list-style: none; }
.fw-draw-verdict li { margin-top: 3px; }
.fw-draw .fw-draw-place { padding: 0; color: inherit; font-weight: 600; }

.fw-draw-reveal { display: grid; grid-template: auto minmax(0, 1fr) auto auto / minmax(0, 1fr); height: 100%; outline: none; }
.fw-draw-reveal .fw-draw-picture { position: relative; height: 50cqh; }
.fw-draw-reveal .fw-sentence { padding: 8px 14px; }

@container (width >= 600px) {
  .fw-draw-desk {
    display: grid; height: 100%;
    grid-template: "prompt prompt" auto "picture sheet" minmax(120px, 1fr) "verdict sheet" auto "verdict tools" auto / minmax(0, 1fr) 330px;
  }
  [data-grows=true] > :is(.fw-draw-desk, .fw-draw-reveal) { height: min(540px, 92svh); }
  .fw-draw-desk .fw-draw-prompt { grid-area: prompt; }
  .fw-draw-desk .fw-draw-picture { position: relative; grid-area: picture; height: auto; padding: 0; border: none; }
  .fw-draw-reveal .fw-draw-picture { height: auto; }
  .fw-draw-sheet { grid-area: sheet; contain: size; overflow: auto; border-left: 1px solid var(--line); }
  .fw-draw-sheet :is(input, select, button), .fw-draw-targets { scroll-margin: 48px 0; }
  .fw-draw-flip, .fw-draw .fw-draw-picture > .fw-source { display: none; }
  .fw-draw-desk .fw-draw-tools { grid-area: tools; border-left: 1px solid var(--line); }
  .fw-draw-verdict { grid-area: verdict; max-height: 34cqh; overflow: auto; scroll-margin: 0; }
}
/* A phone zooms in on smaller text when it is typed in. */
@supports (-webkit-touch-callout: none) { .fw-draw-row input { font-size: 16px; } }
@media (forced-colors: active) { .fw-draw-sheet :is([aria-invalid=true], [data-wrong=true]) { outline: 2px dashed Mark; } }
@media print { .fw-draw-flip, .fw-draw-sheet, .fw-draw-tools { display: none; } .fw-draw-desk { display: block; } .fw-draw-picture { position: static; min-height: 280px; } }`;
