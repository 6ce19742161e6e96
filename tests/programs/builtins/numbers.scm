;; Arithmetic crosses from small integers to large ones, fractions and floats without a seam.
(* 140737488355327 2) ;=> 281474976710654
(- (expt 2 64) (expt 2 64) 1) ;=> -1
(eqv? (expt 2 50) (* (expt 2 25) (expt 2 25))) ;=> #t
(string-length (number->string (apply * (iota 1000 1)))) ;=> 2568
(list (/ 6 4) (/ 6 3) (/ 2) (/ 1.0 4) (- 0.0) (/ 1 0.0)) ;=> (3/2 2 1/2 0.25 -0.0 +inf.0)
(list (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7.0 -2)) ;=> (-3 -1 1 -1.0)
(call-with-values (lambda () (floor/ -7 2)) list) ;=> (-4 1)
(call-with-values (lambda () (exact-integer-sqrt 17)) list) ;=> (4 1)
(list (gcd) (gcd -4) (gcd 12 18 27) (lcm 4 6) (lcm 0 5)) ;=> (0 4 3 12 0)
(map round '(0.5 1.5 2.5 7/2 -0.4)) ;=> (0.0 2.0 2.0 4 -0.0)
(list (max 1 2.0 3) (min 1/2 1/3) (abs -1/2) (round->exact 2.6)) ;=> (3.0 1/3 1/2 3)
(list (sqrt 16) (sqrt 1/4) (sqrt -9) (sqrt 6.25) (expt 2 -2) (expt 2.0 3)) ;=> (4 1/2 +3i 2.5 1/4 8.0)
(list (exact 0.125) (inexact 1/3) (numerator 6/4) (denominator 0.75)) ;=> (1/8 0.3333333333333333 3 4.0)
(list (* 1+2i 3-i) (magnitude 3+4i) (make-rectangular 1 0)) ;=> (5+5i 5 1)
(list (< 1 2 3) (< 1 3 2) (= 1 1.0 1) (>= 2 2 1/2) (= +nan.0 +nan.0)) ;=> (#t #f #t #t #f)
(list (number->string 255 16) (string->number "101" 2) (string->number "1/0") (string->number "x")) ;=> ("ff" 5 #f #f)
(list (bitwise-and 12 10) (bitwise-ior 12 10) (bitwise-not 5) (arithmetic-shift 1 70)) ;=> (8 14 -6 1180591620717411303424)
(list (1+ 1) (-1+ 1) (inc 1/2) (square 1.5) (cube 3)) ;=> (2 0 3/2 2.25 27)

;; random keeps the kind of its limit, stays below it, and reaches every value.
(sort (delete-duplicates (map (lambda (_) (random 4)) (iota 200))) <) ;=> (0 1 2 3)
(let ([x (random 1.0)]) (and (inexact? x) (<= 0 x) (< x 1))) ;=> #t
(< (expt 10 30) (random (expt 10 60)) (expt 10 60)) ;=> #t

;; Integers between a word and 64 bits.
(define wide (+ (expt 2 60) 1))
(list (eqv? wide (+ (expt 2 60) 1)) (eqv? wide (- wide)) (equal? (list wide) (list (+ wide 0)))) ;=> (#t #f #t)
(list (* wide 7) (* wide 8) (- (- wide) wide) (modulo (- wide) 10) (remainder (- wide) 10)) ;=> (8070450532247928839 9223372036854775816 -2305843009213693954 3 -7)
(list (quotient (- (expt 2 63)) -1) (remainder (- (expt 2 63)) -1) (- wide wide)) ;=> (9223372036854775808 0 0)
(let ((table (make-strong-eqv-hash-table))) (hash-table-set! table wide 1) (hash-table-ref/default table (* wide 1) 0)) ;=> 1
(list (gcd -4) (lcm -4) (gcd) (lcm) (gcd 4.) (/ 6 -4) (* 2/3 -3/2) (+ 1/6 -1/6)) ;=> (4 4 0 1 4.0 -3/2 -1 0)
