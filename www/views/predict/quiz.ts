// Predict mode for one session: pauses before each step that is worth a question, until the learner has answered.

import { ERROR } from "../../api/answers.ts";
import { modelRow } from "../../api/choices.ts";
import type { Model, ModelName, Snapshot, Span } from "../../api/types.ts";
import type { Target } from "../../diagram/targets.ts";
import type { Session } from "../../session/session.ts";
import { isAtEnd, isCurrent, type State } from "../../session/state.ts";
import type { View } from "../../worker/protocol.ts";
import type { Divergence } from "../compare/divergence.ts";
import { answerFrom, frameNamed, matches } from "./answers.ts";
import {
  isAskable,
  NOWHERE,
  type Question,
  questionAbout,
  questionAboutFailure,
  questionAboutForm,
} from "./question.ts";
import { type RivalModel, RivalRuns } from "./rival-runs.ts";
import { rivalFor } from "./rivals.ts";

/** The `detail` of a `framewalk-answer` event. */
export interface Answer {
  kind: Question["kind"];
  question: string;
  /** The step before which it was asked. With `kind`, it tells the questions of a program apart. */
  step: number;
  span: Span;
  /** A frame's id, `nowhere` or a value; null where the learner asked to be shown. */
  answer: string | null;
  expected: string;
  correct: boolean;
  /** The other model in which a wrong answer is right. */
  model: Model | null;
  /** The misconceptions under which a wrong answer is right, dynamic scope among them. */
  misconceptions: RivalModel[];
  /** False where the learner has already answered this question, or been past its answer. */
  first: boolean;
  /** The first tries so far. */
  score: { right: number; asked: number };
}

/** The model that best accounts for a wrong answer, and where its run diverges from the learner's. */
export interface Explanation {
  model: ModelName;
  divergence: Divergence;
}

/** The most answers that a question offers. */
const MOST_CHOICES = 5;

/** A loop or a recursion asks about one place in the code only this often. */
const REPEATS = 2;

/** The questions of one session. `changed` is called whenever there is something new to show. */
export class Quiz {
  /** The question that waits for an answer. */
  open: Question | null = null;
  /** The question just answered, until the learner moves on. */
  last: { question: Question; answer: Answer; explanation?: Explanation } | null = null;
  /** The answers to choose from, where the open question is asked by multiple choice. */
  choices: string[] = [];
  /** Whether a value is asked for by multiple choice, where a misconception gives a wrong one. */
  offersChoices = false;
  /** How to answer, or why what the learner last did was no answer. */
  advice = "";
  score = { right: 0, asked: 0 };
  /** The program and the step to which the question and the score belong. */
  private run = "";
  private position = -1;
  private knownRivalRuns: RivalRuns | undefined;
  private closed = false;
  /** The furthest step that the learner has seen. */
  private furthest = 0;
  private judging = false;
  /** The question about the form that begins here, once answered, so that it is not asked again. */
  private passed: Question | null = null;
  /** The value of the top-level expression under way, once it has been given away. */
  private revealed: Question | null = null;
  private readonly answered = new Set<string>();
  /** The steps that were asked about, by place in the code and by search for a name. */
  private readonly topics = new Map<string, Set<number>>();
  /** Presses of Step take turns, since each must look at the step after the last one's. */
  private presses = Promise.resolve();
  private readonly unsubscribe: () => void;

  constructor(
    readonly session: Session,
    private readonly changed: () => void,
    private readonly report: (answer: Answer) => void,
  ) {
    this.follow(session.state);
    this.unsubscribe = session.subscribe((state) => this.follow(state));
  }

  /** The expression to mark in the source. A whole form stays marked until it begins. */
  get asked(): Span | null {
    return (this.open ?? this.passed)?.span ?? null;
  }

  /** The program under the other models. */
  get rivalRuns(): RivalRuns {
    const { connection, state } = this.session;
    this.knownRivalRuns ??= new RivalRuns(connection, { ...state.program, entries: [] });
    return this.knownRivalRuns;
  }

  /** Stops following the session. */
  close(): void {
    this.closed = true;
    this.unsubscribe();
  }

