; Residues in Z.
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

(push 1)
(assert (not (or
  (congruent u (int 0) (int 2))
  (congruent u (int 1) (int 2)))))
(echo "modulo 2, u is one of 0, 1") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (not (not (congruent (int 0) (int 1) (int 2)))))
(echo "modulo 2, those residues are distinct") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (not (divides (int 4) (mul (int 4) u))))
(echo "4 divides its multiples") (set-info :status unsat) (check-sat)
(pop 1)
(push 1)
(assert (divides (int 4) u))
(echo "4 divides only its multiples: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (and (in-ring (quotient u (int 4))) (= u (mul (int 4) (quotient u (int 4)))))))
(echo "4 divides only its multiples") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (not (or
  (congruent u (int 0) (int 4))
  (congruent u (int 1) (int 4))
  (congruent u (int 2) (int 4))
  (congruent u (int 3) (int 4)))))
(echo "modulo 4, u is one of 0, 1, 2, 3") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (not (not (or
  (congruent (int 0) (int 1) (int 4))
  (congruent (int 0) (int 2) (int 4))
  (congruent (int 0) (int 3) (int 4))
  (congruent (int 1) (int 2) (int 4))
  (congruent (int 1) (int 3) (int 4))
  (congruent (int 2) (int 3) (int 4))))))
(echo "modulo 4, those residues are distinct") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (congruent u (int 1) (int 2)))
(echo "if u is odd then u^2 is 1 modulo 4: the hypotheses can hold") (set-info :status sat) (check-sat)
(pop 1)
(push 1)
(define-fun claim ((u Zw)) Bool
  (=> (congruent u (int 1) (int 2)) (congruent (mul u u) (int 1) (int 4))))
(assert (not (and
  (claim (element (+ 0 (* 2 u_0))))
  (claim (element (+ 1 (* 2 u_0)))))))
(echo "if u is odd then u^2 is 1 modulo 4") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (congruent (mul u u) (int 1) (int 4)))
(echo "if u is odd then u^2 is 1 modulo 4, and conversely: the hypotheses can hold") (set-info :status sat) (check-sat)
(pop 1)
(push 1)
(define-fun claim ((u Zw)) Bool
  (=> (congruent (mul u u) (int 1) (int 4)) (congruent u (int 1) (int 2))))
(assert (not (and
  (claim (element (+ 0 (* 2 u_0))))
  (claim (element (+ 1 (* 2 u_0)))))))
(echo "if u is odd then u^2 is 1 modulo 4, and conversely") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (congruent u (int 3) (int 4)))
(echo "modulo 4, if u is 3 then -u is 1: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (congruent (minus u) (int 1) (int 4))))
(echo "modulo 4, if u is 3 then -u is 1") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (congruent (minus u) (int 1) (int 4)))
(echo "modulo 4, if u is 3 then -u is 1, and conversely: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (congruent u (int 3) (int 4))))
(echo "modulo 4, if u is 3 then -u is 1, and conversely") (set-info :status unsat) (check-sat)
(pop 1)
