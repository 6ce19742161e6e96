// The drawing as a form: a card for each frame, with each object under the first name that leads to it.

import { useState } from "preact/hooks";
import type { DrawnFrame, DrawnObject } from "../../grade/format.ts";
import {
  FrameField,
  fieldKey,
  Remove,
  type SheetContext,
  TextField,
  ValueField,
} from "./fields.tsx";
import { captionOf, titleOf } from "./picture.ts";
import { boxOf, familyOf, objectsFrom, removeBox, removeCell, valuesOf } from "./sketch.ts";

/** The key of the button that adds a frame, where the focus goes when its own field is gone. */
export const ADD_FRAME = "add-frame";

type Closure = Extract<DrawnObject, { kind: "closure" }>;

const wordsOf = (text: string) => text.match(/[^\s(),]+/g) ?? [];

/** Changes a box of the drawing. */
function change<Box extends { id: string }>(
  { edit }: SheetContext,
  { id }: Box,
  action: (draft: Box) => void,
  field?: string,
): void {
  edit((draft) => action(boxOf(draft, id) as unknown as Box), field);
}

function ClosureFields({
  context,
  closure,
  title,
}: {
  context: SheetContext;
  closure: Closure;
  title: string;
}) {
  const field = fieldKey(closure.id, "params");
  // The parameters have lost the space that the student has just typed.
  const [typed, setTyped] = useState<string>();
  const params = closure.params.join(" ");
  const type = (text: string) => {
    setTyped(text);
    change(context, closure, (draft) => Object.assign(draft, { params: wordsOf(text) }), field);
  };
  return (
    <>
      <TextField
        field={field}
        label={`Parameters of ${title}`}
        value={typed !== undefined && wordsOf(typed).join(" ") === params ? typed : `(${params})`}
        placeholder="no parameters"
        isWrong={context.wrong.has(field)}
        onText={type}
      />
      <FrameField
        context={context}
        field={fieldKey(closure.id, "env")}
        caption="frame"
        label={`Frame of ${title}`}
        value={closure.env}
        frames={context.drawing.frames}
        onFrame={(env) => change(context, closure, (draft) => Object.assign(draft, { env }))}
      />
    </>
  );
}

function ObjectRows({
  context,
  object,
  back,
}: {
  context: SheetContext;
  object: DrawnObject;
  back: string[];
}) {
  const { id } = object;
  const title = titleOf(object, context.paths);
  const values = valuesOf(object);
  const remove = () => {
    context.edit((draft) => removeBox(draft, id));
    context.focus(...back, ADD_FRAME);
  };
  return (
    <fieldset
      class="fw-draw-object"
      aria-label={title}
      data-box={id}
      data-wrong={context.wrong.has(id)}
    >
      <div class="fw-draw-row">
        <span class="fw-draw-kind" title={title}>
          {object.kind === "closure" ? "λ" : title}
        </span>
        {object.kind === "closure" && (
          <ClosureFields context={context} closure={object} title={title} />
        )}
        {object.kind === "vector" && (
          <button
            type="button"
            class="fw-link"
            data-field={fieldKey(id, "length")}
            aria-label={`Add item to ${title}`}
            onClick={() => {
              change(context, object, ({ items }) => items.push({ text: "" }));
              context.focus(fieldKey(id, values.length));
            }}
          >
            Add item
          </button>
        )}
        <Remove what={title} onClick={remove} />
      </div>
      {values.map((value, index) => {
        const owner = `${captionOf(object, index)} of ${title}`;
        return (
          <div key={index} class="fw-draw-row">
            <span class="fw-draw-caption">{captionOf(object, index).replace("item ", "")}</span>
            <ValueField
              context={context}
              cell={{ id, index }}
              value={value}
              owner={owner}
              placeholder={object.kind === "pair" && index ? "value, or ()" : "value"}
              next={[fieldKey(id, index + 1), ...back.slice(1)]}
            />
            {object.kind === "vector" && (
              <Remove
                what={owner}
                onClick={() => {
                  context.edit((draft) => removeCell(draft, { id, index }));
                  context.focus(fieldKey(id, "length"));
                }}
              />
            )}
          </div>
        );
      })}
    </fieldset>
  );
}

