(let ([y 3]) (+ y x))
