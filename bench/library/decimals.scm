;; Floats to strings and back, and rounding.
;; expect 8568
(define (cents x) (/ (round (* x 100)) 100))
(define (bench)
  (do ((i 1 (+ i 1))
       (total 0 (+ total
                   (exact (floor (string->number (number->string (cents (* i 1.37))))))
                   (string-length (number->string (sqrt (+ i 0.5)))))))
      ((> i 100) total)))
