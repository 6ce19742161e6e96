#lang racket
(struct point (x y) #:transparent)
(struct secret (key))
(struct counter (name [count #:mutable]) #:transparent)
(struct colored point (color) #:transparent)
(define-struct node (left right) #:mutable #:transparent)
(struct even (n) #:transparent #:guard (lambda (n name) (* 2 n)))
(define c (counter "a" 0))
(set-counter-count! c 5)
(list c (secret 1) 'a '(b)) ;=> (list (counter "a" 5) #<secret> 'a '(b))
(list (secret 1) car) ;=> '(#<secret> #<procedure:car>)
(colored 1 2 'red) ;=> (colored 1 2 'red)
(list (point? (colored 1 2 3)) (colored? (point 1 2)) (point-y (colored 1 2 3))) ;=> '(#t #f 2)
(list (equal? (point 1 '(2)) (point 1 '(2))) (equal? (secret 1) (secret 1))) ;=> '(#t #f)
(struct-copy point (point 1 2) [y 9]) ;=> (point 1 9)
(let ([n (make-node 1 2)]) (set-node-left! n 0) n) ;=> (node 0 2)
(even 4) ;=> (even 8)
(displayln (point "a" #\b)) ;=> #(struct:point a b)
(cons 1 (cons 2 (point 1 2))) ;=> (list* 1 2 (point 1 2))
(vector (box (point 1 2)) #&1) ;=> (vector (box (point 1 2)) '#&1)
(define m (mcons 1 '()))
(list m (mpair? m) (mpair? (cons 1 2))) ;=> (list (mcons 1 '()) #t #f)
(displayln m) ;=> {1}
(set-mcdr! m m)
m ;=> #0=(mcons 1 #0#)
(values ''a '(1 . ,b) '#:key "s" #\a 1e21 (void))
;=> ''a
;=> '(1 . ,b)
;=> '#:key
;=> "s"
;=> #\a
;=> 1e+21
(define (kinds p) (list (pair? p) (list? p) (equal? p '(1)) (match p [(cons a _) 'cons] [(mcons a _) 'mcons])))
(remove-duplicates (for*/list ([_ 9] [make (list cons mcons)]) (kinds (make 1 '())))) ;=> '((#t #t #t cons) (#f #f #f mcons))
(let () (struct p (x y z)) (list (procedure-arity p) (procedure-arity p-x) (p-z (((curry p 1) 2) 3)))) ;=> '(3 1 3)
