;; (displayln value [port]) -- Displays the value, then ends the line.
(define (displayln x [port (current-output-port)]) (display x port) (newline port))

;; (writeln|pretty-write value [port]) -- Writes the value, then ends the line.
(define (writeln x [port (current-output-port)]) (write x port) (newline port))

;; (print value [port]) -- Prints the value as an expression that makes it.
(define (print x [port (current-output-port)]) (fprintf port "~v" x))

;; (println|pretty-print value [port]) -- Prints the value, then ends the line.
(define (println x [port (current-output-port)]) (fprintf port "~v\n" x))

;; (pretty-display value [port]) -- As displayln.
(define (pretty-display . arguments) (apply displayln arguments))

;; (printf template value ...) -- Displays what format makes.
(define (printf . arguments) (display (apply format arguments)))

;; (fprintf port template value ...) -- Displays what format makes, on a port.
(define (fprintf port . arguments) (display (apply format arguments) port))

;; (eprintf template value ...) -- Displays what format makes, as an error.
(define (eprintf . arguments) (apply fprintf (current-error-port) arguments))

;; (read-line [port] [mode]) -- The next line of input, without its ending.
(define (read-line [port (current-input-port)] [mode #f]) (%read-line port))

;; (port->lines [port]) -- A list of the remaining lines.
(define (port->lines [port (current-input-port)]) (stream->list (in-lines port)))

;; (port->string [port]) -- The remaining text.
(define (port->string [port (current-input-port)])
  (list->string (stream->list (in-port read-char port))))

;; (file->lines path) -- A list of a file's lines.
(define (file->lines path) (port->lines (open-input-file path)))

;; (file->string path) -- A file's text.
(define (file->string path) (port->string (open-input-file path)))

;; (file->value path) -- The first datum in a file.
(define (file->value path) (read (open-input-file path)))

;; (port->list [read] [port]) -- A list of the remaining data.
(define (port->list . arguments) (stream->list (apply in-port arguments)))

;; (file->list path) -- A list of the data in a file.
(define (file->list path) (port->list read (open-input-file path)))

;; (%format-values template separator arguments)
(define (%format-values template separator arguments)
  (define (show #:separator [gap separator] #:width [width #f] #:min-width [least (or width 0)]
                #:max-width [most width] #:limit-marker [marker ""] #:align [align 'left]
                #:pad-string [pad " "] #:left-pad-string [left pad] #:right-pad-string [right pad]
                . xs)
    (let* ((text (string-join (map (lambda (x) (format template x)) xs) gap))
           (lack (- least (string-length text))))
      (cond ((and most (> (string-length text) most))
             (string-append (substring text 0 (- most (string-length marker))) marker))
            ((> lack 0)
             (let ((before (case align ((left) 0) ((right) lack) (else (quotient lack 2)))))
               (string-append (%padding left before) text (%padding right (- lack before)))))
            (else text))))
  (apply show arguments))

;; (%padding string length)
(define (%padding pad n) (substring (string-append* (make-list n pad)) 0 n))

;; (~a value ...) -- The values as display shows them. Takes #:separator, #:width, #:align and kin.
(define (~a . arguments)
  (if (any keyword? arguments)
      (%format-values "~a" "" arguments)
      (apply string-append (map (lambda (x) (format "~a" x)) arguments))))

;; (~s value ...) -- As ~a, in the style of write.
(define (~s . arguments) (%format-values "~s" " " arguments))

;; (~v|~e value ...) -- As ~a, in the style of print.
(define (~v . arguments) (%format-values "~v" " " arguments))

;; (%decimal number places base round)
(define (%decimal x places base round)
  (let* ((digits (number->string (round (* (abs (exact x)) (expt base places))) base))
         (digits (~a digits #:min-width (+ places 1) #:align 'right #:pad-string "0"))
         (point (- (string-length digits) places)))
    (string-append (substring digits 0 point) "." (substring digits point (+ point places)))))

;; (real->decimal-string number [places]) -- The number with this many decimal places, or 2.
(define (real->decimal-string x [places 2])
  (string-append (if (< x 0) "-" "") (%decimal x places 10 round)))

;; (~r number [#:precision places] [#:min-width n] [#:pad-string s] [#:base n]) -- The number as a decimal.
(define (~r x #:precision [places 6] #:min-width [least 1] #:pad-string [pad " "] #:base [base 10])
  (let* ((text (%decimal x (if (pair? places) (cadr places) places) base
                         (lambda (y) (floor (+ y 1/2)))))
         (short (string-trim (string-trim text "0" #:left? #f #:repeat? #t) ".")))
    (string-append (if (< x 0) "-" "")
                   (~a (if (pair? places) text short)
                       #:min-width least #:align 'right #:pad-string pad))))

;; (string-append* string ... strings) -- Appends the strings in a list.
(define (string-append* first . more) (apply string-append (apply cons* first more)))

;; (string-join strings [separator] [#:before-first s] [#:before-last s] [#:after-last s]) -- The strings with a separator, or a space, between.
(define (string-join xs [gap " "] #:before-first [start ""] #:before-last [last-gap gap]
                     #:after-last [end ""])
  (let ((parts (add-between (%list xs) gap)))
    (string-append start
                   (string-append* (if (and (> (length parts) 1) (not (eq? gap last-gap)))
                                       (list-set parts (- (length parts) 2) last-gap)
                                       parts))
                   end)))

;; (string-trim string [text] [#:left? b] [#:right? b] [#:repeat? b]) -- The string without white space, or the text, at its ends.
(define (string-trim s [text #f] #:left? [left? #t] #:right? [right? #t] #:repeat? [repeat? #f])
  (if (regexp? text)
      (%trim-matches s text left? right? repeat?)
      (%trim s text left? right? repeat?)))

;; (%trim string text left? right? repeat?)
(define (%trim s text left? right? repeat?)
  (define step (if text (string-length text) 1))
  (define (is-at? i)
    (if text (string=? text (substring s i (+ i step))) (char-whitespace? (string-ref s i))))
  (let loop ((start 0) (end (string-length s)) (left? left?) (right? right?))
    (cond ((or (= step 0) (< (- end start) step)) (substring s start end))
          ((and left? (is-at? start)) (loop (+ start step) end (or repeat? (not text)) right?))
          ((and right? (is-at? (- end step))) (loop start (- end step) #f (or repeat? (not text))))
          (else (substring s start end)))))

;; (string-split string [separator] [#:trim? b] [#:repeat? b]) -- The pieces between separators, or between white space.
(define (string-split s [gap #f] #:trim? [trim? #t] #:repeat? [repeat? #f])
  (let* ((s (if (and trim? (not (char? gap))) (string-trim s gap #:repeat? repeat?) s))
         (pieces (cond ((string=? s "") '())
                       ((regexp? gap) (regexp-split gap s))
                       (else (%split s (if (char? gap) (string gap) gap))))))
    (if (or repeat? (not gap)) (filter non-empty-string? pieces) pieces)))

;; (string-replace string from to [#:all? b]) -- The string with each occurrence replaced.
(define (string-replace s from to #:all? [all? #t])
  (if (regexp? from)
      ((if all? regexp-replace* regexp-replace) from s (const to))
      (let ((pieces (%split s from)))
        (if (or all? (null? (cdr pieces)))
            (string-join pieces to)
            (string-append (car pieces) to (string-join (cdr pieces) from))))))

;; (string-normalize-spaces string) -- The words of the string, with single spaces between.
(define (string-normalize-spaces s) (string-join (string-split s)))

;; (string-contains? string part) -- Whether the part occurs in the string.
(define (string-contains? s part) (pair? (cdr (%split s part))))

;; (string-prefix? string start) -- Whether the string begins so.
(define (string-prefix? s start)
  (string=? start (substring s 0 (min (string-length s) (string-length start)))))

;; (string-suffix? string end) -- Whether the string ends so.
(define (string-suffix? s end)
  (string=? end (string-copy s (max 0 (- (string-length s) (string-length end))))))

;; (non-empty-string? value) -- Whether the value is a string with a character in it.
(define (non-empty-string? s) (and (string? s) (> (string-length s) 0)))

;; (string-titlecase string) -- The string with only the first letter of each word in upper case.
(define (string-titlecase s)
  (let loop ((chars (string->list s)) (in-word? #f) (out '()))
    (if (null? chars)
        (list->string (reverse out))
        (let ((c (car chars)))
          ;; Unicode does not end a word at these marks, so "don't" is one word.
          (loop (cdr chars)
                (or (char-alphabetic? c) (and in-word? (memv c '(#\' #\’ #\. #\:))))
                (cons (if in-word? (char-downcase c) (char-upcase c)) out))))))

;; (build-string count procedure) -- The procedure's characters for 0 up to count.
(define (build-string n f) (list->string (build-list n f)))

;; (display-lines list [port]) -- Displays each item on a line.
(define (display-lines xs . port) (for-each (lambda (x) (apply displayln x port)) xs))

;; (copy-port from to) -- Writes all the text that remains in one port to another.
(define (copy-port from to) (for ((c (in-port read-char from))) (write-char c to)))

;; (port-count-lines!|file-stream-buffer-mode port [mode]) -- Does nothing here.
(define (port-count-lines! . ignored) (void))

;; (string->immutable-string string) -- A copy of the string.
(define (string->immutable-string s) (string-copy s))

;; (keyword->string keyword) -- A keyword's name.
(define (keyword->string k) (if (keyword? k) (substring (~a k) 2) (%wrong-type "a keyword" k)))

;; (char-blank? char) -- Whether it is a space or a tab.
(define (char-blank? c) (or (char=? c #\space) (char=? c #\tab)))
