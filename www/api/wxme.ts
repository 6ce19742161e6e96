// Reads the WXME format, in which DrRacket saves a program that holds a comment box or an image.
//
// After its first line, such a file is a stream of numbers and byte strings. They give a table of
// snip classes, then an editor: its styles, and its snips, each a run of text or an embedded object.
// A box is a snip that holds an editor of its own.

const HEADER = /^(?:\xef\xbb\xbf)?(?:#reader\s*\(lib\s*"read\.ss"\s*"wxme"\))?WXME01(\d\d)/;
const REMEDY = "in DrRacket, choose File > Save Other > Save Definitions as Text";
/** The versions since 2006, which are written as text. */
const [OLDEST, NEWEST] = [8, 11];
const MAX_BOX_DEPTH = 100;
/** The snips that have no length before them. */
const BASIC_CLASSES = ["wxtext", "wxtab", "wxmedia"];
/** A string may repeat an earlier one by its number, so a small file can expand to a vast text. */
const MAX_TEXT = 64 << 20;

/** A number, or bytes as one character each. */
type Item = number | string;

/** The program in a WXME file, or `undefined` if the bytes are in another format. */
export function readWxme(bytes: Uint8Array): string | undefined {
  const header = HEADER.exec(latin1(bytes.subarray(0, 80)));
  if (!header) return undefined;
  const version = Number(header[1]);
  if (version < OLDEST || version > NEWEST) {
    throw new Error(
      `this file is in version ${version} of DrRacket's WXME format, and only ${OLDEST} to ${NEWEST} are read: ${REMEDY}`,
    );
  }
  let body = latin1(bytes).slice(header[0].length);
  // Git on Windows changes the line ends, those inside byte strings too.
  if (body.startsWith(" ## \r\n")) body = body.replaceAll("\r\n", "\n");
  const text = new WxmeReader(items(body, version), version).document();
  return new TextDecoder().decode(Uint8Array.from(text, (byte) => byte.charCodeAt(0)));
}

function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return text;
}

function damaged(): Error {
  return new Error("this file is in DrRacket's WXME format, but is damaged or cut short");
}

const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  t: "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
  e: "\x1b",
};

/** Splits the stream. A long string stands in parentheses, in pieces or raw, often with a number. */
function items(body: string, version: number): (Item | { bytes: string; id: number })[] {
  const token = /\s+|##|#\|[\s\S]*?\|#|;.*|\((\d+) (\d+)\n|(\((\d*))|(\))|#"|([-+.\d][-+.\w]*)/y;
  const found: ReturnType<typeof items> = [];
  let open: { bytes: string; id: number } | undefined;
  while (token.lastIndex < body.length) {
    const match = token.exec(body);
    if (!match) throw damaged();
    const [whole, rawId, rawLength, opener, id, closer, number] = match;
    if (rawId !== undefined && version >= 10) {
      const start = token.lastIndex;
      token.lastIndex += Number(rawLength);
      open = { bytes: body.slice(start, token.lastIndex), id: Number(rawId) };
    } else if (opener !== undefined) {
      open = { bytes: "", id: id ? Number(id) : -1 };
    } else if (closer !== undefined) {
      if (!open) throw damaged();
      found.push(open);
      open = undefined;
    } else if (number !== undefined) {
      found.push(Number(number));
    } else if (whole === '#"') {
      let end = token.lastIndex;
      while (end < body.length && body[end] !== '"') end += body[end] === "\\" ? 2 : 1;
      const bytes = unescaped(body.slice(token.lastIndex, end));
      token.lastIndex = end + 1;
      if (open) open.bytes += bytes;
      else found.push(bytes);
    }
  }
  return found;
}

function unescaped(literal: string): string {
  return literal.replace(/\\([0-7]{1,3}|x[\da-fA-F]{1,2}|.)/g, (_, code: string) => {
    const byte = code.startsWith("x")
      ? Number.parseInt(code.slice(1), 16)
      : Number.parseInt(code, 8);
    return Number.isNaN(byte) ? (ESCAPES[code] ?? code) : String.fromCharCode(byte);
  });
}

interface SnipClass {
  name: string;
  version: number;
}