interface FrameProps {
  context: SheetContext;
  frame: DrawnFrame;
  /** For each binding, the objects that are edited under it. */
  owned: DrawnObject[][];
}

function FrameCard({ context, frame, owned }: FrameProps) {
  const { drawing, edit } = context;
  const { id, bindings } = frame;
  const title = titleOf(frame, context.paths);
  const nameKey = (index: number) => fieldKey(id, `name ${index}`);
  const descendants = familyOf(drawing, frame);
  const rename = (index: number, name: string) => {
    const action = (draft: DrawnFrame) => {
      draft.bindings[index] = { name, value: draft.bindings[index]?.value ?? { text: "" } };
      const { text, ref } = draft.bindings[index].value;
      // A last row that is emptied is the blank row again.
      if (!name && !text && !ref && index === draft.bindings.length - 1) draft.bindings.pop();
    };
    change(context, frame, action, nameKey(index));
  };
  return (
    <fieldset
      class="fw-draw-frame"
      aria-label={title}
      data-box={id}
      data-wrong={context.wrong.has(id)}
    >
      <div class="fw-draw-row fw-draw-heading">
        <b>{title}</b>
        {id !== "global" && (
          <>
            <FrameField
              context={context}
              field={fieldKey(id, "parent")}
              caption="parent"
              label={`Parent of ${title}`}
              value={frame.parent}
              frames={drawing.frames.filter((other) => !descendants.has(other))}
              onFrame={(parent) =>
                change(context, frame, (draft) => Object.assign(draft, { parent }))
              }
            />
            <Remove
              what={title}
              onClick={() => {
                edit((draft) => removeBox(draft, id));
                context.focus(ADD_FRAME);
              }}
            />
          </>
        )}
      </div>
      {/* The last row is blank, and becomes a binding as soon as a name is typed in it. */}
      {[...bindings, undefined].map((binding, index) => {
        const [field, owner] = [fieldKey(id, index), `${binding?.name} in ${title}`];
        return (
          <div key={index}>
            <div class="fw-draw-row">
              <TextField
                field={nameKey(index)}
                label={binding ? `Name ${index + 1} in ${title}` : `New name in ${title}`}
                value={binding?.name ?? ""}
                placeholder={binding ? "name" : "+ add a name"}
                isWrong={context.wrong.has(nameKey(index))}
                onText={(name) => rename(index, name)}
                onEnter={() => context.focus(field, ADD_FRAME)}
              />
              {binding && (
                <>
                  <ValueField
                    context={context}
                    cell={{ id, index }}
                    value={binding.value}
                    owner={owner}
                    placeholder="value"
                    next={[nameKey(index + 1)]}
                  />
                  <Remove
                    what={owner}
                    onClick={() => {
                      edit((draft) => removeCell(draft, { id, index }));
                      context.choose(null);
                      context.focus(nameKey(index));
                    }}
                  />
                </>
              )}
            </div>
            {owned[index]?.map((object) => (
              <ObjectRows
                key={object.id}
                context={context}
                object={object}
                back={[field, nameKey(index + 1)]}
              />
            ))}
          </div>
        );
      })}
    </fieldset>
  );
}

/** Every frame and object of a drawing, as fields. */
export function Sheet({ context }: { context: SheetContext }) {
  const { drawing } = context;
  const seen = new Set<string>();
  const cards = drawing.frames.map((frame) => {
    const owned = frame.bindings.map(({ value }) => objectsFrom(drawing, [value], seen));
    return <FrameCard key={frame.id} context={context} frame={frame} owned={owned} />;
  });
  const unnamed = drawing.objects.filter(({ id }) => !seen.has(id));
  return (
    <>
      {cards}
      {unnamed.length > 0 && (
        <div class="fw-draw-frame">
          <p class="fw-draw-row fw-draw-heading">No name leads to these</p>
          {unnamed.map((object) => (
            <ObjectRows key={object.id} context={context} object={object} back={[]} />
          ))}
        </div>
      )}
    </>
  );
}
