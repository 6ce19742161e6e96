;; (define-type name (variant [field : type] ...) ...) -- Defines for each variant a constructor, variant? and variant-field. The types are not checked.
;;! declares type
(define-syntax define-type (syntax-rules () ((_ . parts) (%define-type . parts))))

;; (type-case type value [(variant field ...) body] ...) -- Evaluates the clause of the value's variant, in a frame with its fields.
(define-syntax type-case (syntax-rules () ((_ . parts) (%type-case* . parts))))

;; (define-type-alias name type) -- Gives a type another name.
;;! declares other
(define-syntax define-type-alias (syntax-rules () ((_ name type) (begin))))

;; (has-type expression : type) -- The value of the expression. The type is not checked.
(define-syntax has-type (syntax-rules () ((_ expression colon type) expression)))

;; (splice form ...) -- Several top-level forms as one.
(define-syntax splice (syntax-rules () ((_ form ...) (begin form ...))))

;; (try expression (lambda () handler)) -- The value of the expression, or of the handler if that is an error.
(define-syntax try
  (syntax-rules ()
    ((_ expression (_ () handler)) (with-handlers ((exn:fail? (lambda (raised) handler))) expression))))

;; (%no-clause form)
(define (%no-clause form) (error form "no matching clause"))

;; (define-values (name ...) tuple) -- Defines a name for each part of a tuple.
;;! declares names
(define-syntax define-values
  (syntax-rules ()
    ((_ (name ...) tuple) (begin (define whole tuple) (%define-parts whole 0 name ...)))))

;; (%define-parts tuple index name ...)
(define-syntax %define-parts
  (syntax-rules ()
    ((_ whole index) (void))
    ((_ whole index (name colon type) more ...) (%define-parts whole index name more ...))
    ((_ whole index name more ...)
     (begin (define name (%part whole index)) (%define-parts whole (+ index 1) more ...)))))

;;; In plai-typed, a tuple is a vector.

;; (%part tuple index)
(define (%part tuple index)
  (cond ((vector? tuple) (vector-ref tuple index))
        ((%exn? tuple 'values) (%struct-ref tuple index))
        (else (%wrong-type "a tuple" tuple))))

;; (fst pair) -- The first part of a pair.
(define (fst tuple) (%part tuple 0))

;; (snd pair) -- The second part of a pair.
(define (snd tuple) (%part tuple 1))

;; (none? option) -- Whether it is (none).
(define (none? option) (%exn? option 'none))

;; (some? option) -- Whether it was made by some.
(define (some? option) (%exn? option 'some))

;; (some-v option) -- The value that some was given.
(define (some-v option) (if (some? option) (%struct-ref option 0) (%wrong-type "a some" option)))

;; (member item list) -- Whether the item is in the list.
(define (member item items) (member? item items))

;; (map2 procedure list other) -- Applies the procedure to the items of two lists, side by side.
(define (map2 f items others) (map f items others))

;; (to-string value) -- The text that the top level would print.
(define (to-string value) (~v value))

;; (make-hash pairs) -- A mutable table, from a list of pairs of a key and a value.
(define (make-hash pairs)
  (%fill (%make-table 'equal #f #f) (map (lambda (p) (cons (fst p) (snd p))) pairs)))

;; (hash pairs) -- An immutable table, from a list of pairs of a key and a value.
(define (hash pairs) (%hash 'equal (append-map (lambda (p) (list (fst p) (snd p))) pairs)))

;; (hash-ref table key) -- (some value) if the table has the key, or else (none).
(define (hash-ref table key)
  (let ((value (%table-ref table key %missing))) (if (eq? value %missing) (none) (some value))))

;; (parameter-ref parameter) -- The value of a parameter.
(define (parameter-ref parameter) (parameter))

;; (parameter-set! parameter value) -- Changes the value of a parameter.
(define (parameter-set! parameter value) (parameter value))

;; (quasiquote template) -- An S-expression. The parts marked with , or ,@ are evaluated, to S-expressions. Also written `template.
(define-syntax quasiquote (syntax-rules () ((_ template) (%s-exp (%contents (%quasiquote template))))))

;; (%contents tree)
(define (%contents tree) (if (pair? tree) (map %contents tree) (%content tree)))

;; (s-exp-symbol? s-exp) -- Whether the S-expression is a symbol.
(define (s-exp-symbol? s) (symbol? (%content s)))

;; (s-exp-number? s-exp) -- Whether the S-expression is a number.
(define (s-exp-number? s) (number? (%content s)))

;; (s-exp-string? s-exp) -- Whether the S-expression is a string.
(define (s-exp-string? s) (string? (%content s)))

;; (s-exp-boolean? s-exp) -- Whether the S-expression is a boolean.
(define (s-exp-boolean? s) (boolean? (%content s)))

;; (s-exp-list? s-exp) -- Whether the S-expression is a list.
(define (s-exp-list? s) (list? (%content s)))

;; (%s-exp-> kind fits? s-exp)
(define (%s-exp-> kind fits? s)
  (if (fits? (%content s)) (%content s) (error (format "s-exp->~a: not a ~a: ~e" kind kind s))))

;; (s-exp->symbol s-exp) -- The symbol that the S-expression is.
(define (s-exp->symbol s) (%s-exp-> 'symbol symbol? s))

;; (s-exp->number s-exp) -- The number that the S-expression is.
(define (s-exp->number s) (%s-exp-> 'number number? s))

;; (s-exp->string s-exp) -- The string that the S-expression is.
(define (s-exp->string s) (%s-exp-> 'string string? s))

;; (s-exp->boolean s-exp) -- The boolean that the S-expression is.
(define (s-exp->boolean s) (%s-exp-> 'boolean boolean? s))

;; (s-exp->list s-exp) -- The items of the S-expression, as a list of S-expressions.
(define (s-exp->list s) (map %s-exp (%s-exp-> 'list list? s)))

;; (list->s-exp list) -- A list of S-expressions as one S-expression.
(define (list->s-exp items) (%s-exp (map %content items)))

;; (s-exp-match? pattern s-exp) -- Whether the S-expression fits a pattern made of ANY, SYMBOL, NUMBER, STRING, ... and literals.
(define (s-exp-match? pattern s)
  (let fits? ((pattern (%content pattern)) (s (%content s)))
    (cond ((not (pair? pattern))
           (case pattern
             ((ANY) #t)
             ((SYMBOL) (symbol? s))
             ((NUMBER) (number? s))
             ((STRING) (string? s))
             (else (equal? pattern s))))
          ((and (pair? (cdr pattern)) (eq? (cadr pattern) '...))
           (let ((repeats (and (list? s) (- (length s) (length (cddr pattern))))))
             (and repeats (>= repeats 0)
                  (andmap (lambda (item) (fits? (car pattern) item)) (take s repeats))
                  (fits? (cddr pattern) (drop s repeats)))))
          (else (and (pair? s) (fits? (car pattern) (car s)) (fits? (cdr pattern) (cdr s)))))))
