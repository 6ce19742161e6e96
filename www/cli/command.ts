// The declaration of a subcommand, the parsing of its arguments, and its help text.

import { parseArgs } from "node:util";

/** Wrong usage or an unreadable file: the message is printed, and the exit status is 2. */
export class UsageError extends Error {}

/** An option of a command. */
export interface Flag {
  /** The name of its value in the help. A flag without one is a switch. */
  value?: string;
  help: string;
}

/** One command. It lives in a file of commands/ and is listed in main.ts. */
export interface Command {
  /** The names of its operands in the help, such as FILE. One that ends in `...` may be repeated. */
  operands?: string[];
  /** The description in the help. */
  about: string;
  flags: Record<string, Flag>;
  /** Resolves to the exit status. */
  run(args: Arguments): Promise<number>;
}

const UNITS: Record<string, number> = { k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

/** The arguments that a command was given. A getter throws a `UsageError` for a wrong value. */
export class Arguments {
  readonly operands: string[];
  readonly #values = new Map<string, string | undefined>();

  constructor(command: Command, argv: string[]) {
    const flags = new Map(Object.entries(command.flags));
    const options = Object.fromEntries(
      [...flags].map(([name, flag]) => [
        name,
        { type: flag.value ? "string" : "boolean" } as const,
      ]),
    );
    const { tokens, positionals } = parseArgs({ args: argv, options, strict: false, tokens: true });
    for (const token of tokens) {
      if (token.kind !== "option") continue;
      const flag = flags.get(token.name);
      if (!flag) throw new UsageError(`unknown option ${token.rawName}`);
      if (flag.value && token.value === undefined) {
        throw new UsageError(`--${token.name} needs a value: ${flag.value}`);
      }
      if (!flag.value && token.value !== undefined) {
        throw new UsageError(`--${token.name} takes no value`);
      }
      this.#values.set(token.name, token.value);
    }
    const wanted = command.operands ?? [];
    const [extra, missing] = [positionals[wanted.length], wanted[positionals.length]];
    const isRepeated = wanted.at(-1)?.endsWith("...");
    if (extra !== undefined && !isRepeated) throw new UsageError(`unexpected argument "${extra}"`);
    const hint = isRepeated ? "" : " (give - for standard input)";
    if (missing) throw new UsageError(`${missing} is missing${hint}`);
    this.operands = positionals;
  }

  /** The operand at an index. The constructor has checked that each declared one is present. */
  operand(index = 0): string {
    return this.operands[index] ?? "";
  }

  /** Whether a switch was given. */
  has(name: string): boolean {
    return this.#values.has(name);
  }

  /** An option's value as it was typed. */
  text(name: string): string | undefined {
    return this.#values.get(name);
  }

  /** An option that is one of a few words. */
  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    return choices.find((choice) => choice === text) ?? this.#refuse(name, choices.join(", "));
  }

  /** A whole number, such as 1000000, 1_000_000 or 1e6. */
  count(name: string, min: number, expected = `a whole number from ${min}`): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const number = /^\d[\d_.]*(e\d+)?$/i.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
    return Number.isSafeInteger(number) && number >= min ? number : this.#refuse(name, expected);
  }

  /** A number of bytes, such as 1000000, 64M or 1.5GB. */
  size(name: string): number | undefined {
    const [, number, unit = ""] = /^(\d*\.?\d+) ?([kmg])(i?b)?$/i.exec(this.text(name) ?? "") ?? [];
    const bytes = Math.ceil(Number(number) * (UNITS[unit.toLowerCase()] ?? 0));
    if (Number.isSafeInteger(bytes) && bytes > 0) return bytes;
    return this.count(name, 1, "a number of bytes, such as 500000 or 64M");
  }

  /** A width and a height in pixels, as 1280x720, or a width alone. */
  dimensions(name: string): { width: number; height?: number } | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const [, width, height] = /^([1-9]\d{0,5})(?:[x×]([1-9]\d{0,5}))?$/i.exec(text) ?? [];
    if (!width) this.#refuse(name, "a width and height in pixels, as 1280x720, or a width alone");
    return { width: Number(width), ...(height && { height: Number(height) }) };
  }

  /** Names with commas or spaces between them. */
  names(name: string): string[] | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    return text.match(/[^\s,]+/g) ?? this.#refuse(name, "names with commas between, as helper,f3");
  }

  #refuse(name: string, expected: string): never {
    throw new UsageError(`--${name} cannot be "${this.text(name)}": give ${expected}`);
  }
}

/** Lines of two aligned columns. */
export function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}

/** The text of a command's `--help`. */
export function helpFor(name: string, { operands = [], about, flags }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value, help }]): [string, string] => [
    value ? `--${flag} ${value}` : `--${flag}`,
    help,
  ]);
  const usage = ["framewalk", name, ...operands, "[options]"].join(" ");
  return `Usage: ${usage}\n\n${about}\n\nOptions:\n${columns([...rows, ["--help", "Show this help"]])}`;
}
