// The types of the values that the build puts into framewalk.js around the bundled code.

/** A chunk of code in the form of a CommonJS module. */
interface Part {
  /** The parts that it requires. */
  needs: string[];
  run(
    module: { exports: unknown },
    require: (name: string) => unknown,
    loadPart: (name: string) => Promise<unknown>,
  ): void;
}

declare const BUNDLED: {
  /** The tag that loaded the script. */
  script: HTMLScriptElement | null;
  /** The wasm module, gzipped and in base64. */
  wasm: string;
  styles: string;
  /** `evaluator.ts` as a self-contained function. Its source text is also the worker's script. */
  evaluator(): typeof import("./evaluator.ts");
  /** The script's one policy of Trusted Types. The loader sets it. */
  trust: ReturnType<typeof import("./trust.ts").urlTruster>;
  /** The parts that are needed from the start. */
  parts: Record<string, Part>;
};