  /** Takes the next step, unless there is a question to ask first. */
  step(): Promise<void> {
    this.presses = this.presses.then(async () => {
      const { view } = await this.session.settled();
      if (view?.isPreview) await this.session.move({ kind: "seek", step: 0 });
      if (!(await this.mustWait())) await this.advance();
    });
    return this.presses;
  }

  /** Whether the next step must wait for an answer. It opens the question, if there is one. */
  async mustWait(): Promise<boolean> {
    const { view } = this.session.state;
    if (this.open || this.judging) {
      this.advise("Answer first, or press Show me.");
      return true;
    }
    if (!view || isAtEnd(view) || !isCurrent(this.session.state)) return false;
    const question = await this.nextQuestion(view);
    const choices = question && this.offersChoices ? await this.choicesFor(question) : [];
    if (this.closed) return false;
    if (this.session.state.view?.snapshot !== view.snapshot) return true;
    if (!question) return false;
    this.open = question;
    this.last = null;
    this.choices = choices;
    if (question.kind !== "value") this.advise("Click a frame, or type its name.");
    else this.advise(choices.length > 0 ? "Choose the value." : "Type the value, or error.");
    return true;
  }

  /** Asks the open question by multiple choice, and from now on every one that can be. */
  async offerChoices(): Promise<void> {
    const { open } = this;
    this.offersChoices = true;
    const choices = open ? await this.choicesFor(open) : [];
    if (this.open !== open) return;
    this.choices = choices;
    this.advise(choices.length > 0 ? "Choose the value." : "No misconception changes this value.");
  }

  /** Takes a click in the diagram as an answer. Returns false if nothing is being asked. */
  pick(target: Target): boolean {
    if (!this.open) return this.judging;
    const answer = answerFrom(target, this.open.kind);
    if (answer !== undefined) void this.answer(answer);
    else if (this.open.kind === "value")
      this.advise("Type the value, or click a binding that has it.");
    else this.advise("That is not a frame. Click one of the titled boxes.");
    return true;
  }

  /** Takes a typed answer. One that names no frame, where a frame is asked for, does not count. */
  type(text: string): void {
    const { open } = this;
    const snapshot = this.session.state.view?.snapshot;
    if (!open || !snapshot) return;
    const typed = text.trim();
    const answer = open.kind === "value" ? typed : frameNamed(typed, snapshot);
    if (answer && (answer !== NOWHERE || open.kind !== "parent")) void this.answer(answer);
    else if (open.kind === "value") this.advise("Type a value, or press Show me.");
    else this.advise("Name one frame of the diagram, such as Global or f1.");
  }

  /** Judges an answer, or with null gives it away, and takes the step that shows it. */
  async answer(given: string | null): Promise<void> {
    const { open: question, session, run } = this;
    const now = session.state.view?.snapshot;
    if (!question || !now || this.judging) return;
    const { kind, prompt, step, shownAt, span, expected } = question;
    const correct = given !== null && matches(kind, given, expected);
    const key = `${step} ${shownAt}`;
    const first = !this.answered.has(key) && this.furthest < shownAt;
    this.answered.add(key);
    this.judging = true;
    this.advise("Checking…");
    const { model, misconceptions, explanation } = await this.trace(
      correct ? null : given,
      question,
      now,
    );
    if (this.open === question && shownAt === step) await this.advance();
    this.judging = false;
    if (run !== this.run || this.closed) return;
    if (first) this.score = { right: this.score.right + +correct, asked: this.score.asked + 1 };
    const verdict = { expected, correct, model, misconceptions, first, score: this.score };
    const answer = { kind, question: prompt, step, span, answer: given, ...verdict };
    if (shownAt > step) this.passed = this.revealed = question;
    this.open = null;
    this.last = { question, answer, explanation };
    this.advise("");
    this.report(structuredClone(answer));
  }

  /** The right answer and the misconceptions' wrong ones, in an order that gives nothing away. */
  private async choicesFor(question: Question): Promise<string[]> {
    if (question.kind !== "value") return [];
    const wrong = (await this.rivalRuns.answers(question)).map(([, answer]) => answer);
    const all = new Set([question.expected, ...wrong.filter((answer) => isAskable(answer, ""))]);
    const order = (a: string, b: string) =>
      Number(a === ERROR) - Number(b === ERROR) || a.localeCompare(b, "en", { numeric: true });
    return all.size > 1 ? [...all].slice(0, MOST_CHOICES).sort(order) : [];
  }

