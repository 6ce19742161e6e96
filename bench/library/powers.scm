;; Large integers: modular powers, Fibonacci numbers and digits.
;; expect 108
(define (expmod base power m)
  (cond ((= power 0) 1)
        ((even? power) (let ((half (expmod base (quotient power 2) m))) (remainder (* half half) m)))
        (else (remainder (* base (expmod base (- power 1) m)) m))))
(define (fib n) (let loop ((a 0) (b 1) (n n)) (if (= n 0) a (loop b (+ a b) (- n 1)))))
(define (lcg n seed) (if (= n 0) seed (lcg (- n 1) (modulo (+ (* seed 6364136223846793005) 1) (expt 2 64)))))
(define (bench)
  (+ (expmod 3 (- (expt 2 127) 2) (- (expt 2 127) 1))
     (expmod 5 1000000000038 1000000000039)
     (modulo (lcg 100 1) 7)
     (string-length (number->string (fib 500)))))
