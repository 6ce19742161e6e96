;; Takes nested locks with dynamic-wind and releases them when a continuation escapes.
;; expect 15724
(define (run-jobs count)
  (define held '())
  (define log '())
  (define (with-lock name busy thunk)
    (if (memv name held)
        (busy 'deadlock)
        (dynamic-wind
         (lambda () (set! held (cons name held)))
         thunk
         (lambda () (set! held (cdr held)) (set! log (cons name log))))))
  (define (job id)
    (call-with-current-continuation
     (lambda (abort)
       (let take ((step 1))
         (cond ((> step 6) (apply + held))
               ((> (apply + held) 45) (abort 'over-quota))
               (else (with-lock (modulo (+ (* id step step) (quotient id 3) step) 17)
                                abort
                                (lambda () (take (+ step 1))))))))))
  (let loop ((id 0) (score 0))
    (if (= id count)
        (+ score (length log) (length held))
        (let ((result (job id)))
          (loop (+ id 1) (+ score (case result ((deadlock) 1) ((over-quota) 2) (else result))))))))

(define (bench) (run-jobs 800))
