/** The picture in words: the text export, and the tree that a screen reader walks. */
import type { Frame, HeapObject, Value } from "../api/types.ts";
import { contentsOf } from "./contents.ts";
import type { Fold } from "./drawing.ts";
import { termId } from "./layout/terms.ts";
import { inOrderOfCreation, type Scene } from "./scene/scene.ts";
import {
  count,
  frameName,
  frameTitle,
  freeVariables,
  hiddenNote,
  inNotation,
  parameters,
  printable,
  renamings,
  stateWords,
} from "./wording.ts";

/** One line of the outline. */
export interface Item {
  /** The same from step to step. */
  key: string;
  /** From 1. */
  level: number;
  text: string;
  /** The id of the box that shows it. */
  box: string;
  binding?: number;
  fold?: Fold | undefined;
}

const GAP = "________";
/** A long chain of parents is not indented further than this. */
const MOST_INDENT = 6;

/** A title and a sentence for the whole picture. */
export function captionOf({ snapshot, settings }: Pick<Scene, "snapshot" | "settings">): {
  title: string;
  description: string;
} {
  const title = `${snapshot.terms ? "Substitution" : "Environment diagram"} at step ${count(snapshot.step)}`;
  return {
    title,
    description: settings.blank
      ? `Fill in the values and the ${snapshot.terms ? "terms" : "arrows"}.`
      : printable(inNotation(snapshot.event.text, snapshot, settings.notation)),
  };
}

function valueWords(value: Value, scene: Scene): string {
  if (scene.settings.blank) return GAP;
  const object =
    value.ref && scene.boxOf.get(value.ref) === value.ref && scene.objects.get(value.ref);
  if (!object) return value.text;
  if (object.kind !== "closure") return `${value.text} [${object.id}]`;
  const frame = object.env ? ` of ${frameName(object.env, scene.settings.notation)}` : "";
  return `closure λ ${parameters(object)}${frame} [${object.id}]`;
}

function objectWords(object: HeapObject, scene: Scene): string {
  const { blank, notation } = scene.settings;
  const frame =
    "env" in object && object.env ? [`frame ${blank ? GAP : frameName(object.env, notation)}`] : [];
  if (object.kind === "closure") {
    const free = blank
      ? []
      : freeVariables(object.free, object.env, notation).map((group) => `free ${group}`);
    return [`closure λ ${parameters(object)} ${object.body}`, ...frame, ...free].join("; ");
  }
  const { tag, values, captions, keyed, absent = 0 } = contentsOf(object, blank);
  const cells = values.map((value, i) => {
    const isDrawn = !blank && value.ref && scene.boxOf.get(value.ref) === value.ref;
    const words = isDrawn ? `[${value.ref}]` : valueWords(value, scene);
    return captions?.[i] ? `${captions[i]}${keyed ? " →" : ""} ${words}` : words;
  });
  const parts = [...frame, ...cells, ...(absent > 0 ? [`… ${count(absent)} more`] : [])];
  return parts.length > 0 ? `${tag}: ${parts.join(", ")}` : tag;
}

function frameItems(frame: Frame, level: number, scene: Scene): Item[] {
  const { blank, sketch, notation, callers } = scene.settings;
  const { id: box, parent, caller, returned, builtins, omittedBindings } = frame;
  const facts = [frameTitle(frame, notation), blank || sketch ? "" : stateWords(frame, notation)];
  if (parent) facts.push(`parent ${blank ? GAP : frameName(parent, notation)}`);
  if (callers && caller) facts.push(`caller ${blank ? GAP : frameName(caller, notation)}`);
  const items: Item[] = [{ key: box, level, box, text: facts.filter(Boolean).join(", ") }];
  const add = (key: string | number, text: string) => ({
    key: `${box}/${key}`,
    level: level + 1,
    box,
    text,
  });
  frame.bindings.forEach(({ name, value, placeholder }, binding) => {
    const words = placeholder && !blank ? "not assigned yet" : valueWords(value, scene);
    items.push({ ...add(binding, `${name}: ${words}`), binding });
  });
  if (omittedBindings) items.push(add("more", `… ${count(omittedBindings)} more names`));
  if (returned) items.push(add("returned", `returned ${valueWords(returned, scene)}`));
  if (builtins?.length) items.push(add("builtins", `built in: ${builtins.join(" ")}`));
  return items;
}

function termItems({ snapshot, settings }: Scene): Item[] {
  const { terms = [], termsOmitted } = snapshot;
  return terms.flatMap((term, index) => {
    const box = termId(snapshot, index);
    const notes = renamings(terms[index - 1], term);
    if (term.redex) notes.push(`redex: ${term.text.slice(...term.redex)}`);
    const earlier = termsOmitted ? `… ${count(termsOmitted)} earlier rewrites → ` : "";
    const text = index === 0 ? earlier + term.text : `→ ${settings.blank ? GAP : term.text}`;
    const below = (settings.blank ? [] : notes).map((text, at) => ({
      key: `${box}/${at}`,
      level: 2,
      box,
      text,
    }));
    return [{ key: box, level: 1, box, text }, ...below];
  });
}

/** The frames with their bindings, each under its parent, and then the objects. */
export function outlineOf(scene: Scene): Item[] {
  const { blank } = scene.settings;
  const frames = (blank ? inOrderOfCreation(scene) : scene.nodes).flatMap((node): Item[] => {
    const level = blank ? 1 : node.depth + 1;
    if (node.frame) return frameItems(node.frame, level, scene);
    return [{ key: node.id, level, box: node.id, text: node.fold.text, fold: node.fold }];
  });
  const objects = scene.snapshot.objects
    .filter(({ id }) => scene.boxOf.get(id) === id)
    .map((object) => ({
      key: object.id,
      level: 1,
      box: object.id,
      text: `[${object.id}] ${objectWords(object, scene)}`,
    }));
  const { hiddenNames } = scene;
  const hidden = { key: "hidden", level: 1, box: "hidden", text: hiddenNote(hiddenNames) };
  return [
    ...frames,
    ...objects,
    ...termItems(scene),
    ...(hiddenNames.length > 0 ? [hidden] : []),
  ].map((item) => ({
    ...item,
    text: printable(item.text),
  }));
}

/** A scene as indented plain text. */
export function outlineText(scene: Scene): string {
  const { title, description } = captionOf(scene);
  const lines = [title, description, ""];
  let inObjects = false;
  for (const { level, text, box } of outlineOf(scene)) {
    if (!inObjects && (scene.objects.has(box) || box === termId(scene.snapshot, 0))) {
      inObjects = true;
      lines.push("");
    }
    lines.push("  ".repeat(Math.min(level - 1, MOST_INDENT)) + text);
  }
  const { objects } = scene.snapshot.omitted;
  if (objects > 0)
    lines.push(`… ${scene.family.isPartial ? "at least " : ""}${count(objects)} more objects`);
  return `${lines.join("\n")}\n`;
}
