// The languages and models that the API, the command line and the pages accept.

import { LANGUAGE_TABLE, MODEL_TABLE } from "./tables.ts";
import type { Dialect, Language, Misconception, Model, ModelName } from "./types.ts";

/** The language and the model that hold where none is named. */
export const DEFAULT_LANGUAGE = LANGUAGE_TABLE[0].name;
export const DEFAULT_MODEL = MODEL_TABLE[0].name;

/** Every language, the default first. */
export const LANGUAGES: readonly Language[] = LANGUAGE_TABLE.map(({ name }) => name);

/** The families of languages, the default first. */
export const DIALECTS: readonly Dialect[] = [...new Set(LANGUAGE_TABLE.map((row) => row.dialect))];

/** Every name that the option `model` takes, the default first. */
export const ALL_MODELS: readonly ModelName[] = MODEL_TABLE.map(({ name }) => name);

/** The models of evaluation that are not misconceptions, the default first. */
export const MODELS: readonly Model[] = [...new Set(MODEL_TABLE.map((row) => row.model))];

/** Whether a name that the option `model` takes is that of a misconception. */
export const isMisconception = (name: ModelName): name is Misconception =>
  !MODELS.some((model) => model === name);

/** The misconceptions. The option `model` takes each. */
export const MISCONCEPTIONS: readonly Misconception[] = ALL_MODELS.filter(isMisconception);

/** The models to which a wrong answer or drawing may be attributed. */
export const RIVAL_MODELS: readonly (Misconception | "dynamic")[] = ["dynamic", ...MISCONCEPTIONS];

/** The row of a language; that of the default if none is named. */
export const languageRow = (name: string | undefined) =>
  LANGUAGE_TABLE.find((row) => row.name === name) ?? LANGUAGE_TABLE[0];

/** The row of a model; that of the default if none is named. */
export const modelRow = (name: string | undefined) =>
  MODEL_TABLE.find((row) => row.name === name) ?? MODEL_TABLE[0];

/** Each language with its name in menus. */
export const LANGUAGE_TITLES = Object.fromEntries(
  LANGUAGES.map((name) => [name, languageRow(name).title]),
) as Record<Language, string>;

/** Each of some models with its name in menus. */
export const titlesOf = <Name extends ModelName>(names: readonly Name[]) =>
  Object.fromEntries(names.map((name) => [name, modelRow(name).title])) as Record<Name, string>;
