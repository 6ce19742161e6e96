(require compatibility/mlist lang/posn racket/trace)
(shared ([a (cons 1 b)] [b (list 2 a)]) a) ;=> #0='(1 2 #0#)
(shared ([v (vector n v)] [n 5]) (vector-ref (vector-ref v 1) 0)) ;=> 5
(list (implies #f 1) (implies 1 2)) ;=> '(#t 2)
(posn-y (make-posn 1 2)) ;=> 2
(mlist->list (mmap add1 (mreverse (mlist 1 2)))) ;=> '(3 2)
(bytes->list (bytes-append (bytes 1) (subbytes (string->bytes/utf-8 "aé") 1))) ;=> '(1 195 169)
(let ([port (open-input-string "ab")]) (list (read-byte port) (read-bytes 5 port) (read-byte port)))
;=> '(97 #"b" #<eof>)
(call-with-values (lambda () (for/lists (xs ys) ([i 3]) (values i (* i i)))) list)
;=> '((0 1 2) (0 1 4))
(match-let-values ([((list a) b) (values '(1) 2)]) (+ a b)) ;=> 3
(stream->list (stream* 1 2 (stream 3))) ;=> '(1 2 3)
(let ([draw (lambda () (random-seed 7) (random 1000000))]) (= (draw) (draw))) ;=> #t
(define (f x) x)
(trace f)
(untrace f)
(f 1) ;=> 1
(list (indexes-where '(1 2 4) even?) (dropf-right '(1 2 4) even?)) ;=> '((1 2) (1))
(let ([v (vector 3 1 2)]) (vector-sort! v <) (vector-take-right v 2)) ;=> '#(2 3)
(for/list ([x (in-sequences '(1) (vector 2) "a")]) x) ;=> '(1 2 #\a)
(dict-update '((a . 1)) 'a add1) ;=> '((a . 2))
(match/values (values 1 2) [(a b) (+ a b)]) ;=> 3
(bytes 200 1 49 1 56 10 34 127 27 0) ;=> #"\310\0011\18\n\"\177\e\0"
