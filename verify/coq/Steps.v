(* The steps of a certificate, and the proof that a cell which they close has no point. *)
Require Export Moves Partitions.

(* Coq's parser is slow to turn long numerals into binary, so that is left to the replay. *)
Inductive digits := Digits (n : Number.int).
Definition written (d : digits) : Number.int := let (n) := d in n.
Declare Scope digits_scope.
Bind Scope digits_scope with digits.
Definition read n := Digits n.
Number Notation digits read written : digits_scope.
Definition Int (d : digits) := C (Z.of_num_int (written d) # 1).

(* A term is the position of a constraint and its multiplier, a polynomial whose Bernstein
   coefficients in the degrees "listed" are not negative. The constraint is first made integral. *)
Definition term (j : nat) (multiplier : poly) := (j, multiplier).

Inductive proof :=
  | Combine (terms : list (nat * poly)) (listed degrees : list nat)
  | Farkas (nodes : nat) (terms : list (nat * poly))
  | Split (v : nat) (m : Q) (below above : proof)
  | RootIn (v : nat) (l h : limit) (next : proof)
  | Enclose (v : nat) (e : enclosure) (next : proof)
  | Tangent (v : nat) (slope offset : Q) (mirror : bool) (bits : N) (next : proof)
  | Solve (j v : nat) (k : Q) (next : proof)
  | Square (p : poly) (next : proof)
  | Product (j : nat) (p : poly) (next : proof)
  | Slide (v : nat) (keep stops : list nat) (down up : bool) (each : branches)
  | Change (v : nat) (rising falling : poly) (l h : bool) (below above next : proof)
  | Cancel (v : nat) (next : proof)
with branches := Branch (first : proof) (rest : branches) | Done.

Scheme proof_rule := Induction for proof Sort Prop with branches_rule := Induction for branches Sort Prop.

Fixpoint closes (events : list event) p s (cs : list constraint) {struct p} : bool :=
  match p with
  | Combine terms listed degrees =>
      let listed v := nth v listed O in
      let (total, strictness) := combined terms cs in
      let least v := Nat.max (nth v degrees O) (degree v total) in
      forallb (fun t => signed s listed false (snd t)) terms &&& signed s least false (neg total) &&&
      (signed s listed true strictness |||
       signed s (fun v => Nat.max (listed v) (least v)) true (sub strictness total))
  | Farkas nodes terms =>
      let (total, strictness) := combined terms (cs ++ flat_map (own_bounds s) (seq 0 (length events))) in
      forallb (fun t => on_box s false (snd t)) terms &&&
      (* The total has integer values, so a negative one is at most -1. *)
      if on_box s true strictness then always_at_most nodes events total 0
      else always_at_most nodes events total (-1)
  | Split v m below above =>
      let r := range_of (var v) (rows s) in
      closes events below (with_range s v {| low := low r; high := closed m |}) cs &&&
      closes events above (with_range s v {| low := closed m; high := high r |}) cs
  | RootIn v l h next =>
      root_within s v l h &&& closes events next (with_range s v {| low := Some l; high := Some h |}) cs
  | Enclose v e next => enclosed s v e &&& closes events next (with_range s v (values_in e)) cs
  | Tangent v slope offset mirror bits next =>
      is_tangent bits slope offset &&& closes events next s (cs ++ [(false, tangent s v slope offset mirror)])
  | Solve j v k next =>
      let g := snd (constraint_at j cs) in
      let q := sub (var v) (scale (/ k) g) in
      is_zero (add g (snd (constraint_at (S j) cs))) &&&
      closes events next (replaced_in s v q)
        (map (fun c => (fst c, replaced v q (snd c))) cs ++ bounds q (range_of (var v) (rows s)))
  | Square q next => closes events next s (cs ++ [(false, mul q q)])
  | Product j q next =>
      on_box s false q &&& closes events next s (cs ++ [(false, mul q (snd (constraint_at j cs)))])
  (* These two move the point, which then comes from no distribution. *)
  | Slide v keep stops down up each =>
      may_slide s cs v keep stops down up &&& close each (retired s v) (slid s cs v keep stops down up)
  | Change v p q l h below above next =>
      let cs := cs ++ own_bounds s v in
      closes events below s (cs ++ [(negb l, neg p)]) &&& closes events above s (cs ++ [(negb h, neg q)]) &&&
      match changed s cs v p q l h with Some (s, cs) => closes [] next s cs | None => false end
  | Cancel v next =>
      is_positive s cs v &&& closes events next (opened s v) (map (fun c => (fst c, without_factor v (snd c))) cs)
  end
with close each s (goals : list (list constraint)) {struct each} : bool :=
  match each, goals with
  | _, [] => true
  | Branch p each, cs :: goals => closes [] p s cs &&& close each s goals
  | Done, _ => false
  end.

Theorem closes_ok d : distribution d -> forall p events t env, env = map (chance d) events ++ t ->
  forall s cs, lies_in env s -> Forall (met env) cs -> closes events p s cs = true -> False.
Proof.
  intros D p; induction p using proof_rule with (P0 := fun each => forall env s cs goals,
    lies_in env s -> Forall (met env) cs -> In cs goals -> close each s goals = true -> False).
  13: { intros env s cs [|first goals] L F I; [easy|]; cbn [close]; intro; conjuncts.
        destruct I as [->|]; [apply (IHp [] env env eq_refl s cs) | eapply IHp0]; eauto. }
  13: now intros ? ? ? [].
  all: intros events t env Env s cs L F; cbn [closes].
  all: try specialize (IHp1 events t env Env); try specialize (IHp2 events t env Env).
  4-9, 12: specialize (IHp events t env Env).
  - pose proof (combined_ok env s (fun v => nth v listed O) cs terms L F) as X.
    destruct combined as [total strictness]; intro; conjuncts; specialize (X H).
    apply (signed_ok env) in H1; auto; rewrite eval_neg in H1.
    apply orb_prop in H0 as [S|S]; apply (signed_ok env) in S; auto; rewrite ?eval_sub in S; simpl in *; lra.
  - pose proof (combined_ok env s (fun _ => O) _ terms L
      (proj2 (Forall_app _ _ _) (conj F (own_bounds_ok _ _ (seq 0 (length events)) L)))) as X.
    destruct combined as [total strictness]; intro; conjuncts; specialize (X H).
    destruct (on_box s true strictness) eqn:S; [apply (signed_ok env) in S; auto; simpl in S|];
      apply (always_at_most_ok _ _ _ _ d t D) in H0; rewrite <- Env, Q2R_integer in H0; lra.
  - intro; conjuncts; destruct (range_of_ok env (var v) (rows s)); [apply L|].
    destruct (Rle_dec (eval env (var v)) (Q2R m)); [revert H; apply IHp1 | revert H0; apply IHp2];
      auto; apply with_range_ok; auto; split; simpl; auto; lra.
  - intro; conjuncts; revert H0; apply IHp; eauto using with_range_ok, root_within_ok.
  - intro; conjuncts; revert H0; apply IHp; eauto using with_range_ok, enclosed_ok.
  - intro; conjuncts; revert H0; apply IHp; auto; apply Forall_app; split; auto.
    constructor; auto; now apply (tangent_ok _ _ _ bits).
  - pose proof (constraint_at_ok _ j _ F) as G; pose proof (constraint_at_ok _ (S j) _ F) as G'.
    destruct (constraint_at j) as [b g], (constraint_at (S j)) as [b' g']; cbn [snd].
    set (q := sub (var v) (scale (/ k) g)); intro; conjuncts.
    assert (V : eval env q = eval env (var v)).
    { pose proof (is_zero_ok _ H env) as Z; unfold q, met in *; autorewrite with eval in Z |- *.
      replace (eval env g) with 0; [ring | destruct b, b'; simpl in G, G'; lra]. }
    assert (E : forall r, eval env (replaced v q r) = eval env r)
      by (intro; unfold replaced; destruct degree; auto; now rewrite eval_substitute).
    destruct L as (N & Rows & Atoms); revert H0; apply IHp.
    + repeat split; auto; apply Forall_map; revert Atoms; apply Forall_impl.
      intro; unfold atom_true; cbn [kind_of index top bottom]; now rewrite !E.
    + apply Forall_app; split; [|apply bounds_ok; rewrite V; now apply range_of_ok].
      apply Forall_map; revert F; apply Forall_impl; intro; unfold met; cbn [fst snd]; now rewrite E.
  - apply IHp; auto; apply Forall_app; split; auto; constructor; auto.
    unfold met; simpl; rewrite eval_mul; nra.
  - intro; conjuncts; revert H0; apply IHp; auto; apply Forall_app; split; auto; constructor; auto.
    apply (signed_ok env) in H; auto; pose proof (constraint_at_ok _ j _ F) as G.
    unfold met in *; cbn [fst snd]; rewrite eval_mul; destruct (fst (constraint_at j cs)); simpl in *; nra.
  - intro; conjuncts; destruct (division_ok env s cs v); eauto.
  - intro; conjuncts; destruct (slide_ok env s cs v keep stops down up) as (env' & cs' & ? & ? & ?); eauto.
  - intro; conjuncts; destruct changed as [[s' cs']|] eqn:E; [|easy].
    assert (F' : Forall (met env) (cs ++ own_bounds s v)) by (apply Forall_app; split; auto; apply bounds_ok, range_of_ok, L).
    assert (Side : forall strict p, (Forall (met env) ((cs ++ own_bounds s v) ++ [(negb strict, neg p)]) -> False) ->
      before strict 0 (eval env p)).
    { intros strict p N; apply Classical_Prop.NNPP; intro X; apply N, Forall_app; split; auto; constructor; auto.
      unfold met; cbn [fst snd]; rewrite eval_neg; destruct strict; simpl in *; lra. }
    apply (change_ok env) in E as (env' & ? & ?); eauto; apply (IHp3 [] env' env' eq_refl s' cs'); auto.
Qed.
