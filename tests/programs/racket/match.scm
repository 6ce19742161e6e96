#lang racket
(struct point (x y) #:transparent)
(struct point3 point (z) #:transparent)
(define (describe v)
  (match v
    [0 'zero]
    ["s" 'string]
    ['() 'empty]
    [(? symbol? s) #:when (eq? s 'a) 'the-a]
    [(or (? symbol? x) (box x)) (list 'one x)]
    [(point3 _ _ z) z]
    [(struct point (x x)) 'diagonal]
    [(point x (and y (not 0))) (/ x y)]
    [(vector a b ...) (cons b a)]
    [`(let ([,names ,values] ...) ,body ..1) (list names values body)]
    [`(f ,@arguments) arguments]
    [`(g ,first . ,rest) (cons rest first)]
    [(list (? number? ns) ... (? symbol? ss) ... "end") (list ns ss)]
    [(list a b c d e f g h) h]
    [(list* (== 1) (app add1 n) _) n]
    [(hash-table ('k v)) v]
    [_ 'other]))
(map describe (list 0 "s" '() 'a 'b (box 1) (point3 1 2 3) (point 2 2) (point 1 2) (point 1 0)))
;=> '(zero string empty the-a (one b) (one 1) 3 diagonal 1/2 other)
(map describe '(#(1 2 3) (let ([a 1] [b 2]) a b) (f 1 2) (g 1 2) (1 2 a "end") (1 2) (1 0 5)))
;=> '(((2 3) . 1) ((a b) (1 2) (a b)) (1 2) ((2) . 1) ((1 2) (a)) 3 1)
(map describe (list (range 8) #hash((k . 7)))) ;=> '(7 7)
(match-define (list a (cons b _)) '(1 (2 3)))
(match-let ([(list a) (list b)] [b a]) (list a b)) ;=> '(2 1)
(match-let* ([(list a) (list b)] [b a]) (list a b)) ;=> '(2 2)
(match* (1 '(2)) [(x '()) x] [(x (list y)) (+ x y)]) ;=> 3
(define/match (fib n [unused 0])
  [((or 0 1) _) n]
  [(_ _) (+ (fib (- n 1)) (fib (- n 2)))])
(fib 10) ;=> 55
((match-lambda [(list (list xs ...) ...) xs]) '((1 2) () (3))) ;=> '((1 2) () (3))
((match-lambda* [(list a b) (- a b)]) 5 3) ;=> 2
(let ([list vector] [car cdr]) (match '(1 2) [(list a _) a])) ;=> 1
(with-handlers ([exn:misc:match? exn-message]) (match 'x [1 2]))
;=> "match: no matching clause for 'x"
(match 1 [a (=> skip) (list (skip))] [b 'next]) ;=> 'next
(map (match-lambda [(list a (not a)) 'differ] [_ 'same]) '((1 2) (1 1))) ;=> '(differ same)
