;;; A procedure may return twice, through a continuation, so no result is built by mutation.
;;; The most used loops are written with `do`, whose rounds cost less than calls.

;; (map|map-in-order|map! procedure list more ...) -- A list of the procedure's value for each item.
(define map
  (case-lambda
    [(procedure items)
     (%procedure procedure)
     (do ([done '() (cons (procedure (car items)) done)] [items (%list items) (cdr items)])
         ((not (pair? items)) (reverse done)))]
    [(procedure firsts seconds)
     (%procedure procedure)
     (do ([done '() (cons (procedure (car firsts) (car seconds)) done)]
          [firsts firsts (cdr firsts)]
          [seconds seconds (cdr seconds)])
         ((not (and (pair? firsts) (pair? seconds)))
          (if (or (null? firsts) (null? seconds))
              (reverse done)
              (%wrong-type "a list" (if (pair? firsts) seconds firsts)))))]
    [(procedure . lists)
     (%procedure procedure)
     (let loop ([row (%uncons lists)])
       (if row
           (cons (apply procedure (car row)) (loop (%uncons (cdr row))))
           '()))]))

;; (for-each procedure list more ...) -- Calls the procedure on each item in turn.
(define for-each
  (case-lambda
    [(procedure items)
     (%procedure procedure)
     (do ([rest items (cdr rest)])
         ((not (pair? rest)) (unless (null? rest) (%wrong-type "a list" items)))
       (procedure (car rest)))]
    [(procedure . lists)
     (%procedure procedure)
     (let loop ([row (%uncons lists)])
       (when row
         (apply procedure (car row))
         (loop (%uncons (cdr row)))))]))

;; (append-map|append-map! procedure list more ...) -- Maps, and joins the lists that result.
(define (append-map procedure . lists)
  (apply append (apply map procedure lists)))

;; (filter-map procedure list more ...) -- Maps, and leaves out each #f.
(define (filter-map procedure . lists)
  (remove not (apply map procedure lists)))

;; (filter|filter! keep? list) -- A list of the items that pass the test.
(define (filter keep? items)
  (%procedure keep?)
  (do ([kept '() (if (keep? (car items)) (cons (car items) kept) kept)]
       [items (%list items) (cdr items)])
      ((not (pair? items)) (reverse kept))))

;; (remove|remove! drop? list) -- A list of the items that fail the test. To remove one value, use delete.
(define (remove drop? items)
  (%procedure drop?)
  (filter (lambda (item) (not (drop? item))) items))

;; (partition test? list) -- Two values: the items that pass the test, and those that fail it.
(define (partition test? items)
  (%procedure test?)
  (let loop ([items (%list items)] [passed '()] [failed '()])
    (cond [(not (pair? items)) (values (reverse passed) (reverse failed))]
          [(test? (car items)) (loop (cdr items) (cons (car items) passed) failed)]
          [else (loop (cdr items) passed (cons (car items) failed))])))

;; (fold procedure initial list more ...) -- Combines from the left, calling (procedure item result).
(define fold
  (case-lambda
    [(procedure initial items)
     (%procedure procedure)
     (do ([result initial (procedure (car items) result)] [items (%list items) (cdr items)])
         ((not (pair? items)) result))]
    [(procedure initial . lists)
     (fold (lambda (row result) (apply procedure (append row (list result))))
           initial
           (apply zip lists))]))

;; (fold-left procedure initial list more ...) -- Combines from the left, calling (procedure result item).
(define (fold-left procedure initial items . more)
  (%procedure procedure)
  (if (null? more)
      (do ([result initial (procedure result (car items))] [items (%list items) (cdr items)])
          ((not (pair? items)) result))
      (fold (lambda (row result) (apply procedure result row)) initial (apply zip items more))))

;; (fold-right procedure initial list more ...) -- Combines from the right, calling (procedure item result).
(define (fold-right procedure initial items . more)
  (if (null? more)
      (fold procedure initial (reverse items))
      (fold (lambda (row result) (apply procedure (append row (list result))))
            initial
            (reverse (apply zip items more)))))

;; (reduce procedure default list) -- As fold, starting from the first item; the default is for ().
(define (reduce procedure default items)
  (if (null? (%list items)) default (fold procedure (car items) (cdr items))))

;; (reduce-left procedure default list) -- As fold-left, starting from the first item.
(define (reduce-left procedure default items)
  (if (null? (%list items)) default (fold-left procedure (car items) (cdr items))))

;; (reduce-right procedure default list) -- As fold-right, starting from the last item.
(define (reduce-right procedure default items)
  (reduce procedure default (reverse items)))

;; (unfold stop? item next seed [tail]) -- A list of (item seed), (item (next seed)), and so on until stop?.
(define (unfold stop? item next seed [tail (lambda (seed) '())])
  (let loop ([seed seed])
    (if (stop? seed) (tail seed) (cons (item seed) (loop (next seed))))))

;; (count test? list more ...) -- The number of items that pass the test.
(define (count test? . lists)
  (length (apply filter-map test? lists)))
