(* The sign of a polynomial on a box. Each variable is written as a blend of its ends with weights
   s, t >= 0; the coefficients in those weights have the signs of the Bernstein coefficients. *)
Require Export Polynomials.

Record limit := { at_ : Q; open : bool }.
Record range := { low : option limit; high : option limit }.

Definition before (strict : bool) x y := if strict then x < y else x <= y.
Definition over (l : option limit) x :=
  match l with Some l => before (open l) (Q2R (at_ l)) x | None => True end.
Definition under (h : option limit) x :=
  match h with Some h => before (open h) x (Q2R (at_ h)) | None => True end.
Definition inside r x := over (low r) x /\ under (high r) x.

(* The forms in s and t that equal 1 and the variable, and which weights may be relied on to be
   positive: at every point, one of the cases applies. *)
Record axis := { one : poly; itself : poly; cases : list (bool * bool) }.

Definition blend (a b : Z) := add (scale (a # 1) (var 0)) (scale (b # 1) (var 1)).

Definition axis_of (d : nat) r :=
  match d, low r, high r with
  | S _, Some l, Some h =>
      {| one := blend (Zpos (Qden (at_ l))) (Zpos (Qden (at_ h)));
         itself := blend (Qnum (at_ l)) (Qnum (at_ h));
         cases := if open l || open h then [(open h, open l)] else [(true, false); (false, true)] |}
  | _, _, _ => {| one := C 1; itself := blend (-1) 1; cases := [(false, false)] |}
  end.

Lemma eval_blend a b s t env : eval (s :: t :: env) (blend a b) = IZR a * s + IZR b * t.
Proof. unfold blend; autorewrite with eval; now rewrite !eval_var. Qed.

Lemma share l h x : l <= x <= h ->
  exists u, 0 <= u <= 1 /\ x = l * (1 - u) + h * u.
Proof.
  intro; destruct (Req_dec l h); [exists 0; lra|].
  exists ((x - l) / (h - l)).
  assert ((x - l) / (h - l) * (h - l) = x - l) by (field; lra); nra.
Qed.

Lemma axis_ok d r x : inside r x -> exists s t f g,
  In (f, g) (cases (axis_of d r)) /\ before f 0 s /\ before g 0 t /\ forall env,
  eval (s :: t :: env) (one (axis_of d r)) = 1 /\ eval (s :: t :: env) (itself (axis_of d r)) = x.
Proof.
  intros [L H]; unfold axis_of.
  destruct d; [|destruct (low r) as [[[a m] lo]|]; [destruct (high r) as [[[b n] ho]|]|]];
    cbn [one itself cases at_ open Qnum Qden].
  1, 3, 4: exists (Rabs x), (Rabs x + x), false, false; repeat split;
    rewrite ?eval_blend; simpl; rewrite ?Q2R_integer; auto; unfold Rabs; destruct Rcase_abs; lra.
  cbn in L, H; destruct (share (Q2R (a # m)) (Q2R (b # n)) x) as (u & U & X).
  { destruct lo, ho; simpl in *; lra. }
  assert (M : 0 < IZR (Zpos m)) by now apply IZR_lt.
  assert (N : 0 < IZR (Zpos n)) by now apply IZR_lt.
  assert (exists f g, In (f, g) (if lo || ho then [(ho, lo)] else [(true, false); (false, true)])
                      /\ before f 0 (1 - u) /\ before g 0 u) as (f & g & I & F & G).
  { destruct (lo || ho); [exists ho, lo; destruct lo, ho; simpl in *; repeat split; auto; nra|].
    destruct (Req_dec u 0); [exists true, false | exists false, true]; simpl; repeat split; auto; lra. }
  exists ((1 - u) * / IZR (Zpos m)), (u * / IZR (Zpos n)), f, g.
  pose proof (Rinv_0_lt_compat _ M); pose proof (Rinv_0_lt_compat _ N).
  repeat split; auto; rewrite ?eval_blend; [destruct f; simpl in *; nra | destruct g; simpl in *; nra | |].
  - field; lra.
  - rewrite X; unfold Q2R; simpl; field; lra.
Qed.

Definition later p := node (node p (C 0)) (C 0).

Fixpoint blend_first a (rest : poly -> poly) d p :=
  match p with
  | C _ => if is_zero p then p else mul (power (one a) d) (later (rest p))
  | P lo hi => add (mul (power (one a) d) (later (rest lo)))
                   (mul (itself a) (blend_first a rest (pred d) hi))
  end.

Fixpoint blended (box : list (nat * range)) : poly -> poly :=
  match box with [] => fun p => p | (d, r) :: box => blend_first (axis_of d r) (blended box) d end.

Fixpoint all_cases (box : list (nat * range)) : list (list bool) :=
  match box with
  | [] => [[]]
  | (d, r) :: box =>
      flat_map (fun rest => map (fun c => fst c :: snd c :: rest) (cases (axis_of d r))) (all_cases box)
  end.

Lemma blended_ok box env : Forall2 (fun b => inside (snd b)) box env -> exists weights flags,
  In flags (all_cases box) /\ Forall2 (fun f => before f 0) flags weights /\
  forall p, eval weights (blended box p) = eval env p.
Proof.
  induction 1 as [|[d r] x box env I _ (weights & flags & A & F & E)]; [exists [], []; simpl; auto|].
  destruct (axis_ok d r x I) as (s & t & f & g & K & S & T & V); destruct (V weights) as [One Self].
  exists (s :: t :: weights), (f :: g :: flags); repeat split; auto.
  - apply in_flat_map; exists flags; split; auto; apply in_map_iff; now exists (f, g).
  - cbn [blended]; revert One Self; generalize (axis_of d r); intros a One Self p; generalize d.
    induction p; intro n; cbn [blend_first]; zero_cases; auto; unfold later; autorewrite with eval;
      rewrite One, pow1, ?Self, ?IHp2; cbn [tl hd]; rewrite E; simpl; ring.
Qed.

Fixpoint no_negative p :=
  match p with C c => Z.leb 0 (Qnum c) | P lo hi => no_negative lo &&& no_negative hi end.
Fixpoint some_positive flags p :=
  match p with
  | C c => Z.ltb 0 (Qnum c)
  | P lo hi => some_positive (tl flags) lo ||| (hd false flags &&& some_positive flags hi)
  end.

Lemma coefficients_ok p : forall flags env, Forall2 (fun f => before f 0) flags env ->
  no_negative p = true -> before (some_positive flags p) 0 (eval env p).
Proof.
  induction p as [[a m]|]; simpl; intros flags env F N.
  - assert (0 < / IZR (Zpos m)) by now apply Rinv_0_lt_compat, IZR_lt.
    apply Z.leb_le, IZR_le in N; unfold Q2R; simpl.
    destruct (Z.ltb_spec 0 a) as [A|]; [apply IZR_lt in A|]; simpl; nra.
  - conjuncts; specialize (IHp2 _ _ F ltac:(easy)).
    assert (Forall2 (fun f => before f 0) (tl flags) (tl env) /\ before (hd false flags) 0 (hd 0 env))
      as [T X] by (destruct F; simpl; split; auto; lra).
    specialize (IHp1 _ _ T ltac:(easy)).
    destruct (some_positive (tl flags) p1), (hd false flags), (some_positive flags p2); simpl in *; nra.
Qed.

Definition signed_on box (strict : bool) p :=
  let form := blended box (integral p) in
  no_negative form &&& if strict then forallb (fun flags => some_positive flags form) (all_cases box) else true.

Lemma signed_on_ok box env strict p : Forall2 (fun b => inside (snd b)) box env ->
  signed_on box strict p = true -> before strict 0 (eval env p).
Proof.
  unfold signed_on; intros B S; conjuncts.
  destruct (blended_ok _ _ B) as (weights & flags & I & F & E), (eval_integral env p) as (k & K & M).
  pose proof (coefficients_ok _ _ _ F H) as X; rewrite E, M in X; destruct strict.
  - rewrite forallb_forall in H0; rewrite (H0 _ I) in X; simpl in *; nra.
  - destruct some_positive; simpl in *; nra.
Qed.
