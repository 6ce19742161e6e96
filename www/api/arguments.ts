// Validators for the arguments of the public API. Each throws a TypeError that names the argument.

/** Returns a valid value with its type narrowed, and throws for any other. */
export type Check<T> = (value: unknown, name: string) => T;

/** Throws the TypeError "NAME must be EXPECTED, not VALUE". */
export function refuse(name: string, expected: string, value: unknown): never {
  throw new TypeError(`${name} must be ${expected}, not ${describe(value)}`);
}

function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export const string: Check<string> = (value, name) =>
  typeof value === "string" ? value : refuse(name, "a string", value);

export const boolean: Check<boolean> = (value, name) =>
  typeof value === "boolean" ? value : refuse(name, "true or false", value);

/** A whole number from `min`. Those above `max`, Infinity too, count as `max`. */
export function count(min: number, max = Number.MAX_SAFE_INTEGER): Check<number> {
  return (value, name) =>
    typeof value === "number" && value >= min && Math.floor(value) === value
      ? Math.min(value, max)
      : refuse(name, `a whole number, ${min} or more`, value);
}

/** One of a few strings. */
export function oneOf<T extends string>(choices: readonly T[]): Check<T> {
  return (value, name) =>
    choices.find((choice) => choice === value) ??
    refuse(name, `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`, value);
}

/** An object whose fields are all optional. The result leaves out those that are undefined. */
export function fields<T>(checks: { [Key in keyof T]-?: Check<T[Key]> }): Check<Partial<T>> {
  return (value, name) => {
    if (value === undefined) return {};
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      refuse(name, "an object", value);
    }
    const checked: Partial<T> = {};
    for (const [key, field] of Object.entries(value)) {
      if (!Object.hasOwn(checks, key)) {
        throw new TypeError(`${name}.${key} is unknown: use ${Object.keys(checks).join(", ")}`);
      }
      const known = key as keyof T;
      if (field !== undefined) checked[known] = checks[known](field, `${name}.${key}`);
    }
    return checked;
  };
}
