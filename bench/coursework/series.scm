;; Multiplies and inverts power series held as streams made with delay and force.
;; expect 934377
(define (tail s) (force (cdr s)))
(define (constant c) (letrec ((s (cons c (delay s)))) s))
(define (add a b) (cons (+ (car a) (car b)) (delay (add (tail a) (tail b)))))
(define (scale k s) (cons (* k (car s)) (delay (scale k (tail s)))))
(define (take s n) (if (= n 0) '() (cons (car s) (take (tail s) (- n 1)))))

(define (multiply a b)
  (cons (* (car a) (car b)) (delay (add (scale (car a) (tail b)) (multiply (tail a) b)))))

(define (invert-unit s)
  (letrec ((inverse (cons 1 (delay (scale -1 (multiply (tail s) inverse))))))
    inverse))

(define (polynomial cs)
  (if (null? cs) (constant 0) (cons (car cs) (delay (polynomial (cdr cs))))))

(define (catalans)
  (letrec ((c (cons 1 (delay (multiply c c))))) c))

(define (bench)
  (let ((tribonacci (invert-unit (polynomial '(1 -1 -1 -1))))
        (triangular (multiply (constant 1) (multiply (constant 1) (constant 1)))))
    (modulo (apply + (append (take (catalans) 28) (take tribonacci 50) (take triangular 50)))
            1000003)))
