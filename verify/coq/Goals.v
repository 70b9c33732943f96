(* A goal is a cell with its constraints. These are the steps that keep a point of it in place. *)
Require Export Paths Exponential.

(* The polynomial is at least 0, or with "true" more than 0. *)
Definition constraint := (bool * poly)%type.
Definition met env (c : constraint) := before (fst c) 0 (eval env (snd c)).
Definition constraint_at j (cs : list constraint) := nth j cs (false, C 0).

Definition bounds p r : list constraint :=
  match low r with Some l => [(open l, shift (- at_ l) p)] | None => [] end ++
  match high r with Some h => [(open h, shift (at_ h) (neg p))] | None => [] end.
Definition own_bounds s v := bounds (var v) (range_of (var v) (rows s)).
Definition constraints s :=
  let variables := map var (seq 0 (size s)) in
  flat_map (fun row => if existsb (same (fst row)) variables then [] else bounds (fst row) (snd row)) (rows s)
  ++ flat_map (own_bounds s) (map index (atoms s)).

Definition lies_in env s :=
  length env = size s /\ Forall (row_true env) (rows s) /\ Forall (atom_true env) (atoms s).

Lemma constraint_at_ok env j cs : Forall (met env) cs -> met env (constraint_at j cs).
Proof.
  unfold constraint_at; rewrite Forall_forall; intro; destruct (nth_in_or_default j cs (false, C 0)) as [| ->]; auto.
  unfold met; simpl; rewrite Q2R_integer; lra.
Qed.
Lemma bounds_ok env p r : inside r (eval env p) -> Forall (met env) (bounds p r).
Proof.
  destruct r as [[[l []]|] [[h []]|]]; intros [L H]; repeat (apply Forall_cons || apply Forall_nil);
    unfold met; cbn [fst snd at_ open]; autorewrite with eval; simpl in *; lra.
Qed.
Lemma own_bounds_ok env s vs : lies_in env s -> Forall (met env) (flat_map (own_bounds s) vs).
Proof. intro L; apply Forall_flat_map, Forall_forall; intros; apply bounds_ok, range_of_ok, L. Qed.
Lemma constraints_ok env s : lies_in env s -> Forall (met env) (constraints s).
Proof.
  intro L; apply Forall_app; split; [|now apply own_bounds_ok].
  destruct L as (_ & L & _); apply Forall_flat_map; revert L; apply Forall_impl.
  intros; destruct existsb; auto using bounds_ok.
Qed.

Definition signed s (least : nat -> nat) strict p :=
  signed_on (map (fun v => (Nat.max (least v) (degree v p), range_of (var v) (rows s))) (seq 0 (size s))) strict p.
Definition on_box s := signed s (fun _ => O).

Lemma signed_in_box env s least strict p : length env = size s ->
  (forall v, inside (range_of (var v) (rows s)) (nth v env 0)) -> signed s least strict p = true -> before strict 0 (eval env p).
Proof.
  intros L F; apply signed_on_ok; rewrite <- L.
  set (f v := (Nat.max (least v) (degree v p), range_of (var v) (rows s))).
  assert (A : forall v, inside (snd (f v)) (nth v env 0)) by exact F.
  clearbody f; clear - A; revert f A; induction env; intros f A; simpl; constructor; [apply (A O)|].
  rewrite <- seq_shift, map_map; apply IHenv; intro v; apply (A (S v)).
Qed.
Lemma signed_ok env s least strict p : lies_in env s -> signed s least strict p = true -> before strict 0 (eval env p).
Proof. intros (L & F & _); apply signed_in_box; auto; intro; rewrite <- eval_var; now apply range_of_ok. Qed.

(* The sum of the terms, and the sum of the multipliers of strict constraints. *)
Fixpoint combined (terms : list (nat * poly)) cs :=
  match terms with
  | [] => (C 0, C 0)
  | (j, m) :: terms =>
      let (strict, g) := constraint_at j cs in
      let (total, strictness) := combined terms cs in
      (add (mul (integral g) m) total, if strict then add m strictness else strictness)
  end.

