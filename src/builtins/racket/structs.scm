;; (make-posn|posn x y) -- A position, as in lang/posn and the teaching languages.
(define (make-posn x y) ((%record-constructor (%posn-type) 'make-posn) x y))

;; (%posn-type)
(define (%posn-type) (%library-type 'posn '(x y) #f))

;; (posn? value) -- Whether the value is a position.
(define (posn? x) ((%record-predicate (%posn-type) 'posn?) x))

;; (posn-x posn) -- A position's x.
(define (posn-x p) ((%record-accessor (%posn-type) 'posn-x 0) p))

;; (posn-y posn) -- A position's y.
(define (posn-y p) ((%record-accessor (%posn-type) 'posn-y 1) p))

;; (set-posn-x! &posn x) -- Changes a position's x.
(define (set-posn-x! p x) ((%record-modifier (%posn-type) 'set-posn-x! 0) p x))

;; (set-posn-y! &posn y) -- Changes a position's y.
(define (set-posn-y! p y) ((%record-modifier (%posn-type) 'set-posn-y! 1) p y))

;;; The library's transparent struct type with this name. It is made on first use and then reused.

;; (%library-type name fields prints-as-text?)
(define (%library-type name fields prints-as-text?)
  (or (%register name #f)
      (let ((type (%transparent-type name fields prints-as-text?))) (%register-set! name type) type)))

;; (shared ((name value) ...) body ...) -- As letrec, for data that contains itself.
(define-syntax shared
  (syntax-rules ()
    ((_ ((name value) ...) body ...)
     (let ((name (%struct 'placeholder '())) ...)
       (let ((placeholders (list name ...)))
         (set! name value) ...
         (%fill-placeholders! placeholders (list name ...)))
       body ...))))
