;; (call-with-values producer consumer) -- Calls the consumer on the values that the producer returns.
;;! tail-called
(define (call-with-values producer consumer)
  (%receive consumer (producer)))

;; (let-values (((name ...) values) ...) body ...) -- Binds the multiple values of each expression, in one frame.
(define-syntax let-values
  (syntax-rules ()
    ((_ ((formals values)) body1 body ...)
     (%receive (lambda formals body1 body ...) values))
    ((_ (binding ...) body1 body ...)
     (%let-values (binding ...) () () body1 body ...))))

;; (%let-values bindings names lists body ...)
(define-syntax %let-values
  (syntax-rules ()
    ((_ () (name ...) (items ...) body ...)
     (apply (lambda (name ...) body ...) (append items ...)))
    ((_ (((new ...) values) more ...) (name ...) (items ...) body ...)
     (%let-values (more ...) (name ... new ...) (items ... (%spread values '(new ...))) body ...))
    ((_ (((new ... . rest) values) more ...) (name ...) (items ...) body ...)
     (%let-values (more ...) (name ... new ... rest) (items ... (%spread values '(new ... . rest))) body ...))))

;; (let*-values (((name ...) values) ...) body ...) -- Binds multiple values, with a frame for each expression.
(define-syntax let*-values
  (syntax-rules ()
    ((_ () body1 body ...) (let () body1 body ...))
    ((_ (binding) body1 body ...) (let-values (binding) body1 body ...))
    ((_ (binding more ...) body1 body ...) (let-values (binding) (let*-values (more ...) body1 body ...)))))

;; (receive (name ...) values body ...) -- Binds the multiple values of one expression.
(define-syntax receive
  (syntax-rules ()
    ((_ formals values body1 body ...) (let-values ((formals values)) body1 body ...))))

;; (define-values (name ...) values) -- Defines a name for each of an expression's values.
;;! declares names
(define-syntax define-values
  (syntax-rules ()
    ((_ (name ...) values)
     (begin (define items (%spread values '(name ...)))
            (define name (let ((item (car items))) (set! items (cdr items)) item)) ...
            (void)))
    ((_ (name ... . rest) expression)
     (define-values (name ... rest) (apply values (%spread expression '(name ... . rest)))))))

;; (dynamic-wind before thunk after) -- Calls the thunk, with before on every way in and after on every way out.
(define (dynamic-wind before thunk after)
  (before)
  (let ((outer (%wind! before after)) (result (thunk)))
    (%set-winders! outer)
    (after)
    result))

;;; Runs the after thunks of the winders that the target lacks, then the before thunks of its own.

;; (%wind-to target)
(define (%wind-to target)
  (let ((shared (%shared-tail (%winders) target)))
    (do ((here (%winders) (cdr here))) ((eq? here shared))
      ((%winder-thunk! here 1)))
    (unless (eq? target shared) (%wind-in target shared))))

;; (%wind-in target shared)
(define (%wind-in target shared)
  (unless (eq? (cdr target) shared) (%wind-in (cdr target) shared))
  ((%winder-thunk! target 0))
  (%set-winders! target))

;; (%rewind continuation winders value)
;;! tail-called
(define (%rewind continuation winders value)
  (%wind-to winders)
  (%resume continuation value))

;; (exit [status]) -- Ends the program, after the after thunks of dynamic-wind.
(define (exit . status)
  (%wind-to '())
  (apply emergency-exit status))

;; (make-parameter value [converter]) -- A procedure whose value parameterize can change for a while.
(define (make-parameter value [converter #f])
  (%make-parameter (if converter (converter value) value) converter))

;; (parameterize ((parameter value) ...) body ...) -- Gives parameters new values while the body runs.
(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body1 body ...)
     (%parameterize (list (cons parameter value) ...) (lambda () body1 body ...)))))

;; (%parameterize entries thunk)
(define (%parameterize entries thunk)
  (let ((outer (%parameters)))
    (do ((rest entries (cdr rest))) ((null? rest))
      (let ((convert (%converter (caar rest))))
        (if convert (set-cdr! (car rest) (convert (cdar rest))))))
    (%set-parameters! (append entries outer))
    (let ((result (thunk)))
      (%set-parameters! outer)
      result)))

;; (fluid-let ((name value) ...) body ...) -- Sets variables while the body runs, then sets them back.
(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((name value) ...) body1 body ...)
     (let* ((others (list value ...))
            (swap! (lambda ()
                     (let ((rest others))
                       (set! others (list name ...))
                       (begin (set! name (car rest)) (set! rest (cdr rest))) ...
                       #t))))
       (dynamic-wind swap! (lambda () body1 body ...) swap!)))))

;;; The register `amb` holds the continuation that tries the next choice.

;; (amb choice ...) -- Gives one of the choices, as in SICP 4.3. (amb) goes back to the latest amb that has a choice left.
(define-syntax amb (syntax-rules () ((_ choice ...) (%amb (list (lambda () choice) ...)))))

;; (%amb thunks)
(define (%amb thunks)
  (let ((earlier (%register 'amb #f)))
    (cond ((null? thunks) (if earlier (earlier #f) (error "amb tree exhausted")))
          ((call/cc (lambda (retry) (%register-set! 'amb retry) #t)) ((car thunks)))
          (else (%register-set! 'amb earlier) (%amb (cdr thunks))))))
