;; A struct is an exception by its parent, and never by its name.
(struct exn:mine (message))
(exn? (exn:mine "no"))                                       ;=> #f
(struct exn:fail:not-really exn ())
(define mild (exn:fail:not-really "m" (current-continuation-marks)))
(list (exn? mild) (exn:fail? mild))                          ;=> '(#t #f)
(struct trouble exn:fail ())
(match (trouble "t" (current-continuation-marks))
  [(exn:fail message _) message])                            ;=> "t"
(struct exnode (value) #:guard (lambda (value name) value))
(match (exnode 1) [(exnode value) value])                    ;=> 1
(define (exnumber a b) a)
(struct child exnumber ())
;!! parent
