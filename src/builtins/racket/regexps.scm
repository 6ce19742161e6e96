;;; A regular expression is a struct that holds its source. Its matcher backtracks on the machine's
;;; own stack, so the usual limits on work and memory bound it. Matchers are kept in the register
;;; `matchers`, where no picture shows them.

;; (regexp source) -- A regular expression in the syntax of #rx"...".
(define (regexp source) (%regexp "#rx" source))

;; (pregexp source) -- A regular expression in the syntax of #px"...", which has \d, \w, \s, \b and {n,m}.
(define (pregexp source) (%regexp "#px" source))

;; (#%regexp source) -- What #rx"..." is read as.
(define-syntax #%regexp (syntax-rules () ((_ source) (regexp source))))

;; (#%pregexp source) -- What #px"..." is read as.
(define-syntax #%pregexp (syntax-rules () ((_ source) (pregexp source))))

;; (%regexp prefix source)
(define (%regexp prefix source)
  (unless (string? source) (%wrong-type "a string or a regular expression" source))
  (let ((made ((%record-constructor (%library-type 'regexp '(text source) #t) 'regexp)
               (~a prefix (~s source))
               source)))
    (%matcher made)
    made))

;; (regexp? value) -- Whether the value is a regular expression.
(define (regexp? x) ((%record-predicate (%library-type 'regexp '(text source) #t) 'regexp?) x))

;; (pregexp? value) -- Whether the value is a regular expression in the syntax of #px"...".
(define (pregexp? x) (and (regexp? x) (string-prefix? (%struct-ref x 0) "#px")))

;;; A literal inside a quoted list stays the list that it was read as.

;; (%matcher pattern)
(define (%matcher pattern)
  (match pattern
    ((? regexp?)
     (let ((known (%register 'matchers (hash))) (text (%struct-ref pattern 0)))
       (or (hash-ref known text #f)
           (let ((made (%compile-regexp (%struct-ref pattern 1) (pregexp? pattern))))
             (%register-set! 'matchers (hash-set (if (< (hash-count known) 200) known (hash)) text made))
             made))))
    ((list '#%regexp source) (%matcher (regexp source)))
    ((list '#%pregexp source) (%matcher (pregexp source)))
    (_ (%matcher (regexp pattern)))))

;;; Compiles a pattern to (search string start from end empty-at-from?), which returns the first match at or after
;;; `from`, as a list of (start . end) or #f for the whole and for each group. Each part of the pattern becomes a
;;; matcher (m i k) in continuation-passing style: it matches at index i, and calls k on each index where it could end
;;; until k returns a true value. `modes` holds #\i if case is ignored, and #\m if ^ and $ work on lines.

;; (%compile-regexp source px?)
(define (%compile-regexp source px?)
  (define rest (string->list source))
  (define count 1)
  (define-values (s start end groups) (values "" 0 0 #f))
  (define (bad why) (raise (exn:fail:contract (~a "regexp: " why " in the pattern " (~s source)) #f)))
  (define (eat? text)
    (and (list-prefix? (string->list text) rest) (set! rest (drop rest (string-length text)))))
  (define (next! missing)
    (when (null? rest) (bad missing))
    (begin0 (car rest) (set! rest (cdr rest))))
  (define (take-while! test)
    (let ((taken (takef rest test))) (set! rest (dropf rest test)) (list->string taken)))
  (define (where test) (lambda (i k) (and (test i) (k i))))
  (define (one modes test)
    (let ((fits? (if (memv #\i modes)
                     (lambda (c) (or (test (char-downcase c)) (test (char-upcase c))))
                     test)))
      (lambda (i k) (and (< i end) (fits? (string-ref s i)) (k (+ i 1))))))
  (define (is? i test) (and (<= start i) (< i end) (test (string-ref s i)) #t))
  (define (boundary? i) (not (eq? (is? (- i 1) (%char-class "w")) (is? i (%char-class "w")))))
  (define (line-end? i) (is? i (lambda (c) (eqv? c #\newline))))
  (define (alternatives modes)
    (let ((first (sequence modes)))
      (if (eat? "|")
          (let ((others (alternatives modes))) (lambda (i k) (or (first i k) (others i k))))
          first)))
  (define (sequence modes)
    (if (or (null? rest) (memv (car rest) '(#\| #\))))
        (lambda (i k) (k i))
        (let* ((a (repeated (atom modes))) (b (sequence modes)))
          (lambda (i k) (a i (lambda (j) (b j k)))))))
  (define (repeated m)
    (cond ((eat? "*") (repeat m 0 #f))
          ((eat? "+") (repeat m 1 #f))
          ((eat? "?") (repeat m 0 1))
          ((and px? (eat? "{"))
           (let* ((least (string->number (take-while! char-numeric?)))
                  (most (if (eat? ",") (string->number (take-while! char-numeric?)) least)))
             (unless (eat? "}") (bad "a { is not closed"))
             (repeat m (or least 0) most)))
          (else m)))
  (define (repeat m least most)
    (let ((lazy? (eat? "?")))
      (lambda (i k)
        (let loop ((i i) (n 0))
          (define (more)
            (and (not (eqv? n most))
                 (m i (lambda (j) (and (or (> j i) (< n least)) (loop j (+ n 1)))))))
          (cond ((< n least) (more)) (lazy? (or (k i) (more))) (else (or (more) (k i))))))))
  (define (enclosed modes)
    (begin0 (alternatives modes) (unless (eat? ")") (bad "a ( is not closed"))))
  (define (ahead m) (lambda (i) (m i values)))
  (define (behind m) (lambda (i) (for/or ((from (in-range i (- start 1) -1))) (m from (lambda (j) (= i j))))))
  (define (extension modes)
    (cond ((eat? ":") (enclosed modes))
          ((eat? "i") (extension (cons #\i modes)))
          ((eat? "-i") (extension (remv* '(#\i) modes)))
          ((or (eat? "m") (eat? "-s")) (extension (cons #\m modes)))
          ((or (eat? "s") (eat? "-m")) (extension (remv* '(#\m) modes)))
          ((eat? "=") (where (ahead (enclosed modes))))
          ((eat? "!") (where (negate (ahead (enclosed modes)))))
          ((eat? "<=") (where (behind (enclosed modes))))
          ((eat? "<!") (where (negate (behind (enclosed modes)))))
          ((eat? ">") (let ((m (enclosed modes))) (lambda (i k) (let ((j (m i values))) (and j (k j))))))
          (else (bad "this kind of (? is not supported"))))
  (define (group modes)
    (define n count)
    (set! count (+ n 1))
    (let ((m (enclosed modes)))
      (lambda (i k)
        (m i (lambda (j)
               (let ((old (vector-ref groups n)))
                 (vector-set! groups n (cons i j))
                 (or (k j) (begin (vector-set! groups n old) #f))))))))
  (define (reference n modes)
    (lambda (i k)
      (let* ((text (and (< n count) (%matched s (vector-ref groups n))))
             (j (and text (+ i (string-length text)))))
        (and j (<= j end) ((if (memv #\i modes) string-ci=? string=?) text (substring s i j)) (k j)))))
  (define (named-class closer)
    (let ((name (take-while! char-alphabetic?)))
      (or (and (eat? closer) (%char-class name)) (bad (~a "the class " name " is not supported")))))
  ;; What follows a backslash: a test for a class of characters, or one character.
  (define (escaped)
    (let ((c (next! "a \\ comes last")))
      (cond ((not (and px? (char-alphabetic? c))) c)
            ((and (char-ci=? c #\p) (eat? "{"))
             ((if (eqv? c #\p) values negate) (named-class "}")))
            ((%char-class (string (char-downcase c))) => (if (char-upper-case? c) negate values))
            (else (bad (~a "\\" c " is no escape"))))))
  (define (as-test x) (if (char? x) (lambda (c) (eqv? c x)) x))
  (define (set-member)
    (cond ((and px? (eat? "[:")) (named-class ":]"))
          ((and px? (eat? "\\")) (escaped))
          (else (next! "a [ is not closed"))))
  (define (set-members)
    (let* ((low (set-member))
           (high (and (char? low) (not (list-prefix? '(#\- #\]) rest)) (eat? "-") (set-member)))
           (test (cond ((not high) (as-test low))
                       ((and (char? high) (char<=? low high)) (lambda (c) (char<=? low c high)))
                       (else (bad "a range runs backwards")))))
      (if (eat? "]") test (let ((others (set-members))) (lambda (c) (or (test c) (others c)))))))
  (define (atom modes)
    (define lines? (memv #\m modes))
    (cond ((eat? "(?") (extension modes))
          ((eat? "(") (group modes))
          ((eat? "[^") (let ((m (one modes (set-members))))
                         (lambda (i k) (and (< i end) (not (m i values)) (k (+ i 1))))))
          ((eat? "[") (one modes (set-members)))
          ((eat? ".") (one '() (lambda (c) (not (and lines? (eqv? c #\newline))))))
          ((eat? "^") (where (lambda (i) (or (= i start) (and lines? (line-end? (- i 1)))))))
          ((eat? "$") (where (lambda (i) (or (= i end) (and lines? (line-end? i))))))
          ((and px? (eat? "\\b")) (where boundary?))
          ((and px? (eat? "\\B")) (where (negate boundary?)))
          ((eat? "\\") (let ((n (and px? (string->number (take-while! char-numeric?)))))
                         (if n (reference n modes) (one modes (as-test (escaped))))))
          ((memv (car rest) '(#\* #\+ #\?)) (bad (~a "a " (car rest) " follows nothing")))
          (else (one modes (as-test (next! ""))))))
  (define whole (alternatives '()))
  (unless (null? rest) (bad "a ) closes nothing"))
  (lambda (text first from last empty-at-from?)
    (set!-values (s start end groups) (values text first last (make-vector count #f)))
    (let try ((i from))
      (let ((j (whole i (lambda (j) (and (or empty-at-from? (> j from)) j)))))
        (cond (j (cons (cons i j) (cdr (vector->list groups))))
              (else (and (< i end) (try (+ i 1)))))))))

;; (%char-class name)
(define (%char-class name)
  (define (ascii test) (lambda (c) (and (char<? c #\delete) (test c))))
  (case name
    (("d" "digit") (ascii char-numeric?))
    (("w" "word") (ascii (lambda (c) (or (char-alphanumeric? c) (eqv? c #\_)))))
    (("s" "space") (ascii char-whitespace?))
    (("alpha") (ascii char-alphabetic?))
    (("alnum") (ascii char-alphanumeric?))
    (("upper") (ascii char-upper-case?))
    (("lower") (ascii char-lower-case?))
    (("xdigit") (ascii (lambda (c) (char->digit c 16))))
    (("blank") (lambda (c) (memv c '(#\space #\tab))))
    (("graph") (ascii (lambda (c) (char>? c #\space))))
    (("ascii") (ascii values))
    (("L") char-alphabetic?)
    (("Lu") char-upper-case?)
    (("Ll") char-lower-case?)
    (("N" "Nd") char-numeric?)
    (else #f)))

;; (%matched string positions)
(define (%matched s positions) (and positions (substring s (car positions) (cdr positions))))

;; (%all-matches pattern string start end)
(define (%all-matches pattern s start end)
  (let ((search (%matcher pattern)) (end (%match-end s start end)))
    (let loop ((from start) (empty? #t))
      (let ((found (search s start from end empty?)))
        (if found (cons found (loop (cdar found) (< (caar found) (cdar found)))) '())))))

;; (regexp-match-positions pattern string [start] [end]) -- As regexp-match, with (start . end) for each string.
(define (regexp-match-positions pattern s [start 0] [end #f])
  ((%matcher pattern) s start start (%match-end s start end) #t))

;; (%match-end string start end)
(define (%match-end s start end)
  (let ((end (or end (string-length s))))
    (if (<= 0 start end (string-length s)) end (%fail "has no characters from" start 'to end 'in s))))

;; (regexp-match pattern string [start] [end]) -- A list of the first match and its groups, or #f.
(define (regexp-match pattern s . bounds)
  (let ((found (apply regexp-match-positions pattern s bounds)))
    (and found (map (lambda (at) (%matched s at)) found))))

;; (regexp-match? pattern string [start] [end]) -- Whether some part of the string matches.
(define (regexp-match? . arguments) (pair? (apply regexp-match-positions arguments)))

;; (regexp-match-exact? pattern string) -- Whether the first match is the whole string.
(define (regexp-match-exact? pattern s)
  (let ((found (regexp-match pattern s))) (and found (string=? (car found) s))))

;; (regexp-match* pattern string [start] [end] [#:match-select procedure]) -- A list of all the matches.
(define (regexp-match* pattern s [start 0] [end #f] #:match-select [select car])
  (map (lambda (found) (select (map (lambda (at) (%matched s at)) found)))
       (%all-matches pattern s start end)))

;; (regexp-match-positions* pattern string [start] [end]) -- A list of (start . end) for all the matches.
(define (regexp-match-positions* pattern s [start 0] [end #f])
  (map car (%all-matches pattern s start end)))

;; (regexp-split pattern string) -- The pieces between the matches.
(define (regexp-split pattern s)
  (let ((found (regexp-match-positions* pattern s)))
    (map (lambda (from to) (substring s from to))
         (cons 0 (map cdr found))
         (append (map car found) (list (string-length s))))))

;; (regexp-replace pattern string insert) -- The string with its first match replaced. In the insert, & is the match and \1 a group.
(define (regexp-replace pattern s insert)
  (%replace s (filter values (list (regexp-match-positions pattern s))) insert))

;; (regexp-replace* pattern string insert) -- The string with every match replaced. The insert may be a procedure.
(define (regexp-replace* pattern s insert) (%replace s (%all-matches pattern s 0 #f) insert))

;; (regexp-replaces string replacements) -- Applies regexp-replace* with each list of a pattern and an insert.
(define (regexp-replaces s replacements)
  (foldl (lambda (entry s) (regexp-replace* (car entry) s (cadr entry))) s replacements))

;; (%replace string matches insert)
(define (%replace s matches insert)
  (define (filled chars texts)
    (define (group n) (or (and (< n (length texts)) (list-ref texts n)) ""))
    (match chars
      ('() '())
      ((cons #\& more) (cons (car texts) (filled more texts)))
      ((list* #\\ (? digit-value c) more) (cons (group (digit-value c)) (filled more texts)))
      ((list* #\\ #\$ more) (filled more texts))
      ((list* #\\ (and c (or #\\ #\&)) more) (cons (string c) (filled more texts)))
      ((cons c more) (cons (string c) (filled more texts)))))
  (let loop ((from 0) (matches matches) (pieces '()))
    (if (null? matches)
        (string-append* (reverse (cons (string-copy s from) pieces)))
        (let* ((texts (map (lambda (at) (%matched s at)) (car matches)))
               (new (if (procedure? insert)
                        (apply insert texts)
                        (string-append* (filled (string->list insert) texts)))))
          (loop (cdaar matches) (cdr matches) (list* new (substring s from (caaar matches)) pieces))))))

;; (regexp-quote string) -- A pattern that matches just this string.
(define (regexp-quote s) (regexp-replace* "[][.*?+|(){}\\$^]" s "\\\\&"))

;; (regexp-replace-quote string) -- An insert that stands for just this string.
(define (regexp-replace-quote s) (regexp-replace* "[&\\]" s "\\\\&"))

;; (%trim-matches string pattern left? right? repeat?)
(define (%trim-matches s pattern left? right? repeat?)
  (define (without s before after)
    (regexp-replace (%regexp (substring (%struct-ref pattern 0) 0 3)
                             (~a before "(?:" (%struct-ref pattern 1) ")" (if repeat? "+" "") after))
                    s
                    ""))
  (let ((s (if left? (without s "^" "") s))) (if right? (without s "" "$") s)))
