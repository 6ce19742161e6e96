// Reads a figure's program, settings and tour from its markup. The element and `framewalk prerender` both use this.

import { parseStep, STEP_FORMS, type StepName } from "../api/meaning.ts";
import { EMPTY_PROGRAM } from "../session/state.ts";
import { tabOf } from "../views/table.ts";
import type { Program, SourceFile, Tour } from "../worker/protocol.ts";
import { type Settings, settingsOf } from "./attributes.ts";
import { damageIn, misreadIn, REMEDY } from "./damage.ts";
import type { PageElement } from "./page-node.ts";
import { NOTE, programIn } from "./page-text.ts";

/** The page and the files around a figure. */
export interface Surroundings {
  elementWithId(id: string): PageElement | null;
  /** The text of a file, named relative to the page or else to the file `beside`. */
  file(name: string, beside?: string): Promise<string>;
  /** Whether HTML has no element of this name. */
  isUnknown(element: PageElement): boolean;
}

/** What a figure is to show. If `settings.errors` has any, it is not run. */
export interface Markup {
  program: Program;
  settings: Settings;
  /** Its `notes` are the steps of the notes that have a `data-step`, in order. */
  tour: Tour;
  /**
   * Whether the HTML parser took part of the program for markup. The rest of the page may then be inside the element.
   */
  misread: boolean;
}

/** A figure's run pauses at this much memory, since it starts unasked and a phone kills a large tab. */
const PAUSE_AT_MB = 64;

const LOADS = /[([]\s*(?:load|include|require)\s[^;\n]*/g;
const MAX_FILES = 32;

/** The files beside `src` that its text loads by name, and those that they load in turn. */
async function filesLoadedBy(
  text: string,
  src: string,
  surroundings: Surroundings,
): Promise<SourceFile[]> {
  const texts = [text];
  const found: SourceFile[] = [];
  const tried = new Set<string>();
  for (const one of texts) {
    for (const [, name = ""] of `${one.match(LOADS)}`.matchAll(/"(?:\.\/)?([\w.-]+)"/g)) {
      if (tried.has(name) || tried.add(name).size > MAX_FILES) continue;
      const file = name.includes(".") ? name : `${name}.scm`;
      try {
        const text = await surroundings.file(file, src);
        found.push({ name: file, text });
        texts.push(text);
      } catch {
        // The program reports a missing file if it gets as far as loading it.
      }
    }
  }
  return found;
}

/** The text of the element or the file that `src` or `prelude` names. */
async function textNamed(
  name: string,
  figure: PageElement,
  surroundings: Surroundings,
): Promise<string> {
  const id = name.replace(/^#/, "");
  const element = surroundings.elementWithId(id);
  if (!element || element === figure) {
    if (id !== name) throw new Error("no other element of the page has that id");
    return surroundings.file(name);
  }
  const isFigure = element.localName === "frame-walk";
  if (isFigure && (misreadIn(element, surroundings.isUnknown) || damageIn(element))) {
    throw new Error("the program of that figure is damaged");
  }
  const text = programIn(element);
  if (!text) throw new Error("that element holds no program");
  return text;
}

function noteSteps(figure: PageElement, errors: string[]): StepName[] {
  return [...figure.querySelectorAll(`:scope>${NOTE}[data-step]`)].map((note) => {
    const text = note.getAttribute("data-step") ?? "";
    const step = parseStep(text);
    if (step === undefined) {
      errors.push(`A note's data-step="${text}" is not understood: it must be ${STEP_FORMS}.`);
    }
    return step ?? 0;
  });
}

/** A view that conceals the run has none of the parts that would show it. */
function withoutAnswers(settings: Settings): Settings {
  if (!tabOf(settings.view).conceals) return settings;
  const show = settings.show.filter((part) => part === "source" || part === "diagram");
  return { ...settings, show, predict: false, waiting: false };
}

/** Reads a figure. `given` is its property `program`, which takes the place of text and attributes. */
export async function readMarkup(
  figure: PageElement,
  surroundings: Surroundings,
  given: Partial<Program> = {},
): Promise<Markup> {
  const settings = withoutAnswers(settingsOf(figure));
  const { src, prelude, dialect, model, seed, test, memory, step, from, to, errors } = settings;
  const program = {
    ...EMPTY_PROGRAM,
    source: programIn(figure),
    dialect,
    model,
    seed,
    test,
    memory,
  };
  const tour = { step, from, to, notes: noteSteps(figure, errors) };
  const isInline = !src && given.source === undefined;
  const misread = isInline ? misreadIn(figure, surroundings.isUnknown) : null;
  const damage = isInline && damageIn(figure);
  if (misread) {
    errors.push(
      `Part of the program was read as HTML, at "${misread}". ${REMEDY} Or write < as &lt;.`,
    );
  } else if (damage) errors.push(`${damage} ${REMEDY}`);
  else if (isInline && !program.source && !settings.editable && settings.view !== "repl") {
    errors.push(
      `This figure has no program. If it was written with one, the site's tools removed it. ${REMEDY}`,
    );
  }
  const read = async (field: "source" | "prelude", attribute: string, name: string) => {
    try {
      if (name) program[field] = await textNamed(name, figure, surroundings);
    } catch (error) {
      errors.push(`${attribute}="${name}" could not be read: ${(error as Error).message}.`);
    }
  };
  await Promise.all([read("source", "src", src), read("prelude", "prelude", prelude)]);
  if (src) program.files = await filesLoadedBy(program.source, src, surroundings);
  return {
    program: { ...program, ...given, pauseAt: PAUSE_AT_MB },
    settings,
    tour,
    misread: misread !== null,
  };
}
