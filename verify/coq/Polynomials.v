(* Polynomials with rational coefficients, and their values at lists of reals. *)
(* Since Rocq 9, the reals no longer bring the integers along. *)
From Coq Require Export Bool List PeanoNat NArith ZArith QArith Qreals Reals Lia Lra.
Export ListNotations.
#[global] Open Scope R_scope.

(* vm_compute evaluates both operands of &&. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Ltac conjuncts := repeat match goal with
  | H : _ &&& _ = true |- _ => apply andb_prop in H; destruct H
  end.

(* A replay spends most of its time in the search for common divisors. These two keep fractions in
   lowest terms, but search only where they must, and among small numbers. *)
Definition qadd (a b : Q) : Q :=
  match Qden a, Qden b with
  | xH, d => (Zpos d * Qnum a + Qnum b) # d
  | d, xH => (Qnum a + Zpos d * Qnum b) # d
  | d, e => let (d', e') := snd (Pos.ggcd d e) in Qred ((Zpos e' * Qnum a + Zpos d' * Qnum b) # (e' * d))
  end.
Definition unit_or (a b : Q) (otherwise : unit -> Q) : Q :=
  match a with 1 # 1 => b | -1 # 1 => - b | _ => otherwise tt end.
Definition qmul (a b : Q) : Q :=
  match Qden a, Qden b with
  | xH, xH => (Qnum a * Qnum b) # 1
  | _, _ => unit_or a b (fun _ => unit_or b a (fun _ => Qred (a * b)))
  end.
Fixpoint qpow (a : Q) (n : nat) : Q := match n with O => 1%Q | S n => qmul a (qpow a n) end.
Definition qlt (a b : Q) := negb (Qle_bool b a).

Lemma Q2R_integer z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R; simpl; field. Qed.
Lemma Q2R_red q : Q2R (Qred q) = Q2R q.
Proof. apply Qeq_eqR, Qred_correct. Qed.
Lemma qadd_ok a b : Q2R (qadd a b) = Q2R a + Q2R b.
Proof.
  rewrite <- Q2R_plus; apply Qeq_eqR; destruct a as [a d], b as [b e].
  assert (Common : (let (d', e') := snd (Pos.ggcd d e) in Qred ((Zpos e' * a + Zpos d' * b) # (e' * d))) == (a # d) + (b # e)).
  { pose proof (Pos.ggcd_correct_divisors d e) as H; destruct Pos.ggcd as (g & d' & e'), H as [-> ->]; cbn [snd].
    rewrite Qred_correct; unfold Qeq, Qplus; cbn [Qnum Qden]; rewrite !Pos2Z.inj_mul; ring. }
  unfold qadd; cbn [Qnum Qden]; destruct d, e; try exact Common; unfold Qeq, Qplus; cbn [Qnum Qden];
    rewrite !Pos2Z.inj_mul; ring.
Qed.
Lemma unit_or_ok a b f : Q2R (f tt) = Q2R a * Q2R b -> Q2R (unit_or a b f) = Q2R a * Q2R b.
Proof. destruct a as [[|[]|[]] []]; auto; intros _; cbn [unit_or]; rewrite ?Q2R_opp, Q2R_integer; ring. Qed.
Lemma qmul_ok a b : Q2R (qmul a b) = Q2R a * Q2R b.
Proof.
  assert (Any : Q2R (unit_or a b (fun _ => unit_or b a (fun _ => Qred (a * b)))) = Q2R a * Q2R b).
  { apply unit_or_ok; rewrite Rmult_comm; apply unit_or_ok; now rewrite Q2R_red, Q2R_mult, Rmult_comm. }
  destruct a as [a []], b as [b []]; try exact Any; unfold qmul; cbn [Qden Qnum]; now rewrite !Q2R_integer, mult_IZR.
Qed.
Lemma qpow_ok a n : Q2R (qpow a n) = Q2R a ^ n.
Proof. induction n; simpl; now rewrite ?Q2R_integer, ?qmul_ok, ?IHn. Qed.
Lemma qinv_ok a : Q2R a <> 0 -> Q2R (/ a) = / Q2R a.
Proof. intro H; apply Q2R_inv; intro E; apply Qeq_eqR in E; rewrite Q2R_integer in E; auto. Qed.
Lemma qle_ok a b : Qle_bool a b = true -> Q2R a <= Q2R b.
Proof. intro; now apply Qle_Rle, Qle_bool_iff. Qed.
Lemma qlt_spec a b : BoolSpec (Q2R a < Q2R b) (Q2R b <= Q2R a) (qlt a b).
Proof.
  unfold qlt; destruct (Qle_bool b a) eqn:E; constructor; [now apply qle_ok|].
  apply Qlt_Rlt, Qnot_le_lt; rewrite <- Qle_bool_iff; congruence.
Qed.
Lemma qlt_ok a b : qlt a b = true -> Q2R a < Q2R b.
Proof. now destruct (qlt_spec a b). Qed.

(* P lo hi is lo + x*hi, where x is the first variable and lo is in the later ones. *)
Inductive poly := C (c : Q) | P (lo hi : poly).

Fixpoint eval (env : list R) (p : poly) : R :=
  match p with C c => Q2R c | P lo hi => eval (tl env) lo + hd 0 env * eval env hi end.

Definition is_zero p := match p with C (0 # _) => true | _ => false end.
(* Keeps the form unique. *)
Definition node lo hi := match lo with C _ => if is_zero hi then lo else P lo hi | _ => P lo hi end.

Fixpoint var i := match i with O => P (C 0) (C 1) | S i => P (var i) (C 0) end.
Fixpoint shift c p := match p with C d => C (qadd c d) | P lo hi => P (shift c lo) hi end.
Fixpoint add p q :=
  match p, q with
  | C c, _ => if is_zero p then q else shift c q
  | _, C c => if is_zero q then p else shift c p
  | P a b, P c d => node (add a c) (add b d)
  end.
Fixpoint scale c p :=
  match p with C d => if is_zero p then p else C (qmul c d) | P lo hi => node (scale c lo) (scale c hi) end.
Fixpoint each_power (f : poly -> poly) p :=
  match p with
  | C _ => if is_zero p then p else node (f p) (C 0)
  | P lo hi => node (f lo) (each_power f hi)
  end.
Fixpoint mul p q :=
  match p with
  | C c => if is_zero p then p else scale c q
  | P lo hi => add (each_power (mul lo) q) (node (C 0) (mul hi q))
  end.
Definition neg := scale (-1).
Definition sub p q := add p (neg q).
Fixpoint power p n := match n with O => C 1 | S n => mul p (power p n) end.
Fixpoint same p q :=
  match p, q with
  | C c, C d => Z.eqb (Qnum c) (Qnum d) &&& Pos.eqb (Qden c) (Qden d)
  | P a b, P c d => same a c &&& same b d
  | _, _ => false
  end.

Lemma is_zero_ok p : is_zero p = true -> forall env, eval env p = 0.
Proof. destruct p as [[[] ?]|]; try easy; intros; unfold eval, Q2R; simpl; ring. Qed.

Ltac zero_cases := repeat match goal with
  | |- context [is_zero ?p] =>
      let E := fresh in destruct (is_zero p) eqn:E; [pose proof (is_zero_ok _ E []) |]; clear E
  end.

Lemma eval_C env c : eval env (C c) = Q2R c.
Proof. easy. Qed.
Lemma eval_node env lo hi : eval env (node lo hi) = eval (tl env) lo + hd 0 env * eval env hi.
Proof.
  destruct lo; auto; unfold node; destruct (is_zero hi) eqn:E; auto.
  rewrite (is_zero_ok _ E); simpl; ring.
Qed.
Lemma eval_var i : forall env, eval env (var i) = nth i env 0.
Proof.
  induction i; intros [|x env]; simpl; rewrite ?IHi, ?Q2R_integer; try ring.
  destruct i; simpl; ring.
Qed.
Lemma eval_shift c p : forall env, eval env (shift c p) = Q2R c + eval env p.
Proof. induction p; intro; simpl; rewrite ?qadd_ok, ?IHp1; ring. Qed.
Lemma eval_add p : forall q env, eval env (add p q) = eval env p + eval env q.
Proof.
  induction p; intros [] env; cbn [add]; zero_cases;
    rewrite ?eval_shift, ?eval_node, ?IHp1, ?IHp2; simpl in *; lra.
Qed.
Lemma eval_scale c p : forall env, eval env (scale c p) = Q2R c * eval env p.
Proof.
  induction p; intro; cbn [scale]; zero_cases;
    rewrite ?eval_node, ?IHp1, ?IHp2; simpl in *; rewrite ?qmul_ok; nra.
Qed.
Lemma eval_each_power f k env q :
  (forall p, eval (tl env) (f p) = k * eval (tl env) p) -> eval env (each_power f q) = k * eval env q.
Proof.
  intro F; induction q; cbn [each_power]; zero_cases;
    rewrite ?eval_node, ?F, ?IHq2; simpl in *; rewrite ?Q2R_integer; nra.
Qed.
Lemma eval_mul p : forall q env, eval env (mul p q) = eval env p * eval env q.
Proof.
  induction p; intros; cbn [mul]; zero_cases; [simpl in *; nra | apply eval_scale |].
  rewrite eval_add, (eval_each_power _ (eval (tl env) p1)), eval_node, IHp2 by auto.
  simpl; rewrite Q2R_integer; ring.
Qed.
Lemma eval_neg env p : eval env (neg p) = - eval env p.
Proof. unfold neg; rewrite eval_scale, Q2R_integer; ring. Qed.
Lemma eval_sub env p q : eval env (sub p q) = eval env p - eval env q.
Proof. unfold sub; now rewrite eval_add, eval_neg. Qed.
Lemma eval_power env p n : eval env (power p n) = eval env p ^ n.
Proof. induction n; simpl; now rewrite ?Q2R_integer, ?eval_mul, ?IHn. Qed.
Lemma same_ok p : forall q, same p q = true -> p = q.
Proof.
  induction p as [[]|]; intros [[]|] H; try easy; simpl in H; conjuncts; f_equal; auto.
  f_equal; [now apply Z.eqb_eq | now apply Pos.eqb_eq].
Qed.

#[export] Hint Rewrite eval_C eval_add eval_sub eval_neg eval_mul eval_scale eval_power eval_shift
  eval_node Q2R_integer Q2R_opp Q2R_red qadd_ok qmul_ok qpow_ok : eval.

Fixpoint constant_term p := match p with C c => c | P lo _ => constant_term lo end.
Fixpoint leading p :=
  match p with C c => c | P lo hi => if is_zero hi then leading lo else leading hi end.
Fixpoint degree i p : nat :=
  match p, i with
  | C _, _ => O
  | P _ hi, O => if is_zero hi then O else S (degree O hi)
  | P lo hi, S j => Nat.max (degree j lo) (degree i hi)
  end.

(* Replaces variable i by q; p is in the variables from the k-th on. *)
Fixpoint substitute i q k p :=
  match p with
  | C _ => p
  | P lo hi => add (substitute i q (S k) lo) (mul (if k =? i then q else var k) (substitute i q k hi))
  end.

Lemma eval_substitute env i q p : eval env q = eval env (var i) ->
  forall k, eval env (substitute i q k p) = eval (skipn k env) p.
Proof.
  intro E; induction p; intro k; auto; cbn [substitute eval].
  rewrite eval_add, eval_mul, IHp1, IHp2.
  replace (eval env (if k =? i then q else var k)) with (nth k env 0)
    by (destruct (Nat.eqb_spec k i); subst; now rewrite ?E, eval_var).
  f_equal; f_equal; clear; revert env; induction k; intros [|x env]; try easy; apply IHk.
Qed.

(* The least positive multiple by an integer that has integer coefficients. *)
Fixpoint denominator p (d : positive) : positive :=
  match p with
  | C (_ # 1) => d
  | C c => d * Qden (Qred (Zpos d # Qden c))
  | P lo hi => denominator lo (denominator hi d)
  end.
Definition integral p := match denominator p 1 with xH => p | d => scale (Zpos d # 1) p end.

Lemma eval_integral env p : exists k, 0 < k /\ eval env (integral p) = k * eval env p.
Proof.
  exists (IZR (Zpos (denominator p 1))); split; [now apply IZR_lt|].
  unfold integral; destruct (denominator p 1); autorewrite with eval; ring.
Qed.
