(* Rational bounds on exp, from (1 + x/2^k)^(2^k) <= exp x with each squaring rounded down. *)
Require Export Polynomials.

(* In units of 2^-p. *)
Fixpoint lower (k : nat) (p : N) (x : Q) : Z :=
  match k with
  | O => Z.max 0 ((Zpos (Qden x) + Qnum x) * 2 ^ Z.of_N p / Zpos (Qden x))
  | S k => let m := lower k p (Qnum x # (Qden x)~0) in Z.shiftr (m * m) (Z.of_N p)
  end.

Lemma unit_positive p : (0 < 2 ^ Z.of_N p)%Z.
Proof. apply Z.pow_pos_nonneg; lia. Qed.
Lemma rounds_down a b : (0 < b)%Z -> IZR b * IZR (a / b) <= IZR a.
Proof. intro; rewrite <- mult_IZR; now apply IZR_le, Z.mul_div_le. Qed.

Lemma lower_ok k p : forall x, 0 <= IZR (lower k p x) <= exp (Q2R x) * IZR (2 ^ Z.of_N p).
Proof.
  pose proof (IZR_lt _ _ (unit_positive p)) as U.
  induction k; intros [n d]; cbn [lower Qnum Qden]; assert (D : 0 < IZR (Zpos d)) by now apply IZR_lt.
  - split; [apply IZR_le; lia|]; pose proof (exp_pos (Q2R (n # d))); apply Z.max_case; [nra|].
    apply (Rmult_le_reg_l _ _ _ D); eapply Rle_trans; [now apply rounds_down|].
    rewrite mult_IZR, plus_IZR, <- Rmult_assoc; apply Rmult_le_compat_r; [lra|].
    replace (IZR n) with (IZR (Zpos d) * Q2R (n # d)) by (unfold Q2R; simpl; field; lra).
    pose proof (exp_ineq1_le (Q2R (n # d))); nra.
  - specialize (IHk (n # d~0)); set (m := lower k p (n # d~0)) in *.
    rewrite Z.shiftr_div_pow2 by lia; split; [apply IZR_le, Z.div_pos, unit_positive; nia|].
    apply (Rmult_le_reg_l _ _ _ U); eapply Rle_trans; [apply rounds_down, unit_positive|].
    replace (Q2R (n # d)) with (Q2R (n # d~0) + Q2R (n # d~0))
      by (unfold Q2R; cbn [Qnum Qden]; rewrite (Pos2Z.inj_xO d), mult_IZR; field; lra).
    rewrite exp_plus, mult_IZR; nra.
Qed.

(* Decides y <= exp x, unless they agree to about that many bits. *)
Definition under_exp (bits : N) (y x : Q) :=
  let k := (bits + 2 * Z.to_N (Z.log2_up (Z.abs (Qnum x) / Zpos (Qden x) + 2)))%N in
  let p := (2 * k + Npos (Pos.size (Qden y)))%N in
  Qle_bool (qmul y (2 ^ Z.of_N p # 1)) (lower (N.to_nat k) p x # 1).
Definition over_exp bits (y x : Q) := qlt 0 y &&& under_exp bits (/ y) (- x).

Lemma under_exp_ok bits y x : under_exp bits y x = true -> Q2R y <= exp (Q2R x).
Proof.
  unfold under_exp; intro H; apply qle_ok in H; autorewrite with eval in H.
  match type of H with context [lower ?k ?p x] =>
    pose proof (lower_ok k p x); pose proof (IZR_lt _ _ (unit_positive p)) end; nra.
Qed.
Lemma over_exp_ok bits y x : over_exp bits y x = true -> exp (Q2R x) <= Q2R y.
Proof.
  unfold over_exp; intro; conjuncts; apply qlt_ok in H; apply under_exp_ok in H0.
  rewrite Q2R_integer in H; rewrite qinv_ok, Q2R_opp, exp_Ropp in H0 by lra.
  apply Rnot_lt_le; intro L; apply Rinv_lt_contravar in L; nra.
Qed.

Lemma exp_monotone x y : x <= y <-> exp x <= exp y.
Proof.
  pose proof (exp_increasing x y); pose proof (exp_increasing y x).
  destruct (Rtotal_order x y) as [|[->|]]; lra.
Qed.

(* Whether s*y + c lies below exp y for every y. *)
Definition is_tangent bits (s c : Q) := qlt 0 s &&& under_exp bits s (qadd 1 (- qmul c (/ s))).

Lemma is_tangent_ok bits s c y : is_tangent bits s c = true -> Q2R s * y + Q2R c <= exp y.
Proof.
  unfold is_tangent; intro; conjuncts; apply qlt_ok in H; apply under_exp_ok in H0.
  autorewrite with eval in *; rewrite qinv_ok in H0 by lra.
  set (m := 1 + - (Q2R c * / Q2R s)) in *.
  replace (Q2R s * y + Q2R c) with (Q2R s * (1 + (y - m))) by (unfold m; field; lra).
  replace (exp y) with (exp m * exp (y - m)) by (rewrite <- exp_plus; f_equal; ring).
  pose proof (exp_ineq1_le (y - m)); pose proof (exp_pos (y - m)); nra.
Qed.
