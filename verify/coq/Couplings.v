(* The chances that one node and two nodes join, under a shared threshold and through a sample;
   what the cluster LP provides; and the cost of rounding by sets. *)
Require Export Schemes.

Definition under (level t : R) := if Rlt_dec t level then true else false.

Lemma rounded_mass levels : forall low high, low <= high -> let d := rounded_down levels low high in
  mean d (fun _ => 1) = high - low /\ forall o, In o d -> 0 <= fst o /\ (fst o <> 0 -> low <= snd o < high).
Proof.
  induction levels as [|level levels IH]; intros low high L; cbn [rounded_down]; cbv zeta.
  - split; [unfold mean; simpl; ring | intros o [<-|[]]; simpl; lra].
  - set (m := Rmax _ _); assert (low <= m <= high) as [A B] by (unfold m, Rmax, Rmin; repeat destruct Rle_dec; lra).
    destruct (IH _ _ A) as [T1 S1], (IH _ _ B) as [T2 S2]; split; [unfold mean in *; rewrite sum_app; lra|].
    intros o [?%S1|?%S2]%in_app_or; lra.
Qed.
Lemma rounded_under levels q : In q levels -> forall low high, low <= high ->
  probability (rounded_down levels low high) (under q) = Rmax low (Rmin q high) - low.
Proof.
  induction levels as [|level levels IH]; [easy|]; intros I low high L; cbn [rounded_down].
  set (m := Rmax low (Rmin level high)); assert (low <= m <= high) as [A B] by (unfold m, Rmax, Rmin; repeat destruct Rle_dec; lra).
  unfold probability, mean in *; rewrite sum_app; destruct I as [->|I].
  - destruct (rounded_mass levels _ _ A) as [T S1], (rounded_mass levels _ _ B) as [_ S2]; fold m.
    rewrite (sum_zero (rounded_down levels m high)), <- T, Rplus_0_r; [apply sum_ext; intros o ?%S1 | intros o ?%S2];
      unfold under; destruct Rlt_dec; simpl; try ring; (destruct (Req_dec (fst o) 0) as [->|]; [ring | exfalso]);
      unfold m, Rmax, Rmin in *; repeat destruct Rle_dec; lra.
  - rewrite !IH by easy; clearbody m; unfold Rmax, Rmin; repeat destruct Rle_dec; lra.
Qed.

Section Sets.
Context {V : Type} (x : V -> V -> R) (sets : law (V -> bool)) (LP : cluster_solution x sets).

Definition in_one_set u v w := mass sets [u; v; w].

Lemma mass_flip u v : mass sets [u; v] = mass sets [v; u].
Proof. apply mean_ext; intro S; simpl; now destruct (S u), (S v). Qed.
Lemma mass_bounds u v w : 0 <= in_one_set u v w /\ in_one_set u v w <= mass sets [u; v] /\
  mass sets [u; v] <= mass sets [u] /\ mass sets [u; v] + mass sets [u; w] <= mass sets [u] + in_one_set u v w.
Proof.
  unfold in_one_set, mass, probability; rewrite <- !mean_plus.
  repeat split; (apply weighted_nonnegative || apply weighted_le); try apply LP; intro S; simpl;
    destruct (S u), (S v), (S w); simpl; lra.
Qed.
Lemma sets_triples : triples x false in_one_set.
Proof.
  split; intros u v w; [apply mean_ext; intro S; simpl; now destruct (S u), (S v), (S w)|].
  pose proof (mass_bounds u v w); rewrite !(set_lengths _ _ LP), (covered_once _ _ LP) in *; lra.
Qed.
Lemma sets_metric : metric x.
Proof.
  split; intros; rewrite !(set_lengths _ _ LP).
  - pose proof (mass_bounds u v v); rewrite (covered_once _ _ LP) in *; lra.
  - now rewrite mass_flip.
  - rewrite <- (covered_once _ _ LP v); apply Rminus_diag_eq, mean_ext; intro S; simpl; now destruct (S v).
  - pose proof (mass_bounds w u v); pose proof (mass_bounds u v w).
    rewrite (z_turn _ _ _ sets_triples w u v), (covered_once _ _ LP), !(mass_flip w) in *; lra.
Qed.

