(* What a path through an evaluation knows, as docs/certificate-format.md of pivotcert defines it.
   A point is a list of reals that grows with each atom, so facts are kept for all its extensions. *)
Require Export Expressions.

Inductive kind := RootOf (n : nat) | ExpOf | LogOf.
Record atom := { kind_of : kind; index : nat; top : poly; bottom : poly }.
(* The box is kept among the rows, each variable being a form of its own. *)
Record path := { size : nat; rows : list (poly * range); atoms : list atom }.

Definition defines k v n d :=
  match k with
  | RootOf q => q <> O /\ 0 <= v /\ 0 < d /\ v ^ q * d = n
  | ExpOf => 0 < d /\ v = exp (n / d)
  | LogOf => 0 < d /\ exp v = n / d
  end.
Definition atom_true env a :=
  defines (kind_of a) (eval env (var (index a))) (eval env (top a)) (eval env (bottom a)).
Definition row_true env (row : poly * range) := inside (snd row) (eval env (fst row)).
Definition follows w s :=
  length w = size s /\ forall t, Forall (row_true (w ++ t)) (rows s) /\ Forall (atom_true (w ++ t)) (atoms s).

Definition extends (w w' : list R) := exists t, w' = w ++ t.
Definition is w p x := forall t, eval (w ++ t) p = x.
(* Some cell holds the point w, extended by the values of that cell's further atoms. *)
Definition covers w (cells : list path) := exists s t, In s cells /\ follows (w ++ t) s.

Lemma extends_refl w : extends w w.
Proof. exists []; now rewrite app_nil_r. Qed.
Lemma extends_trans u v w : extends u v -> extends v w -> extends u w.
Proof. intros [s ->] [t ->]; exists (s ++ t); now rewrite app_assoc. Qed.
Lemma is_later w w' p x : extends w w' -> is w p x -> is w' p x.
Proof. intros [s ->] H t; rewrite <- app_assoc; apply H. Qed.

Lemma covers_earlier w w' cells : extends w w' -> covers w' cells -> covers w cells.
Proof. intros [u ->] (s & t & ?); exists s, (u ++ t); now rewrite app_assoc. Qed.
Lemma in_left w a b : covers w a -> covers w (a ++ b).
Proof. intros (s & t & ? & ?); exists s, t; auto using in_or_app. Qed.
Lemma in_right w a b : covers w b -> covers w (a ++ b).
Proof. intros (s & t & ? & ?); exists s, t; auto using in_or_app. Qed.
Definition cell (s : path) := [s].
Lemma in_cell w s : follows w s -> covers w (cell s).
Proof. exists s, []; rewrite app_nil_r; simpl; auto. Qed.

Definition tighter (further : Q -> Q -> bool) a b :=
  match a, b with
  | Some x, Some y =>
      if further (at_ x) (at_ y) then b else if further (at_ y) (at_ x) then a else if open x then a else b
  | None, _ => b
  | _, None => a
  end.
Definition meet a b :=
  {| low := tighter qlt (low a) (low b); high := tighter (fun x y => qlt y x) (high a) (high b) |}.
Definition empty r :=
  match low r, high r with
  | Some l, Some h => if open l || open h then negb (qlt (at_ l) (at_ h)) else qlt (at_ h) (at_ l)
  | _, _ => false
  end.

Lemma tighter_ok (good : option limit -> Prop) f a b : good a -> good b -> good (tighter f a b).
Proof. destruct a as [x|], b as [y|]; simpl; auto; now destruct (f (at_ x) (at_ y)), (f (at_ y) (at_ x)), (open x). Qed.
Lemma meet_ok a b x : inside a x -> inside b x -> inside (meet a b) x.
Proof. intros [] []; split; simpl; now apply tighter_ok. Qed.
Lemma empty_ok r x : inside r x -> empty r = false.
Proof.
  destruct r as [[[l lo]|] [[h ho]|]]; auto; unfold inside, empty; simpl.
  destruct (qlt_spec l h), (qlt_spec h l), lo, ho; simpl; auto; lra.
Qed.

Definition everything := {| low := None; high := None |}.
Fixpoint range_of p (rows : list (poly * range)) :=
  match rows with [] => everything | (q, r) :: rows => if same p q then r else range_of p rows end.
Fixpoint set_range p r (rows : list (poly * range)) :=
  match rows with
  | [] => [(p, r)]
  | row :: rows => if same p (fst row) then (p, r) :: rows else row :: set_range p r rows
  end.

Lemma range_of_ok env p rows : Forall (row_true env) rows -> inside (range_of p rows) (eval env p).
Proof.
  induction 1 as [|[q r]]; simpl; [easy|]; destruct (same p q) eqn:E; auto; now rewrite (same_ok _ _ E).
Qed.
Lemma set_range_ok env p r rows :
  inside r (eval env p) -> Forall (row_true env) rows -> Forall (row_true env) (set_range p r rows).
Proof. induction 2; simpl; [|destruct same]; auto. Qed.

Definition compared r t :=
  let limit strict := Some {| at_ := t; open := strict |} in
  match r with
  | Less => {| low := None; high := limit true |}
  | AtMost => {| low := None; high := limit false |}
  | Equal => {| low := limit false; high := limit false |}
  | AtLeast => {| low := limit false; high := None |}
  | Greater => {| low := limit true; high := None |}
  end.
Definition mirrored r :=
  match r with Less => Greater | AtMost => AtLeast | Equal => Equal | AtLeast => AtMost | Greater => Less end.

(* The positive number that makes the leading coefficient 1 or -1. *)
Definition normaliser p : Q := let k := leading p in if qlt 0 k then / k else if qlt k 0 then - / k else 1.

Lemma normaliser_ok p : 0 < Q2R (normaliser p).
Proof.
  unfold normaliser; destruct (qlt_spec 0 (leading p)), (qlt_spec (leading p) 0);
    autorewrite with eval in *; rewrite ?qinv_ok by lra; auto using Rinv_0_lt_compat; try lra.
  pose proof (Rinv_lt_0_compat _ H0); lra.
Qed.

Definition restriction p r :=
  let flip := qlt (leading p) 0 in
  let q := scale (if flip then - normaliser p else normaliser p) p in
  let t := (- constant_term q)%Q in
  (shift t q, compared (if flip then mirrored r else r) t).

Lemma restriction_ok env p r : related r (eval env p) 0 -> row_true env (restriction p r).
Proof.
  unfold restriction, row_true, inside; cbn [fst snd]; pose proof (normaliser_ok p).
  generalize (Qopp (constant_term (scale (if qlt (leading p) 0 then - normaliser p else normaliser p) p))).
  intro t; destruct qlt, r; autorewrite with eval; simpl; split; auto; nra.
Qed.

(* Goes on with k, unless "p r 0" is impossible. *)
Definition assume p r s (k : path -> list path) :=
  match p with
  | C c => if empty (meet (compared Equal c) (compared r 0)) then [] else k s
  | _ => let (form, wanted) := restriction p r in
         let narrowed := meet (range_of form (rows s)) wanted in
         if empty narrowed then []
         else k {| size := size s; rows := set_range form narrowed (rows s); atoms := atoms s |}
  end.

Lemma assume_ok w p x r s k : follows w s -> is w p x -> related r x 0 ->
  (forall s', follows w s' -> covers w (k s')) -> covers w (assume p r s k).
Proof.
  intros F I Rel K; unfold assume; destruct p as [c|lo hi].
  - rewrite (empty_ok _ x); auto; specialize (I []); simpl in I.
    apply meet_ok; [|destruct r]; unfold inside; simpl in *; rewrite ?Q2R_integer; split; auto; lra.
  - assert (A : forall t, row_true (w ++ t) (restriction (P lo hi) r))
      by (intro; apply restriction_ok; now rewrite I).
    destruct restriction as [form wanted], F as [L F].
    assert (M : forall t, inside (meet (range_of form (rows s)) wanted) (eval (w ++ t) form))
      by (intro; apply meet_ok; [apply range_of_ok, F | apply A]).
    cbv zeta; rewrite (empty_ok _ _ (M [])); apply K; split; auto.
    split; [apply set_range_ok|]; auto; apply F.
Qed.

(* What follows a step that yields something which, at the point, means x. *)
Definition continues {A B} (means : list R -> A -> B -> Prop) w x (k : A -> path -> list path) :=
  forall w' s a, extends w w' -> follows w' s -> means w' a x -> covers w' (k a s).

Definition new_atom kd n d r s (k : poly -> path -> list path) :=
  k (var (size s))
    {| size := S (size s); rows := rows s ++ [(var (size s), r)];
       atoms := atoms s ++ [{| kind_of := kd; index := size s; top := n; bottom := d |}] |}.

Lemma new_atom_ok w kd n d x y v r s k : follows w s -> is w n x -> is w d y ->
  defines kd v x y -> inside r v -> continues is w v k -> covers w (new_atom kd n d r s k).
Proof.
  intros [L F] N D V I K.
  assert (E : forall t, eval (w ++ [v] ++ t) (var (size s)) = v)
    by (intro; rewrite eval_var, <- L; apply nth_middle).
  assert (X : extends w (w ++ [v])) by now exists [v].
  apply (covers_earlier _ _ _ X), K; [easy | split | intro; now rewrite <- app_assoc].
  - rewrite last_length; simpl; lia.
  - intro; rewrite <- app_assoc; split; apply Forall_app; split; try apply F; constructor; auto;
      unfold row_true, atom_true; cbn [fst snd kind_of index top bottom]; now rewrite E, ?N, ?D.
Qed.

Definition transcendental (logarithm : bool) n d s k :=
  let fits a := match kind_of a with ExpOf => negb logarithm | LogOf => logarithm | _ => false end
                &&& same (top a) n &&& same (bottom a) d in
  match find fits (atoms s) with
  | Some a => k (var (index a)) s
  | None => if logarithm then new_atom LogOf n d everything s k
            else new_atom ExpOf n d (compared Greater 0) s k
  end.

Lemma transcendental_ok w (logarithm : bool) n d x y v s k : follows w s -> is w n x -> is w d y ->
  defines (if logarithm then LogOf else ExpOf) v x y -> continues is w v k ->
  covers w (transcendental logarithm n d s k).
Proof.
  intros F N D V K; unfold transcendental; destruct find as [a|] eqn:E.
  - apply find_some in E as [I E]; conjuncts; apply (K w); auto using extends_refl; intro t.
    destruct F as [_ F], (F t) as [_ A]; rewrite Forall_forall in A; specialize (A _ I).
    unfold atom_true in A; rewrite (same_ok (top a) n), (same_ok (bottom a) d), N, D in A by easy.
    destruct (kind_of a), logarithm; try easy; destruct A, V; [|apply exp_inv]; congruence.
  - destruct logarithm; eapply new_atom_ok; eauto; [easy|].
    destruct V as [_ ->]; split; simpl; auto; rewrite Q2R_integer; apply exp_pos.
Qed.

(* Only a guess, which is tested before use. *)
Fixpoint integer_root (bits n : nat) (z found : Z) : Z :=
  match bits with
  | O => found
  | S bit => let more := (found + 2 ^ Z.of_nat bit)%Z in
             integer_root bit n z (if (more ^ Z.of_nat n <=? z)%Z then more else found)
  end.
Definition rational_root n (q : Q) : Q :=
  let of z := integer_root (S (Z.to_nat (Z.log2 z) / n)) n z 0 in
  of (Qnum q) # Z.to_pos (of (Zpos (Qden q))).

(* The first multiple of a known root that is the n-th root of p. *)
Fixpoint known_root n p (known : list (poly * poly)) :=
  match known with
  | [] => None
  | (u, radicand) :: known =>
      let m := rational_root n (qmul (leading p) (/ leading radicand)) in
      if Qle_bool 0 m &&& same p (scale (qpow m n) radicand) then Some (scale m u) else known_root n p known
  end.

Definition roots n := flat_map (fun a =>
  match kind_of a with RootOf m => if (m =? n) &&& same (bottom a) (C 1) then [(var (index a), top a)] else [] | _ => [] end).

Definition take_root n p s k :=
  match known_root n p ((C 1, C 1) :: roots n (atoms s)) with
  | Some u => k u s
  | None => new_atom (RootOf n) p (C 1) (compared AtLeast 0) s
              (fun u s => assume (sub (power u n) p) Equal s (k u))
  end.

Lemma known_root_ok env n p u known :
  Forall (fun r => 0 <= eval env (fst r) /\ eval env (fst r) ^ n = eval env (snd r)) known ->
  known_root n p known = Some u -> 0 <= eval env u /\ eval env u ^ n = eval env p.
Proof.
  induction 1 as [|[v r] known [V E]]; [easy|]; cbn [known_root fst snd] in *.
  generalize (rational_root n (qmul (leading p) (/ leading r))); intro m.
  destruct (Qle_bool 0 m) eqn:M; auto; destruct same eqn:S; auto; intros [= <-].
  apply qle_ok in M; rewrite (same_ok _ _ S); autorewrite with eval in *.
  rewrite Rpow_mult_distr, E; split; auto; nra.
Qed.

Lemma take_root_ok w n p v s k : follows w s -> 0 <= v -> is w p (v ^ S n) ->
  continues is w v k -> covers w (take_root (S n) p s k).
Proof.
  intros F V I K; unfold take_root; destruct known_root as [u|] eqn:E.
  - apply (K w); auto using extends_refl; intro t; apply (known_root_ok (w ++ t)) in E.
    + rewrite I in E; apply Rle_antisym; apply (power_reflects false n); unfold before; lra.
    + constructor; [cbn [fst snd eval]; rewrite Q2R_integer, pow1; lra|].
      apply Forall_flat_map; destruct F as [_ F], (F t) as [_ A]; revert A; apply Forall_impl.
      intros a; unfold atom_true; destruct (kind_of a) as [m| |]; auto.
      destruct (Nat.eqb_spec m (S n)) as [->|]; auto; destruct same eqn:One; auto.
      rewrite (same_ok _ _ One), eval_C, Q2R_integer; intros [_ ?]; constructor; auto; cbn [fst snd]; lra.
  - apply (new_atom_ok w _ _ _ (v ^ S n) (Q2R 1) v); try easy.
    + rewrite Q2R_integer; repeat split; auto; lra.
    + split; simpl; auto; now rewrite Q2R_integer.
    + intros w' s' u X F' U; apply (assume_ok w' _ 0); try easy; [|intros; now apply (K w')].
      intro; rewrite eval_sub, eval_power, U, (is_later _ _ _ _ X I); ring.
Qed.
