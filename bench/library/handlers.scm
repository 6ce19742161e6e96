;; guard, raise and parameterize.
;; expect 45150
(define scale (make-parameter 1))
(define (checked n) (if (= (modulo n 3) 0) (raise n) (* n (scale))))
(define (attempt n)
  (guard (thrown ((number? thrown) (- thrown)))
    (parameterize ((scale 2)) (checked n))))

(define (bench) (do ((i 0 (+ i 1)) (total 0 (+ total (attempt i)))) ((= i 300) total)))
