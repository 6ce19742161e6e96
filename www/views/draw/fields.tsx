// The fields of the sheet: a text, a choice of frame, and a value that is either written or an arrow.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { frameName } from "../../diagram/wording.ts";
import {
  type Drawing,
  type DrawnFrame,
  type DrawnValue,
  KIND_NAMES,
  type OpaqueKind,
} from "../../grade/format.ts";
import { Icon } from "../../panels/Icon.tsx";
import { type Lambda, typedValue } from "./data.ts";
import { describe } from "./picture.ts";
import { addObject, type Cell, type NewObject, setValue } from "./sketch.ts";
import type { Edit } from "./use-drawing.ts";

/** What every part of the sheet is given. */
export interface SheetContext {
  drawing: Drawing;
  edit: Edit;
  paths: Map<string, string>;
  /** What the program could make, to offer as new objects. */
  lambdas: Lambda[];
  otherKinds: OpaqueKind[];
  /** The keys of the fields that the last check found wrong, and the ids of such whole boxes. */
  wrong: Set<string>;
  /** The cell whose arrow is being chosen. */
  choosing: Cell | null;
  choose(cell: Cell | null): void;
  /** Moves the focus to the first of these fields that exists after the next render. */
  focus(...keys: string[]): void;
  /** Lights a box in the picture. */
  light(id: string | null): void;
}

/** The key of a field: the id of its box, and which part of it the field is for. */
export const fieldKey = (id: string, part: string | number): string => `${id}/${part}`;

/** This bounds the depth of a typed list, and the size of what it adds. */
const LONGEST_TEXT = 200;

interface TextProps {
  field: string;
  label: string;
  value: string;
  placeholder: string;
  isWrong?: boolean;
  onText(text: string): void;
  onEnter?(): void;
}

/** A field for code, which no keyboard should correct. */
export function TextField({ field, label, isWrong, onText, onEnter, ...shown }: TextProps) {
  return (
    <input
      {...shown}
      data-field={field}
      aria-label={label}
      aria-invalid={isWrong}
      maxLength={LONGEST_TEXT}
      autocomplete="off"
      autocapitalize="off"
      autocorrect="off"
      spellcheck={false}
      enterkeyhint="next"
      onInput={(event) => onText(event.currentTarget.value)}
      onKeyDown={(event) => event.key === "Enter" && !event.isComposing && onEnter?.()}
    />
  );
}

interface FrameProps {
  context: SheetContext;
  field: string;
  caption: string;
  label: string;
  value: string | null;
  frames: DrawnFrame[];
  onFrame(id: string | null): void;
}

/** The choice of a frame's parent, or of a closure's frame. */
export function FrameField({ context, field, caption, label, value, frames, onFrame }: FrameProps) {
  return (
    <label class="fw-choice" data-unset={value === null}>
      <span>{caption}</span>
      <select
        data-field={field}
        aria-label={label}
        aria-invalid={context.wrong.has(field)}
        value={value ?? ""}
        onChange={(event) => onFrame(event.currentTarget.value || null)}
      >
        <option value="">choose…</option>
        {frames.map(({ id }) => (
          <option key={id} value={id}>
            {frameName(id)}
          </option>
        ))}
      </select>
      <Icon name="down" />
    </label>
  );
}

/** The button that removes a row or a box. */
export function Remove({ what, onClick }: { what: string; onClick(): void }) {
  const label = `Remove ${what}`;
  return (
    <button type="button" class="fw-draw-remove" aria-label={label} title={label} onClick={onClick}>
      <Icon name="close" />
    </button>
  );
}

/** The first fields of a new object, of which it has one. */
const firstFieldsOf = (id: string) => [fieldKey(id, "env"), fieldKey(id, 0)];

