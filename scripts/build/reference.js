// The parts of the manual that the product makes: the reference page of the built-ins, and pictures.

const ADDER = "www/examples/make-adder.scm";
const ONE_ADDER = ["diagram", ADDER, "--step", "define add5"];

/** Each picture in docs/pictures, and the arguments of `framewalk` that draw it in the checkout. */
export const PICTURES = {
  "make-adder.svg": ["diagram", ADDER, "--step", "lookup n #2"],
  "two-accounts.svg": ["diagram", "tests/diagram/textbook/two-accounts.scm", "--size", "846x550"],
  "aliasing.svg": ["diagram", "www/examples/aliasing.scm"],
  "sicp.svg": [...ONE_ADDER, "--notation", "sicp"],
  "labels.svg": [...ONE_ADDER, "--notation", "labels"],
  "blank.svg": [...ONE_ADDER, "--blank"],
  "lexical.svg": ["diagram", "www/examples/scope.scm", "--step", "lookup n"],
  "dynamic.svg": ["diagram", "www/examples/scope.scm", "--step", "lookup n", "--model", "dynamic"],
  "substitution.svg": ["diagram", "www/examples/square.scm", "--model", "substitution"],
  "derivation.svg": ["prove", "docs/pictures/let.scm", "--env", "((x 5))", "--format", "svg"],
};

const HEAD = `# Built-ins

Every procedure and special form that a program starts with. Special forms are marked with †.
A row that names a language gives the meaning there; the others hold wherever no such row does.
[Languages](dialects.md) says which languages see one another's names.
\`npm run reference\` writes this page from the table that also gives the editor its completion.
`;

/** @param {string} text */
function code(text) {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}

/**
 * Prose that Markdown leaves as it is, apart from its code spans.
 * @param {string} text
 */
function prose(text) {
  return text.replace(/(`[^`]+`)|[\\*_<~`]/g, (match, span) => span ?? `\\${match}`);
}

/** @param {import("../../www/api/types.ts").Builtin[]} builtins */
export function referencePage(builtins) {
  /** @type {Map<string, string[]>} */
  const groups = new Map();
  for (const { usage, help, group, keyword, language } of builtins) {
    const cells = [
      code(usage) + (keyword ? " †" : ""),
      prose(help),
      language === "scheme" ? "" : language,
    ];
    const row = `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
    groups.set(group, [...(groups.get(group) ?? []), row]);
  }
  const sections = [...groups].map(
    ([group, rows]) =>
      `\n## ${group}\n\n| Use | Meaning | Language |\n| --- | --- | --- |\n${rows.join("")}`,
  );
  return HEAD + sections.join("");
}
