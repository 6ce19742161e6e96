;; (identity value) -- The value itself.
(define (identity x) x)

;; (const value) -- A procedure that returns the value, whatever its arguments.
(define (const x) (lambda arguments x))

;; (negate test) -- A procedure that gives the opposite answer.
(define (negate f) (lambda arguments (not (apply f arguments))))

;; (conjoin test ...) -- A procedure that passes what all the tests pass.
(define (conjoin . fs) (lambda arguments (every (lambda (f) (apply f arguments)) fs)))

;; (disjoin test ...) -- A procedure that passes what any of the tests passes.
(define (disjoin . fs) (lambda arguments (any (lambda (f) (apply f arguments)) fs)))

;; (compose|compose1 procedure ...) -- A procedure that applies these, the last one first.
(define (compose . fs)
  (reduce (lambda (g f)
            (define (composed . arguments) (call-with-values (lambda () (apply g arguments)) f))
            composed)
          values
          fs))

;; (%curry procedure join arguments)
(define (%curry f join given)
  (define (waiting given)
    (define (curried . more)
      (let ((all (join given more)))
        (if (< (length all) (car (%arity f))) (waiting all) (apply f all))))
    curried)
  (define (curried . given)
    (if (eqv? (length given) (cdr (%arity f))) (apply f given) (waiting given)))
  (if (null? given) curried (apply curried given)))

;; (curry procedure argument ...) -- A procedure that has these first arguments already.
(define (curry f . given) (%curry (%procedure f) append given))

;; (curryr procedure argument ...) -- A procedure that has these last arguments already.
(define (curryr f . given) (%curry (%procedure f) (lambda (old new) (append new old)) given))

;; (procedure-arity procedure) -- How many arguments it takes: a number, or (arity-at-least n).
(define (procedure-arity f)
  (let ((least (car (%arity f))) (most (cdr (%arity f))))
    (cond ((not most) (%struct 'arity-at-least '(value) least))
          ((= least most) least)
          (else (range least (+ most 1))))))

;; (procedure-arity-includes? procedure count) -- Whether it takes this many arguments.
(define (procedure-arity-includes? f n) (<= (car (%arity f)) n (or (cdr (%arity f)) n)))

;; (void? value) -- Whether the value is (void).
(define (void? x) (eq? x (void)))

;; (xor a b) -- The one value that is not #f, or else #f.
(define (xor a b) (if a (and (not b) a) b))

;; (nand test ...) -- The opposite of and.
(define-syntax nand (syntax-rules () ((_ test ...) (not (and test ...)))))

;; (nor test ...) -- The opposite of or.
(define-syntax nor (syntax-rules () ((_ test ...) (not (or test ...)))))

;; (begin0 first more ...) -- Evaluates each in turn, and returns the first one's value.
(define-syntax begin0
  (syntax-rules () ((_ first more ...) (let ((result first)) more ... result))))

;; (letrec-values (((name ...) value) ...) body ...) -- As letrec, for multiple values.
(define-syntax letrec-values
  (syntax-rules ()
    ((_ ((names value) ...) body ...) (local ((define-values names value) ...) body ...))))

;; (set!-values (name ...) values) -- Changes each name to one of multiple values.
(define-syntax set!-values
  (syntax-rules ()
    ((_ (name ...) all)
     (let ((left (call-with-values (lambda () all) list)))
       (begin (set! name (car left)) (set! left (cdr left))) ...))))

;; (define-syntax-rule (name pattern ...) template) -- Defines a macro that has one rule.
;;! declares macro
(define-syntax define-syntax-rule
  (syntax-rules ()
    ((_ (name . pattern) template)
     (define-syntax name (syntax-rules () ((name . pattern) template))))))

;; (time body ...) -- Evaluates the body, and prints how many milliseconds it took.
(define-syntax time
  (syntax-rules () ((_ body ...) (%timed (current-milliseconds) (let () body ...)))))

;; (%timed start value)
(define (%timed start value)
  (let ((took (- (current-milliseconds) start)))
    (printf "cpu time: ~a real time: ~a gc time: 0\n" took took)
    value))

;; (collect-garbage|sleep [amount]) -- Does nothing here.
(define (collect-garbage . ignored) (void))

