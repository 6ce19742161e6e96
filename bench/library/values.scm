;; Multiple values, with let-values and call-with-values.
;; expect 3635
(define (split items)
  (if (or (null? items) (null? (cdr items)))
      (values items '())
      (let-values (((odds evens) (split (cddr items))))
        (values (cons (car items) odds) (cons (cadr items) evens)))))

(define (bezout a b)
  (if (= b 0)
      (values a 1 0)
      (call-with-values (lambda () (bezout b (remainder a b)))
        (lambda (divisor x y) (values divisor y (- x (* y (quotient a b))))))))

(define items (iota 1000))

(define (bench)
  (do ((i 1 (+ i 1))
       (total (let-values (((odds evens) (split items))) (length odds))
              (let-values (((divisor x y) (bezout 6765 i)) ((root rest) (exact-integer-sqrt i)))
                (+ total divisor root))))
      ((> i 200) total)))
