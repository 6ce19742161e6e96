;; (delay expression) -- A promise to evaluate the expression when it is first forced.
(define-syntax delay
  (syntax-rules ()
    ((_ expression more ...) (%promise (lambda () expression more ...) #f))))

;; (delay-force|lazy expression) -- Like (delay (force expression)), but a chain of them needs no stack.
(define-syntax delay-force
  (syntax-rules ()
    ((_ expression) (%promise (lambda () expression) #t))))

;; (cons-stream first rest) -- A pair whose cdr is a promise to evaluate rest.
(define-syntax cons-stream
  (syntax-rules ()
    ((_ first rest) (cons first (%promise (lambda () rest) #f)))))

;; (force promise) -- A promise's value, which is computed the first time.
(define (force promise)
  (let ((work (%promise-work promise)))
    (if work
        (or (%settle! promise (if (promise? work) (force work) (work)))
            (force promise))
        (%promise-value promise))))
