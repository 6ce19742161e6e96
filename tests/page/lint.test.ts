// The editor's warnings.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lexiconFor } from "../../www/api/tokens.ts";
import { type Context, lint } from "../../www/editor/lint.ts";
import { builtins } from "../../www/package/index.ts";

const context: Context = {
  lexicon: lexiconFor(),
  builtins: await builtins(),
  globals: [],
  isLexical: true,
};

/** Expects a warning at each name that is marked «so», and no other. */
function check(marked: string, changes: Partial<Context> = {}) {
  const source = marked.replace(/[«»]/g, "");
  const shown = lint(source, { ...context, ...changes }).reduceRight(
    (text, { from, to }) => `${text.slice(0, from)}«${text.slice(from, to)}»${text.slice(to)}`,
    source,
  );
  expect(shown).toBe(marked);
}

test.each([
  "(cond («>» x 0 'pos) (else 'neg))",
  "(define (f l) (cond [«null?» l 0] [«pair?» l 1] [else (if «odd?» 1 2)]))",
  "(define (done?) #f) (when «done?» 1) (unless (not «done?») 2)",
  "(define ok? (lambda () #f)) (if (and 1 «ok?») 1 2) (or «ok?» 1) (and 1 ok?)",
  "(do ((i 0 (+ i 1))) («=» i 10) (display i))",
  "(let ((f (lambda () #f))) (if «f» 1 2))",
  "(let loop ((i 0)) (if «loop» 1 2))",
  "(define (f list) (if list 1 2)) (define (g) (if «list» 1 2))",
  "(define (f x) (case x ((1) (cond («<» x 0 1)))))",
  "(define (f x) (match x [(cons a b) (if «zero?» a b)]))",
  "(map (lambda (x) (if «even?» x 0)) '(1))",
])("warns: %s", (marked) => check(marked));

test.each([
  "(cond ((> x 0) car) ((assq x l) => cdr) (car => list) (else cdr))",
  "(define (f . list) (if list 1 2)) (lambda list (if list 1 2)) (λ ([max #f]) (or max 1))",
  "(define ((f min) #!optional max) (and min max 1))",
  "(let* ((list #f) (b (if list 1 2))) (if list 1 2))",
  "(define (g f) (let ((f (lambda () 1)) (b (if f 1 2))) b))",
  "(let loop ((k (lambda () 1))) (if k (loop #f) 1))",
  "(let-values (((min max) (values #f #f))) (if max 1 2))",
  "(do ((max #f 1)) (max 2)) (for/fold ([min #f]) ([max '(#f)]) (and min max 1))",
  "(define (f) (if list 1 2) (begin (define list #f))) (local [(define max #f)] (if max 1 2))",
  "(define-values (min max) (values #f #f)) (if max 1 2)",
  "(guard (error (#t (if error 1 2))) 1) (let/cc exit (if exit 1 2))",
  "(match x [`(,list) (if list 1 2)] [(and vector (cons a b)) 1])",
  "(case-lambda ((list) (if list 1 2)))",
  "(define (k) 1) (set! k #f) (if k 1 2)",
  "(define (k) 1) (define k #f) (if k 1 2)",
  "'(if car 1 2) (quote (if car 1 2)) `(cond (car 1)) #((if car 1 2)) (if 'car 1 2)",
  '"(if car 1 2)" #;(if car 1 2) #| (if car 1 2) |# ; (if car 1 2)',
  "(case x ((if car) 1))",
  "(define-record-type event (event when) event? (when list))",
  "(define-syntax m (syntax-rules () ((_ list) (if list 1 2)))) (m (if car 1 2))",
  "(define-syntax-rule (def n) (define n #f)) (def list) (if list 1 2)",
  "(define (f if) (if car 1 2))",
  "(if true 1 2) (if nil 1 2) (if unbound 1 2)",
  "(cond (> x 0",
])("is silent: %s", (source) => check(source));

test("a name that a prelude or a caller may have bound raises no warning", () => {
  check("(if list 1 2)", { globals: ["list"] });
  check("(define (f) (if list 1 2)) (define (g list) (if «car» (f) 1))", {
    isLexical: false,
  });
});

test("the library and the diagrams' programs raise no warning", () => {
  const files = ["src/builtins", "tests/diagram/programs"].flatMap((folder) => {
    const url = new URL(`../../${folder}/`, import.meta.url);
    const names = readdirSync(url, { recursive: true, encoding: "utf8" });
    return names.filter((name) => name.endsWith(".scm")).map((name) => new URL(name, url));
  });
  expect(files.length).toBeGreaterThan(20);
  for (const file of files) expect(lint(readFileSync(file, "utf8"), context)).toEqual([]);
});