/** What an arrow can point at: a new object, or one that is drawn already. */
function Targets({
  context,
  cell,
  isArrow,
}: {
  context: SheetContext;
  cell: Cell;
  isArrow: boolean;
}) {
  const { drawing, edit, paths, lambdas, otherKinds } = context;
  const field = fieldKey(cell.id, cell.index);
  const close = () => {
    context.choose(null);
    context.light(null);
    context.focus(field);
  };
  const set = (value: DrawnValue) => {
    edit((draft) => setValue(draft, cell, value));
    close();
  };
  const make = (object: NewObject) => {
    close();
    edit((draft) => {
      const ref = addObject(draft, object);
      setValue(draft, cell, { ref });
      context.focus(...firstFieldsOf(ref), field);
    });
  };
  const fresh = (name: string, object: NewObject, detail = "") => (
    <button key={name + detail} type="button" onClick={() => make(object)}>
      New {name} <code>{detail}</code>
    </button>
  );
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    close();
  };
  const list = useRef<HTMLFieldSetElement>(null);
  useLayoutEffect(() => list.current?.scrollIntoView({ block: "nearest" }), []);
  const order = [...paths.keys(), ...drawing.objects.map(({ id }) => id)];
  const drawn = drawing.objects.toSorted((a, b) => order.indexOf(a.id) - order.indexOf(b.id));
  return (
    <fieldset ref={list} class="fw-draw-targets" aria-label="Point at" onKeyDown={onKeyDown}>
      {(lambdas.length > 0 ? lambdas : [{ params: [], body: "" }]).map((code) =>
        fresh(
          `closure (${code.params.join(" ")})`,
          { kind: "closure", env: null, ...code },
          code.body,
        ),
      )}
      {fresh("pair", { kind: "pair", car: { text: "" }, cdr: { text: "" } })}
      {fresh("vector", { kind: "vector", items: [{ text: "" }] })}
      {otherKinds.map((kind) => fresh(KIND_NAMES[kind], { kind }))}
      {drawn.map((object) => (
        <button
          key={object.id}
          type="button"
          data-drawn
          onClick={() => set({ ref: object.id })}
          onPointerEnter={() => context.light(object.id)}
          onFocus={() => context.light(object.id)}
        >
          {paths.has(object.id) ? `Same as ${paths.get(object.id)}` : "The unnamed"}{" "}
          <code>{describe(object, drawing)}</code>
        </button>
      ))}
      {isArrow && (
        <button type="button" onClick={() => set({ text: "" })}>
          No arrow
        </button>
      )}
    </fieldset>
  );
}

interface ValueProps {
  context: SheetContext;
  cell: Cell;
  value: DrawnValue;
  /** What the value is of, as in "Value of n in Frame A". */
  owner: string;
  placeholder: string;
  /** The fields that Enter goes on to. */
  next: string[];
}

/** A value: a text with a button that makes it an arrow, or the arrow. */
export function ValueField({
  context,
  cell,
  value,
  owner,
  placeholder,
  next,
}: ValueProps): JSX.Element {
  const { drawing, edit, choosing } = context;
  const field = fieldKey(cell.id, cell.index);
  const target = drawing.objects.find(({ id }) => id === value.ref);
  const isOpen = choosing?.id === cell.id && choosing.index === cell.index;
  const words = target ? describe(target, drawing) : "Arrow";
  const type = (text: string) =>
    edit((draft) => {
      const typed = typedValue(text, draft);
      setValue(draft, cell, typed);
      if (typed.ref) context.focus(fieldKey(typed.ref, "env"), field);
    }, field);
  return (
    <>
      {!target && (
        <TextField
          field={field}
          label={`Value of ${owner}`}
          value={value.text ?? ""}
          placeholder={placeholder}
          isWrong={context.wrong.has(field)}
          onText={type}
          onEnter={() => context.focus(...next)}
        />
      )}
      <button
        type="button"
        class="fw-draw-arrow"
        data-field={target && field}
        data-wrong={target && context.wrong.has(field)}
        aria-label={`Arrow from ${owner}${target ? ` to ${words}` : ""}`}
        aria-expanded={isOpen}
        title="Point at a closure, a pair or a vector"
        onClick={() => context.choose(isOpen ? null : cell)}
      >
        → <span>{words}</span>
      </button>
      {isOpen && <Targets context={context} cell={cell} isArrow={Boolean(target)} />}
    </>
  );
}
