; The exponent-lowering lemma for real, from the synthesizer's table of moves.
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

; The ring, with the basis 1, sqrt(2), and divisibility within it.
(define-fun element ((x0 Int) (x1 Int)) Zw
  (add (mul (int x0) (int 1)) (mul (int x1) (zw 0 1 0 (- 1)))))
(define-fun in-ring ((u Zw)) Bool (= u (element (a u) (b u))))
(define-fun divides ((m Zw) (u Zw)) Bool (and (in-ring u) (no-remainder u m)))
(define-fun congruent ((u Zw) (v Zw) (m Zw)) Bool (divides m (add u (minus v))))
(declare-const u_0 Int) (declare-const u_1 Int)
(define-fun u () Zw (element u_0 u_1))

; The prime is sqrt(2). An entry is odd if the prime does not divide it.
(define-fun prime () Zw (zw 0 1 0 (- 1)))
(define-fun odd ((u Zw)) Bool (not (divides prime u)))

; A vector is its entries over a denominator. Each generator is named after its gate and its levels.
(declare-datatype Vector ((vector (denominator Int) (e0 Zw) (e1 Zw))))
(define-fun h-0-1 ((v Vector)) Vector
  (vector (* 2 (denominator v))
    (add (mul (zw 0 1 0 (- 1)) (e0 v)) (mul (zw 0 1 0 (- 1)) (e1 v)))
    (add (mul (zw 0 1 0 (- 1)) (e0 v)) (mul (zw 0 (- 1) 0 1) (e1 v)))))
; Every entry is the prime times an element of the ring.
(define-fun lowered ((v Vector)) Bool
  (and
    (divides (mul (int (denominator v)) prime) (e0 v))
    (divides (mul (int (denominator v)) prime) (e1 v))))

; (u0 r0 r1 ...) is the general entry whose coordinates have the residues r0, r1, ..., and so are u1 and on.
; The quotients q are arbitrary integers. The remainders r serve only to show that the table is complete.
(declare-const q0_0 Int) (declare-const q0_1 Int)
(declare-const r0_0 Int) (declare-const r0_1 Int)
(define-fun u0 ((r0 Int) (r1 Int)) Zw
  (element (+ r0 (* 2 q0_0)) (+ r1 (* 2 q0_1))))
(declare-const q1_0 Int) (declare-const q1_1 Int)
(declare-const r1_0 Int) (declare-const r1_1 Int)
(define-fun u1 ((r0 Int) (r1 Int)) Zw
  (element (+ r0 (* 2 q1_0)) (+ r1 (* 2 q1_1))))

(push 1)
(assert (not (divides (zw 0 1 0 (- 1)) (mul (zw 0 1 0 (- 1)) u))))
(echo "sqrt(2) divides its multiples") (set-info :status unsat) (check-sat)
(pop 1)
(push 1)
(assert (divides (zw 0 1 0 (- 1)) u))
(echo "sqrt(2) divides only its multiples: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (and (in-ring (quotient u (zw 0 1 0 (- 1)))) (= u (mul (zw 0 1 0 (- 1)) (quotient u (zw 0 1 0 (- 1))))))))
(echo "sqrt(2) divides only its multiples") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (not (divides (zw 0 2 0 (- 2)) (mul (zw 0 2 0 (- 2)) u))))
(echo "2*sqrt(2) divides its multiples") (set-info :status unsat) (check-sat)
(pop 1)
(push 1)
(assert (divides (zw 0 2 0 (- 2)) u))
(echo "2*sqrt(2) divides only its multiples: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (and (in-ring (quotient u (zw 0 2 0 (- 2)))) (= u (mul (zw 0 2 0 (- 2)) (quotient u (zw 0 2 0 (- 2))))))))
(echo "2*sqrt(2) divides only its multiples") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (and (< (- 1) r0_0 2) (< (- 1) r0_1 2)))
(assert (and (< (- 1) r1_0 2) (< (- 1) r1_1 2)))
(assert (odd (u0 r0_0 r0_1)))
(assert (odd (u1 r1_0 r1_1)))
(assert (congruent (u0 r0_0 r0_1) (u1 r1_0 r1_1) (int 2)))
(echo "the table covers every case: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (or
  (and (= r0_0 1) (= r0_1 0) (= r1_0 1) (= r1_1 0))
  (and (= r0_0 1) (= r0_1 1) (= r1_0 1) (= r1_1 1)))))
(echo "the table covers every case") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (and (odd (u0 1 0)) (odd (u1 1 0))))
(echo "row 0 lowers the exponent: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (lowered (h-0-1 (vector 1 (u0 1 0) (u1 1 0))))))
(echo "row 0 lowers the exponent") (set-info :status unsat) (check-sat)
(pop 1)

(push 1)
(assert (and (odd (u0 1 1)) (odd (u1 1 1))))
(echo "row 1 lowers the exponent: the hypotheses can hold") (set-info :status sat) (check-sat)
(assert (not (lowered (h-0-1 (vector 1 (u0 1 1) (u1 1 1))))))
(echo "row 1 lowers the exponent") (set-info :status unsat) (check-sat)
(pop 1)
