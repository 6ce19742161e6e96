;;; A check outside a test case is a test of its own; inside one, it ends the case when it fails.
;;; The register `test` holds the name of the running case, `suites` the names of the suites around
;;; it, and `tally` the successes, failures and errors since the last summary.

;; (%check name place passes? arguments)
(define (%check name place passes? arguments)
  (define (run)
    (let* ((given (arguments))
           (needed (car (%arity passes?)))
           (params (if (<= needed (length given) (+ needed 1))
                       (take given needed)
                       (error name "takes ~a arguments and perhaps a message" needed))))
      (unless (apply passes? params)
        (%record-test place (%check-details name params (drop given needed)))
        (raise (%struct 'exn:test:check '(message continuation-marks)
                        (~a (%check-heading name place) (%check-details name params (drop given needed)))
                        #f)))))
  (if (%register 'test #f) (run) (%test #f place (%check-heading name place) run)))

;; (%check-heading name place)
(define (%check-heading name place)
  (let ((line (and place (apply %line place))))
    (~a "name:       " name "\n" (if line (~a "location:   line " line "\n") ""))))

;; (%check-details name params messages)
(define (%check-details name params messages)
  (let ((message (string-append* (map (lambda (m) (format "message:    ~v\n" m)) messages))))
    (if (memq name '(check-equal? check-eqv? check-eq? check-expect))
        (format "~aactual:     ~v\nexpected:   ~v\n" message (car params) (cadr params))
        (format "params:     ~v\n~a" params message))))

;; (%test name place heading thunk)
(define (%test name place heading thunk)
  (define outer (%register 'test #f))
  (define (finish outcome)
    (let ((tally (%tally)))
      (%register-set! 'test outer)
      (unless outer (vector-set! tally outcome (+ (vector-ref tally outcome) 1)))))
  (define (report raised)
    (let* ((suites (%register 'suites '()))
           (title (if (null? suites)
                      name
                      (string-join (append suites (list (or name "Unnamed test"))) " > ")))
           (failed? (%exn? raised 'exn:test:check))
           (text (if (exn? raised) (exn-message raised) (~v raised))))
      (finish (if failed? 1 2))
      (unless failed? (%record-test place text))
      (eprintf "--------------------\n~a~a--------------------\n"
               (if title (~a title "\n") "")
               (if failed? (~a "FAILURE\n" text) (~a "ERROR\n" heading "\n" text "\n")))))
  (%register-set! 'test #t)
  (with-handlers (((const #t) report)) (begin0 (thunk) (finish 0) (%record-test place #f))))

;; (%tally)
(define (%tally)
  (unless (%register 'tally #f) (%register-set! 'tally (vector 0 0 0)))
  (%register 'tally #f))

;; (%test-summary ignored ...)
(define (%test-summary . ignored)
  (let ((passed (vector-ref (%tally) 0)) (all (apply + (vector->list (%tally)))))
    (%register-set! 'tally #f)
    (display (if (< passed all)
                 (~a "Ran " all " tests.\n" (- all passed) " of them failed.\n")
                 (%all-passed all)))))

;; (%all-passed count)
(define (%all-passed n)
  (case n ((1) "The test passed!\n") ((2) "Both tests passed!\n") (else (~a "All " n " tests passed!\n"))))

;; (%raises? test thunk)
(define (%raises? test thunk)
  (define (matches? e) (and (exn:fail? e) (regexp-match? test (exn-message e))))
  (%procedure thunk)
  (with-handlers (((const #t) (if (regexp? test) matches? (%procedure test)))) (thunk) #f))

;; (%close? a b tolerance)
(define (%close? a b tolerance)
  (cond ((and (number? a) (number? b)) (<= (magnitude (- a b)) tolerance))
        ((and (pair? a) (pair? b))
         (and (%close? (car a) (car b) tolerance) (%close? (cdr a) (cdr b) tolerance)))
        ((and (vector? a) (vector? b)) (%close? (vector->list a) (vector->list b) tolerance))
        ((and (%struct-parts a) (%struct-parts b))
         (%close? (%struct-parts a) (%struct-parts b) tolerance))
        (else (equal? a b))))

;; (test-case name body ...) -- Runs the body as one test, which ends at the first failed check.
(define-syntax test-case
  (syntax-rules () ((_ name body ...) (%test name (%here) "" (lambda () (void) body ...)))))

;; (test-begin body ...) -- A test case without a name.
(define-syntax test-begin (syntax-rules () ((_ body ...) (test-case #f body ...))))

;; (test-suite name test ...) -- A group of tests, to be run by run-tests.
(define-syntax test-suite
  (syntax-rules ()
    ((_ name #:before before test ...) (test-suite name (before) test ...))
    ((_ name #:after after test ...) (test-suite name test ... (after)))
    ((_ name test ...)
     (%struct 'test-suite '(name tests) name (lambda () (%suite-item test) ... (void))))))

;; (define-test-suite name test ...) -- Defines a test suite that has its own name as its title.
;;! declares name
(define-syntax define-test-suite
  (syntax-rules () ((_ name test ...) (define name (test-suite (symbol->string 'name) test ...)))))

;; (%suite-item form)
(define-syntax %suite-item
  (syntax-rules (define define-values match-define struct)
    ((_ (define . rest)) (define . rest))
    ((_ (define-values . rest)) (define-values . rest))
    ((_ (match-define . rest)) (match-define . rest))
    ((_ (struct . rest)) (struct . rest))
    ((_ test) (%run-suite test))))

;; (%run-suite value)
(define (%run-suite suite)
  (when (%exn? suite 'test-suite)
    (let ((outer (%register 'suites '())))
      (%register-set! 'suites (cons (%struct-ref suite 0) outer))
      ((%struct-ref suite 1))
      (%register-set! 'suites outer))))

;; (run-tests suite [verbosity]) -- Runs a suite, prints a summary, and returns how many tests failed.
(define (run-tests suite [verbosity 'normal])
  (let ((tally (vector 0 0 0)))
    (unless (%exn? suite 'test-suite) (%wrong-type "a test suite" suite))
    (%register-set! 'tally tally)
    (%run-suite suite)
    (%register-set! 'tally #f)
    (receive (passed failed broke) (apply values (vector->list tally))
      (unless (eq? verbosity 'quiet)
        ((if (= 0 failed broke) printf eprintf)
         "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run\n"
         passed failed broke (+ passed failed broke)))
      (+ failed broke))))

;; (fail [message]) -- A check that always fails.
(define (fail . messages) (%check 'fail #f (lambda () #f) (lambda () messages)))

;; (check-match value pattern [test]) -- Checks that the value matches the pattern.
(define-syntax check-match
  (syntax-rules ()
    ((_ value pattern test ...) (check-pred (match-lambda (pattern (and test ...)) (_ #f)) value))))

;;; racket/trace replaces a procedure by one that prints its calls. A call is a tail call of the
;;; traced call around it if the two have the same continuation.

;; (trace name ...) -- Makes each procedure print its calls and their results.
(define-syntax trace (syntax-rules () ((_ name ...) (begin (set! name (%traced 'name name)) ...))))

;; (trace-define (name parameter ...) body ...) -- Defines a procedure and traces it.
;;! declares name
(define-syntax trace-define
  (syntax-rules ()
    ((_ (name . parameters) body ...) (begin (define (name . parameters) body ...) (trace name)))
    ((_ name value) (begin (define name value) (trace name)))))

;; (%traced name procedure)
(define (%traced name f)
  (define (show sign depth text)
    (let ((marks (string-append* (make-list (min depth 10) (~a sign " ")))))
      (if (< depth 10)
          (printf "~a~a\n" (substring (~a marks sign) 0 (+ depth 1)) text)
          (printf "~a[~a] ~a\n" (substring marks 0 7) depth text))))
  (define (traced . arguments)
    (define outer (%register 'traced '()))
    (define text (~a "(" (string-join (cons (~a name) (map ~v arguments))) ")"))
    (define (start k) (%register-set! 'traced (cons k outer)) (apply f arguments))
    (call/cc
     (lambda (k)
       (if (and (pair? outer) (%same-continuation? k (car outer)))
           (begin (show ">" (- (length outer) 1) text) (apply f arguments))
           (let ((result (dynamic-wind (lambda () (show ">" (length outer) text))
                                       (lambda () (call/cc start))
                                       (lambda () (%register-set! 'traced outer)))))
             (show "<" (length outer) (apply ~v (%values->list result)))
             result)))))
  (define known (%register 'tracers '()))
  (cond ((assq (%procedure f) known) f)
        (else (%register-set! 'tracers (alist-cons traced f known)) traced)))

;; (untrace name ...) -- Undoes trace.
(define-syntax untrace (syntax-rules () ((_ name ...) (begin (set! name (%untraced name)) ...))))

;; (%untraced procedure)
(define (%untraced f) (cond ((assq f (%register 'tracers '())) => cdr) (else f)))

;; (check-error expression [message]) -- Checks that evaluating the expression is an error.
(define-syntax check-error
  (syntax-rules () ((_ expression message ...) (check-exn exn:fail? (lambda () expression)))))

;; (check-satisfied value test) -- Checks that the value passes the test.
(define-syntax check-satisfied (syntax-rules () ((_ value test) (check-pred test value))))

;; (define-simple-check (name parameter ...) body ...) -- Defines a check that passes if the body is true.
;;! declares name
(define-syntax define-simple-check
  (syntax-rules ()
    ((_ (name parameter ...) body ...)
     (define (name parameter ... . message)
       (%check 'name #f (lambda (parameter ...) body ...) (lambda () (list* parameter ... message)))))))

;; (check-member-of value expected ...) -- Checks that the value is one of those given.
(define-syntax check-member-of
  (syntax-rules () ((_ value expected ...) (check member value (list expected ...)))))

;; (check-range value low high) -- Checks that the number is between two others, or equals one of them.
(define-syntax check-range
  (syntax-rules () ((_ value low high) (check-pred (between/c low high) value))))

;; (check-regexp-match pattern string [message]) -- Checks that some part of the string matches.
(define-syntax check-regexp-match
  (syntax-rules () ((_ argument ...) (check regexp-match? argument ...))))

;; (with-check-info ((name value) ...) body ...) -- Evaluates the body. The names and values are not reported.
(define-syntax with-check-info (syntax-rules () ((_ details body ...) (let () body ...))))

;; (define-check (name parameter ...) body ...) -- Defines a check that passes unless a check in the body fails.
;;! declares name
(define-syntax define-check
  (syntax-rules () ((_ signature body ...) (define-simple-check signature body ... #t))))

;; (fail-check [message]) -- Makes the check that is running fail.
(define (fail-check . messages) (apply fail messages))
