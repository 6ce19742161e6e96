;;; The expander moves these forms to the end of the text, and puts `%test-summary` after them. Each
;;; gives `%run-check` a thunk that returns #f, or else the reason why the check fails. The register
;;; `checks` holds those results, the latest first. As in DrRacket, what is expected is evaluated first.

;; (check-expect actual expected) -- Checks that two values are equal.
(define-syntax check-expect
  (syntax-rules ()
    ((_ actual expected)
     (%run-check (%here) (lambda () (let ((wanted expected)) (%differs actual wanted)))))))

;; (check-random actual expected) -- As check-expect. Both sides get the same random numbers.
(define-syntax check-random
  (syntax-rules ()
    ((_ actual expected)
     (%run-check (%here)
                 (lambda ()
                   (let* ((seed (random 1000000)) (wanted (begin (random-seed seed) expected)))
                     (random-seed seed)
                     (%differs actual wanted)))))))

;; (check-within actual expected tolerance) -- Checks that two values are equal, but for the tolerance in each number.
(define-syntax check-within
  (syntax-rules ()
    ((_ actual expected tolerance)
     (%run-check (%here)
                 (lambda ()
                   (let ((wanted expected) (margin tolerance) (value actual))
                     (and (not (%close? value wanted margin))
                          (format "Actual value ~v is not within ~v of expected value ~v."
                                  value margin wanted))))))))

;; (check-member-of actual expected ...) -- Checks that a value is one of those given.
(define-syntax check-member-of
  (syntax-rules ()
    ((_ actual expected ...)
     (%run-check (%here)
                 (lambda ()
                   (let ((wanted (list expected ...)) (value actual))
                     (and (not (member value wanted))
                          (format "Actual value ~v differs from all given members in ~a."
                                  value (apply ~v wanted)))))))))

;; (check-range actual low high) -- Checks that a number is between two others, or equals one of them.
(define-syntax check-range
  (syntax-rules ()
    ((_ actual low high)
     (%run-check (%here)
                 (lambda ()
                   (let ((least low) (most high) (value actual))
                     (and (not (and (real? value) (<= least value most)))
                          (format "Actual value ~v is not between ~v and ~v, inclusive."
                                  value least most))))))))

;; (check-satisfied actual test) -- Checks that a value passes a test.
(define-syntax check-satisfied
  (syntax-rules ()
    ((_ actual test)
     (%run-check (%here)
                 (lambda ()
                   (let ((passes? test) (value actual))
                     (and (not (passes? value))
                          (format "Actual value ~v does not satisfy ~s." value 'test))))))))

;; (check-error expression [message]) -- Checks that evaluating the expression is an error, with this message.
(define-syntax check-error
  (syntax-rules ()
    ((_ expression) (check-error expression #f))
    ((_ expression message)
     (%run-check (%here) (lambda () (%wrong-error message (lambda () expression)))))))

;; (%differs actual expected)
(define (%differs actual expected)
  (let ((part (or (%incomparable actual) (%incomparable expected))))
    (cond ((number? part)
           (format "check-expect cannot compare inexact numbers such as ~v. Use check-within." part))
          (part "check-expect cannot compare functions.")
          ((equal? actual expected) #f)
          (else (format "Actual value ~v differs from ~v, the expected value." actual expected)))))

;;; The first inexact number or function in a value, or #f. The value may be circular.

;; (%incomparable value)
(define (%incomparable value)
  (define seen (make-hasheq))
  (let walk ((x value))
    (cond ((number? x) (and (inexact? x) x))
          ((procedure? x) x)
          ((hash-ref seen x #f) #f)
          (else (hash-set! seen x #t)
                (if (pair? x)
                    (or (walk (car x)) (walk (cdr x)))
                    (ormap walk (or (%struct-parts x) '())))))))

;;; Error messages of built-ins differ from Racket's, so for those only the procedure's name must agree.

;; (%wrong-error message thunk)
(define (%wrong-error wanted thunk)
  (define (who message) (regexp-match "^[^: ]*" message))
  (define (judge e)
    (let ((message (exn-message e)))
      (and wanted
           (not (equal? wanted message))
           (not (and (exn:fail:contract? e) (equal? (who wanted) (who message))))
           (format "check-error expected the error ~s, but got the error ~s." wanted message))))
  (with-handlers ((%fails-check? judge))
    (format "check-error expected an error, but instead received the value ~v." (thunk))))

;;; An unsupported feature says nothing about the test, so its error ends the program instead of failing the check.

;; (%fails-check? raised)
(define (%fails-check? raised)
  (and (exn:fail? raised) (not (string-suffix? (exn-message raised) " is not supported."))))

;; (%run-check place thunk)
(define (%run-check place thunk)
  (define (stopped e) (~a "The check encountered an error: " (exn-message e)))
  (let ((failure (with-handlers ((%fails-check? stopped)) (thunk))))
    (%record-test place failure)
    (%register-set! 'checks
                    (cons (and failure (~a "        " failure "\nat line " (apply %line place) "\n"))
                          (%register 'checks '())))))

;; (%test-summary to-output? keeps-results?)
(define (%test-summary to-output? keeps-results?)
  (let* ((results (reverse (%register 'checks '())))
         (all (length results))
         (failures (filter values results)))
    (unless keeps-results? (%register-set! 'checks '()))
    (display (if (null? failures)
                 (if (= all 0) "" (%all-passed all))
                 (~a "Ran " all (if (= all 1) " test.\n" " tests.\n")
                     (if (= all (length failures))
                         "0 tests passed.\n"
                         (~a (length failures) " of the " all " tests failed.\n"))
                     "Check failures:\n"
                     (string-append* failures)))
             (if to-output? (current-output-port) (current-error-port)))))