Lemma combined_ok env s least cs terms : lies_in env s -> Forall (met env) cs ->
  forallb (fun t => signed s least false (snd t)) terms = true ->
  let (total, strictness) := combined terms cs in
  0 <= eval env total /\ (0 < eval env strictness -> 0 < eval env total).
Proof.
  intros L F; induction terms as [|[j m] terms IH]; cbn [combined forallb snd];
    [simpl; rewrite Q2R_integer; lra|].
  intros [M%(signed_ok env) T%IH]%andb_prop; auto; pose proof (constraint_at_ok _ j _ F) as G.
  destruct constraint_at as [strict g], combined as [total strictness], (eval_integral env g) as (k & K & E).
  assert (before strict 0 (eval env (integral g))) by (rewrite E; red in G; destruct strict; simpl in *; nra).
  clear E G; destruct strict; autorewrite with eval; simpl in *; nra.
Qed.

Definition with_range s v r := {| size := size s; rows := (var v, r) :: rows s; atoms := atoms s |}.
Definition closed q := Some (Including q).
Definition atom_at s v := find (fun a => index a =? v) (atoms s).

Lemma with_range_ok env s v r : lies_in env s -> inside r (eval env (var v)) -> lies_in env (with_range s v r).
Proof. intros (? & ? & ?) ?; repeat split; simpl; auto. Qed.
Lemma atom_at_ok env s v a : lies_in env s -> atom_at s v = Some a ->
  defines (kind_of a) (eval env (var v)) (eval env (top a)) (eval env (bottom a)).
Proof.
  intros (_ & _ & A) [I <-%Nat.eqb_eq]%find_some; rewrite Forall_forall in A; now apply A.
Qed.

Definition root_within s v l h :=
  match atom_at s v with
  | Some {| kind_of := RootOf n; top := r; bottom := d |} =>
      Qle_bool 0 (at_ h) &&& on_box s (open h) (sub (scale (qpow (at_ h) n) d) r) &&&
      (negb (open l) && Qle_bool (at_ l) 0 ||| on_box s (open l) (sub r (scale (qpow (at_ l) n) d)))
  | _ => false
  end.

Lemma root_within_ok env s v l h : lies_in env s -> root_within s v l h = true ->
  inside {| low := Some l; high := Some h |} (eval env (var v)).