  /** Finds the models in which a `wrong` answer is right. `now` is the step before the question's. */
  private async trace(wrong: string | null, question: Question, now: Snapshot) {
    if (wrong === null) return { model: null, misconceptions: [] };
    const { session, rivalRuns } = this;
    const model = await rivalFor(wrong, question, now, session);
    const answers = question.kind === "value" ? await rivalRuns.answers(question) : [];
    const misconceptions = answers.flatMap(([name, answer]) =>
      matches("value", wrong, answer) ? name : [],
    );
    if (model === "dynamic" && !misconceptions.includes(model)) misconceptions.unshift(model);
    // The misconception of isolated functions explains most errors, so a more specific one is preferred.
    const specific = misconceptions.find((name) => modelRow(name).parent !== "nothing");
    const blamed = model ?? specific ?? misconceptions[0];
    if (!blamed || question.kind !== "value") return { model, misconceptions };
    const divergence = await rivalRuns.divergence(blamed, session.state.diagram.notation);
    return { model, misconceptions, explanation: divergence && { model: blamed, divergence } };
  }

  private advance(): Promise<void> {
    return this.session.move({ kind: "stride", stride: "step", backward: false });
  }

  private advise(advice: string): void {
    this.advice = advice;
    this.changed();
  }

  private async nextQuestion({
    snapshot: now,
    overview,
    mainSource,
  }: View): Promise<Question | null> {
    const source = this.session.state.viewSource;
    const ends = overview.marks.filter(({ kind }) => kind === "form").map(({ step }) => step);
    const begins = (now.step === 0 || ends.includes(now.step)) && !this.passed;
    const end = begins ? ends.find((step) => step > now.step) : undefined;
    const steps = end && end > now.step + 1 ? [end] : [];
    const snapshotAt = async (step: number) => {
      const [seen] = (await this.session.channel.call("snapshotsAt", [step])) ?? [];
      return seen?.step === step && seen.event.span?.source === mainSource ? seen : undefined;
    };
    const [next, last] = await Promise.all([now.step + 1, ...steps].map(snapshotAt));
    const whole = last && questionAboutForm(now, last, source);
    if (whole) return whole;
    const failure = overview.marks.find(({ kind, step }) => kind === "error" && step > now.step);
    if (begins && failure && failure.step < (end ?? Infinity) && failure.step > now.step + 1) {
      // A form that fails is worth asking about if a misconception gives a value in its place.
      const done = overview.marks.find(({ kind, step }) => kind === "form" && step === now.step);
      const span = await this.rivalRuns.expressionFrom(done?.span?.end ?? 0, mainSource);
      if (span) return questionAboutFailure(now, failure.step, span, source);
    }
    const question = next && questionAbout(now, next, source);
    if (!question) return null;
    const { kind, name, span, step, expected } = question;
    const { revealed } = this;
    if (revealed?.expected === expected && kind === "value" && step <= revealed.shownAt)
      return null;
    const isRepeat = kind === "lookup" && !this.admits(`${name} from ${now.current}`, step, 1);
    return !isRepeat && this.admits(`${kind} ${span.start}`, step, REPEATS) ? question : null;
  }

  /** Records a step under a topic, and returns whether it is among the first `most` there. */
  private admits(topic: string, step: number, most: number): boolean {
    const steps = this.topics.get(topic) ?? new Set();
    if (steps.size < most) this.topics.set(topic, steps.add(step));
    return steps.has(step);
  }

  /** Any move drops the question, and another program or model starts the score again. */
  private follow({ opened, program, view }: State): void {
    const run = `${opened} ${program.model} ${program.dialect} ${program.source}`;
    const step = view?.snapshot.step ?? -1;
    if (run === this.run && step === this.position) return;
    if (run !== this.run) {
      this.score = { right: 0, asked: 0 };
      this.furthest = 0;
      this.revealed = null;
      this.knownRivalRuns = undefined;
      this.answered.clear();
      this.topics.clear();
    } else if (!view?.isPreview) this.furthest = Math.max(this.furthest, step);
    [this.run, this.position] = [run, step];
    this.open = this.last = this.passed = null;
    this.advise("");
  }
}
