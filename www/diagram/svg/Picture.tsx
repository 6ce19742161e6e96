/**
 * The one SVG renderer, for the page and for export. It styles by attributes alone, so that a
 * picture needs no style sheet and looks the same in a browser, a slide and a drawing program.
 */
import { Component, type ComponentChildren, type JSX } from "preact";
import { geometryOf } from "../arrow-geometry.ts";
import {
  type Arrow,
  type Box,
  type Drawing,
  FONT_SIZE,
  type Mark,
  type Pen,
  type Point,
  type Tone,
} from "../drawing.ts";

/** What differs between a picture in the page and an exported one. */
export interface PictureProps {
  drawing: Drawing;
  colour: (tone: Tone) => string;
  /** Adds to a box what makes it interactive. With it, boxes are placed by CSS and so can glide. */
  overlay?: (box: Box) => ComponentChildren;
  /** Whatever the overlay depends on besides its box. Every box is rendered again when this changes. */
  overlayKey?: string;
}

type Colour = PictureProps["colour"];

const MONOSPACE = "ui-monospace, Menlo, 'DejaVu Sans Mono', Consolas, monospace";
const SANS = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/** Both patterns repeat after `PERIOD`. */
const DASHES = { dashed: "3.5 2.5", dotted: "0 6" };
const PERIOD = 6;

const round = (n: number) => Math.round(n * 10) / 10;
const at = ([x, y]: Point) => `${round(x)} ${round(y)}`;

interface MemoProps {
  data: unknown;
  render: () => ComponentChildren;
}

/** Renders again only when its `data` has changed. A step leaves most boxes and arrows as they were. */
class Memo extends Component<MemoProps> {
  json: string | undefined;

  override shouldComponentUpdate({ data }: MemoProps) {
    const before = this.json ?? JSON.stringify(this.props.data);
    this.json = JSON.stringify(data);
    return this.json !== before;
  }

  render() {
    return this.props.render();
  }
}

function stroke(pen: Pen | undefined, colour: Colour) {
  if (!pen) return undefined;
  return {
    stroke: colour(pen.tone),
    "stroke-width": pen.weight,
    "stroke-dasharray": pen.dash && DASHES[pen.dash],
    "stroke-linecap": pen.dash === "dotted" ? ("round" as const) : undefined,
  };
}

function paint(mark: Mark, colour: Colour): JSX.Element {
  if (mark.kind === "rule") {
    return <path d={`M${at(mark.from)}L${at(mark.to)}`} {...stroke(mark.pen, colour)} />;
  }
  if (mark.kind === "label") {
    const { x, y, w, text, font, tone } = mark;
    return (
      <text
        x={round(x)}
        y={round(y + FONT_SIZE[font] * 0.35)}
        textLength={w || undefined}
        lengthAdjust="spacingAndGlyphs"
        font-size={FONT_SIZE[font]}
        font-family={font === "title" || font === "note" ? SANS : undefined}
        font-weight={font === "title" ? "bold" : undefined}
        fill={colour(tone)}
      >
        {text.replace(/^ | (?= |$)/g, "\u00a0")}
      </text>
    );
  }
  const { x, y, w, h, r, fill, tint, pen, cap } = mark;
  const style = { fill: fill && colour(fill), "fill-opacity": tint, ...stroke(pen, colour) };
  if (!cap) return <rect x={round(x)} y={round(y)} width={w} height={h} rx={r} {...style} />;
  const arc = `a${r} ${r} 0 0 1 ${r}`;
  const d = `M${at([x, y + h])}V${y + r}${arc} ${-r}H${x + w - r}${arc} ${r}V${y + h}Z`;
  return <path d={d} {...style} />;
}

function boxOf(box: Box, { colour, overlay }: PictureProps): JSX.Element {
  return (
    <g
      {...{ [`data-${box.role}`]: box.role === "fold" ? box.spots[0]?.fold?.key : box.id }}
      {...(overlay
        ? { style: { transform: `translate(${box.x}px,${box.y}px)` } }
        : { transform: `translate(${box.x} ${box.y})` })}
    >
      {box.title && <title>{box.title}</title>}
      {box.marks.map((mark) => paint(mark, colour))}
      {overlay?.(box)}
    </g>
  );
}

function arrowOf(arrow: Arrow, folds: Set<string>, colour: Colour): JSX.Element {
  const { kind, from, to, pen } = arrow;
  const { start, bends, stop, head, length } = geometryOf(arrow);
  const turns = bends.map(([a, corner, b]) => `L${at(a)}Q${at(corner)} ${at(b)}`).join("");
  // A fold is neither a frame nor an object, so its arrows are not edges between two of those.
  const hook = folds.has(from) || folds.has(to) ? "data-fold-edge" : "data-edge";
  // Dashes are counted from the head, so that arrows which share a line keep its gaps.
  return (
    <g>
      <path
        {...{ [hook]: kind }}
        data-from={from}
        data-to={to}
        d={`M${at(start)}${turns}L${at(stop)}`}
        {...stroke(pen, colour)}
        stroke-dashoffset={pen.dash && round(PERIOD - (length % PERIOD))}
      />
      <path d={`M${head.map(at).join("L")}Z`} fill={colour(pen.tone)} />
    </g>
  );
}

/** The content of a diagram's `<svg>`. */
export function Picture(props: PictureProps): JSX.Element {
  const { drawing, colour, overlay, overlayKey } = props;
  const { boxes, arrows } = drawing;
  const folds = new Set(boxes.filter(({ role }) => role === "fold").map(({ id }) => id));
  // A browser drops the transition of an element that moves in the document, so the order is fixed.
  const ordered = overlay
    ? [...boxes].sort((a, b) => a.id.length - b.id.length || (a.id < b.id ? -1 : 1))
    : boxes;
  return (
    <g fill="none" font-family={MONOSPACE} direction="ltr" text-rendering="geometricPrecision">
      <g class="fw-boxes">
        {ordered.map((box) => (
          <Memo key={box.id} data={[box, overlayKey]} render={() => boxOf(box, props)} />
        ))}
      </g>
      <g class="fw-arrows">
        {arrows.map((arrow) => (
          // A path glides only to one with as many bends; any other is a new element, and fades in.
          <Memo
            key={`${arrow.key}/${arrow.to}/${arrow.points.length}`}
            data={arrow}
            render={() => arrowOf(arrow, folds, colour)}
          />
        ))}
      </g>
    </g>
  );
}
