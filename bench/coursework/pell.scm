;; Solves Pell's equation with continued fractions and big integers.
;; expect 18683
(define (isqrt n)
  (let loop ((x n))
    (let ((y (quotient (+ x (quotient n x)) 2)))
      (if (>= y x) x (loop y)))))

(define (fundamental n)
  (let ((root (isqrt n)))
    (let loop ((m 0) (d 1) (a root) (h0 1) (h root) (k0 0) (k 1))
      (if (= 1 (- (* h h) (* n k k)))
          (cons h k)
          (let* ((m (- (* d a) m))
                 (d (quotient (- n (* m m)) d))
                 (a (quotient (+ root m) d)))
            (loop m d a h (+ (* a h) h0) k (+ (* a k) k0)))))))

(define (digit-sum n)
  (if (zero? n) 0 (+ (remainder n 10) (digit-sum (quotient n 10)))))

(define (third-solution-x x) (- (* 4 (expt x 3)) (* 3 x)))

(define (bench)
  (do ((n 500 (+ n 1))
       (sum 0 (if (= n (expt (isqrt n) 2))
                  sum
                  (+ sum (digit-sum (third-solution-x (car (fundamental n))))))))
      ((> n 680) sum)))