Lemma mean_one_of test f : mean (one_of sets test) f = / probability sets test * mean sets (fun S => one_if (test S) * f S).
Proof. unfold mean at 1, one_of; rewrite sum_map, <- mean_scale; apply sum_ext; simpl; intros; lra. Qed.
Lemma surely_one_of test : 0 < probability sets test -> surely (one_of sets test) (fun S => test S = true).
Proof.
  intro P; apply surely_iff; split.
  - rewrite mean_one_of, (mean_ext sets _ (fun S => one_if (test S))) by (intro; ring); apply Rinv_l; apply Rgt_not_eq, P.
  - intros o (o' & <- & I)%in_map_iff; pose proof (proj1 (Forall_forall _ _) (masses _ _ LP) _ I).
    apply Rinv_0_lt_compat in P; simpl in *; destruct (test (snd o')); simpl; split; auto; nra.
Qed.

Lemma through_node u : probability sets (fun S => S u) = 1.
Proof. rewrite <- (covered_once _ _ LP u); apply mean_ext; intro; simpl; now rewrite andb_true_r. Qed.
(* The sample's chances for two nodes give the mean of any function of their sides. *)
Lemma sample_mean u v w (f : bool -> bool -> R) : mean (one_of sets (fun S => S u)) (fun S => f (S v) (S w)) =
  f false false + (f true false - f false false) * (1 - x u v) + (f false true - f false false) * (1 - x u w) +
  (f true true - f true false - f false true + f false false) * in_one_set u v w.
Proof.
  rewrite mean_one_of, through_node, !(set_lengths _ _ LP).
  replace (mean sets _) with (f false false * mass sets [u] + (f true false - f false false) * mass sets [u; v] +
    (f false true - f false false) * mass sets [u; w] +
    (f true true - f true false - f false true + f false false) * in_one_set u v w).
  - rewrite (covered_once _ _ LP); field.
  - unfold in_one_set, mass, probability; rewrite <- !mean_scale, <- !mean_plus; apply mean_ext; intro S; simpl.
    destruct (S u), (S v), (S w); simpl; ring.
Qed.
Lemma sample_surely u : surely (one_of sets (fun S => S u)) (fun S => S u = true).
Proof. apply surely_one_of; rewrite through_node; lra. Qed.

Lemma sets_variances all : variances all x in_one_set.
Proof.
  intros u f; set (off (side : bool) v := f v * (one_if side - (1 - x u v))).
  rewrite (square_ext all _ (fun v w => mean (one_of sets (fun S => S u)) (fun S => off (S v) v * off (S w) w))).
  - rewrite mean_square; apply (mean_at_least _ _ _ _ (sample_surely u)); intros; rewrite square_product; apply Rle_0_sqr.
  - intros v w; rewrite (sample_mean u v w (fun a b => off a v * off b w)); unfold off; simpl; ring.
Qed.

Definition sets_cost (cut joined x : R) := (cut * 2 * x + joined * (1 - x)) / (1 + x).

Lemma sets_progress R : R <> [] -> 0 < probability sets (fun S => existsb S R).
Proof.
  destruct R as [|u R]; [easy|]; intros _; apply Rlt_le_trans with (probability sets (fun S => S u)).
  - rewrite through_node; lra.
  - apply weighted_le; [apply LP|]; intro S; simpl; destruct (S u), existsb; simpl; lra.
Qed.

Theorem by_sets_cost all cut joined : NoDup all ->
  let output := in_rounds (fun R => one_of sets (fun S => existsb S R)) (length all) all in distribution output /\
  mean output (fun c => over_pairs all (charged cut joined c)) <= over_pairs all (fun v w => sets_cost (cut v w) (joined v w) (x v w)).
Proof.
  intro Once; split.
  { apply (rounds_keep_constraints all _ (fun _ _ => false) (fun _ _ => false)); auto using part_all.
    intros; eapply surely_weaken; [now apply surely_one_of, sets_progress | easy]. }
  apply (rounds_within_budget all); auto using part_all; [intros; now apply surely_one_of, sets_progress|].
  intros R P N; rewrite mean_pairs, <- (Rmult_0_l (over_pairs R x)), <- pairs_scale.
  apply pairs_le; [eapply part_once; eauto|]; intros v w I J _; right; rewrite mean_one_of.
  set (b := sets_cost (cut v w) (joined v w) (x v w)).
  replace (mean sets _) with ((b - cut v w) * mass sets [v] + (b - cut v w) * mass sets [w] +
    (2 * cut v w - b - joined v w) * mass sets [v; w]).
  - pose proof (in_unit _ sets_metric v w); pose proof (sets_progress R N); rewrite !(covered_once _ _ LP).
    replace (mass sets [v; w]) with (1 - x v w) by (rewrite (set_lengths _ _ LP); ring); unfold b, sets_cost; field; lra.
  - unfold mass, probability; rewrite <- !mean_scale, <- !mean_plus; apply mean_ext; intro S; unfold surplus; fold b; simpl.
    assert (forall v, In v R -> S v = true -> existsb S R = true) as Hit by (intros; apply existsb_exists; eauto).
    destruct (S v) eqn:A, (S w) eqn:B; rewrite ?(Hit v I A), ?(Hit w J B); simpl; ring.
Qed.
End Sets.

(* The clusters of c, each with mass 1 shared among its nodes. *)
Definition sets_of {V} (all : list V) (c : V -> nat) : law (V -> bool) :=
  map (fun u => (/ count (filter (together c u) all), together c u)) all.

Lemma clustering_is_cluster_solution {V} (all : list V) c : (forall v, In v all) ->
  cluster_solution (lengths_of c) (sets_of all c).
Proof.
  intro All; assert (Pos : forall u, 0 < count (filter (together c u) all)).
  { intro; apply (count_positive _ u), filter_In; split; auto; apply Nat.eqb_refl. }
  assert (M : forall v rest, mass (sets_of all c) (v :: rest) = one_if (forallb (together c v) rest)).
  { intros; unfold mass, probability, mean, sets_of; rewrite sum_map; cbn [fst snd forallb].
    rewrite (sum_ext _ _ (fun u => one_if (forallb (together c v) rest) / count (filter (together c v) all) * (one_if (together c v u) * 1))).
    - rewrite sum_scale, <- sum_filter; specialize (Pos v); unfold count in *; field; lra.
    - intros u _; unfold together; rewrite (Nat.eqb_sym (c v) (c u)); destruct (Nat.eqb_spec (c u) (c v)) as [->|]; simpl; lra. }
  split; intros; rewrite ?M; auto.
  - apply Forall_map, Forall_forall; intros; left; apply Rinv_0_lt_compat, Pos.
  - unfold lengths_of; simpl; destruct together; simpl; ring.
Qed.
