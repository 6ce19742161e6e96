;; (range [start] end [step]) -- The numbers from start up to, but not including, end.
(define (range a [b #f] [step 1])
  (let ((end (or b a)))
    (do ((n (if b a 0) (+ n step)) (out '() (cons n out)))
        ((not (if (< step 0) (> n end) (< n end))) (reverse out)))))

;; (%before? n end step)
(define (%before? n end step) (if (< step 0) (> n end) (< n end)))

;; (inclusive-range|in-inclusive-range start end [step]) -- The numbers from start to end.
(define (inclusive-range n end [step 1])
  (let loop ((n n))
    (if (%before? end n step) '() (cons n (loop (+ n step))))))

;; (build-list count procedure) -- The procedure's values for 0 up to count.
(define (build-list n f) (map f (range (%natural n))))

;; (foldl procedure initial list more ...) -- Combines from the left: (procedure item result).
(define (foldl f result xs . more)
  (if (null? more)
      (do ((xs (%list xs) (cdr xs)) (result result (f (car xs) result))) ((null? xs) result))
      (foldl (lambda (row result) (apply f (append row (list result))))
             result
             (apply map list xs more))))

;; (foldr procedure initial list more ...) -- Combines from the right: (procedure item result).
(define (foldr f result xs . more)
  (if (null? more) (foldl f result (reverse xs)) (apply foldl f result (map reverse (cons xs more)))))

;; (andmap procedure list more ...) -- The last result, or #f as soon as one is #f.
(define (andmap f . lists) (apply every f lists))

;; (ormap procedure list more ...) -- The first result that is not #f.
(define (ormap f . lists) (apply any f lists))

;; (filter-not keep-out? list) -- The items that fail the test.
(define (filter-not f xs) (filter (lambda (x) (not (f x))) xs))

;; (remf test list) -- The list without the first item that passes the test.
(define (remf f xs)
  (let loop ((xs (%list xs)))
    (cond ((null? xs) xs)
          ((f (car xs)) (cdr xs))
          (else (cons (car xs) (loop (cdr xs)))))))

;; (remove item list [same?]) -- The list without the first occurrence of the item.
(define (remove x xs [same? equal?]) (remf (lambda (y) (same? x y)) xs))

;; (remq|remv item list) -- As remove, comparing with eqv?.
(define (remq x xs) (remove x xs eqv?))

;; (remove* items list [same?]) -- The list without any of the items.
(define (remove* gone xs [same? equal?])
  (filter-not (lambda (y) (any (lambda (x) (same? x y)) gone)) xs))

;; (remq*|remv* items list) -- As remove*, comparing with eqv?.
(define (remq* gone xs) (remove* gone xs eqv?))

;; (%seen? same? key)
(define (%seen? same? key)
  (let ((table (%make-table 'equal #f #t)) (seen '()))
    (lambda (x)
      (let ((k (key x)))
        (if (eq? same? equal?)
            (or (%table-ref table k #f) (not (%table-set table k #t)))
            (or (member k seen same?) (begin (set! seen (cons k seen)) #f)))))))

;; (remove-duplicates list [same?] [#:key key]) -- The first occurrence of each item.
(define (remove-duplicates xs [same? equal?] #:key [key values]) (filter-not (%seen? same? key) xs))

;; (check-duplicates list [same?] [#:key key]) -- The first item that occurs again, or #f.
(define (check-duplicates xs [same? equal?] #:key [key values]) (find (%seen? same? key) xs))

;; (sort list less? [#:key key] [#:cache-keys? b]) -- The items in order; equal ones keep theirs.
(define (sort xs less? #:key [key #f] #:cache-keys? [cache? #f])
  (merge-sort (%list xs) (if key (lambda (a b) (less? (key a) (key b))) less?)))

;; (memf test list) -- The rest of the list from the first item that passes the test, or #f.
(define (memf f xs) (let ((tail (drop-while (lambda (x) (not (f x))) xs))) (and (pair? tail) tail)))

;; (member? item list) -- Whether the item is in the list.
(define (member? x xs) (pair? (member x xs)))

;; (findf test list) -- The first item that passes the test, or #f.
(define (findf f xs) (find f xs))

;; (assf test pairs) -- The first pair whose car passes the test, or #f.
(define (assf f xs) (find (lambda (entry) (f (car entry))) xs))

;; (index-where list test) -- The position of the first item that passes the test, or #f.
(define (index-where xs f) (list-index f xs))

;; (index-of list item [same?]) -- The position of the item, or #f.
(define (index-of xs x [same? equal?]) (list-index (lambda (y) (same? y x)) xs))

;; (indexes-of list item) -- Every position of the item.
(define (indexes-of xs x)
  (filter-map (lambda (y i) (and (equal? x y) i)) xs (range (length xs))))

;; (takef list test) -- The leading items that pass the test.
(define (takef xs f) (take-while f xs))

;; (dropf list test) -- The list after the leading items that pass the test.
(define (dropf xs f) (drop-while f xs))

;; (splitf-at list test) -- Two values: takef's and dropf's.
(define (splitf-at xs f) (split-at xs (length (take-while f xs))))

;; (split-at-right list count) -- Two values: drop-right's and take-right's.
(define (split-at-right xs n) (values (drop-right xs n) (take-right xs n)))

;; (list-update list index procedure) -- A list with the procedure applied to one item.
(define (list-update xs i f) (append (take xs i) (cons (f (list-ref xs i)) (drop xs (+ i 1)))))

;; (list-set list index value) -- A list with one item replaced.
(define (list-set xs i x) (list-update xs i (lambda (old) x)))

;; (list-prefix? start list) -- Whether the list begins with these items.
(define (list-prefix? a b) (and (<= (length a) (length b)) (every equal? a b)))

;; (flatten tree) -- The leaves of nested lists, in order.
(define (flatten tree)
  (let loop ((tree tree) (out '()))
    (cond ((null? tree) out)
          ((pair? tree) (loop (car tree) (loop (cdr tree) out)))
          (else (cons tree out)))))

;; (append* list ... lists) -- Appends the lists in a list.
(define (append* first . more) (apply append (apply cons* first more)))

;; (add-between list separator) -- The items, with the separator between each two.
(define (add-between xs gap)
  (let loop ((xs (%list xs)))
    (if (and (pair? xs) (pair? (cdr xs))) (cons (car xs) (cons gap (loop (cdr xs)))) xs)))

;; (%best better? key list)
(define (%best better? f xs)
  (rest xs)
  (cdr (reduce (lambda (a b) (if (better? (car a) (car b)) a b))
               #f
               (map (lambda (x) (cons (f x) x)) xs))))

;; (argmin procedure list) -- The first item for which the procedure is least.
(define (argmin f xs) (%best < f xs))

;; (argmax procedure list) -- The first item for which the procedure is greatest.
(define (argmax f xs) (%best > f xs))

;; (group-by key list) -- Lists of the items that have equal keys, in the order in which the keys first occur.
(define (group-by f xs)
  (let ((groups (make-hash)) (keys '()))
    (define (add! x)
      (let* ((key (f x)) (group (hash-ref groups key '())))
        (when (null? group) (set! keys (cons key keys)))
        (hash-set! groups key (cons x group))))
    (for-each add! xs)
    (foldl (lambda (key later) (cons (reverse (hash-ref groups key)) later)) '() keys)))

;; (shuffle list) -- The items in random order.
(define (shuffle xs) (map cdr (sort (map (lambda (x) (cons (random) x)) xs) < #:key car)))

;; (cartesian-product list ...) -- Every way to take one item of each list.
(define (cartesian-product . lists)
  (foldr (lambda (xs rows) (append-map (lambda (x) (map (lambda (row) (cons x row)) rows)) xs))
         '(())
         lists))

;; (combinations|in-combinations list [size]) -- Every selection of the items.
(define (combinations xs [n #f])
  (define (with-first tails) (map (lambda (tail) (cons (car xs) tail)) tails))
  (cond ((eqv? n 0) '(()))
        ((null? xs) (if n '() '(())))
        (n (append (with-first (combinations (cdr xs) (- n 1))) (combinations (cdr xs) n)))
        (else (let ((tails (combinations (cdr xs)))) (append-map list tails (with-first tails))))))

;; (permutations|in-permutations list) -- Every order of the items.
(define (permutations xs)
  (if (null? xs)
      '(())
      (append-map (lambda (i)
                    (let ((end (list (list-ref xs i))))
                      (map (lambda (start) (append start end))
                           (permutations (append (take xs i) (drop xs (+ i 1)))))))
                  (reverse (range (length xs))))))

;; (mcar pair) -- The first field of a mutable pair.
(define (mcar p) (car (%mpair p)))

;; (mcdr pair) -- The second field of a mutable pair.
(define (mcdr p) (cdr (%mpair p)))

;; (set-mcar! &pair value) -- Changes the first field of a mutable pair.
;;! stores-from 1
(define (set-mcar! p x) (set-car! (%mpair p) x))

;; (set-mcdr! &pair value) -- Changes the second field of a mutable pair.
;;! stores-from 1
(define (set-mcdr! p x) (set-cdr! (%mpair p) x))

;; (%mpair value)
(define (%mpair p) (if (mpair? p) p (%wrong-type "a pair made by mcons" p)))

;; (list->mlist list) -- A list of mutable pairs.
(define (list->mlist xs) (foldr mcons '() xs))

;; (mlist item ...) -- A list of mutable pairs.
(define (mlist . xs) (list->mlist xs))

;; (mlist->list list) -- A list of ordinary pairs.
(define (mlist->list xs) (map values xs))

;; (build-vector count procedure) -- The procedure's values for 0 up to count.
(define (build-vector n f) (list->vector (build-list n f)))

;; (vector-immutable item ...) -- A vector of the items.
(define (vector-immutable . xs) (list->vector xs))

;; (vector-empty? vector) -- Whether the vector has no items.
(define (vector-empty? v) (= (vector-length v) 0))

;; (vector-filter keep? vector) -- The items that pass the test.
(define (vector-filter f v) (list->vector (filter f (vector->list v))))

;; (vector-map! procedure &vector more ...) -- Replaces each item by the procedure's value.
(define (vector-map! f v . more) (vector-copy! v 0 (apply vector-map f v more)) v)

;; (vector-member item vector) -- The position of the item, or #f.
(define (vector-member x v) (index-of (vector->list v) x))

;; (vector-take vector count) -- The first items.
(define (vector-take v n) (vector-copy v 0 n))

;; (vector-drop vector count) -- All but the first items.
(define (vector-drop v n) (vector-copy v n))

;; (vector-argmin procedure vector) -- As argmin, on a vector.
(define (vector-argmin f v) (argmin f (vector->list v)))

;; (vector-argmax procedure vector) -- As argmax, on a vector.
(define (vector-argmax f v) (argmax f (vector->list v)))

;; (vector-sort vector less? [#:key key]) -- A vector of the items in order.
(define (vector-sort v less? #:key [key #f]) (list->vector (sort (vector->list v) less? #:key key)))

;; (mlist? value) -- Whether the value is a list of mutable pairs.
(define (mlist? x) (or (null? x) (and (mpair? x) (mlist? (cdr x)))))

;; (mlength list) -- The length of a list of mutable pairs.
(define (mlength xs) (length xs))

;; (mmap procedure list ...) -- As map, on lists of mutable pairs.
(define (mmap f . lists) (list->mlist (apply map f lists)))

;; (mfor-each procedure list ...) -- As for-each, on lists of mutable pairs.
(define (mfor-each f . lists) (apply for-each f lists))

;; (mappend list ...) -- As append, on lists of mutable pairs.
(define (mappend . lists) (list->mlist (append-map mlist->list lists)))

;; (mreverse list) -- As reverse, on a list of mutable pairs.
(define (mreverse xs) (foldl mcons '() xs))

;; (massoc key list) -- As assoc, on a list of mutable pairs.
(define (massoc key xs) (assoc key xs))

;; (indexes-where list test) -- A list of the indexes of the items that pass the test.
(define (indexes-where xs test) (for/list ((x xs) (i (in-naturals)) #:when (test x)) i))

;; (takef-right list test) -- The items at the end that all pass the test.
(define (takef-right xs test) (reverse (takef (reverse xs) test)))

;; (dropf-right list test) -- The list without the items at its end that all pass the test.
(define (dropf-right xs test) (reverse (dropf (reverse xs) test)))

;; (vector-sort! &vector less?) -- Puts the items in order, in place.
(define (vector-sort! v less?) (vector-copy! v 0 (vector-sort v less?)))

;; (vector-take-right vector count) -- A vector of the last items.
(define (vector-take-right v n) (list->vector (take-right (vector->list v) n)))

;; (vector-drop-right vector count) -- A vector without the last items.
(define (vector-drop-right v n) (list->vector (drop-right (vector->list v) n)))

;; (vector-split-at vector index) -- Two values: the items before the index, and the others.
(define (vector-split-at v n) (values (vector-take v n) (vector-drop v n)))

;; (vector->immutable-vector vector) -- A copy of the vector.
(define (vector->immutable-vector v) (vector-copy v))
