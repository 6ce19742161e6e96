;; (define-datatype name predicate (variant (field test) ...) ...) -- Defines the predicate, and for each variant a constructor that tests its fields.
;;! declares type
(define-syntax define-datatype (syntax-rules () ((_ . parts) (%define-datatype . parts))))

;; (cases type value (variant (field ...) body ...) ...) -- Evaluates the clause of the value's variant, in a frame with its fields.
(define-syntax cases (syntax-rules () ((_ . parts) (%cases . parts))))

;;; A field's test may name a type that is defined later, so `tests` is a thunk.

;; (%variant constructor fields tests)
(define (%variant make fields tests)
  (define (check field passes? value)
    (unless (passes? value)
      (error (object-name make) "bad value for ~a field: ~e" (car field) value)))
  (%as-built-in make (lambda given (begin0 (apply make given) (for-each check fields (tests) given)))))

;; (list-of test more ...) -- A test for lists whose items pass the test. Several tests take turns.
(define (list-of . tests)
  (for-each %procedure tests)
  (lambda (value)
    (let next ((items value) (left '()))
      (cond ((not (pair? items)) (and (null? items) (null? left)))
            ((null? left) (next items tests))
            (else (and ((car left) (car items)) (next (cdr items) (cdr left))))))))

;; (maybe test) -- A test that passes #f too.
(define (maybe passes?) (lambda (value) (or (passes? value) (not value))))

;; (always? value) -- #t, whatever the value.
(define (always? value) #t)

;; (eopl:printf template value ...) -- Prints a filled template: ~a displays, ~s writes, ~% ends the line.
(define (eopl:printf template . values) (apply printf template values))

;; (eopl:pretty-print value [port]) -- Prints a value on a line of its own.
(define (eopl:pretty-print . arguments) (apply pretty-print arguments))

;; (install-eopl-exception-handler) -- Does nothing here.
(define (install-eopl-exception-handler) (void))
