;; Stands in for the library (chibi test). It counts the tests, and prints a line for each failure.

(define tests-run 0)
(define tests-passed 0)

(define (record-test! expression passes?)
  (set! tests-run (+ tests-run 1))
  (if (guard (problem (#t #f)) (passes?))
      (set! tests-passed (+ tests-passed 1))
      (begin (display "failed: ") (write expression) (newline))))

;; Like the library, it compares an inexact number only approximately: to one part in a million.
(define (as-expected? expected actual)
  (or (equal? expected actual)
      (and (number? expected) (inexact? expected) (number? actual) (inexact? actual)
           (if (and (real? expected) (real? actual))
               (and (finite? expected)
                    (<= (abs (- expected actual)) (* 1e-6 (if (zero? expected) 1 (abs expected)))))
               (and (as-expected? (real-part expected) (real-part actual))
                    (as-expected? (imag-part expected) (imag-part actual)))))))

(define (test-begin . name) #f)
(define (test-end . name) #f)

(define-syntax test
  (syntax-rules ()
    ((_ name ... expected actual)
     (record-test! 'actual (lambda () (as-expected? expected actual))))))

(define-syntax test-assert
  (syntax-rules ()
    ((_ actual) (test-assert 'actual actual))
    ((_ name actual) (record-test! name (lambda () actual)))))

(define-syntax test-values
  (syntax-rules ()
    ((_ name ... expected actual)
     (test (call-with-values (lambda () expected) list)
           (call-with-values (lambda () actual) list)))))

(define-syntax test-error
  (syntax-rules ()
    ((_ name ... actual) (test-assert (guard (problem (#t #t)) actual #f)))))
