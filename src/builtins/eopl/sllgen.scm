;; (sllgen:make-define-datatypes scanner grammar) -- Defines a datatype for each nonterminal of the grammar, with a variant for each production.
;;! declares other
(define-syntax sllgen:make-define-datatypes
  (syntax-rules () ((_ scanner grammar) (%sllgen-datatypes scanner grammar))))

;; (sllgen:list-define-datatypes scanner grammar) -- Those definitions, as a list.
(define-syntax sllgen:list-define-datatypes
  (syntax-rules () ((_ scanner grammar) (%sllgen-listing scanner grammar))))

;; (sllgen:show-define-datatypes scanner grammar) -- Prints those definitions.
(define-syntax sllgen:show-define-datatypes
  (syntax-rules () ((_ scanner grammar) (for-each pretty-print (%sllgen-listing scanner grammar)))))

;; (sllgen:make-string-parser scanner grammar) -- A procedure that parses a string into the grammar's datatypes.
(define-syntax sllgen:make-string-parser
  (syntax-rules ()
    ((_ scanner grammar) (%string-parser scanner grammar (%sllgen-constructors grammar)))))

;; (sllgen:make-stream-parser scanner grammar) -- A parser of standard input, for sllgen:make-rep-loop.
(define-syntax sllgen:make-stream-parser
  (syntax-rules ()
    ((_ scanner grammar) (%stream-parser scanner grammar (%sllgen-constructors grammar)))))

