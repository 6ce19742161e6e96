#lang racket/base
;; racket confined.rkt FILE: runs a module and its `test` and `main` submodules. The file is a
;; stranger's, so it may not write files, start programs or use the network, and its memory is bounded.

(define file (path->complete-path (vector-ref (current-command-line-arguments) 0)))

(define (run-submodule name)
  (define submodule `(submod ,file ,name))
  (when (module-declared? submodule #t) (dynamic-require submodule #f)))

(define (check-file who path modes)
  (when (ormap (lambda (mode) (memq mode '(write delete execute))) modes)
    (error who "not allowed")))

(define (refuse who . details) (error who "not allowed"))

(custodian-limit-memory (current-custodian) (* 512 1024 1024))
(current-security-guard (make-security-guard (current-security-guard) check-file refuse refuse))
(current-command-line-arguments (vector))
(current-namespace (make-base-namespace))

(run-submodule 'configure-runtime)
(dynamic-require file #f)
(run-submodule 'test)
(run-submodule 'main)
