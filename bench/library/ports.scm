;; String ports: write, display and read.
;; expect 4950
(define (show value)
  (let ((port (open-output-string)))
    (write value port)
    (write-char #\space port)
    (display 42 port)
    (newline port)
    (get-output-string port)))

(define (bench)
  (do ((i 0 (+ i 1))
       (total 0 (+ total (cadr (read (open-input-string (show (list 'item i "name" '(a b)))))))))
      ((= i 100) total)))
