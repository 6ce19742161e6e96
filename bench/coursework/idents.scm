;; Converts identifiers between naming styles using symbols, characters and string building.
;; expect 183080
(define actions '(make find remove update print check))
(define things '(node binary-tree hash-table bank-account queue-item))
(define parts '(name left-child total-size owner))

(define (hyphenate a . rest)
  (string->symbol
   (fold-left (lambda (s b) (string-append s "-" (symbol->string b))) (symbol->string a) rest)))

(define (kebab->camel symbol)
  (let loop ((cs (string->list (symbol->string symbol))) (out '()))
    (cond ((null? cs) (list->string (reverse out)))
          ((char=? (car cs) #\-) (loop (cddr cs) (cons (char-upcase (cadr cs)) out)))
          (else (loop (cdr cs) (cons (car cs) out))))))

(define (separate name mark)
  (apply string-append
         (map (lambda (c) (if (char-upper-case? c) (string mark (char-downcase c)) (string c)))
              (string->list name))))

(define (score symbol)
  (let* ((camel (kebab->camel symbol))
         (constant (string-upcase (separate camel #\_))))
    (+ (if (eq? symbol (string->symbol (separate camel #\-))) 1 0)
       (if (string<? constant "MAKE_NODE") 2 0)
       (apply + (map char->integer (filter char-alphabetic? (string->list constant)))))))

(define (sum-over items f) (apply + (map f items)))

(define (bench)
  (sum-over actions
    (lambda (a) (sum-over things (lambda (t) (sum-over parts
                                               (lambda (p) (score (hyphenate a t p)))))))))
