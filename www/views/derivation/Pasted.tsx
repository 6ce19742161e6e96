// A proof that the reader pastes: drawn whatever its rules, and checked against Framewalk's.

import { useEffect, useMemo, useState } from "preact/hooks";

import { describeVerdict, type Verdict, verify } from "../../proof/check/check.ts";
import { type CompactProof, compact, nameEnvironments } from "../../proof/environments.ts";
import { readSexp } from "../../proof/format/sexp.ts";
import { type Proof, ProofError } from "../../proof/proof.ts";
import type { Session } from "../../session/session.ts";
import { calculatorOf } from "./calculator.ts";
import { ProofExport } from "./ProofExport.tsx";
import { Tree } from "./Tree.tsx";

/** Checking runs on the page's main thread, so the length is limited here and not on the command line. */
const MAX_CHARACTERS = 1_000_000;

/** The pasted text is kept here while another view is shown. */
const drafts = new WeakMap<Session, string>();

function read(text: string): { root: Proof; shared: CompactProof } | string {
  if (text.trim() === "") return "";
  if (text.length > MAX_CHARACTERS) {
    return `This proof has ${text.length} characters, and the page takes ${MAX_CHARACTERS}. Use framewalk check.`;
  }
  try {
    const root = readSexp(text);
    return { root, shared: compact(root) };
  } catch (error) {
    if (!(error instanceof ProofError)) throw error;
    const { span, message } = error;
    return span ? `Line ${span.line}, column ${span.column}: ${message}` : message;
  }
}

/** The text box, the verdict and the tree. */
export function Pasted({ session, dialect }: { session: Session; dialect: string }) {
  const [text, setText] = useState(drafts.get(session) ?? "");
  const [checked, setChecked] = useState<{ root: Proof; verdict: Verdict }>();
  const proof = useMemo(() => read(text), [text]);
  const isRead = typeof proof !== "string";
  const named = useMemo(() => (isRead ? nameEnvironments(proof.shared) : null), [proof]);
  useEffect(() => {
    if (!isRead) return;
    let wanted = true;
    const calculate = calculatorOf(session, dialect);
    // Once the text has changed, the old check gets no more answers and goes no further.
    const calculator = (calls: string[]) =>
      wanted ? calculate(calls) : new Promise<never>(() => {});
    void verify(proof.root, calculator).then(
      (verdict) => wanted && setChecked({ root: proof.root, verdict }),
    );
    return () => {
      wanted = false;
    };
  }, [proof, dialect, session]);
  const verdict = isRead && checked?.root === proof.root ? checked.verdict : undefined;
  const path = useMemo(() => {
    const nodes = named && verdict?.fault ? [named.root] : [];
    for (const index of verdict?.fault?.path ?? [])
      nodes.push(nodes.at(-1)?.premises[index] as Proof);
    return nodes;
  }, [named, verdict]);
  const mark = verdict?.status === "correct" ? "right" : verdict || !isRead ? "wrong" : undefined;
  return (
    <>
      <div class="fw-proof-answer fw-proof-pasted">
        <textarea
          aria-label="Proof"
          rows={3}
          spellcheck={false}
          value={text}
          placeholder={
            'Paste a proof to have it drawn and checked, such as\n((Int :right) --- "{} ⊢ 2 ⇓ 2")'
          }
          onInput={({ currentTarget: { value } }) => {
            drafts.set(session, value);
            setText(value);
          }}
        />
        <div>
          <p aria-live="polite" data-mark={mark}>
            {isRead ? (verdict ? describeVerdict(verdict) : "Checking…") : proof}
          </p>
          {isRead && <ProofExport proof={proof.shared} />}
        </div>
      </div>
      {named && (
        <Tree
          key={named}
          proof={named}
          path={path}
          markOf={(node) => (node === path.at(-1) ? "wrong" : undefined)}
        />
      )}
    </>
  );
}
