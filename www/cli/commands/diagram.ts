// `framewalk diagram`: draws one step of a program, or a range of steps.

import { parseStep, STEP_FORMS, type StepName } from "../../api/meaning.ts";
import type { Snapshot } from "../../api/types.ts";
import { type DiagramOptions, renderOutline } from "../../diagram/export.ts";
import { type Layout, layOut } from "../../diagram/layout/layout.ts";
import { NOTATIONS, settle } from "../../diagram/options.ts";
import { layOutSheets } from "../../diagram/sheets.ts";
import { svgDocument } from "../../diagram/svg/document.tsx";
import { tikzDocument, tikzPicture } from "../../diagram/tikz/document.ts";
import { type Arguments, type Command, UsageError } from "../command.ts";
import { readOperand } from "../files.ts";
import { MAX_FILES, writeNumberedFiles } from "../numbered-files.ts";
import {
  MACHINE_FLAGS,
  machineOptions,
  PRELUDE_FLAG,
  preludeOption,
  stepOption,
} from "../options.ts";
import { loadCore, type Program, startProgram } from "../program.ts";
import { finishLine, print } from "../streams.ts";

const FORMATS = ["svg", "tikz", "json", "text"] as const;
type Format = (typeof FORMATS)[number];
const EXTENSIONS: Record<Format, string> = { svg: "svg", tikz: "tex", json: "json", text: "txt" };
const PARTS = ["source", "sentence", "diagram"];

/** The ends of `--steps A..B`, of which either may be left out. */
function rangeOption(args: Arguments): StepName[] | undefined {
  const text = args.text("steps");
  if (text === undefined) return undefined;
  const [, first, last] = /^(.*?)\.\.(.*)$/.exec(text) ?? [];
  const [from, to] = [parseStep(first || "0"), parseStep(last || "end")];
  if (first !== undefined && from !== undefined && to !== undefined) return [from, to];
  throw new UsageError(`--steps cannot be "${text}": give A..B, where each is ${STEP_FORMS}`);
}

function checkCombination(args: Arguments, format: Format, parts: string[]): void {
  const hidingFlag = ["blank", "hide"].find((name) => args.has(name));
  const unknown = parts.find((part) => !PARTS.includes(part));
  const conflicts: [unknown, string][] = [
    [
      hidingFlag && format === "json",
      `--${hidingFlag} is for drawings: json always holds the values`,
    ],
    [unknown, `--show cannot name "${unknown}": give some of ${PARTS.join(", ")}`],
    [parts.length > 0 && (format === "json" || format === "text"), "--show is for svg and tikz"],
    [args.has("fragment") && format !== "tikz", "--fragment is for --format tikz"],
    [args.has("steps") && args.has("step"), "give --step or --steps, not both"],
    [args.has("steps") && !args.has("out"), "--steps needs --out FOLDER, for its files"],
    [args.has("out") && !args.has("steps"), "--out is for --steps: redirect one picture with >"],
  ];
  const conflict = conflicts.find(([applies]) => applies);
  if (conflict) throw new UsageError(conflict[1]);
}

/** The snapshots from one step to another, or to the end if that comes first. */
function snapshotsOf(program: Program, from: number, to: number): Snapshot[] {
  if (from > to)
    throw new UsageError(`--steps starts at step ${from}, after its end at step ${to}`);
  program.seek(from);
  const snapshots = [program.engine.snapshot()];
  while (program.engine.step < to && snapshots.at(-1)?.status === "paused") {
    if (snapshots.length === MAX_FILES) {
      throw new UsageError(`--steps would write over ${MAX_FILES} files: give a shorter stretch`);
    }
    program.seek(program.engine.step + 1);
    snapshots.push(program.engine.snapshot());
  }
  return snapshots;
}

export const command: Command = {
  operands: ["FILE"],
  about:
    "Writes the environment diagram of a program to standard output. If the program\nfails first, it draws that moment and exits with 1. FILE may be - for standard input.",
  flags: {
    step: { value: "STEP", help: 'A number, end (default), or a meaning such as "lookup n #2"' },
    steps: { value: "A..B", help: "Draw each step from A to B, all at one size; needs --out" },
    out: { value: "FOLDER", help: "Where --steps writes 001.svg, 002.svg and so on" },
    show: { value: "PARTS", help: "Also draw the source, the sentence or both: source,sentence" },
    prelude: PRELUDE_FLAG,
    fragment: { help: "Write TikZ for \\input, and not a whole document" },
    format: { value: "NAME", help: "svg (default), tikz, json (the snapshot) or text" },
    size: {
      value: "WxH",
      help: "The room to lay out for, in pixels, as 1280x720; or a width alone",
    },
    notation: { value: "NAME", help: "arrows (default), sicp (E1, E2) or labels ([parent=f1])" },
    callers: { help: "Draw a dotted link from each frame to its caller" },
    hide: { value: "NAMES", help: "Leave out these bindings and frames, as helper,f3" },
    blank: { help: "Leave values and arrows to fill in, as for an exam" },
    finished: { value: "HOW", help: "Finished frames: shown, faded (default) or hidden" },
    lists: { value: "HOW", help: "Lists as boxes (default) or inline" },
    theme: { value: "NAME", help: "light (default) or dark" },
    ...MACHINE_FLAGS,
  },
  async run(args) {
    const names = rangeOption(args) ?? [stepOption(args)];
    const format = args.choice("format", FORMATS) ?? (args.has("fragment") ? "tikz" : "svg");
    const parts = args.names("show") ?? [];
    const drawing: DiagramOptions = {
      ...args.dimensions("size"),
      notation: args.choice("notation", NOTATIONS),
      callers: args.has("callers"),
      hide: args.names("hide"),
      blank: args.has("blank"),
      finished: args.choice("finished", ["shown", "faded", "hidden"]),
      lists: args.choice("lists", ["boxes", "inline"]),
      theme: args.choice("theme", ["light", "dark"]),
    };
    checkCombination(args, format, parts);
    const options = machineOptions(args);
    const file = readOperand(args.operand());
    const prelude = preludeOption(args);
    const { program, source: number } = startProgram(await loadCore(), options, file, prelude);
    const [from = 0, to = from] = program.find(names, number);
    const snapshots = snapshotsOf(program, from, to);

    const layouts = (): Layout[] => {
      const source = parts.includes("source") ? { text: file.text, number } : undefined;
      const sentence = parts.includes("sentence");
      if (source || sentence || args.has("steps"))
        return layOutSheets(snapshots, drawing, { source, sentence });
      return snapshots.map((snapshot) => layOut(snapshot, settle(drawing)));
    };
    const pictures = {
      svg: () => layouts().map(svgDocument),
      tikz: () =>
        layouts().map(args.has("fragment") ? (one) => `${tikzPicture(one)}%\n` : tikzDocument),
      json: () => snapshots.map((snapshot) => JSON.stringify(snapshot, null, 2)),
      text: () => snapshots.map((snapshot) => renderOutline(snapshot, drawing)),
    }[format]();
    const folder = args.text("out");
    if (folder === undefined) print(pictures.join(""));
    else writeNumberedFiles(folder, EXTENSIONS[format], pictures);
    finishLine();
    return program.report(snapshots.at(-1)?.error ?? null);
  },
};
