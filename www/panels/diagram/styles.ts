/** The view's style sheet. */
import type { Tone } from "../../diagram/drawing.ts";
import { PALETTE } from "../../diagram/palette.ts";

/** A tone as the style sheet defines it. */
export const colour = (tone: Tone): string => `var(--fwd-${tone})`;

const FORCED: Partial<Record<string, string>> = {
  paper: "Canvas",
  marker: "Canvas",
  lookup: "Highlight",
  changed: "Highlight",
  pointed: "LinkText",
};

const tones = (value: (tone: string, shades: { light: string; dark: string }) => string) =>
  Object.entries(PALETTE)
    .map(([tone, shades]) => `--fwd-${tone}:${value(tone, shades)};`)
    .join("");

/** The rules, for `adoptStyles`. */
export const STYLES = `
.fw-diagram{${tones((tone, { light }) => `var(--fw-${tone},${light})`)}
position:relative;height:100%;min-width:0;overflow:clip;direction:ltr;outline:0;background:var(--fwd-paper)}
@supports (color:light-dark(red,red)){
.fw-diagram{${tones((tone, { light, dark }) => `var(--fw-${tone},light-dark(${light},${dark}))`)}}}
.fw-diagram .fw-viewport{position:absolute;inset:0;overflow:clip;cursor:grab;touch-action:none;-webkit-user-select:none;user-select:none}
.fw-gauge{position:absolute;top:0;left:0;width:100%;height:var(--fw-diagram-height,var(--fw-diagram-max-height,640px));visibility:hidden}
.fw-diagram:not(.fw-embedded)>.fw-gauge{height:100%}
.fw-diagram .fw-viewport:active{cursor:grabbing}
.fw-diagram.fw-embedded{height:var(--fw-diagram-height,var(--fwd-height));max-height:var(--fw-diagram-max-height,640px)}
.fw-embedded:not(:focus-within) .fw-viewport{touch-action:auto}
.fw-diagram svg{display:block;max-width:none;overflow:visible;transform-origin:0 0}
.fw-diagram [data-frame],.fw-diagram [data-object]{cursor:default}
.fw-diagram .fw-arrows{pointer-events:none}
.fw-diagram .fw-spot{fill:transparent;stroke-width:2.5px}
.fw-diagram .fw-spot.fw-opens,.fw-diagram .fw-spot[data-binding]{cursor:pointer}
.fw-diagram .fw-lit,.fw-diagram .fw-opens:hover{stroke:var(--fwd-pointed);fill:var(--fwd-pointed);fill-opacity:.07}
.fw-diagram .fw-tree{position:absolute;top:0;left:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%);white-space:nowrap}
.fw-diagram:has(.fw-tree:focus-visible)::after{content:"";position:absolute;inset:0;border:2px solid var(--fwd-pointed);pointer-events:none}
.fw-diagram .fw-thumb{position:absolute;border-radius:2px;background:var(--fwd-muted);opacity:.45;pointer-events:none}
.fw-diagram .fw-zoom{position:absolute;right:10px;bottom:10px;display:flex;gap:4px}
.fw-diagram .fw-zoom button{min-width:28px;height:28px;min-height:0;padding:0 8px;border:1px solid color-mix(in srgb,var(--fwd-muted) 45%,transparent);border-radius:6px;background:var(--fwd-paper);color:var(--fwd-ink);font:13px/1 system-ui,sans-serif;cursor:pointer}
.fw-diagram .fw-zoom button:hover{border-color:var(--fwd-ink)}
.fw-following[data-tight=true]:not(:hover,:focus-within) .fw-zoom{opacity:0;pointer-events:none}
@media (pointer:coarse){.fw-diagram .fw-zoom button{min-width:36px;height:36px}}
@media (prefers-reduced-motion:no-preference){
.fw-diagram.fw-following svg,.fw-diagram .fw-boxes>g{transition:transform .2s ease-out}
.fw-diagram .fw-arrows path{transition:d .2s ease-out}
.fw-diagram .fw-boxes>g,.fw-diagram .fw-arrows>g{animation:fw-appear .2s ease-out}
@keyframes fw-appear{from{opacity:.35}}}
@media (forced-colors:active){
.fw-diagram{${tones((tone) => FORCED[tone] ?? "CanvasText")}}
.fw-diagram .fw-thumb{forced-color-adjust:none}}
@media print{
.fw-diagram,.fw-diagram.fw-embedded{color-scheme:light;height:auto;max-height:none;break-inside:avoid}
.fw-diagram .fw-viewport{position:static}
.fw-diagram svg{transform:none!important;transition:none!important;max-width:100%;height:auto}
.fw-diagram .fw-zoom,.fw-diagram .fw-thumb{display:none}}`;
