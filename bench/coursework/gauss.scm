;; Solves linear systems by Gaussian elimination in exact fractions.
;; expect 174240
(define (range a b) (if (>= a b) '() (cons a (range (+ a 1) b))))
(define (scale k row) (map (lambda (x) (* k x)) row))

(define (make-system n seed)
  (map (lambda (i)
         (map (lambda (j) (/ (- (modulo (* (+ i seed) (+ j 3) (+ i j 7)) 23) 11)
                             (+ 1 (modulo (+ i (* 2 j)) 4))))
              (range 0 (+ n 1))))
       (range 0 n)))

(define (triangulate rows)
  (if (null? rows)
      '()
      (let* ((pivot (car (filter (lambda (r) (not (zero? (car r)))) rows)))
             (unit (scale (/ 1 (car pivot)) (cdr pivot)))
             (others (filter (lambda (r) (not (eq? r pivot))) rows)))
        (cons unit (triangulate (map (lambda (r) (map - (cdr r) (scale (car r) unit))) others))))))

(define (back-substitute rows)
  (fold-left (lambda (known row) (cons (apply + (map * row (append (scale -1 known) '(1)))) known))
             '()
             (reverse rows)))

(define (bench)
  (fold-left (lambda (sum seed)
               (let ((total (apply + (map abs (back-substitute
                                               (triangulate (make-system 6 seed)))))))
                 (modulo (+ sum (numerator total) (denominator total)) 1000003)))
             0
             (range 1 9)))
