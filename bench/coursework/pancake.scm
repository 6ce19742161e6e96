;; Sorts by prefix flips with append, reverse and list-tail, converting vectors to lists and back.
;; expect 108271
(define (shuffled n seed)
  (let ((v (make-vector n)))
    (do ((i 0 (+ i 1))) ((= i n) v)
      (let ((j (modulo (* (+ seed i) (+ seed 31) 17) (+ i 1))))
        (vector-set! v i (vector-ref v j))
        (vector-set! v j i)))))

(define (prefix xs k) (reverse (list-tail (reverse xs) (- (length xs) k))))

(define (flip stack k)
  (let ((xs (vector->list stack)))
    (list->vector (append (reverse (prefix xs k)) (list-tail xs k)))))

(define (depth-of-largest stack k)
  (let ((top (prefix (vector->list stack) k)))
    (+ 1 (- k (length (memv (fold-left max 0 top) top))))))

(define (flips-to-sort stack)
  (let loop ((stack stack) (k (vector-length stack)) (flips '()))
    (if (< k 2)
        (filter (lambda (n) (> n 1)) (reverse flips))
        (let ((d (depth-of-largest stack k)))
          (if (= d k)
              (loop stack (- k 1) flips)
              (loop (flip (flip stack d) k) (- k 1) (append (list k d) flips)))))))

(define (trial seed)
  (let* ((stack (shuffled 30 seed))
         (flips (flips-to-sort stack))
         (sorted (vector->list (fold-left flip stack flips))))
    (if (apply < sorted) (fold-left + 0 (map * flips flips)) -1)))

(define (bench) (fold-left + 0 (map trial '(1 2 3 4 5 6 7 8 9 10))))
