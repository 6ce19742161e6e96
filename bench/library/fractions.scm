;; Exact fractions: Gaussian elimination, and a continued fraction.
;; expect 1286
(define (hilbert n)
  (map (lambda (i) (map (lambda (j) (/ 1 (+ i j 1))) (iota n))) (iota n)))

(define (determinant rows)
  (if (null? rows)
      1
      (let ((pivot (caar rows)) (top (cdar rows)))
        (* pivot
           (determinant
            (map (lambda (row)
                   (let ((factor (/ (car row) pivot)))
                     (map (lambda (x y) (- x (* factor y))) (cdr row) top)))
                 (cdr rows)))))))

(define (golden depth) (if (= depth 0) 1 (+ 1 (/ 1 (golden (- depth 1))))))

(define (below-half count)
  (do ((i 1 (+ i 1)) (found 0 (if (< (/ (modulo (* i 7) 13) 13) 1/2) (+ found 1) found)))
      ((> i count) found)))

(define (bench)
  (+ (modulo (denominator (determinant (hilbert 7))) 1009)
     (modulo (numerator (golden 40)) 1009)
     (below-half 200)))
