;; assoc and member with equal?, on lists and on strings.
;; expect 48668
(define (paths x y memo)
  (cond ((or (= x 0) (= y 0)) 1)
        ((assoc (list x y) (cdr memo)) => cdr)
        (else (let ((count (+ (paths (- x 1) y memo) (paths x (- y 1) memo))))
                (set-cdr! memo (cons (cons (list x y) count) (cdr memo)))
                count))))

(define words
  (map (lambda (i) (string-append "word" (number->string (modulo (* i i) 53)))) (iota 200)))

(define (tally words counts)
  (cond ((null? words) counts)
        ((assoc (car words) counts)
         => (lambda (entry) (set-cdr! entry (+ (cdr entry) 1)) (tally (cdr words) counts)))
        (else (tally (cdr words) (cons (cons (car words) 1) counts)))))

(define (distinct items)
  (cond ((null? items) '())
        ((member (car items) (cdr items)) (distinct (cdr items)))
        (else (cons (car items) (distinct (cdr items))))))

(define states (map (lambda (i) (list (list (modulo i 3) 'left) (list (modulo i 7)))) (iota 80)))

(define (bench)
  (+ (paths 9 9 (list 'memo)) (length (tally words '())) (length (distinct states))))