Proof.
  unfold root_within; intro L; destruct atom_at as [[[n| |] i r b]|] eqn:A; try easy.
  apply (atom_at_ok env) in A as (N & V & D & E); auto; destruct n; [easy|]; cbn [top bottom] in D, E.
  intro; conjuncts; apply qle_ok in H; apply (signed_ok env) in H1; auto.
  autorewrite with eval in H, H1; split; cbn [low high over under].
  - destruct (negb _ && _) eqn:Z.
    + apply andb_prop in Z as [Z Z'%qle_ok]; rewrite Q2R_integer in Z'; destruct (open l); simpl; easy || lra.
    + apply (signed_ok env) in H0; auto; autorewrite with eval in H0.
      apply (power_reflects _ n); auto; unfold before in *; destruct (open l); nra.
  - apply (power_reflects _ n); auto; unfold before in *; destruct (open h); nra.
Qed.

(* That log, or else exp, maps [from, to] into [l, h]. The test is slow and many cells share it, so
   an enclosure carries the proof that it has passed. *)
Definition encloses (is_log : bool) from to l h bits :=
  if is_log then over_exp bits from l &&& under_exp bits to h else under_exp bits l from &&& over_exp bits h to.
Variant enclosure := | Enclosure {is_log from to l h bits} (_ : encloses is_log from to l h bits = true).
Definition values_in (e : enclosure) :=
  match e with @Enclosure _ _ _ l h _ _ => {| low := closed l; high := closed h |} end.

Definition enclosed s v (e : enclosure) :=
  match e, atom_at s v with
  | @Enclosure is_log from to _ _ _ _, Some a =>
      on_box s false (sub (top a) (scale from (bottom a))) &&&
      on_box s false (sub (scale to (bottom a)) (top a)) &&&
      match kind_of a with ExpOf => negb is_log | LogOf => is_log | _ => false end
  | _, None => false
  end.

Lemma enclosed_ok env s v e : lies_in env s -> enclosed s v e = true -> inside (values_in e) (eval env (var v)).
Proof.
  destruct e as [is_log from to l h bits T]; unfold enclosed, values_in, encloses in *.
  intro L; destruct atom_at as [a|] eqn:A; [|easy]; apply (atom_at_ok env) in A; auto.
  intros [[H H1]%andb_prop K]%andb_prop; apply (signed_ok env) in H, H1; auto; autorewrite with eval in H, H1; simpl in H, H1.
  set (n := eval env (top a)) in *; set (d := eval env (bottom a)) in *.
  assert (B : 0 < d -> Q2R from <= n / d <= Q2R to)
    by (intro; assert (n / d * d = n) by (field; lra); nra).
  unfold inside; simpl; destruct (kind_of a), is_log; try discriminate K;
    apply andb_prop in T as [H0 H2]; destruct A as [[X Y]%B V].
  - apply under_exp_ok in H0; apply over_exp_ok in H2; apply exp_monotone in X, Y; lra.
  - apply over_exp_ok in H0; apply under_exp_ok in H2; split; apply exp_monotone; lra.
Qed.

(* With e/e' = exp (y/y'). *)
Definition tangent_form slope offset (mirror : bool) e e' y y' :=
  if mirror then sub (mul e' y') (mul e (sub (scale offset y') (scale slope y)))
  else sub (mul e y') (mul e' (add (scale offset y') (scale slope y))).
Definition tangent s v slope offset mirror :=
  match atom_at s v with
  | Some {| kind_of := ExpOf; top := n; bottom := d |} => tangent_form slope offset mirror (var v) (C 1) n d
  | Some {| kind_of := LogOf; top := n; bottom := d |} => tangent_form slope offset mirror n d (var v) (C 1)
  | _ => C 0
  end.

Lemma tangent_form_ok env bits slope offset mirror e e' y y' x : is_tangent bits slope offset = true ->
  0 < eval env e' -> 0 < eval env y' -> eval env y = x * eval env y' -> eval env e = exp x * eval env e' ->
  0 <= eval env (tangent_form slope offset mirror e e' y y').
Proof.
  intros T E' Y' Y E; pose proof (Rmult_lt_0_compat _ _ E' Y').
  destruct mirror; unfold tangent_form; autorewrite with eval; rewrite E, Y.
  - apply (is_tangent_ok _ _ _ (- x)) in T; pose proof (exp_pos x).
    assert (exp x * exp (- x) = 1) by (rewrite exp_Ropp; field; lra).
    assert (0 <= 1 - exp x * (Q2R offset - Q2R slope * x)) by nra; nra.
  - apply (is_tangent_ok _ _ _ x) in T; nra.
Qed.
Lemma tangent_ok env s v bits slope offset mirror : lies_in env s -> is_tangent bits slope offset = true ->
  0 <= eval env (tangent s v slope offset mirror).
Proof.
  unfold tangent; intros L T; destruct atom_at as [[[| |] i n d]|] eqn:A; try (simpl; rewrite Q2R_integer; lra);
    apply (atom_at_ok env) in A as [D V]; auto; cbn [top bottom] in *;
    [apply (tangent_form_ok _ bits _ _ _ _ _ _ _ (eval env n / eval env d))
    |apply (tangent_form_ok _ bits _ _ _ _ _ _ _ (eval env (var v)))];
    auto; autorewrite with eval; rewrite ?V; lra || (field; lra).
Qed.

Definition replaced v q p := match degree v p with O => p | _ => substitute v q 0 p end.
Definition replaced_in s v q :=
  {| size := size s; rows := rows s;
     atoms := map (fun a => {| kind_of := kind_of a; index := index a;
                               top := replaced v q (top a); bottom := replaced v q (bottom a) |}) (atoms s) |}.
