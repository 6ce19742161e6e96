;; (define-type name [variant (field contract) ...] ...) -- Defines name?, and for each variant a constructor that checks its fields, variant? and variant-field.
;;! declares type
(define-syntax define-type (syntax-rules () ((_ . parts) (%define-type . parts))))

;; (type-case type value [variant (field ...) body ...] ...) -- Evaluates the clause of the value's variant, in a frame with its fields.
(define-syntax type-case (syntax-rules () ((_ . parts) (%type-case . parts))))

;;; A field's contract may name a type that is defined later, so `contracts` is a thunk.

;; (%variant constructor fields contracts)
(define (%variant make fields contracts)
  (define (check field contract value)
    (unless (if (procedure? contract) (contract value) (or (struct? contract) (equal? contract value)))
      (raise (exn:fail:contract
              (format "~a: contract violation in the field ~a; expected: ~s, given: ~v"
                      (object-name make) (car field) (cadr field) value)
              #f))))
  (%as-built-in make (lambda given (begin0 (apply make given) (for-each check fields (contracts) given)))))

;; (exn:plai? value) -- Whether the value is an error that the program raised with error.
(define (exn:plai? value) (%exn? value 'exn:fail:plai))

;; (test expression expected) -- Compares two values, and prints good or bad.
(define-syntax test
  (syntax-rules ()
    ((_ actual expected) (%run-test (%here) 'actual (lambda () actual) %test-equal (lambda () expected)))))

;; (test/pred expression predicate) -- Tests that the value satisfies the predicate.
(define-syntax test/pred
  (syntax-rules ()
    ((_ actual holds?)
     (%run-test (%here) 'actual (lambda () actual)
             (lambda (given _) (if (exn? given) given (holds? given)))
             (lambda () 'holds?)))))

;; (test/exn expression text) -- Tests that the expression calls error, with a message that contains the text.
(define-syntax test/exn
  (syntax-rules ()
    ((_ actual text)
     (%run-test (%here) 'actual (lambda () actual) (%test-error string-contains?) (lambda () text)))))

;; (test/regexp expression pattern) -- As test/exn, with a regular expression.
(define-syntax test/regexp
  (syntax-rules ()
    ((_ actual pattern)
     (%run-test (%here) 'actual (lambda () actual)
             (%test-error (lambda (message wanted) (regexp-match wanted message)))
             (lambda () pattern)))))

;; (%test-equal given expected)
(define (%test-equal given expected) (if (exn? given) given (equal~? given expected)))

;; (%test-error matches?)
(define (%test-error matches?)
  (lambda (given wanted)
    (and (exn? given) (or (plai-ignore-exn-strings) (matches? (exn-message given) wanted)))))

;; (equal~? a b) -- As equal?, but an inexact number need only be within test-inexact-epsilon.
(define (equal~? a b)
  (or (equal? a b)
      (and (real? a) (real? b) (or (inexact? a) (inexact? b))
           (< (abs (- a b)) (test-inexact-epsilon)))))

;;; `passes?` takes the value of the test, or the error that it raised, and the expected value. It
;;; gives that error back if it has no use for one.

;; (%run-test place source run passes? expect)
(define (%run-test place source run passes? expect)
  (define (attempt thunk)
    (if (plai-catch-test-exn) (with-handlers ((exn? identity)) (thunk)) (thunk)))
  (define given (attempt run))
  (define shown (if (exn? given) (exn-message given) given))
  (define (judge)
    (let* ((expected (expect)) (verdict (passes? given expected)))
      (list (cond ((exn? verdict) 'exception) (verdict 'good) (else 'bad)) shown expected)))
  (define result
    (if (and (exn? given) (not (exn:plai? given)))
        (list 'exception shown '<no-expected-value>)
        (attempt judge)))
  (if (exn? result)
      (%report-test place source 'pred-exception (exn-message result) '<no-expected-value>)
      (apply %report-test place source result)))

;; (%report-test place source verdict given expected)
(define (%report-test place source verdict given expected)
  (define failed? (not (eq? verdict 'good)))
  (define (values-text)
    (if (eq? verdict 'exception)
        (format "  expected: ~a\n~a" expected given)
        (format "  expected: ~v\n  given: ~v" expected given)))
  (%record-test place (cond ((not failed?) #f)
                            ((eq? verdict 'bad) (values-text))
                            ((eq? expected '<no-expected-value>) given)
                            (else (format "expected: ~v\nraised: ~a" expected given))))
  (when (or failed? (not (%register 'print-only-errors #f)))
    (display (if (abridged-test-output)
                 (format "(~s ~v ~v)\n" verdict given expected)
                 (format "~s ~s at line ~a\n~a\n\n" verdict source (apply %line place) (values-text)))
             (if failed? (current-error-port) (current-output-port))))
  (when (and failed? (%register 'halt-on-errors #f)) (%fail "test failed:" source)))

;; (print-only-errors [only?]) -- From now on, prints only the tests that fail.
(define (print-only-errors [only? #t]) (%register-set! 'print-only-errors only?) (void))

;; (halt-on-errors [halt?]) -- From now on, a test that fails ends the program.
(define (halt-on-errors [halt? #t]) (%register-set! 'halt-on-errors halt?) (void))

;; (%setting name default given)
(define (%setting name default given)
  (if (null? given) (%register name default) (begin (%register-set! name (car given)) (void))))

;; (abridged-test-output [brief?]) -- Gets or sets whether a test prints one short line.
(define (abridged-test-output . given) (%setting 'abridged-test-output #f given))

;; (plai-catch-test-exn [catch?]) -- Gets or sets whether a test catches errors.
(define (plai-catch-test-exn . given) (%setting 'plai-catch-test-exn #t given))

;; (plai-ignore-exn-strings [ignore?]) -- Gets or sets whether test/exn accepts any message.
(define (plai-ignore-exn-strings . given) (%setting 'plai-ignore-exn-strings #f given))

;; (test-inexact-epsilon [distance]) -- Gets or sets how far apart inexact numbers may be in a test.
(define (test-inexact-epsilon . given) (%setting 'test-inexact-epsilon 0.01 given))
