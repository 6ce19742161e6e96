;; (last list) -- The last item.
(define (last items)
  (if (pair? items)
      (car (last-pair items))
      (%wrong-type "a list with an item in it" items)))

;; (except-last-pair|except-last-pair! list) -- A new list without the last item.
(define (except-last-pair items)
  (last items)
  (drop-right items 1))

;; (take-right list count) -- The last count items.
(define (take-right items count)
  (list-tail items (length (list-tail items count))))

;; (drop-right list count) -- A new list without the last count items.
(define (drop-right items count)
  (list-head items (length (list-tail items count))))

;; (split-at list count) -- Two values: the first count items, and the rest.
(define (split-at items count)
  (values (list-head items count) (list-tail items count)))

;; (sublist list start end) -- A new list of the items from start up to end.
(define (sublist items start end)
  (list-tail (list-head items end) start))

;; (iota count [start] [step]) -- A list of count numbers, from 0 unless a start is given.
(define (iota count [start 0] [step 1])
  (do ([index (- (%list-size count) 1) (- index 1)] [items '() (cons (+ start (* index step)) items)])
      ((< index 0) items)))

;; (list-tabulate|make-initialized-list count procedure) -- A list of the procedure's value at each index.
(define (list-tabulate count procedure)
  (map procedure (iota count)))

;; (append! &list ...) -- Joins the lists by changing their last pairs.
(define (append! . lists)
  (reduce-right (lambda (items rest)
                  (cond [(null? items) rest]
                        [else (set-cdr! (last-pair items) rest) items]))
                '()
                lists))

;; (concatenate lists) -- Joins a list of lists.
(define (concatenate lists)
  (apply append lists))

;; (zip list more ...) -- A list of the first items, the second items, and so on.
(define (zip . lists)
  (apply map list lists))

;; (circular-list item ...) -- A list of the items that goes round for ever.
(define (circular-list . items)
  (unless (null? items) (set-cdr! (last-pair items) items))
  items)

;; (null-list? list) -- Whether the list is empty.
(define (null-list? items)
  (and (not (pair? items)) (null? (%list items))))

;; (not-pair? value) -- Whether the value is anything but a pair.
(define (not-pair? value)
  (not (pair? value)))

;; (tree-copy tree) -- A copy of every pair.
(define (tree-copy tree)
  (if (pair? tree) (cons (tree-copy (car tree)) (tree-copy (cdr tree))) tree))

;; (alist-cons|acons key value pairs) -- The association list with one more pair in front.
(define (alist-cons key value pairs)
  (cons (cons key value) pairs))

;; (alist-copy pairs) -- A copy of an association list and of its pairs.
(define (alist-copy pairs)
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) pairs))
