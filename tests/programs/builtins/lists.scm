(list (append) (append '(1) 2) (append '(1) '() '(2 3) '(4))) ;=> (() (1 . 2) (1 2 3 4))
(let ([tail '(3)]) (eq? tail (cddr (append '(1 2) tail)))) ;=> #t
(list (cons* 1 2 '(3)) (list-copy '(1 . 2)) (last-pair '(1 2 . 3)) (last '(1 2))) ;=> ((1 2 3) (1 . 2) (2 . 3) 2)
(list (cadadr '(1 (2 3))) (third '(a b c)) (list-ref '(a b c) 1)) ;=> (3 c b)
(list (take '(1 2 3) 2) (drop '(1 2 3) 3) (take-right '(1 2 3) 1) (drop-right '(1 2 3) 1)) ;=> ((1 2) () (3) (1 2))
(list (iota 3) (iota 3 1) (iota 3 0 1/2) (sublist '(a b c d) 1 3)) ;=> ((0 1 2) (1 2 3) (0 1/2 1) (b c))
(let ([front (list 1 2)]) (append! '() front '() (list 3)) front) ;=> (1 2 3)
(map + '(1 2 3) '(10 20) (circular-list 100)) ;=> (111 122)
(list (fold cons '() '(1 2)) (fold-left list '() '(1 2)) (fold-right list '() '(1 2))) ;=> ((2 1) ((() 1) 2) (1 (2 ())))
(list (fold cons* '() '(a b) '(1 2)) (fold-right cons* '() '(a b) '(1 2))) ;=> ((b 2 a 1) (a 1 b 2))
(list (reduce - 0 '(1 2 3 4)) (reduce-left - 0 '(1 2 3 4)) (reduce-right - 0 '(1 2 3 4)) (reduce + 0 '())) ;=> (2 -8 -2 0)
(list (filter odd? '(1 2 3)) (remove odd? '(1 2 3)) (delete 2 '(2 1 2)) (count even? '(2 4 5))) ;=> ((1 3) (2) (1) 2)
(call-with-values (lambda () (partition odd? '(1 2 3))) list) ;=> ((1 3) (2))
(call-with-values (lambda () (span odd? '(1 3 4 5))) list) ;=> ((1 3) (4 5))
(list (append-map list '(1 2) '(a b)) (filter-map (lambda (x) (and (odd? x) (* x x))) '(1 2 3))) ;=> ((1 a 2 b) (1 9))
(list (any odd? '()) (any memv '(1 2) '((3) (2))) (every odd? '()) (every - '(1 2))) ;=> (#f (2) #t -2)
(list (find even? '(1 2 4)) (list-index even? '(1 2)) (member 2.0 '(1 2) =) (assoc "b" '(("b" . 1)))) ;=> (2 1 (2) ("b" . 1))
(list (delete-duplicates '(a (b) a (b))) (delete-duplicates '(1 1.0 2) =) (del-assq 'a '((a . 1) (b . 2)))) ;=> ((a (b)) (1 2) ((b . 2)))
(list (lset-difference eq? '(a b c) '(b)) (lset-intersection eq? '(a b) '(b c)) (lset-union eq? '(a) '(a b))) ;=> ((a c) (b) (b a))
(unfold (lambda (n) (> n 3)) square 1+ 1) ;=> (1 4 9)

;; Sorting is stable, and sort! changes what it is given.
(sort '((1 . a) (0 . b) (1 . c) (0 . d)) (lambda (x y) (< (car x) (car y)))) ;=> ((0 . b) (0 . d) (1 . a) (1 . c))
(let ([items (list 3 1 2)] [more (vector 2 1)]) (sort! items <) (sort! more <) (list items more)) ;=> ((1 2 3) #(1 2))

;; A list that map has returned stays as it was when map returns again.
(let ([results '()] [again #f])
  (let ([result (map (lambda (x) (call/cc (lambda (k) (when (= x 2) (set! again k)) x))) '(1 2 3))])
    (set! results (cons result results))
    (if (null? (cdr results)) (again 20) results))) ;=> ((1 20 3) (1 2 3))

;; A circular list has items without end, but no length.
(list (list? (circular-list 1 2)) (list-ref (cons 'x (circular-list 'a 'b 'c)) 100000000000)) ;=> (#f a)
(sort '(3 -1 0 140737488355327 -140737488355328 3) <) ;=> (-140737488355328 -1 0 3 3 140737488355327)
(sort #(3 -1 0 2) >) ;=> #(3 2 0 -1)
(sort '(2 1. 1 1/2) <) ;=> (1/2 1.0 1 2)
(let ((text (lambda (x) (with-output-to-string (lambda () (write x)))))) (equal? (text (list->vector (iota 200))) (string-append "#" (text (iota 200))))) ;=> #t
(let ((v (make-vector 70 0))) (vector-set! v 69 v) (string-tail (with-output-to-string (lambda () (write v))) 140)) ;=> " 0 #0#)"
