;; (load path [environment]) -- Runs the forms of a file at the top level.
(define (load path . ignored)
  (let* ((source (%source path))
         (saved (%enter-source))
         (outer (%parameters))
         (depth (cond ((assq 'load-depth outer) => cdr) (else 0))))
    (define (run-forms)
      (do ((index 0 (+ index 1))) ((default-object? (%load-form source index)))
        (%enter-source saved)))
    (if (> depth 100) (%fail "is past the limit of 100 files that load one another, at" path))
    (%set-parameters! (cons (cons 'load-depth (+ depth 1)) outer))
    ; Only where an error can be caught, because a jump across a winder is shown as a step.
    (if (null? (%handlers))
        (run-forms)
        (dynamic-wind void run-forms (lambda () (%enter-source saved))))
    (%set-parameters! outer)))

;; (features) -- The features that cond-expand knows.
(define (features)
  (list 'r7rs 'framewalk 'exact-closed 'exact-complex 'ratios 'full-unicode))
