;;; A stream is a list, a pair whose cdr is a promise (cons-stream), or a lazy pair of two promises
;;; (stream-cons). A for loop turns any sequence into a stream.

;; (stream-cons first rest) -- A stream; neither part is evaluated until it is needed.
(define-syntax stream-cons
  (syntax-rules () ((_ first rest) (%lazy-pair (delay first) (delay rest)))))

;; (stream item ...) -- A stream of the items, each evaluated when it is needed.
(define-syntax stream
  (syntax-rules () ((_) '()) ((_ item more ...) (stream-cons item (stream more ...)))))

;; (stream? value) -- Whether the value is a stream or a list.
(define (stream? s) (or (list? s) (and (pair? s) (promise? (cdr s)))))

;; (stream-empty? stream) -- Whether the stream has no items.
(define (stream-empty? s) (cond ((pair? s) #f) ((null? s)) (else (%wrong-type "a stream" s))))

;; (stream-first stream) -- The first item.
(define (stream-first s)
  (cond ((%lazy-pair? s) (force (car s)))
        ((pair? s) (car s))
        (else (%wrong-type "a stream with an item in it" s))))

;; (stream-rest stream) -- The stream without its first item.
(define (stream-rest s)
  (cond ((not (pair? s)) (%wrong-type "a stream with an item in it" s))
        ((promise? (cdr s)) (force (cdr s)))
        (else (cdr s))))

;; (stream-tail stream count) -- The stream without its first items.
(define (stream-tail s n) (if (> n 0) (stream-tail (stream-rest s) (- n 1)) s))

;; (stream-ref stream index) -- The item at a position, from 0.
(define (stream-ref s n) (stream-first (stream-tail s n)))

;; (stream-take stream count) -- A stream of the first items.
(define (stream-take s n)
  (if (> n 0) (stream-cons (stream-first s) (stream-take (stream-rest s) (- n 1))) '()))

;; (stream-map procedure stream more ...) -- A stream of the procedure's values.
(define (stream-map f . streams)
  (if (any stream-empty? streams)
      '()
      (stream-cons (apply f (map stream-first streams))
                   (apply stream-map f (map stream-rest streams)))))

;; (stream-filter keep? stream) -- A stream of the items that pass the test.
(define (stream-filter f s)
  (cond ((stream-empty? s) s)
        ((f (stream-first s)) (stream-cons (stream-first s) (stream-filter f (stream-rest s))))
        (else (stream-filter f (stream-rest s)))))

;; (stream-append stream ...) -- The items of each stream in turn.
(define (stream-append . streams)
  (cond ((null? streams) '())
        ((stream-empty? (car streams)) (apply stream-append (cdr streams)))
        (else (stream-cons (stream-first (car streams))
                           (apply stream-append (stream-rest (car streams)) (cdr streams))))))

;; (stream-fold|sequence-fold procedure initial stream) -- Combines: (procedure result item).
(define (stream-fold f result s)
  (let loop ((s (%sequence s)) (result result))
    (if (null? s)
        result
        (let ((result (f result (stream-first s)))) (loop (stream-rest s) result)))))

;; (stream-for-each|sequence-for-each procedure stream) -- Calls the procedure on each item.
(define (stream-for-each f s) (stream-fold (lambda (_ x) (f x)) #f s) (void))

;; (stream->list|sequence->list stream) -- A list of all the items.
(define (stream->list s) (reverse (stream-fold (lambda (out x) (cons x out)) '() s)))

;; (stream-length|sequence-length stream) -- The number of items.
(define (stream-length s) (length (stream->list s)))

;; (%sequence|in-stream|sequence->stream sequence) -- The items of any sequence, as a stream.
(define (%sequence s)
  (cond ((%list-set? s) s)
        ((vector? s) (in-vector s))
        ((string? s) (string->list s))
        ((bytes? s) (bytes->list s))
        ((exact-nonnegative-integer? s) (in-range s))
        ((hash? s) (in-hash s))
        ((%table-kind s) (in-set s))
        (else (%wrong-type "a sequence, such as a list, a vector or a range" s))))

;; (in-list list) -- The items of a list, for a for loop.
(define (in-list xs) (%list xs))

;; (in-value value) -- One value, for a for loop.
(define (in-value x) (list x))

;; (in-range [start] end [step]) -- The numbers from start up to, but not including, end.
(define (in-range a [b #f] [step 1])
  (let ((end (or b a)))
    (let loop ((n (if b a 0)))
      (if (%before? n end step) (stream-cons n (loop (+ n step))) '()))))

;; (in-naturals [start]) -- The integers from start upward, without end.
(define (in-naturals [n 0]) (stream-cons n (in-naturals (+ n 1))))

;; (in-vector vector [start] [end] [step]) -- The items of a vector, for a for loop.
(define (in-vector v [start 0] [end #f] [step 1])
  (let ((end (or end (vector-length v))))
    (let loop ((i start))
      (if (%before? i end step) (cons-stream (vector-ref v i) (loop (+ i step))) '()))))

;; (in-string string [start] [end]) -- The characters of a string, for a for loop.
(define (in-string . arguments) (apply string->list arguments))

;; (in-hash|in-dict table) -- Each key and its value, for a for loop.
(define (in-hash h) (map (lambda (entry) (values (car entry) (cdr entry))) (dict->list h)))

;; (in-indexed sequence) -- Each item and its position, for a for loop.
(define (in-indexed s) (stream-map values (%sequence s) (in-naturals)))

;; (in-cycle sequence) -- The items over and over, for a for loop.
(define (in-cycle s)
  (let loop ((rest (%sequence s)))
    (cond ((pair? rest) (stream-cons (stream-first rest) (loop (stream-rest rest))))
          ((null? (%sequence s)) '())
          (else (in-cycle s)))))

;; (in-port [read] [port]) -- What is read from a port until its end, for a for loop.
(define (in-port [read read] [port (current-input-port)])
  (let ((x (read port))) (if (eof-object? x) '() (cons-stream x (in-port read port)))))

;; (in-lines [port]) -- The lines of a port, for a for loop.
(define (in-lines [port (current-input-port)]) (in-port read-line port))

;; (%for-vector items length fill)
(define (%for-vector xs n fill)
  (let ((v (make-vector n fill))) (vector-copy! v 0 (list->vector xs) 0 (min n (length xs))) v))

;; (stream-ormap|sequence-ormap test stream) -- The first result that is not #f.
(define (stream-ormap f s) (for/or ((x s)) (f x)))

;; (stream-andmap|sequence-andmap test stream) -- The last result, or #f as soon as one is #f.
(define (stream-andmap f s) (for/and ((x s)) (f x)))

;; (in-slice length sequence) -- Lists of this many items at a time, for a for loop.
(define (in-slice n s)
  (let loop ((s (%sequence s)) (left n) (slice '()))
    (cond ((null? s) (if (null? slice) '() (list (reverse slice))))
          ((> left 1) (loop (stream-rest s) (- left 1) (cons (stream-first s) slice)))
          (else (cons-stream (reverse (cons (stream-first s) slice)) (loop (stream-rest s) n '()))))))

;; (stream* item ... stream) -- The items in front of a stream, each evaluated when it is needed.
(define-syntax stream*
  (syntax-rules () ((_ rest) rest) ((_ item more ...) (stream-cons item (stream* more ...)))))

;; (sequence-map procedure sequence) -- A stream of the procedure's result for each item.
(define (sequence-map f s) (stream-map f (%sequence s)))

;; (sequence-filter test sequence) -- A stream of the items that pass the test.
(define (sequence-filter test s) (stream-filter test (%sequence s)))

;; (sequence-append|in-sequences sequence ...) -- A stream of the items of each in turn.
(define (sequence-append . sequences) (apply stream-append (map %sequence sequences)))

;; (sequence-ref sequence index) -- The item at an index.
(define (sequence-ref s i) (stream-ref (%sequence s) i))

;; (stream-count|sequence-count test stream) -- The number of items that pass the test.
(define (stream-count test s) (count test (stream->list s)))

;; (in-mlist list) -- The items of a list of mutable pairs, for a for loop.
(define (in-mlist xs) (mlist->list xs))

;; (in-producer procedure [stop]) -- The procedure's results until one is, or passes, stop; for a for loop.
(define (in-producer next [stop (const #f)])
  (let ((x (next)))
    (if (if (procedure? stop) (stop x) (eq? x stop)) '() (cons-stream x (in-producer next stop)))))
