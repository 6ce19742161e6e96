;; The list library: append, map, filter, folds, list-ref and length.
;; expect 533
(define (flatmap f items) (apply append (map f items)))
(define (permutations items)
  (if (null? items)
      '(())
      (flatmap (lambda (x)
                 (map (lambda (rest) (cons x rest))
                      (permutations (filter (lambda (y) (not (= x y))) items))))
               items)))

(define (weight items) (fold-left + 0 (map * items (reverse items))))
(define (middle items) (list-ref items (quotient (length items) 2)))
(define (transpose rows) (apply map list rows))

(define (bench)
  (let ((all (permutations '(1 2 3 4 5))))
    (+ (apply max (map weight all))
       (fold-right + 0 (map middle all))
       (length (car (transpose all))))))
