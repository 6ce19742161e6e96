;; (sqr z) -- The square of a number.
(define (sqr x) (* x x))

;; (sgn x) -- The sign of a number: -1, 0 or 1.
(define (sgn x)
  (let ((one (if (exact? x) 1 1.0))) (cond ((positive? x) one) ((negative? x) (- one)) (else x))))

;; (exact-round x) -- The nearest integer, exact.
(define (exact-round x) (exact (round x)))

;; (exact-floor x) -- The greatest integer that is not above x, exact.
(define (exact-floor x) (exact (floor x)))

;; (exact-ceiling x) -- The least integer that is not below x, exact.
(define (exact-ceiling x) (exact (ceiling x)))

;; (exact-truncate x) -- The number without its fraction, exact.
(define (exact-truncate x) (exact (truncate x)))

;; (integer-sqrt n) -- The greatest integer whose square is not above n.
(define (integer-sqrt n) (receive (root rest) (exact-integer-sqrt n) root))

;; (quotient/remainder n divisor) -- Two values: the quotient and the remainder.
(define (quotient/remainder n d) (truncate/ n d))

;; (degrees->radians x) -- An angle in radians.
(define (degrees->radians x) (* x (/ pi 180)))

;; (radians->degrees x) -- An angle in degrees.
(define (radians->degrees x) (* x (/ 180 pi)))

;; (natural? value) -- Whether the value is an exact integer from 0 up.
(define (natural? x) (exact-nonnegative-integer? x))

;; (positive-integer? value) -- Whether the value is an integer above 0.
(define (positive-integer? x) (and (integer? x) (> x 0)))

;; (nonnegative-integer? value) -- Whether the value is an integer from 0 up.
(define (nonnegative-integer? x) (and (integer? x) (>= x 0)))

;; (fixnum? value) -- Whether the value is a small exact integer.
(define (fixnum? x) (and (exact-integer? x) (<= (- (expt 2 60)) x (- (expt 2 60) 1))))

;; (flonum? value) -- Whether the value is an inexact real number.
(define (flonum? x) (and (real? x) (inexact? x)))

;; (random [start] [end]) -- A random integer below end; with no arguments, a number from 0 to 1.
(define (random [a 1.0] [b #f]) (if b (+ a (%random (- b a))) (%random a)))

;; (exact-positive-integer? value) -- Whether the value is an exact integer above 0.
(define (exact-positive-integer? x) (and (exact-integer? x) (> x 0)))

;; (sinh x) -- The hyperbolic sine.
(define (sinh x)
  ;; Near 0 the subtraction would cancel every digit.
  (if (< (magnitude x) 1e-5) (+ x (/ (* x x x) 6.0)) (/ (- (exp x) (exp (- x))) 2)))

;; (cosh x) -- The hyperbolic cosine.
(define (cosh x) (/ (+ (exp x) (exp (- x))) 2.0))

;; (tanh x) -- The hyperbolic tangent.
(define (tanh x) (if (> (abs x) 20) (sgn (inexact x)) (/ (sinh x) (cosh x))))

;; (conjugate z) -- The number with the sign of its imaginary part changed.
(define (conjugate z) (make-rectangular (real-part z) (- (imag-part z))))

;; (real->double-flonum|->fl x) -- The number, inexact.
(define (real->double-flonum x) (inexact x))

;; (fx+|fl+ x ...) -- The sum.
(define (fx+ . xs) (apply + xs))

;; (fx-|fl- x more ...) -- The difference.
(define (fx- . xs) (apply - xs))

;; (fx*|fl* x ...) -- The product.
(define (fx* . xs) (apply * xs))

;; (fxzero? n) -- Whether the integer is 0.
(define (fxzero? n) (zero? n))

;; (bitwise-bit-set? n index) -- Whether the bit at an index is 1.
(define (bitwise-bit-set? n i) (odd? (arithmetic-shift n (- i))))
