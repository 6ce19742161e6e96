;; Escapes through dynamic-wind, with multiple values.
;; expect 46050
(define depth 0)
(define (traced thunk)
  (dynamic-wind (lambda () (set! depth (+ depth 1))) thunk (lambda () (set! depth (- depth 1)))))

(define (search n)
  (call/cc (lambda (found)
             (let descend ((level 0))
               (traced (lambda () (if (= level 3) (found n depth) (descend (+ level 1)))))))))

(define (bench)
  (do ((i 0 (+ i 1)) (total 0 (+ total (call-with-values (lambda () (search i)) +))))
      ((= i 300) total)))
