;; Builds procedures from variadic combinators with apply and rest arguments.
;; expect 1296700
(define (pipe f . rest)
  (if (null? rest)
      f
      (let ((next (apply pipe rest))) (lambda args (next (apply f args))))))

(define (partial f . first) (lambda rest (apply f (append first rest))))
(define (fan-out . fs) (lambda args (map (lambda (f) (apply f args)) fs)))
(define (spread f) (lambda (args) (apply f args)))
(define (zip-with f . lists) (apply map f lists))

(define (curry n f . got)
  (if (>= (length got) n)
      (apply f got)
      (lambda more (apply curry n f (append got more)))))

(define (same-parity x . rest)
  (cons x (filter (lambda (y) (eq? (even? x) (even? y))) rest)))

(define (weigh a b c . optional)
  (+ a (* 2 b) (* 3 c) (if (null? optional) 0 (car optional))))

(define measure (pipe same-parity (spread (fan-out min max +)) (spread weigh) (partial + 1 2)))

(define (trial i)
  (let ((xs (list i (+ i 3) (* 2 i) 7 (- 90 i) 12)))
    (+ (apply measure xs)
       (((curry 3 weigh) i) 4 5 6)
       (apply max (zip-with weigh xs (reverse xs) xs)))))

(define (bench)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (trial i)))) ((= i 400) sum)))
