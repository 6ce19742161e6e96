;; Counts word pairs with assoc, member and equal? on strings and lists of strings.
;; expect 336
(define subjects '("farmer" "teacher" "sailor" "doctor" "painter" "student" "baker"))
(define verbs '("sees" "follows" "greets" "helps" "calls"))
(define adjectives '("old" "young" "tired" "very" "cheerful" "quiet"))
(define stop-words '("a" "an" "and" "of" "the" "very"))
(define (pick words i) (list-ref words (modulo i (length words))))

(define (text n)
  (if (= n 0)
      '()
      (append (list "the" (pick adjectives n) (pick subjects (* 3 n)) (pick verbs n)
                    "a" (pick subjects (quotient n 2)) "and")
              (text (- n 1)))))

(define (pairs words)
  (if (null? (cdr words)) '() (cons (list (car words) (cadr words)) (pairs (cdr words)))))

(define (tally table key)
  (let ((entry (assoc key table)))
    (if entry (begin (set-cdr! entry (+ 1 (cdr entry))) table) (cons (cons key 1) table))))

(define (followers word table)
  (filter (lambda (entry) (equal? (caar entry) word)) table))

(define (bench)
  (let* ((words (filter (lambda (w) (not (member w stop-words))) (text 80)))
         (table (fold-left tally '() (pairs words))))
    (apply + (map (lambda (word)
                    (let ((next (followers word table)))
                      (* (length next) (apply max (map cdr next)))))
                  (append subjects verbs)))))
