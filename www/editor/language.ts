// Scheme as a CodeMirror language: colours, comments and indentation.

import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import { countColumn, type Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { type Lexicon, tokenAt } from "../api/tokens.ts";
import { advance, type Nesting, type Style, TOP_LEVEL } from "./syntax.ts";

/** The state that CodeMirror carries from line to line. */
interface Mode {
  nesting: Nesting;
  /** The style of the last token. */
  style: Style;
  /** The last token's `Token.unclosed`, if that token goes on in the next line. */
  unclosed?: string;
}

/** CodeMirror's default. */
const TAB_SIZE = 4;

const colours = HighlightStyle.define(
  (["keyword", "comment", "string", "literal"] as const).map((kind) => ({
    tag: tags[kind],
    class: `fw-token-${kind}`,
  })),
);

/** The column of a token. While lines are being reindented, this is its column after the change. */
function columnOf(stream: StringStream): number {
  const margin = countColumn(stream.string, TAB_SIZE, Math.max(0, stream.string.search(/\S/)));
  return stream.column() - margin + stream.indentation();
}

/** The extension that makes an editor a Scheme editor. */
export function scheme(lexicon: Lexicon): Extension {
  /** Continues an unclosed token into a line, and returns how many characters of the line belong to it. */
  const resume = (mode: Mode, line: string): number => {
    const opening = `${mode.unclosed}\n`;
    const { to, unclosed } = tokenAt(opening + line, 0, lexicon);
    mode.unclosed = unclosed;
    return to - opening.length;
  };
  const language = StreamLanguage.define<Mode>({
    name: "scheme",
    startState: () => ({ nesting: TOP_LEVEL, style: "space" }),
    copyState: (mode) => ({ ...mode }),
    token(stream, mode) {
      if (mode.unclosed) stream.pos = resume(mode, stream.string);
      else {
        const token = tokenAt(stream.string, stream.pos, lexicon);
        [mode.style, mode.nesting] = advance(mode.nesting, token, columnOf(stream));
        mode.unclosed = token.unclosed;
        stream.pos = token.to;
      }
      return mode.style === "space" ? null : mode.style;
    },
    blankLine: (mode) => void (mode.unclosed && resume(mode, "")),
    indent: (mode) => (mode.unclosed ? null : mode.nesting.indent),
    languageData: { commentTokens: { line: ";" }, wordChars: "-!?*<>=/+." },
  });
  return [language, syntaxHighlighting(colours)];
}
