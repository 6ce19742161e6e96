// The names in scope that the editor finds for completion.

import { expect, test } from "vitest";
import { lexiconFor } from "../../www/api/tokens.ts";
import { scopeAt } from "../../www/editor/scope.ts";

const namesAt = (text) =>
  scopeAt(text.replace("|", ""), text.indexOf("|"), lexiconFor())
    .names.map(({ name }) => name)
    .sort()
    .join(" ");

test.each([
  ["(define (f a b) |) (define (g c) c)", "a b f g"],
  ["(define (f a) a) |", "f"],
  ["(let loop ((i 0) [j 1]) (lambda (k . rest) |", "i j k loop rest"],
  ['(define (f a) "(define s 1)" #\\) ; )\n(define inner 1) |)', "a f inner"],
  ["(define unfinis|", ""],
  ["(define (f env) (define-variable! var (g x) env) |)", "env f"],
  ["(struct point (x y)) (match-define (cons a b) p) |", "a b cons point"],
  ["(define-type T (tip) (two [a : Number])) |", "T tip two"],
  ["(define ((f a) b #!optional c) #;(define d 1) '(define e 1) |)", "a b c f"],
])("in %j the names in scope are %j", (text, names) => {
  expect(namesAt(text)).toBe(names);
});
