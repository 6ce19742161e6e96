;; (current-second) -- Seconds since 1970.
(define (current-second)
  (/ (real-time) 1000.0))

;; (current-time|current-seconds) -- Whole seconds since 1970.
(define (current-time)
  (floor->exact (current-second)))

;; (current-milliseconds) -- Whole milliseconds since 1970.
(define (current-milliseconds)
  (floor->exact (real-time)))

;; (jiffies-per-second) -- The units of current-jiffy in a second.
(define (jiffies-per-second)
  1000000)

;; (command-line) -- The program's name and arguments. It is given none.
(define (command-line)
  (list "framewalk"))

;; (get-environment-variables) -- The environment's variables. A program sees none.
(define (get-environment-variables)
  '())

;; (get-environment-variable name) -- The value of an environment variable, or #f.
(define (get-environment-variable name)
  (any (lambda (entry) (and (string=? name (car entry)) (cdr entry))) (get-environment-variables)))

;; (real-time-clock) -- Whole milliseconds since the program first read the clock.
(define (real-time-clock)
  (quotient (current-jiffy) 1000))

;; (load-option name) -- Asks MIT Scheme for an optional part. Here all that there is is loaded.
(define (load-option name)
  (unless (symbol? name) (%wrong-type "a symbol" name)))

;; (use-modules module ...) -- Guile's import. Every built-in is there without it.
;;! declares other
(define-syntax use-modules
  (syntax-rules ()
    [(_ module ...) (if #f #f)]))