;; (sllgen:make-string-scanner scanner grammar) -- A procedure that splits a string into tokens, each a list (class datum line).
(define (sllgen:make-string-scanner scanner grammar)
  (define rules (%token-rules scanner grammar))
  (define (scan text)
    (let collect ((next (%scanner rules text #f)))
      (let ((token (next))) (if (eq? (car token) 'end-marker) '() (cons token (collect next))))))
  (%as-built-in 'scanner scan))

;; (sllgen:make-rep-loop prompt evaluate stream-parser) -- A procedure that reads programs, and prints the value of each, until the input ends.
(define (sllgen:make-rep-loop prompt evaluate open)
  (%as-built-in 'read-eval-print
                (lambda ()
                  (let loop ((parse (open)))
                    (display prompt)
                    (let ((tree (parse)))
                      (when tree (writeln (evaluate tree)) (loop parse)))))))

;; (%string-parser scanner grammar constructors)
(define (%string-parser scanner grammar constructors)
  (define rules (%token-rules scanner grammar))
  (define table (%parse-table grammar))
  (%as-built-in 'parser (lambda (text) ((%parser table (constructors) (%scanner rules text #f) #t)))))

;; (%stream-parser scanner grammar constructors)
(define (%stream-parser scanner grammar constructors)
  (define rules (%token-rules scanner grammar))
  (define table (%parse-table grammar))
  (%as-built-in 'parser (lambda () (%parser table (constructors) (%scanner rules "" #t) #f))))

;;; The scanner's rules as lists (class matcher action), with one for each string in the grammar. They
;;; are in order of precedence among matches of one length: strings, symbols, numbers, what is skipped.

;; (%token-rules scanner grammar)
(define (%token-rules scanner grammar)
  (define literals (remove-duplicates (filter string? (flatten grammar))))
  (define (rank rule)
    (or (and (list? rule) (= (length rule) 3)
             (index-of '(string make-string symbol make-symbol number make-number skip) (caddr rule)))
        (error 'scanner-generation "bad scanner item ~s" rule)))
  (for-each rank scanner)
  (map (lambda (rule) (list (car rule) (%token-matcher (cons 'concat (cadr rule))) (caddr rule)))
       (sort (append (map (lambda (text) (list 'literal-string (list text) 'string)) literals) scanner)
             < #:key rank)))

;;; A matcher takes the positions at which a match may start, and gives those at which it can end.

;; (%token-matcher regexp)
(define (%token-matcher regexp)
  (define (one passes?)
    (define (advance starts char-at)
      (if (null? starts)
          '()
          (let ((c (char-at (car starts))) (others (advance (cdr starts) char-at)))
            (if (and c (passes? c)) (cons (+ (car starts) 1) others) others))))
    advance)
  (define (then first second)
    (lambda (starts char-at)
      (let ((ends (first starts char-at))) (if (null? ends) '() (second ends char-at)))))
  (define (either first second)
    (lambda (starts char-at)
      (let ((ends (second starts char-at))) (append (remv* ends (first starts char-at)) ends))))
  (define (sequence parts) (foldr then (lambda (starts char-at) starts) (map %token-matcher parts)))
  (match regexp
    ((? char?) (one (lambda (c) (eqv? c regexp))))
    ((? string?) (sequence (string->list regexp)))
    ('letter (one char-alphabetic?))
    ('digit (one char-numeric?))
    ('whitespace (one char-whitespace?))
    ('any (one char?))
    ((list 'not (? char? other)) (one (lambda (c) (not (eqv? c other)))))
    ((cons 'concat parts) (sequence parts))
    ((cons 'or parts) (foldr either (lambda (starts char-at) '()) (map %token-matcher parts)))
    ((list* 'arbno (app %token-matcher once) _)
     (lambda (starts char-at)
       ;; A position past the furthest so far is new, which spares a long token a search at each character.
       (let grow ((all starts) (new starts) (furthest (apply max 0 starts)))
         (if (null? new)
             all
             (let ((more (filter (lambda (end) (or (> end furthest) (not (memv end all))))
                                 (once new char-at))))
               (grow (append more all) more (apply max furthest more)))))))
    (_ (error 'scanner-generation "bad regexp ~s" regexp))))

;;; Makes a procedure that returns the next token of `text`. With `reads?`, standard input continues the text. As in
;;; SLLGEN, the tokens end at the first character that starts no token.

;; (%scanner rules text reads?)
(define (%scanner rules text reads?)
  (define position 0)
  (define line 1)
  (define (char-at index)
    (if (< index (string-length text))
        (string-ref text index)
        (let ((more (and reads? (read-line))))
          (and (string? more) (begin (set! text (string-append text more "\n")) (char-at index))))))
  (define (longer rule best)
    (let* ((ends ((cadr rule) (list position) char-at)) (end (if (null? ends) 0 (apply max ends))))
      (if (> end (car best)) (cons end rule) best)))
  (define (next)
    (match (foldl longer (list position) rules)
      ((list _) (list 'end-marker #f line))
      ((list end class _ action)
       (let ((word (substring text position end)))
         (set! position end)
         (set! line (+ line (string-count word #\newline)))
         (case action
           ((skip) (next))
           ((symbol make-symbol) (list class (string->symbol word) line))
           ((number make-number) (list class (string->number word) line))
           (else (list class word line)))))))
  (unless (string? text) (%wrong-type "a string" text))
  next)

;;; A parse table is a list of productions (nonterminal lookahead items variant), where lookahead
;;; lists the strings and token classes that select the production. Among the items, a repetition is
;;; (lookahead count separator items), where count is the number of fields that the items fill.

;; (%parse-table grammar)
(define (%parse-table grammar)
  (define firsts (make-hasheq (map (lambda (production) (list (car production))) grammar)))
  (define follows (hash-copy firsts))
  (define changed? #f)
  (define (add! table name tokens)
    (let* ((old (hash-ref table name))
           (new (if (eq? tokens old) '() (filter-not (lambda (token) (member token old)) tokens))))
      (unless (null? new)
        (set! changed? #t)
        (hash-set! table name (append (remove-duplicates new) old)))))
  (define (separator item) (and (eq? (car item) 'separated-list) (last item)))
  (define (repeated item) (if (separator item) (drop-right (cdr item) 1) (cdr item)))
  ;; The tokens that can start `items`, and those of `after` if all the items can be empty. In
  ;; `firsts`, #f stands for whatever comes after.
  (define (starts items after)
    (if (null? items)
        after
        (let* ((item (car items))
               (own (if (pair? item) (cons #f (starts (repeated item) '())) (hash-ref firsts item (list item)))))
          (if (memq #f own) (append (remq* '(#f) own) (starts (cdr items) after)) own))))
  (define (check-apart name tokens others)
    (let ((shared (and (not changed?) (findf (lambda (token) (member token others)) tokens))))
      (when shared
        (error 'parser-generation "grammar not LL(1): shift conflict detected for class ~s in nonterminal ~s"
               shared name))))
  (define (fields items)
    (apply + (map (lambda (item) (cond ((string? item) 0) ((pair? item) (cadr item)) (else 1))) items)))
  (define (translate name items after)
    (if (null? items)
        '()
        (let ((item (car items)) (next (starts (cdr items) after)))
          (when (hash-has-key? follows item) (add! follows item next))
          (cons (if (pair? item) (repetition name item next) item) (translate name (cdr items) after)))))
  (define (repetition name item next)
    (let* ((lookahead (starts (repeated item) '()))
           (again (if (separator item) (starts (list (separator item)) '()) lookahead))
           (items (translate name (repeated item) (append again next))))
      (check-apart name (append lookahead again) next)
      (list lookahead (fields items) (and (separator item) (cons again (separator item))) items)))
  (define (rows productions)
    (define taken (make-hasheq))
    (map (match-lambda
           ((list name items variant)
            (add! firsts name (starts items '(#f)))
            (let ((lookahead (starts items (hash-ref follows name))))
              (check-apart name lookahead (hash-ref taken name '()))
              (hash-set! taken name (append lookahead (hash-ref taken name '())))
              (list name lookahead (translate name items (hash-ref follows name)) variant))))
         productions))
  (add! follows (caar grammar) '(end-marker))
  ;; Iterate to a fixed point, in both directions: first sets flow up a grammar, and follow sets down.
  ;; The sets only grow, so a conflict that is found early is a real one.
  (let settle ()
    (rows (reverse grammar))
    (set! changed? #f)
    (let ((table (rows grammar))) (if changed? (settle) table))))

;;; A procedure that parses one program from the tokens that `next` gives, which must be all of them
;;; if `whole?`. Otherwise it gives #f at their end. No token is read before it is needed.

;; (%parser table constructors next whole?)
(define (%parser table constructors next whole?)
  (define held #f)
  (define (peek) (unless held (set! held (next))) held)
  (define (sees? tokens) (or (memq (car (peek)) tokens) (and (string? (cadr held)) (member (cadr held) tokens))))
  (define (refuse what . parts)
    (error 'parsing "at line ~s: ~a ~s ~s" (caddr held) (apply format what parts) (car held) (cadr held)))
  (define (nonterminal name)
    (match (or (findf (lambda (row) (and (eq? (car row) name) (sees? (cadr row)))) table)
               (refuse "nonterminal <~s> can't begin with" name))
      ((list _ _ items variant) (apply (cdr (assq variant constructors)) (fields items)))))
  (define (fields items)
    (if (null? items) '() (let ((first (item-fields (car items)))) (append first (fields (cdr items))))))
  (define (item-fields item)
    (cond ((pair? item) (apply repetition item))
          ((assq item table) (list (nonterminal item)))
          ((sees? (list item)) (begin0 (if (string? item) '() (list (cadr held))) (set! held #f)))
          (else (refuse "looking for ~s, found" item))))
  (define (repetition lookahead count separator items)
    (let more ((rounds '()) (goes-on? (sees? lookahead)))
      (if goes-on?
          (let ((rounds (cons (fields items) rounds)))
            (more rounds (if separator
                             (and (sees? (car separator)) (item-fields (cdr separator)))
                             (sees? lookahead))))
          (foldl (lambda (round columns) (map cons round columns)) (make-list count '()) rounds))))
  (lambda ()
    (and (or whole? (not (sees? '(end-marker))))
         (begin0 (nonterminal (caar table))
                 (when (and whole? (not (sees? '(end-marker)))) (refuse "symbols left over:"))))))
