;; Finds quartiles by selection, passing partitions and summaries as multiple values.
;; expect 3444
(define (samples n seed)
  (if (= n 0) '() (cons (modulo seed 500) (samples (- n 1) (modulo (+ (* seed 75) 74) 65537)))))

(define (split-around pivot xs)
  (if (null? xs)
      (values '() 0 '())
      (let-values (((low same high) (split-around pivot (cdr xs))))
        (cond ((< (car xs) pivot) (values (cons (car xs) low) same high))
              ((> (car xs) pivot) (values low same (cons (car xs) high)))
              (else (values low (+ same 1) high))))))

(define (select k xs)
  (call-with-values (lambda () (split-around (car xs) xs))
    (lambda (low same high)
      (let ((n (length low)))
        (cond ((< k n) (select k low))
              ((< k (+ n same)) (car xs))
              (else (select (- k n same) high)))))))

(define (quartiles xs)
  (let ((n (length xs)))
    (apply values (map (lambda (q) (select (quotient (* q n) 4) xs)) '(1 2 3)))))

(define (summary xs)
  (let*-values (((q1 q2 q3) (quartiles xs))
                ((root rest) (exact-integer-sqrt (- q3 q1))))
    (values q2 root rest)))

(define (bench)
  (do ((seed 1 (+ seed 1))
       (sum 0 (+ sum (call-with-values (lambda () (summary (samples 120 seed))) +))))
      ((> seed 12) sum)))
