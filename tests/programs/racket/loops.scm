#lang racket
(for ([x '(a b c)] [i (in-naturals 1)]) (printf "~a~a " x i))
(newline) ;=> a1 b2 c3 
(for/list ([x 4] #:when (odd? x) [y "ab"]) (list x y)) ;=> '((1 #\a) (1 #\b) (3 #\a) (3 #\b))
(for*/list ([x (in-range 1 4)] [y (in-range x 0 -1)] #:unless (= x y)) (cons x y))
;=> '((2 . 1) (3 . 2) (3 . 1))
(for/fold ([sum 0] [seen '()] #:result (list sum seen)) ([x #(1 2 3 4)] #:break (> sum 2))
  (values (+ sum x) (cons x seen)))
;=> '(3 (2 1))
(for/fold ([a 0] [b 1]) ([_ 10]) (values b (+ a b)))
;=> 55
;=> 89
(for*/fold ([n 0]) ([x 3] [y 3]) (define product (* x y)) (+ n product)) ;=> 9
(for/sum ([(key value) (hash 1 2 3 4)]) (* key value)) ;=> 14
(for/product ([x (in-list '(2 3))]) x) ;=> 6
(list (for/and ([x '(1 2)]) x) (for/or ([x '(#f 2 3)]) x) (for/last ([x 0]) x)) ;=> '(2 2 #f)
(for*/first ([x (in-naturals)] [y x] #:when (= (* x y) 12)) (list x y)) ;=> '(4 3)
(for/vector #:length 3 ([x (in-naturals)]) (* x x)) ;=> '#(0 1 4)
(for/hash ([word '("b" "aa")]) (values word (string-length word)))
;=> '#hash(("aa" . 2) ("b" . 1))
(for/set ([x 4]) (quotient x 4)) ;=> (set 0)
(for/list ([x 9]) (display x) #:break (= x 2) x) ;=> 012'(0 1)
(for/list (#:when #f [x 3]) x) ;=> '()
(map (lambda (f) (f)) (for/list ([x 3]) (lambda () x))) ;=> '(0 1 2)
(stream->list (stream-take (for/stream ([x (in-naturals)]) (* x x)) 4)) ;=> '(0 1 4 9)
(define (from n) (stream-cons (begin (display "!") n) (from (+ n 1))))
(stream-ref (stream-map add1 (from 0)) 3) ;=> !4
(from 0) ;=> #<stream>
(for/vector #:length 3 ([i (in-naturals)] #:when (even? i)) i) ;=> '#(0 2 4)
(for*/vector #:length 0 ([i 2] [j 2]) (display "never")) ;=> '#()
(for/list ([i 2] [slice (in-slice 2 (in-naturals))]) slice) ;=> '((0 1) (2 3))
(list (for/list ([slice (in-slice 2 '(1 2 3))]) slice) (for/list ([b #"ab"]) b)) ;=> '(((1 2) (3)) (97 98))
