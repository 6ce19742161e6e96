;; Checks course requests with guard and raise, under limits set by parameterize.
;; expect 115698
(define credit-limit (make-parameter 12))
(define completed (make-parameter '()))
(define catalog
  '((intro 4) (calculus 4) (logic 3 intro) (data 4 intro) (systems 5 data) (theory 3 logic data)))
(define requests
  '((intro calculus) (logic data calculus) (systems theory) (pottery intro)
    (data systems calculus logic) (theory) (calculus logic)))
(define histories '(() (intro) (intro data) (intro logic data) (intro logic)))
(define (pick xs i) (list-ref xs (modulo i (length xs))))

(define (credits name)
  (let ((course (or (assq name catalog) (raise name))))
    (for-each (lambda (need) (unless (memq need (completed)) (raise (list 'missing need))))
              (cddr course))
    (cadr course)))

(define (enroll names)
  (let ((total (apply + (map credits names))))
    (if (> total (credit-limit)) (raise total) total)))

(define (enroll-with-waivers names waivers)
  (guard (e ((and (pair? e) (> waivers 0))
             (parameterize ((completed (cons (cadr e) (completed))))
               (enroll-with-waivers names (- waivers 1)))))
    (enroll names)))

(define (student i)
  (parameterize ((completed (pick histories i)) (credit-limit (+ 9 (* 3 (modulo i 3)))))
    (guard (e ((symbol? e) 100) ((number? e) (- e (credit-limit))) (else 1000))
      (enroll-with-waivers (pick requests i) (modulo i 2)))))

(define (bench)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (student i)))) ((= i 420) sum)))
