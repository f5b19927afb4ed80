; The parity argument for integral: the odd entries of a unit vector come in groups.
; Written by `python -m certsynth.proofs FOLDER`; edit the generator, not this file.
; A theorem holds if its negation is unsat. Its hypotheses, if it has any, are first shown to be sat.
(set-logic ALL)

; Z[omega], where omega^4 = -1: (zw a b c d) is a + b omega + c omega^2 + d omega^3.
(declare-datatype Zw ((zw (a Int) (b Int) (c Int) (d Int))))
(define-fun int ((n Int)) Zw (zw n 0 0 0))
(define-fun add ((u Zw) (v Zw)) Zw (zw (+ (a u) (a v)) (+ (b u) (b v)) (+ (c u) (c v)) (+ (d u) (d v))))
(define-fun minus ((u Zw)) Zw (zw (- (a u)) (- (b u)) (- (c u)) (- (d u))))
(define-fun mul ((u Zw) (v Zw)) Zw
  (zw (- (* (a u) (a v)) (* (b u) (d v)) (* (c u) (c v)) (* (d u) (b v)))
      (- (+ (* (a u) (b v)) (* (b u) (a v))) (* (c u) (d v)) (* (d u) (c v)))
      (- (+ (* (a u) (c v)) (* (b u) (b v)) (* (c u) (a v))) (* (d u) (d v)))
      (+ (* (a u) (d v)) (* (b u) (c v)) (* (c u) (b v)) (* (d u) (a v)))))
(define-fun dagger ((u Zw)) Zw (zw (a u) (- (d u)) (- (c u)) (- (b u))))
(define-fun bullet ((u Zw)) Zw (zw (a u) (- (b u)) (c u) (- (d u))))
(define-fun squared-length ((u Zw)) Zw (mul (dagger u) u))

; m times its three conjugates is an integer, so m divides u when that integer divides u times those conjugates.
(define-fun conjugates ((m Zw)) Zw (mul (dagger m) (bullet (squared-length m))))
(define-fun quotient ((u Zw) (m Zw)) Zw
  (let ((w (mul u (conjugates m))) (n (a (mul m (conjugates m)))))
    (zw (div (a w) n) (div (b w) n) (div (c w) n) (div (d w) n))))
(define-fun no-remainder ((u Zw) (m Zw)) Bool
  (let ((w (mul u (conjugates m))) (n (a (mul m (conjugates m)))))
    (= 0 (mod (a w) n) (mod (b w) n) (mod (c w) n) (mod (d w) n))))

; The ring, with the basis 1, and divisibility within it.
(define-fun element ((x0 Int)) Zw
  (mul (int x0) (int 1)))
(define-fun in-ring ((u Zw)) Bool (= u (element (a u))))
(define-fun divides ((m Zw) (u Zw)) Bool (and (in-ring u) (no-remainder u m)))
(define-fun congruent ((u Zw) (v Zw) (m Zw)) Bool (divides m (add u (minus v))))
(declare-const u_0 Int)
(define-fun u () Zw (element u_0))
(declare-const total_0 Int)
(define-fun total () Zw (element total_0))

; The prime is 2. An entry is odd if the prime does not divide it.
(define-fun prime () Zw (int 2))
(define-fun odd ((u Zw)) Bool (not (divides prime u)))

(declare-const count Int)

(push 1)
(assert (not (divides (int 2) (mul (int 2) u))))
(echo "2 divides its multiples") (set-info :status unsat) (check-sat)
(pop 1)
(push 1)
(assert (divides (int 2) u))
(echo "2 divides only its multiples: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (and (in-ring (quotient u (int 2))) (= u (mul (int 2) (quotient u (int 2)))))))
(echo "2 divides only its multiples") (set-info :status unsat) (check-sat)
(pop 1)

; The sum s is real, and counts n odd entries.
(push 1)
(define-fun counts ((s Zw) (n Int)) Bool (and (= s (dagger s)) (= (mod (- (a s) n) 4) 0)))

(push 1)
(assert (not (counts (int 0) 0)))
(echo "the empty sum counts no odd entries") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (counts total count))
(echo "one more entry keeps the count of odd entries: the hypotheses can hold") (set-info :status sat) (check-sat)
(pop 1)
(push 1)
(define-fun claim ((u Zw)) Bool
  (=> (counts total count) (counts (add total (squared-length u)) (+ count (ite (odd u) 1 0)))))
(assert (not (and
  (claim (element (+ 0 (* 2 u_0))))
  (claim (element (+ 1 (* 2 u_0)))))))
(echo "one more entry keeps the count of odd entries") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (not (counts (squared-length prime) 0)))
(echo "|p|^2 counts no odd entries") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (counts total 0))
(echo "if |p|^2k counts no odd entries, neither does the next power: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (counts (mul (squared-length prime) total) 0)))
(echo "if |p|^2k counts no odd entries, neither does the next power") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (counts total count))
(assert (counts total 0))
(echo "so the odd entries come in groups of 4: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (= (mod count 4) 0)))
(echo "so the odd entries come in groups of 4") (set-info :status unsat) (check-sat)
(pop 1)

(pop 1)

(push 1)
(assert (<= (a (squared-length u)) 0))
(echo "the rational part of |u|^2 is positive unless u is 0: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (= u (int 0))))
(echo "the rational part of |u|^2 is positive unless u is 0") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (= (a (squared-length u)) 1))
(echo "if it is 1, then u is a root of unity: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (or
  (= u (int 1))
  (= u (int (- 1))))))
(echo "if it is 1, then u is a root of unity") (set-info :status unsat) (check-sat)
(pop 1)
