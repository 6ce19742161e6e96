;;; A contract is a predicate, or a constant that stands for itself. The combinators return
;;; predicates too, named `flat-contract`, which reveal a name and a projection when they are given
;;; the type `%contract-key`. A projection (project value blame) returns the value, wrapped if it
;;; must be checked later, or raises. A blame is (name contract-name own-fault? place ...).

;; (%contract-key)
(define (%contract-key) (%library-type 'contract '(text) #t))

;; (%contract name test [projection])
(define (%contract name test [project #f])
  (%hiding ()
    (named-lambda (flat-contract x)
      (if (eq? x (%contract-key)) (cons name project) (and (test x) #t)))))

;; (%contract-parts contract)
(define (%contract-parts c)
  (cond ((not (procedure? c)) (cons (~v c) #f))
        ((eq? (object-name c) 'flat-contract) (c (%contract-key)))
        (else (cons (or (object-name c) '???) #f))))

;; (%contract-name head contract ...)
(define (%contract-name head . cs) (cons head (map (lambda (c) (car (%contract-parts c))) cs)))

;; (%passes? contract value)
(define (%passes? c x)
  (cond ((procedure? c) (c x))
        ((regexp? c) (and (string? x) (regexp-match? c x)))
        ((number? c) (and (number? x) (= c x)))
        (else (equal? c x))))

;; (%project contract value blame)
(define (%project c x blame)
  (let ((parts (%contract-parts c)))
    (cond ((cdr parts) ((cdr parts) x blame))
          ((%passes? c x) x)
          (else (%violation blame (car parts) x)))))

;; (%violation blame expected value)
(define (%violation blame expected x)
  (match-let (((list* name whole own? places) blame))
    (raise (exn:fail:contract:blame
            (~a name (if own? ": broke its own contract\n  promised: " ": contract violation\n  expected: ")
                expected (if own? "\n  produced: " "\n  given: ") (~v x) "\n  in: "
                (string-join (append places (list (~a whole))) "\n      "))))))

;; (%blame-within blame place [swaps?])
(define (%blame-within blame place [swaps? #f])
  (list* (car blame) (cadr blame) (not (eq? swaps? (caddr blame))) place (cdddr blame)))

;; (exn:fail:contract:blame message) -- Makes the exception of a broken contract.
(define (exn:fail:contract:blame message) (%exn 'exn:fail:contract:blame message #f))

;; (exn:fail:contract:blame? value) -- Whether the value is the error of a broken contract.
(define (exn:fail:contract:blame? x) (%exn? x 'exn:fail:contract:blame))

;; (%protect name contract value)
(define (%protect name c x) (%project c x (list name (car (%contract-parts c)) #t)))

;; (struct/contract name ([field contract] ...) option ...) -- As struct, and the constructor checks each field.
;;! declares type
(define-syntax struct/contract
  (syntax-rules ()
    ((_ name ((field c) ...) option ...)
     (struct name (field ...) #:guard (%field-guard (lambda () (list c ...))) option ...))))

;; (define-struct/contract name ([field contract] ...) option ...) -- As define-struct, and the constructor checks each field.
;;! declares type
(define-syntax define-struct/contract
  (syntax-rules ()
    ((_ name ((field c) ...) option ...)
     (define-struct name (field ...) #:guard (%field-guard (lambda () (list c ...))) option ...))))

;;; A guard gets the parent's fields, then the struct's own, then its name.

;; (%field-guard contracts-thunk)
(define (%field-guard contracts)
  (%hiding ()
    (lambda arguments
      (let* ((cs (contracts))
             (fields (drop-right arguments 1))
             (check (lambda (c x) (%project c x (list (last arguments) (car (%contract-parts c)) #f)))))
        (apply values
               (append (drop-right fields (length cs)) (map check cs (take-right fields (length cs)))))))))

;; (contract contract value provider user) -- The value, checked by the contract.
(define (contract c x provider user) (%protect provider c x))

;; (contract? value) -- Whether the value can serve as a contract.
(define (contract? x)
  (if (procedure? x)
      (procedure-arity-includes? x 1)
      (ormap (lambda (test) (test x)) (list symbol? boolean? number? string? char? null? regexp?))))

;; (any/c value) -- The contract that every value passes.
(define (any/c x) #t)

;; (none/c value) -- The contract that no value passes.
(define (none/c x) #f)

;; (natural-number/c value) -- The contract for an exact integer from 0 up.
(define (natural-number/c x) (natural? x))

;; (false/c value) -- The contract for #f.
(define (false/c x) (not x))

;; (predicate/c value) -- The contract for a procedure of one argument. Its result is not checked.
(define (predicate/c x) (and (procedure? x) (procedure-arity-includes? x 1)))

;; (flat-named-contract name contract) -- The contract under another name.
(define (flat-named-contract name c) (%contract name (lambda (x) (%passes? c x))))

;; (flat-contract test) -- The predicate, as a contract.
(define (flat-contract c) (flat-named-contract (car (%contract-parts c)) c))

;; (or/c|first-or/c|one-of/c|symbols contract ...) -- A contract for what passes any of these.
(define (or/c . cs)
  (let ((name (apply %contract-name 'or/c cs))
        (chosen (lambda (x) (memf (lambda (c) (%passes? c x)) cs))))
    (%contract name
               chosen
               (lambda (x blame)
                 (let ((found (chosen x)))
                   (if found (%project (car found) x blame) (%violation blame name x)))))))

;; (and/c contract ...) -- A contract for what passes all of these.
(define (and/c . cs)
  (%contract (apply %contract-name 'and/c cs)
             (lambda (x) (andmap (lambda (c) (%passes? c x)) cs))
             (lambda (x blame) (foldl (lambda (c x) (%project c x blame)) x cs))))

;; (not/c contract) -- A contract for what does not pass this one.
(define (not/c c) (%contract (%contract-name 'not/c c) (lambda (x) (not (%passes? c x)))))

;; (%comparison-contract name compare bound ...)
(define (%comparison-contract name holds? . bounds)
  (%contract (cons name bounds) (lambda (x) (and (real? x) (apply holds? x bounds)))))

;; (=/c number) -- A contract for this number.
(define (=/c n) (%comparison-contract '=/c = n))

;; (</c number) -- A contract for smaller numbers.
(define (</c n) (%comparison-contract '</c < n))

;; (>/c number) -- A contract for greater numbers.
(define (>/c n) (%comparison-contract '>/c > n))

;; (<=/c number) -- A contract for numbers up to this one.
(define (<=/c n) (%comparison-contract '<=/c <= n))

;; (>=/c number) -- A contract for numbers from this one up.
(define (>=/c n) (%comparison-contract '>=/c >= n))

;; (between/c|real-in low high) -- A contract for the numbers from low to high.
(define (between/c low high) (%comparison-contract 'between/c (lambda (x low high) (<= low x high)) low high))

;; (integer-in low high) -- A contract for the exact integers from low to high. A bound may be #f.
(define (integer-in low high)
  (define (within? x low high) (and (exact-integer? x) (<= (or low x) x (or high x))))
  (%comparison-contract 'integer-in within? low high))

;;; A contract on the parts of a value that passes `shape?`. `contracts` and `parts` give a list each.
;;; `rebuild` makes a value of wrapped parts; without it the parts are checked once.

;; (%container name shape? contracts parts rebuild)
(define (%container name shape? contracts parts rebuild)
  (%contract name
             (lambda (x) (and (shape? x) (andmap %passes? (contracts x) (parts x))))
             (lambda (x blame)
               (unless (shape? x) (%violation blame (or (object-name shape?) name) x))
               (let* ((inner (%blame-within blame "an element of"))
                      (checked (map (lambda (c part) (%project c part inner)) (contracts x) (parts x))))
                 (if (and rebuild (not (andmap eq? checked (parts x)))) (apply rebuild checked) x)))))

;; (%uniform-container name contract shape? parts rebuild)
(define (%uniform-container name c shape? parts rebuild)
  (%container (%contract-name name c) shape? (lambda (x) (map (const c) (parts x))) parts rebuild))

;; (listof contract) -- A contract for lists whose items pass this one.
(define (listof c) (%uniform-container 'listof c list? values list))

;; (non-empty-listof contract) -- As listof, for lists with an item in them.
(define (non-empty-listof c) (%uniform-container 'non-empty-listof c (conjoin pair? list?) values list))

;; (vectorof contract) -- A contract for vectors whose items pass this one.
(define (vectorof c) (%uniform-container 'vectorof c vector? vector->list #f))

;; (box/c contract) -- A contract for boxes whose value passes this one.
(define (box/c c) (%uniform-container 'box/c c box? (compose list unbox) #f))

;; (set/c contract) -- A contract for sets whose members pass this one.
(define (set/c c) (%uniform-container 'set/c c set? set->list #f))

;; (list/c contract ...) -- A contract for lists with one item for each of these.
(define (list/c . cs)
  (%container (apply %contract-name 'list/c cs)
              (lambda (x) (and (list? x) (= (length x) (length cs))))
              (const cs) values list))

;; (cons/c first second) -- A contract for pairs.
(define (cons/c a b)
  (%container (%contract-name 'cons/c a b)
              pair? (const (list a b)) (lambda (x) (list (car x) (cdr x))) cons))

;; (hash/c key value) -- A contract for hash tables.
(define (hash/c key value)
  (%container (%contract-name 'hash/c key value)
              hash? (lambda (x) (make-list (hash-count x) (cons/c key value))) hash->list #f))

;; (struct/c name contract ...) -- A contract for a struct, with one contract for each field.
(define-syntax struct/c
  (syntax-rules ()
    ((_ name c ...)
     (let ((cs (list c ...)))
       (%container (list* 'struct/c (apply %contract-name 'name cs))
                   (lambda (x) (%is-struct? x name 'name))
                   (const cs)
                   (lambda (x) (build-list (length cs) (lambda (i) (%struct-ref x i))))
                   name)))))

;; (recursive-contract contract [kind]) -- A contract that is not evaluated until it is used, so it can name itself.
(define-syntax recursive-contract
  (syntax-rules ()
    ((_ c kind ...)
     (%contract '(recursive-contract c)
                (lambda (x) (%passes? c x))
                (lambda (x blame) (%project c x blame))))))

;; (flat-rec-contract name contract ...) -- As or/c, where the contracts may use the name for the whole.
(define-syntax flat-rec-contract
  (syntax-rules ()
    ((_ name c ...) (letrec ((name (%contract 'name (lambda (x) ((or/c c ...) x))))) name))))

;;; `range` returns the result's contract, given the checked arguments. The procedure `any` stands for an unchecked
;;; result, and keeps the call a tail call.

;; (%function name required optional rest range)
(define (%function name required optional rest range)
  (define (fits? f) (and (procedure? f) (procedure-arity-includes? f (length required))))
  (define (ordinal n) (~a n (case n ((1) "st") ((2) "nd") ((3) "rd") (else "th"))))
  (define (project f blame)
    (define (check arguments cs n)
      (let ((inner (%blame-within blame (~a "the " (ordinal n) " argument of") #t)))
        (cond ((null? cs) (if rest (%project rest arguments inner) '()))
              ((null? arguments) '())
              (else (let ((first (%project (car cs) (car arguments) inner)))
                      (cons first (check (cdr arguments) (cdr cs) (+ n 1))))))))
    (define (checked-call . arguments)
      (let ((cs (append required optional)) (count (length arguments)))
        (unless (<= (length required) count (if rest count (length cs)))
          (raise (%exn 'exn:fail:contract:arity
                       (~a (car blame) ": its contract " name " does not allow " count " arguments")
                       #f)))
        (let* ((checked (check arguments cs 1)) (result (apply range checked)))
          (if (eq? result any)
              (apply f checked)
              (apply values (map (lambda (c x) (%project c x (%blame-within blame "the range of")))
                                 (%values->list result)
                                 (%values->list (apply f checked))))))))
    (cond ((fits? f) (%wrapper f (and (not rest) (null? optional) (length required)) checked-call))
          ((procedure? f) (%violation blame (~a "a procedure that accepts " (length required) " arguments") f))
          (else (%violation blame "a procedure" f))))
  (%contract name fits? project))

;;; `curry` and `procedure-arity` ask a wrapper how many arguments it takes.

;; (%wrapper procedure count-or-false checked-call)
(define (%wrapper f count call)
  (%hiding (f)
    (case count
      ((1) (named-lambda (contracted a) (call a)))
      ((2) (named-lambda (contracted a b) (call a b)))
      ((3) (named-lambda (contracted a b c) (call a b c)))
      ((4) (named-lambda (contracted a b c d) (call a b c d)))
      (else (named-lambda (contracted . arguments) (apply call arguments))))))

;; (-> argument ... result) -- A contract for procedures. The result may be any, or (values contract ...).
(define (-> . cs)
  (when (or (null? cs) (ormap keyword? cs)) (%fail "needs contracts without keywords, but got" cs))
  (%function (apply %contract-name '-> cs) (drop-right cs 1) '() #f (const (last cs))))

;; (->* (required ...) (optional ...) [#:rest list] result) -- A contract for procedures with optional arguments.
(define-syntax ->*
  (syntax-rules ()
    ((_ (a ...) (b ...) #:rest rest result)
     (%function '(->* (a ...) (b ...) result) (list a ...) (list b ...) rest (const result)))
    ((_ required #:rest rest result) (->* required () #:rest rest result))
    ((_ required optional result) (->* required optional #:rest #f result))
    ((_ required result) (->* required () #:rest #f result))))

;; (->i ([name (needed ...) contract] ...) [result (needed ...) contract]) -- A contract for procedures, whose parts may use the arguments.
(define-syntax ->i
  (syntax-rules (any)
    ((_ (argument ...) any) (->i (argument ...) (result any)))
    ((_ ((name needed ... c) ...) (result used ... range))
     (%dependent '(->i ((name c) ...) (result range))
                 (length '(name ...))
                 (lambda (name ...) (list (delay c) ...))
                 (lambda (name ...) range)))))

;; (%dependent name count domain range)
(define (%dependent name count domain range)
  (define (for-arguments arguments)
    (let ((cs (map (lambda (c) (recursive-contract (force c))) (apply domain arguments))))
      (%function name cs '() #f range)))
  (let ((shape (%function name (make-list count any/c) '() #f (const any))))
    (%contract name
               shape
               (lambda (f blame)
                 (define (checked-call . arguments)
                   (apply (%project (for-arguments arguments) f blame) arguments))
                 (%project shape f blame)
                 (%wrapper f count checked-call)))))

;; (parametric->/c (name ...) contract) -- A contract for procedures that must treat the values of each name as opaque.
(define-syntax parametric->/c
  (syntax-rules ()
    ((_ (name ...) c) (%parametric '(name ...) (lambda (name ...) c)))))

;;; Each call gets seals of its own. A value is sealed on its way into the procedure, and must have
;;; the seal on its way out.

;; (%parametric names make-contract)
(define (%parametric names make)
  (define (seal name inward)
    (let* ((type (%record-type name '(value) #f 0))
           (sealed? (%record-predicate type name)))
      (%contract name
                 any/c
                 (lambda (x blame)
                   (cond ((eq? (caddr blame) inward) ((%record-constructor type name) x))
                         ((sealed? x) (%struct-ref x 0))
                         (else (%violation blame name x)))))))
  (define (instance inward) (apply make (map (lambda (name) (seal name inward)) names)))
  (let ((shape (instance #f)))
    (%contract (list 'parametric->/c names (car (%contract-parts shape)))
               shape
               (lambda (f blame)
                 (define (checked-call . arguments)
                   (apply (%project (instance (not (caddr blame))) f blame) arguments))
                 (%wrapper f (cdr (%arity (%project shape f blame))) checked-call)))))
