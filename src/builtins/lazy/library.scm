;;; Library code is strict in every language, so these procedures delay by hand.

;; (%lazy-cons first rest)
(define-syntax %lazy-cons
  (syntax-rules ()
    ((_ first rest) (%pair-of-thunks (lambda () first) (lambda () rest)))))

;;; A promise is forced after the procedure that made it has returned, so an error must name that procedure itself.

;; (%pair-for who items)
(define (%pair-for who items)
  (if (pair? items) items (raise-argument-error who "list?" items)))

;; (map procedure list more ...) -- The results for each item, computed as they are needed.
(define (map f items . more)
  (let next ((lists (cons items more)))
    (define (each part lists)
      (if (null? lists)
          '()
          (%lazy-cons (part (%pair-for 'map (car lists))) (each part (cdr lists)))))
    (if (null? (car lists))
        '()
        (%lazy-cons (apply f (each car lists)) (next (each cdr lists))))))

;; (filter keep? list) -- The items that pass the test, found as they are needed.
(define (filter keep? items)
  (cond ((null? items) '())
        ((keep? (car (%pair-for 'filter items))) (%lazy-cons (car items) (filter keep? (cdr items))))
        (else (filter keep? (cdr items)))))

;; (take count list) -- The first count items.
(define (take count items)
  (cond ((zero? count) '())
        ((and (%pair-for 'take items) (= count 1)) (%lazy-cons (car items) '()))
        (else (%lazy-cons (car items) (take (- count 1) (cdr items))))))

;; (append list ...) -- The items of all the lists. A list is not evaluated until it is reached.
(define (append . lists)
  (cond ((null? lists) '())
        ((null? (cdr lists)) (car lists))
        (else (let next ((items (car lists)))
                (if (null? items)
                    (apply append (cdr lists))
                    (let ((pair (%pair-for 'append items)))
                      (%lazy-cons (car pair) (next (cdr pair)))))))))

;; (foldr combine end list) -- Combines from the right. The rest is folded only if it is needed.
(define (foldr combine end items)
  (if (null? items)
      end
      (let ((pair (%pair-for 'foldr items)))
        (apply combine (%lazy-cons (car pair) (%lazy-cons (foldr combine end (cdr pair)) '()))))))

;; (cycle item more ...) -- An endless list that repeats the items.
(define (cycle . all)
  (let next ((items all))
    (%lazy-cons (car items) (next (if (null? (cdr items)) all (cdr items))))))