class WxmeReader {
  private at = 0;
  private decodedLength = 0;
  private classes: SnipClass[] = [];
  private dataClasses: string[] = [];
  private readonly styleLists = new Set<number>();
  private readonly numbered = new Map<number, string>();
  private readonly items: Item[];
  private readonly version: number;

  constructor(found: ReturnType<typeof items>, version: number) {
    this.version = version;
    this.items = found.map((item) => {
      if (typeof item !== "object") return item;
      this.numbered.set(item.id, item.bytes);
      return item.bytes;
    });
  }

  /** The text, in UTF-8. */
  document(): string {
    this.classes = this.counted(() => {
      const snipClass = { name: this.name(), version: this.number() };
      this.skip(1);
      return snipClass;
    });
    this.dataClasses = this.counted(() => this.name());
    return this.editor(0);
  }

  private number(): number {
    const item = this.items[this.at++];
    if (typeof item !== "number") throw damaged();
    return item;
  }

  /** A length, then as many bytes or the number of an earlier string. */
  private bytes(): string {
    const length = this.number();
    const item = this.items[this.at++];
    const bytes = typeof item === "number" ? this.numbered.get(item) : item;
    this.decodedLength += length;
    if (bytes?.length !== length || this.decodedLength > MAX_TEXT) throw damaged();
    return bytes;
  }

  /** A string that ends in a zero byte. */
  private name(): string {
    return this.bytes().slice(0, -1);
  }

  private skip(count: number): void {
    this.at += count;
    if (!(count >= 0 && this.at <= this.items.length)) throw damaged();
  }

  private counted<T>(read: () => T, count = this.number()): T[] {
    const all: T[] = [];
    while (all.length < count) all.push(read());
    return all;
  }

  private editor(depth: number): string {
    if (depth > MAX_BOX_DEPTH) throw damaged();
    const skipExtensions = () => this.counted(() => this.skip(this.number()));
    skipExtensions();
    this.skipStyles();
    this.counted(() => {
      this.skip(1);
      this.skip(this.number());
    });
    let text = "";
    let endsInComment = false;
    this.counted(() => {
      const { piece, isComment } = this.snip(depth);
      text += endsInComment && !piece.startsWith("\n") ? `\n${piece}` : piece;
      endsInComment = isComment;
    });
    skipExtensions();
    return text;
  }

  /** Boxes share the list of styles, which is written only the first time. */
  private skipStyles(): void {
    const list = this.number();
    if (this.styleLists.has(list)) return;
    this.styleLists.add(list);
    this.counted(() => {
      this.skip(3);
      const isJoin = this.number() !== 0;
      // Version 11 gives each of a style's four colours an opacity.
      this.skip(isJoin ? 1 : this.version < 11 ? 31 : 35);
    }, this.number() - 1);
  }

  private snip(depth: number): { piece: string; isComment: boolean } {
    const snipClass = this.classes[this.number()];
    if (!snipClass) throw damaged();
    const { name, version } = snipClass;
    const isComment = name.includes("comment-snip");
    const length = BASIC_CLASSES.includes(name) ? undefined : this.number();
    const end = this.at + (length ?? 0);
    this.skip(1);
    let piece: string;
    if (name === "wxtext" || name === "wxtab") {
      this.skip(1);
      piece = this.bytes();
    } else if (name === "wxmedia") {
      // Its border, margins and sizes come first.
      this.skip(13 + Math.min(version, 4));
      piece = this.editor(depth + 1);
    } else if (isComment) {
      piece = this.editor(depth + 1).replace(/^/gm, "; ");
    } else if (/number-snip|drscheme:number/.test(name)) {
      piece = this.name();
    } else {
      piece = name.includes("lambda-snip")
        ? "lambda"
        : /image|pict/.test(name)
          ? "#<image>"
          : "#<snip>";
    }
    if (length === undefined) this.skipData();
    else this.skip(end - this.at);
    return { piece, isComment };
  }

  /** What a snip carries besides its content, such as its place on a pasteboard. */
  private skipData(): void {
    for (let index = this.number(); index !== 0; index = this.number()) {
      this.skip(this.dataClasses[index - 1] === "wxloc" ? 2 : this.number());
    }
  }
}
