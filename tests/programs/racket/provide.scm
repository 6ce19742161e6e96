#lang racket
(module base racket
  (provide one two)
  (define one 1)
  (define two 2))
(module shapes racket
  (require (submod ".." base))
  (provide (struct-out string) (all-from-out (submod ".." base)) (prefix-out shape: area))
  (struct string (text) #:mutable)
  (define (string-length s) 'private)
  (define (length s) 'private)
  (define area 3))
(module most racket
  (provide (except-out (all-defined-out) reverse))
  (define kept 4)
  (define (reverse l) 'private))
(require 'shapes 'most (only-in 'base [one a] [one b]))
(let ([s (string 1)]) (set-string-text! s 2) (list (string? s) (string-text s))) ;=> '(#t 2)
(list one two shape:area kept a b) ;=> '(1 2 3 4 1 1)

; What a module does not provide leaves the built-ins of those names alone.
(list (string-length "a") (length '(1)) (reverse '(1 2))) ;=> '(1 1 (2 1))
