// The HTML that puts what is on the screen into a course page.

import { DEFAULT_LANGUAGE, DEFAULT_MODEL } from "../api/choices.ts";
import { viewFor } from "../embed/attributes.ts";
import { heightFor, measureRun } from "../embed/reservation.ts";
import type { Session } from "../session/session.ts";
import { isAtEnd, type State } from "../session/state.ts";

const escaped = (text: string) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/** The step in view, by its meaning where it has one, since that survives an edit of the program. */
async function stepIn(session: Session, { view }: State): Promise<string | number | false> {
  if (!view) return false;
  if (isAtEnd(view)) return "end";
  return (await session.channel.call("stepName", null)) ?? view.snapshot.step;
}

/** A script tag and a `<frame-walk>`. REPL entries become the program's last forms. */
export async function embedCode(session: Session, script: URL, predict: boolean): Promise<string> {
  const { state } = session;
  const { program, tab, diagram, procedure } = state;
  const attributes = Object.entries({
    dialect: program.dialect !== DEFAULT_LANGUAGE && program.dialect,
    model: program.model !== DEFAULT_MODEL && program.model,
    seed: program.seed !== 1 && program.seed,
    test: program.test === true && "",
    view: viewFor(tab) !== "environments" && tab,
    procedure: (tab === "calls" && procedure) || false,
    finished: diagram.finished ?? false,
    lists: diagram.lists ?? false,
    notation: diagram.notation !== "arrows" && (diagram.notation ?? false),
    callers: diagram.callers === true && "",
    hide: diagram.hide?.join(" ") || false,
    memory: program.memory ?? false,
    predict: predict && "",
    step: await stepIn(session, state),
  }).flatMap(([name, value]) => (value === false ? [] : ` ${name}="${escaped(String(value))}"`));
  const source = [program.source.trimEnd(), ...program.entries].join("\n");
  const body = source.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<script src="${escaped(script.href)}"></script>
<frame-walk${attributes.join("")}>
${body}
</frame-walk>
`;
}

/** In a figure: a line of the program; the controls, the sentence and the borders; predict's panel. */
const [LINE, CHROME, QUIZ] = [23, 125, 115];
/** The most that a figure gives its program and its diagram. */
const [MOST_SOURCE, MOST_DIAGRAM] = [560, 640];
/** The width of a usual column of text. */
const COLUMN = 760;

/** About how tall the figure will be, for systems that do not resize a frame by themselves. */
async function heightOf(session: Session, predict: boolean): Promise<number> {
  const room = await measureRun(session);
  const lines = (text: string) => LINE * text.split("\n").length;
  const diagram = Math.min(heightFor(room, { width: COLUMN, height: MOST_DIAGRAM }), MOST_DIAGRAM);
  const view = viewFor(session.state.tab) === "environments" ? diagram : MOST_DIAGRAM + 200;
  const texts = [room.output, room.problem].map((text) => (text ? lines(text) + 45 : 0));
  const parts = [CHROME, Math.min(lines(room.source), MOST_SOURCE), view, predict ? QUIZ : 0];
  return [...parts, ...texts.map((height) => Math.min(height, 180))].reduce((a, b) => a + b);
}

/** An iframe for systems that strip scripts. `fragment` is that of a share link. */
export async function iframeCode(
  session: Session,
  fragment: string,
  page: URL,
  predict: boolean,
): Promise<string> {
  const address = escaped(`${page.href}${predict ? "?predict" : ""}${fragment}`);
  const size = `width="100%" height="${await heightOf(session, predict)}" style="border: 0"`;
  return `<iframe title="Environment diagram" ${size} src="${address}"></iframe>\n`;
}
