;;; A table's kind is (equivalence immutable? set?). As in Racket, a list also serves as a set.

;; (%fill table pairs)
(define (%fill table pairs)
  (foldl (lambda (pair table) (%table-set table (car pair) (cdr pair))) table pairs))

;; (%hash equivalence items)
(define (%hash equivalence items) (apply hash-set* (%make-table equivalence #t #f) items))

;; (hash key-and-value ...) -- An immutable hash table.
(define (hash . items) (%hash 'equal items))

;; (hasheq key-and-value ...) -- An immutable hash table that compares keys with eq?.
(define (hasheq . items) (%hash 'eq items))

;; (hasheqv key-and-value ...) -- An immutable hash table that compares keys with eqv?.
(define (hasheqv . items) (%hash 'eqv items))

;; (make-hash|make-weak-hash [pairs]) -- A mutable hash table.
(define (make-hash [pairs '()]) (%fill (%make-table 'equal #f #f) pairs))

;; (make-hasheq|make-weak-hasheq [pairs]) -- A mutable hash table that compares keys with eq?.
(define (make-hasheq [pairs '()]) (%fill (%make-table 'eq #f #f) pairs))

;; (make-hasheqv [pairs]) -- A mutable hash table that compares keys with eqv?.
(define (make-hasheqv [pairs '()]) (%fill (%make-table 'eqv #f #f) pairs))

;; (make-immutable-hash [pairs]) -- An immutable hash table.
(define (make-immutable-hash [pairs '()]) (%fill (hash) pairs))

;; (make-immutable-hasheq [pairs]) -- An immutable hash table that compares keys with eq?.
(define (make-immutable-hasheq [pairs '()]) (%fill (hasheq) pairs))

;; (make-immutable-hasheqv [pairs]) -- An immutable hash table that compares keys with eqv?.
(define (make-immutable-hasheqv [pairs '()]) (%fill (hasheqv) pairs))

;; (hash-ref table key [default]) -- The key's value; else the default, called if it is a procedure.
(define (hash-ref h key [default %missing])
  (let ((value (%table-ref h key %missing)))
    (cond ((not (eq? value %missing)) value)
          ((eq? default %missing) (%fail "no value found for key" key))
          ((procedure? default) (default))
          (else default))))

;; (hash-ref! &table key default) -- As hash-ref, and stores the default if it is used.
(define (hash-ref! h key default)
  (let ((value (hash-ref h key default))) (hash-set! h key value) value))

;; (hash-has-key? table key) -- Whether the key has a value.
(define (hash-has-key? h key) (not (eq? (%table-ref h key %missing) %missing)))

;; (hash-set* table key-and-value ...) -- An immutable table with more keys.
(define (hash-set* h . items)
  (cond ((null? items) h)
        ((null? (cdr items)) (%fail "there is no value after the key" (car items)))
        (else (let loop ((h h) (items items))
                (if (and (pair? items) (pair? (cdr items)))
                    (loop (hash-set h (car items) (cadr items)) (cddr items))
                    (apply hash-set* h items))))))

;; (hash-update table key procedure [default]) -- A table with the procedure applied to one value.
(define (hash-update h key f [default %missing]) (hash-set h key (f (hash-ref h key default))))

;; (hash-update! &table key procedure [default]) -- Applies the procedure to one value, in place.
(define (hash-update! h key f [default %missing]) (hash-set! h key (f (hash-ref h key default))))

;; (hash-clear!|set-clear! &table) -- Removes everything.
(define (hash-clear! h) (for-each (lambda (key) (hash-remove! h key)) (hash-keys h)))

;; (hash-copy table) -- A mutable table with the same entries.
(define (hash-copy h)
  (let ((pairs (hash->list h))) (%fill (%make-table (car (%table-kind h)) #f #f) pairs)))

;; (hash-count table) -- The number of keys.
(define (hash-count h) (%table-count h))

;; (hash-empty? table) -- Whether the table has no keys.
(define (hash-empty? h) (= (%table-count h) 0))

;; (hash-keys|in-hash-keys table [sorted?]) -- A list of the keys.
(define (hash-keys h [sorted? #f]) (map car (hash->list h sorted?)))

;; (hash-values|in-hash-values table [sorted?]) -- A list of the values.
(define (hash-values h [sorted? #f]) (map cdr (hash->list h sorted?)))

;; (hash-map table procedure [sorted?]) -- A list of (procedure key value) for each entry.
(define (hash-map h f [sorted? #f]) (map (lambda (e) (f (car e) (cdr e))) (hash->list h sorted?)))

;; (hash-for-each table procedure [sorted?]) -- Calls (procedure key value) for each entry.
(define (hash-for-each h f [sorted? #f]) (hash-map h f sorted?) (void))

;; (hash-union table more ... [#:combine procedure]) -- An immutable table of all the entries.
(define (hash-union h #:combine [combine #f] . more)
  (foldl (lambda (entry h)
           (let ((key (car entry)) (value (cdr entry)))
             (cond ((not (hash-has-key? h key)) (hash-set h key value))
                   (combine (hash-update h key (lambda (old) (combine old value))))
                   (else (%fail "two tables have the key" key)))))
         h
         (append-map hash->list more)))

;; (dict->list|in-dict-pairs dictionary) -- The pairs of a hash table or an association list.
(define (dict->list d) (if (hash? d) (hash->list d) d))

;; (dict-ref dictionary key [default]) -- As hash-ref, also for an association list.
(define (dict-ref d key [default %missing])
  (hash-ref (if (hash? d) d (make-hash (let ((e (assoc key d))) (if e (list e) '())))) key default))

;; (dict-has-key? dictionary key) -- As hash-has-key?, also for an association list.
(define (dict-has-key? d key) (if (hash? d) (hash-has-key? d key) (pair? (assoc key d))))

;; (dict-set dictionary key value) -- As hash-set, also for an association list.
(define (dict-set d key value)
  (cond ((hash? d) (hash-set d key value))
        ((assoc key d) => (lambda (old) (list-set d (index-of d old eq?) (cons key value))))
        (else (append d (list (cons key value))))))

;; (dict-remove dictionary key) -- As hash-remove, also for an association list.
(define (dict-remove d key) (if (hash? d) (hash-remove d key) (remq (assoc key d) d)))

;; (dict-keys|in-dict-keys dictionary) -- As hash-keys, also for an association list.
(define (dict-keys d) (map car (dict->list d)))

;; (dict-values dictionary) -- As hash-values, also for an association list.
(define (dict-values d) (map cdr (dict->list d)))

;; (%add-all set items)
(define (%add-all s xs) (foldl (lambda (x s) (%table-set s x #t)) s xs))

;; (list->set list) -- An immutable set of the items.
(define (list->set xs) (%add-all (%make-table 'equal #t #t) xs))

;; (set item ...) -- An immutable set.
(define (set . xs) (list->set xs))

;; (seteq item ...) -- An immutable set that compares items with eq?.
(define (seteq . xs) (%add-all (%make-table 'eq #t #t) xs))

;; (seteqv item ...) -- An immutable set that compares items with eqv?.
(define (seteqv . xs) (%add-all (%make-table 'eqv #t #t) xs))

;; (list->mutable-set list) -- A mutable set of the items.
(define (list->mutable-set xs) (%add-all (%make-table 'equal #f #t) xs))

;; (mutable-set item ...) -- A mutable set.
(define (mutable-set . xs) (list->mutable-set xs))

;; (set-copy set) -- A mutable set with the same items.
(define (set-copy s)
  (%add-all (%make-table (if (%table-kind s) (car (%table-kind s)) 'equal) #f #t) (in-set s)))

;; (%list-set? value)
(define (%list-set? s) (or (pair? s) (null? s)))

;; (in-set set) -- The items of a set, for a for loop.
(define (in-set s)
  (cond ((%list-set? s) s) ((%table-kind s) (hash-keys s)) (else (%wrong-type "a set" s))))

;; (set->list set) -- A list of the items.
(define (set->list s) (if (%list-set? s) s (reverse (in-set s))))

;; (set-member? set item) -- Whether the item is in the set.
(define (set-member? s x) (if (%list-set? s) (member? x s) (%table-ref s x #f)))

;; (set-add set item) -- An immutable set with one more item.
(define (set-add s x) (if (%list-set? s) (if (member x s) s (cons x s)) (hash-set s x #t)))

;; (set-remove set item) -- An immutable set without the item.
(define (set-remove s x) (if (%list-set? s) (remove x s) (hash-remove s x)))

;; (set-add! &set item) -- Adds an item to a mutable set.
(define (set-add! s x) (hash-set! s x #t))

;; (set-count set) -- The number of items.
(define (set-count s) (if (%list-set? s) (length s) (%table-count s)))

;; (set-empty? set) -- Whether the set has no items.
(define (set-empty? s) (= (set-count s) 0))

;; (set-first set) -- One item of the set.
(define (set-first s) (if (set-empty? s) (%wrong-type "a set with an item" s) (car (in-set s))))

;; (set-rest set) -- The set without the item that set-first gives.
(define (set-rest s) (set-remove s (set-first s)))

;; (set-union set more ...) -- The items that are in any of the sets.
(define (set-union s . more) (foldl (lambda (x s) (set-add s x)) s (append-map in-set more)))

;; (set-union! &set more ...) -- Adds the items of other sets to a mutable set.
(define (set-union! s . more) (for-each (lambda (x) (set-add! s x)) (append-map in-set more)))

;; (%set-filter keep? set)
(define (%set-filter keep? s)
  (if (%list-set? s)
      (reverse (filter keep? s))
      (foldl (lambda (x s) (if (keep? x) s (hash-remove s x))) s (in-set s))))

;; (set-intersect set more ...) -- The items that are in all of the sets.
(define (set-intersect s . more)
  (%set-filter (lambda (x) (every (lambda (t) (set-member? t x)) more)) s))

;; (set-subtract set more ...) -- The items that are in the first set only.
(define (set-subtract s . more)
  (%set-filter (lambda (x) (not (any (lambda (t) (set-member? t x)) more))) s))

;; (subset? set other) -- Whether every item of the set is in the other.
(define (subset? s t) (every (lambda (x) (set-member? t x)) (in-set s)))

;; (proper-subset? set other) -- Whether the set is a subset of the other, and smaller.
(define (proper-subset? s t) (and (subset? s t) (not (subset? t s))))

;; (set=? set other) -- Whether two sets have the same items.
(define (set=? s t) (and (subset? s t) (subset? t s)))

;; (set-map set procedure) -- A list of the procedure's value for each item.
(define (set-map s f) (map f (set->list s)))

;; (set-for-each set procedure) -- Calls the procedure on each item.
(define (set-for-each s f) (for-each f (in-set s)))

;; (set-symmetric-difference set other) -- The items that are in just one of two sets.
(define (set-symmetric-difference s t) (set-union (set-subtract s t) (set-subtract t s)))

;; (dict? value) -- Whether the value is a hash table or a list of pairs.
(define (dict? x) (or (hash? x) (and (list? x) (andmap pair? x))))

;; (dict-count dictionary) -- The number of keys.
(define (dict-count d) (length (dict->list d)))

;; (dict-map dictionary procedure) -- A list of the procedure's result for each key and value.
(define (dict-map d f) (map (lambda (entry) (f (car entry) (cdr entry))) (dict->list d)))

;; (dict-for-each dictionary procedure) -- Calls the procedure on each key and value.
(define (dict-for-each d f) (void (dict-map d f)))

;; (dict-update dictionary key procedure [default]) -- A dictionary in which the procedure has changed a key's value.
(define (dict-update d key f . default) (dict-set d key (f (apply dict-ref d key default))))
