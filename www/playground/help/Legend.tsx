// A small program, run and drawn like any other, beside the meaning of each part of its picture.

import { useLayoutEffect, useMemo } from "preact/hooks";
import { SourceView } from "../../panels/SourceView.tsx";
import { useSession } from "../../panels/use-session.ts";
import type { Connection } from "../../session/connection.ts";
import { Session } from "../../session/session.ts";
import { Environments } from "../../views/environments/Environments.tsx";

const SOURCE = `(define (make-adder n)
  (lambda (x) (+ n x)))
(define add5 (make-adder 5))
(define xs (list 1 2))
(add5 1)
(add5 2)`;

/** The second call of add5 looks up n. By then the picture has one of everything in the legend. */
const STEP = { phrase: "lookup n", nth: 2 };

export function Legend({ connection }: { connection: Connection }) {
  const session = useMemo(() => new Session(connection), [connection]);
  const panel = { session, state: useSession(session) };
  useLayoutEffect(() => {
    void session.open({ source: SOURCE }, { step: STEP, from: 0, to: "end", notes: [] });
    return () => session.close();
  }, [session]);
  return (
    <div class="help-legend">
      <figure aria-label="An example">
        <SourceView {...panel} />
        <Environments {...panel} embedded />
      </figure>
      <ul>
        <li>
          A <b>frame</b> is a box of names and their values. Each call of your own procedure makes
          one, and so does each <code>let</code>. <b class="fw-frame-global">Global</b> is the
          outermost.
        </li>
        <li>
          The arrow from the top of a frame leads to its <b>parent</b>: for a call, the frame in
          which the procedure was made, whoever called it.
        </li>
        <li>
          Two circles are a <b>closure</b>: the code of a procedure, and an arrow to the frame in
          which it was made.
        </li>
        <li>
          The <b>current frame</b> has a thick green border, like <b class="fw-frame-running">f3</b>
          . A frame that is <b class="fw-frame-waiting">waiting</b> for a call to return is purple.
        </li>
        <li>
          A <b>lookup</b> starts there and follows the parent arrows, in <mark>yellow</mark>, to the
          first frame that has the name. Here it finds <code>n</code> in{" "}
          <b class="fw-frame-captured">f1</b>.
        </li>
        <li>
          <b class="fw-frame-captured">f1</b> has returned, but is <b>kept</b> because a closure
          points to it. <b class="fw-frame-finished">f2</b> is <b>finished</b>, and so grey: nothing
          needs it any more. <code>⇒ 6</code> is the value that it returned.
        </li>
        <li>
          Two cells are a <b>pair</b>, and a slash is the empty list. Two arrows to one pair mean
          that it is shared.
        </li>
        <li>
          In your own picture, click a binding to go to the step that set it, or a box that starts
          with … to unfold it.
        </li>
      </ul>
    </div>
  );
}
