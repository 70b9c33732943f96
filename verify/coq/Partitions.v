(* An affine function of the chances of events is an average of its values at the partitions. *)
Require Export Polynomials.

(* A partition gives the block of each node, and a share is a partition with its weight. *)
Definition share := (R * (nat -> nat))%type.
Definition mean (d : list share) f := fold_right (fun s sum => fst s * f (snd s) + sum) 0 d.
Definition distribution (d : list share) := Forall (fun s => 0 <= fst s) d /\ mean d (fun _ => 1) = 1.

Inductive pairing := Together (i j : nat) | Apart (i j : nat).
Definition event := list pairing.

Definition obeys p (block : nat -> nat) :=
  match p with Together i j => block i =? block j | Apart i j => negb (block i =? block j) end.
Definition occurs (e : event) block := forallb (fun test => test block) (map obeys e).
Definition chance d e := mean d (fun block => if occurs e block then 1 else 0).

Lemma mean_bounded d f m : distribution d -> (forall b, f b <= m) -> mean d f <= m.
Proof.
  intros [W T] F; enough (mean d f <= m * mean d (fun _ => 1)) by nra; clear T.
  induction W as [|s]; simpl; [|specialize (F (snd s))]; nra.
Qed.
Lemma mean_affine d f g k h : (forall b, h b = f b + k * g b) -> mean d h = mean d f + k * mean d g.
Proof. intro H; induction d; simpl; rewrite ?IHd, ?H; ring. Qed.
Lemma mean_constant d c : mean d (fun _ => c) = c * mean d (fun _ => 1).
Proof. induction d; simpl; rewrite ?IHd; ring. Qed.

Lemma chance_ok d e : distribution d -> 0 <= chance d e <= 1.
Proof.
  intro D; split; [|apply mean_bounded; auto; intro; destruct occurs; lra].
  destruct D as [W _]; unfold chance; induction W; simpl; [|destruct occurs]; lra.
Qed.

Fixpoint affine (events : list event) p {struct p} :=
  match p, events with C _, _ => true | P lo (C _), _ :: events => affine events lo | _, _ => false end.
Fixpoint at_partition (events : list event) p block {struct p} : Q :=
  match p, events with
  | P lo (C k), e :: events =>
      if occurs e block then qadd k (at_partition events lo block) else at_partition events lo block
  | _, _ => constant_term p
  end.

Lemma affine_ok d t p : distribution d -> forall events, affine events p = true ->
  eval (map (chance d) events ++ t) p = mean d (fun b => Q2R (at_partition events p b)).
Proof.
  intros [_ T]; induction p as [c|lo IH [k|] _]; intros events A; try easy.
  - simpl; rewrite mean_constant, T; ring.
  - destruct events as [|e events]; [easy|]; simpl; rewrite IH, Rmult_comm by easy.
    symmetry; apply mean_affine; intro; destruct occurs; rewrite ?qadd_ok; ring.
Qed.

(* Every partition of the first n nodes, some more than once. *)
Fixpoint partitions n : list (nat -> nat) :=
  match n with
  | O => [fun _ => O]
  | S m => flat_map (fun b => map (fun k i => if i =? m then k else b i) (seq 0 n)) (partitions m)
  end.

Definition alike n (b c : nat -> nat) := forall i j, (i < n -> j < n -> (b i = b j <-> c i = c j))%nat.

Lemma partitions_ok b n : exists c, In c (partitions n) /\ alike n b c /\ forall i, (i < n -> c i < n)%nat.
Proof.
  induction n as [|n (c & I & A & L)]; [exists (fun _ => O); unfold alike; simpl; intuition lia|].
  assert (exists k, (k <= n /\ forall i, i < n -> (b i = b n <-> c i = k))%nat) as (k & K & E).
  { destruct (in_dec Nat.eq_dec (b n) (map b (seq 0 n))) as [J|J]; rewrite in_map_iff in J.
    - destruct J as (j & <- & J); apply in_seq in J; exists (c j); split; [specialize (L j) | intros; apply A]; lia.
    - exists n; split; auto; intros i X; specialize (L i X); split; [|lia].
      intro; destruct J; exists i; rewrite in_seq; lia. }
  exists (fun i => if i =? n then k else c i); split; [|split].
  - apply in_flat_map; exists c; split; auto; apply in_map_iff; exists k; rewrite in_seq; split; auto; lia.
  - intros i j; specialize (A i j); pose proof (E i); pose proof (E j).
    destruct (Nat.eqb_spec i n), (Nat.eqb_spec j n); subst; lia.
  - intro i; specialize (L i); destruct (Nat.eqb_spec i n); lia.
Qed.

Definition among n p := match p with Together i j | Apart i j => (i <? n) &&& (j <? n) end.

Lemma occurs_alike n b c e : alike n b c -> forallb (among n) e = true -> occurs e b = occurs e c.
Proof.
  intro A; unfold occurs; induction e as [|p e]; auto; simpl; intros [X Y]%andb_prop; f_equal; auto.
  destruct p as [i j|i j]; simpl in *; conjuncts; rewrite Nat.ltb_lt in *; specialize (A i j);
    destruct (Nat.eqb_spec (b i) (b j)), (Nat.eqb_spec (c i) (c j)); tauto.
Qed.

Lemma at_partition_alike n b c p : alike n b c -> forall events,
  forallb (forallb (among n)) events = true -> at_partition events p b = at_partition events p c.
Proof.
  intro A; induction p as [|lo IH [k|] _]; intros [|e events]; auto; simpl; intros [X Y]%andb_prop.
  now rewrite (occurs_alike n b c), IH.
Qed.

(* Whether p is at most m, whatever the distribution. *)
Definition always_at_most n events p (m : Q) :=
  affine events p &&& forallb (forallb (among n)) events &&&
  forallb (fun b => Qle_bool (at_partition events p b) m) (partitions n).

Lemma always_at_most_ok n events p m d t : distribution d -> always_at_most n events p m = true ->
  eval (map (chance d) events ++ t) p <= Q2R m.
Proof.
  unfold always_at_most; intros D H; conjuncts; rewrite affine_ok by easy; apply mean_bounded; auto.
  intro b; destruct (partitions_ok b n) as (c & I & A & _); rewrite (at_partition_alike n b c) by easy.
  rewrite forallb_forall in H0; now apply qle_ok, H0.
Qed.
