;; Numbers to strings and back.
;; expect 3803
(define (backwards text) (list->string (reverse (string->list text))))
(define (mirror n) (string->number (backwards (number->string n))))
(define (ones n) (length (filter (lambda (c) (char=? c #\1)) (string->list (number->string n 2)))))

(define (bench)
  (do ((i 1 (+ i 1)) (total 0 (+ total (modulo (mirror (* i 37)) 10) (ones i))))
      ((> i 500) total)))
