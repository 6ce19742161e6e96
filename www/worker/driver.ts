// Takes an engine to a goal, serving the input and the files that it asks for on the way.

import type { Engine, Goal } from "../api/types.ts";
import type { Program } from "./protocol.ts";
import type { Job } from "./scheduler.ts";

/** Why a move ended. After `input` the goal remains set, and `resume` continues towards it. */
export type Arrival = "arrived" | "input" | "stopped" | "overTime" | "overMemory";

/** The time and the data at which a run pauses. The default of each is no bound. */
export interface Budget {
  ms?: number;
  megabytes?: number | undefined;
}

/**
 * A move always gets this many slices, about 200,000 steps, however long they take. A slow computer
 * spends that time compiling the wasm, and a small program must still run to its end.
 */
const ASSURED_SLICES = 3;

/** Supplies an engine with the input and the files of one program. */
export class Driver {
  /** The name of each file that was read, by its source number. */
  readonly fileNames: Record<number, string> = {};
  /** The files that were asked for and are not there. */
  readonly missing = new Set<string>();
  private inputsUsed = 0;
  private furthest = 0;
  private mustArrive = false;

  constructor(
    readonly engine: Engine,
    private readonly world: Pick<Program, "inputs" | "files">,
  ) {}

  /** Goes to a goal, or as far as it gets within the budget. */
  *go(goal: Goal, budget: Budget = {}): Job<Arrival> {
    // A replay to a known step is short, and interrupting it would strand the reader at a checkpoint.
    this.mustArrive = goal.kind === "step" && goal.step <= this.furthest;
    this.engine.begin(goal);
    return yield* this.resume(budget);
  }

  /** Goes on to the goal that was set last. */
  *resume({ ms = Infinity, megabytes = Infinity }: Budget = {}): Job<Arrival> {
    let spent = 0;
    for (let slices = 1; ; slices++) {
      const started = performance.now();
      const { step, need } = this.engine.advance();
      spent += performance.now() - started;
      this.furthest = Math.max(this.furthest, step);
      if (need.kind === "nothing") return "arrived";
      if (need.kind === "file") this.serveFile(need.path);
      if (need.kind === "input") {
        if (this.inputsUsed === this.world.inputs.length) return "input";
        this.engine.provideInput(this.world.inputs[this.inputsUsed++] ?? undefined);
      }
      const isLong = slices >= ASSURED_SLICES;
      const interrupted = (yield step) && isLong && !this.mustArrive;
      const overMemory = !this.mustArrive && this.engine.dataBytes > megabytes * 2 ** 20;
      if (interrupted || overMemory || (isLong && spent > ms)) {
        this.engine.stop();
        return interrupted ? "stopped" : overMemory ? "overMemory" : "overTime";
      }
    }
  }

  /** A browser gives a file's name without its folder, so folders are ignored. */
  private serveFile(path: string): void {
    const name = path.split(/[/\\]/).pop() ?? path;
    const file = [name, `${name}.scm`, `${name}.rkt`]
      .map((candidate) => this.world.files.find((file) => file.name === candidate))
      .find(Boolean);
    if (file) {
      this.fileNames[this.engine.provideFile(file.text)] = file.name;
    } else {
      this.missing.add(name);
      this.engine.provideFile(undefined, "this page has not been given that file");
    }
  }
}
