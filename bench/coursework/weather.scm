;; Writes and parses comma-separated readings, converting integers and floats to and from strings.
;; expect 172101
(define (pad n width)
  (let ((s (number->string n)))
    (string-append (make-string (max 0 (- width (string-length s))) #\0) s)))

(define (reading->line day)
  (string-append (pad day 3) ","
                 (number->string (/ (- (modulo (* day 37) 410) 95) 10.0)) ","
                 (number->string (/ (+ 1 (modulo (* day 13) 50)) 7.0)) ","
                 (number->string (+ 980 (modulo (* day 7) 55)))))

(define (split line)
  (let loop ((start 0) (i 0) (fields '()))
    (cond ((= i (string-length line)) (reverse (cons (substring line start i) fields)))
          ((char=? (string-ref line i) #\,)
           (loop (+ i 1) (+ i 1) (cons (substring line start i) fields)))
          (else (loop start (+ i 1) fields)))))

(define (fahrenheit c) (/ (round (* 10 (+ 32 (* c 1.8)))) 10))

(define (summarize line)
  (let ((fields (map string->number (split line))))
    (+ (car fields)
       (string-length (number->string (fahrenheit (cadr fields))))
       (exact (round (* 100 (caddr fields))))
       (cadddr fields))))

(define (bench)
  (do ((day 1 (+ day 1)) (sum 0 (+ sum (summarize (reading->line day)))))
      ((> day 120) sum)))
