(* The sum over rounds, for any way of forming one cluster. Each pair has a cost if it is cut, a
   cost if it is joined, and a budget, which it releases in the one round that decides it. *)
Require Export Sums.

Section Rounds.
Context {V : Type} (all : list V).

(* The lists that can remain. *)
Definition part (R : list V) := exists keep, R = filter keep all.

Lemma part_all : part all.
Proof. exists (fun _ => true); induction all; simpl; congruence. Qed.
Lemma part_filter keep R : part R -> part (filter keep R).
Proof.
  intros [old ->]; exists (fun v => old v && keep v); induction all; simpl; auto.
  destruct old; simpl; [destruct keep|]; congruence.
Qed.
Lemma part_once R : NoDup all -> part R -> NoDup R.
Proof. intros N [keep ->]; now apply NoDup_filter. Qed.

Lemma fewer_remain (C : V -> bool) R :
  existsb C R = true -> (length (filter (fun v => negb (C v)) R) < length R)%nat.
Proof.
  induction R as [|v R IH]; [easy|]; simpl; destruct (C v); simpl; [clear IH; intros _ | intros ?%IH; lia].
  induction R as [|w R]; simpl; [|destruct (C w); simpl]; lia.
Qed.

Variable round : list V -> law (V -> bool).

Section Constraints.
Variables must cannot : V -> V -> bool.

Definition keeps (R : list V) (C : V -> bool) :=
  existsb C R = true /\ (forall v w, must v w = true -> C v = C w) /\
  forall v w, In v R -> In w R -> cannot v w = true -> C v && C w = false.

Hypothesis each_round : forall R, part R -> R <> [] -> surely (round R) (keeps R).

Theorem rounds_keep_constraints limit : forall R, part R -> (length R <= limit)%nat ->
  surely (in_rounds round limit R) (fun c => forall v w,
    (must v w = true -> together c v w = true) /\
    (In v R -> In w R -> cannot v w = true -> together c v w = false)).
Proof.
  induction limit as [|limit IH]; intros [|u R] P L; try (now apply surely_certainly).
  cbn [in_rounds]; eapply surely_then; [now apply each_round|]; intros C (E%fewer_remain & M & N).
  eapply surely_then; [apply IH; [now apply part_filter | lia]|]; intros c H; apply surely_certainly.
  intros v w; specialize (H v w); specialize (M v w); specialize (N v w); rewrite !filter_In in H.
  unfold together in *; destruct (C v), (C w); cbn [negb andb Nat.eqb] in *; intuition congruence.
Qed.
End Constraints.

Variables cut joined budget : V -> V -> R.

Definition charged (c : V -> nat) v w := if together c v w then joined v w else cut v w.
(* What the pair releases, less what it costs, if C is this round's cluster. *)
Definition surplus (C : V -> bool) v w :=
  if C v || C w then budget v w - (if C v && C w then joined v w else cut v w) else 0.

Hypothesis progress : forall R, part R -> R <> [] -> surely (round R) (fun C => existsb C R = true).
Hypothesis affordable :
  forall R, part R -> R <> [] -> 0 <= mean (round R) (fun C => over_pairs R (surplus C)).

Theorem rounds_within_budget limit : forall R, part R -> (length R <= limit)%nat ->
  mean (in_rounds round limit R) (fun c => over_pairs R (charged c)) <= over_pairs R budget.
Proof.
  assert (Laws : forall limit R, part R -> (length R <= limit)%nat -> distribution (in_rounds round limit R)).
  { intros; apply (rounds_keep_constraints (fun _ _ => false) (fun _ _ => false)); auto.
    intros; eapply surely_weaken; [now apply progress | easy]. }
  induction limit as [|limit IH]; intros [|u rest] P L; try easy;
    try (cbn [in_rounds]; rewrite mean_certainly; simpl; lra).
  cbn [in_rounds]; set (R := u :: rest) in *; assert (N : R <> []) by easy; clearbody R.
  specialize (progress R P N); specialize (affordable R P N); rewrite mean_then.
  apply Rle_trans with (mean (round R) (fun C => over_pairs R budget - over_pairs R (surplus C))).
  2: rewrite mean_minus, mean_const by apply progress; lra.
  apply (mean_le _ _ _ _ progress); intros C E%fewer_remain; rewrite mean_then.
  set (R' := filter _ R) in *; assert (P' : part R') by now apply part_filter.
  rewrite (mean_ext _ _ (fun c =>
    over_pairs R' (charged c) + (over_pairs R budget - over_pairs R (surplus C) - over_pairs R' budget))).
  - rewrite mean_plus, mean_const by (apply Laws; auto; lia); specialize (IH R' P' ltac:(lia)); lra.
  - intro c; rewrite mean_certainly; unfold R'; rewrite !pairs_filter.
    match goal with |- ?a = ?b + (?c - ?d - ?e) => enough (a + d + e = b + c) by lra end.
    rewrite <- !pairs_plus; apply pairs_ext; intros v w; unfold charged, surplus, together.
    destruct (C v), (C w); simpl; ring.
Qed.
End Rounds.
