;; Renders a tree as markup to a string port and scans the text back from another.
;; expect 11770
(define (row i)
  `(tr (td ,i) (td (b "Item <" ,(* i i) ">")) (td ,(if (even? i) "salt & pepper" "plain rice"))))

(define (page n)
  (do ((i n (- i 1)) (rows '() (cons (row i) rows)))
      ((= i 0) `(html (body (h1 "Pantry") (table ,@rows))))))

(define (write-escaped text out)
  (string-for-each
   (lambda (c)
     (case c
       ((#\<) (display "&lt;" out))
       ((#\>) (display "&gt;" out))
       ((#\&) (display "&amp;" out))
       (else (write-char c out))))
   text))

(define (render node out)
  (cond ((string? node) (write-escaped node out))
        ((number? node) (write node out))
        (else (for-each (lambda (x) (display x out)) (list "<" (car node) ">"))
              (for-each (lambda (child) (render child out)) (cdr node))
              (for-each (lambda (x) (display x out)) (list "</" (car node) ">"))
              (newline out))))

(define (strip-tags in)
  (let ((out (open-output-string)))
    (let loop ((inside #f))
      (let ((c (read-char in)))
        (cond ((eof-object? c) (get-output-string out))
              ((char=? c #\<) (loop #t))
              (inside (loop (not (char=? c #\>))))
              (else (write-char c out) (loop #f)))))))

(define (bench)
  (let ((out (open-output-string)))
    (render (page 100) out)
    (let ((text (get-output-string out)))
      (+ (string-length text) (string-length (strip-tags (open-input-string text)))))))