;; (make-base-namespace|current-namespace|namespace-anchor->namespace [any]) -- The global frame, for eval.
(define (make-base-namespace . ignored) (if (null? ignored) (interaction-environment)))

;; (let/cc|let/ec name body ...) -- Evaluates the body with the name bound to its continuation.
(define-syntax let/cc
  (syntax-rules () ((_ name body ...) (call/cc (lambda (k) (let ((name k)) body ...))))))

;;; match's `pattern ...` takes the most items from the list after which the rest still matches.
;;; `item` gives the values of the pattern's variables, or #f; the result has a list for each.

;; (%match-repeat list least count item rest?)
(define (%match-repeat xs least count item rest?)
  (let take ((xs xs) (n 0) (taken '()))
    (let ((row (and (pair? xs) (item (car xs)))))
      (if row
          (take (cdr xs) (+ n 1) (cons (cons xs row) taken))
          (let give-back ((xs xs) (n n) (taken taken))
            (cond ((< n least) #f)
                  ((rest? xs)
                   (foldl (lambda (entry columns) (map cons (cdr entry) columns))
                          (make-list count '())
                          taken))
                  (else (and (> n 0) (give-back (caar taken) (- n 1) (cdr taken))))))))))

;; (%guarded constructor guard name)
(define (%guarded make guard name)
  (lambda fields (call-with-values (lambda () (apply guard (append fields (list name)))) make)))

;; (%require path)
(define (%require path)
  (let ((source (%first-copy (%source path)))
        (saved (%enter-source))
        (loaded (%register 'required '())))
    (unless (memv source loaded)
      (%register-set! 'required (cons source loaded))
      (let loop ((index 0))
        (let ((result (%load-form source index #t)))
          (unless (default-object? result)
            (when (%prints-values?) (%print-values result))
            (loop (+ index 1)))))
      (%enter-source saved))
    (void)))

;; (%print-values result)
(define (%print-values result)
  (for-each println (filter-not void? (%values->list result))))

;; (implies test conclusion) -- The conclusion if the test is true, and otherwise #t.
(define-syntax implies (syntax-rules () ((_ test conclusion) (if test conclusion #t))))

;; (parameterize* ((parameter value) ...) body ...) -- As parameterize, where each value sees those before it.
(define-syntax parameterize*
  (syntax-rules ()
    ((_ () body ...) (let () body ...))
    ((_ (first more ...) body ...) (parameterize (first) (parameterize* (more ...) body ...)))))

;; (match-let-values (((pattern ...) values) ...) body ...) -- As let-values, with patterns for names.
(define-syntax match-let-values
  (syntax-rules ()
    ((_ (((pattern ...) all) ...) body ...)
     (match-let (((list pattern ...) (%values->list all)) ...) body ...))))

;; (match-define-values (pattern ...) values) -- As define-values, with patterns for names.
;;! declares names
(define-syntax match-define-values
  (syntax-rules () ((_ (pattern ...) all) (match-define (list pattern ...) (%values->list all)))))

;; (for/lists (name ...) ([name sequence] ...) body ...) -- As for/list, with a list for each of the body's values.
(define-syntax for/lists
  (syntax-rules ()
    ((_ (name ...) clauses body ...)
     (for/fold ((name '()) ... #:result (values (reverse name) ...)) clauses
       (apply values (map cons (%values->list (let () body ...)) (list name ...)))))))

;; (thunk* body ...) -- A procedure that ignores its arguments.
(define-syntax thunk* (syntax-rules () ((_ body ...) (lambda arguments body ...))))

;; (getenv name) -- #f: there are no environment variables here.
(define (getenv name) #f)

;; (load-relative path) -- As load.
(define (load-relative path) (load path))

;; (match/values values [(pattern ...) body ...] ...) -- As match*, on multiple values.
(define-syntax match/values
  (syntax-rules ()
    ((_ all ((pattern ...) body ...) ...) (match (%values->list all) ((list pattern ...) body ...) ...))))

;;; A closure that the library makes is drawn with the values of its free variables. `%hiding` limits the picture to the
;;; variables that it names.

;; (%hiding (name ...) procedure)
(define-syntax %hiding
  (syntax-rules () ((_ (name ...) procedure) (let ((name name) ... (%hidden #t)) procedure))))
