(* The theorem for instances with kinds of edge and weights, without hard constraints. *)
Require Export Couplings.

Section Networks.
Context {V E : Type} (N : network V E) (allowed : E -> Prop) (occurs : E -> E -> E -> Prop).
Hypothesis Rules : obeys_rules N allowed occurs.
Variables (S : scheme E) (x : V -> V -> R) (z : V -> V -> V -> R).
Hypothesis Metric : metric x.

Lemma unequal u v : equal N u v = false <-> u <> v.
Proof. rewrite <- (equal_means _ _ _ Rules); now destruct equal. Qed.
Lemma equality : equivalence (equal N).
Proof.
  pose proof (equal_means _ _ _ Rules) as Eq; split; [intro; now apply Eq | | now intros u v w ->%Eq].
  intros u v; apply eq_true_iff_eq; now rewrite !Eq.
Qed.

Definition is_chance (f : E -> R -> R) := forall e a, allowed e -> 0 <= a <= 1 -> 0 <= f e a <= 1.

Lemma along_unit f u v : is_chance f -> equal N u v = false -> 0 <= along N f x u v <= 1.
Proof. intros H D%unequal; apply H; [now apply Rules | apply Metric]. Qed.
Lemma any_coins p : (forall u v, equal N u v = false -> 0 <= p u v <= 1) ->
  forms (equal N) (flip_coins (equal N) p) p (fun u v w => p u v * p u w).
Proof. intro; apply (coins_form _ equality); auto; now intros u v w ->%(equal_means _ _ _ Rules). Qed.

Notation rounds := (rounds_as S (equal N) (edge_of N) x z).

Theorem independent_round : is_chance (join_over S) ->
  (forall e f a b c z, both_over S e f a b c z = join_over S e a * join_over S f b) ->
  rounds (independently N (join_over S) x).
Proof.
  intros H B; apply exact_rounds; [exact equality|].
  eapply forms_like; [apply any_coins; auto using along_unit | reflexivity | intros; now rewrite B].
Qed.

Theorem threshold_round : is_chance (join_over S) ->
  (forall e f a b c z, both_over S e f a b c z = Rmin (join_over S e a) (join_over S f b)) ->
  rounds (by_threshold N (join_over S) x).
Proof.
  intros H B; apply exact_rounds; [exact equality|]; intros R u _.
  set (p := along N (join_over S) x u); unfold by_threshold; fold p.
  assert (P : forall v, In v R -> equal N u v = false -> probability (rounded_down (map p R) 0 1) (under (p v)) = p v).
  { intros v I D; pose proof (along_unit _ u v H D) as U; fold p in U; rewrite rounded_under; auto using in_map, Rle_0_1.
    rewrite Rmin_left, Rmax_right; lra. }
  split; [|intros v I A; split; [|intros w J D _; rewrite B; change (?a = _) with (a = Rmin (p v) (p w))]].
  - apply (surely_then _ _ (fun t => 0 <= t < 1)); [apply surely_iff; pose proof (rounded_mass (map p R) 0 1 Rle_0_1) as [-> ?]; split; auto; ring|].
    intros; apply surely_certainly; split; [now rewrite (same_self _ equality) | now intros v w ->%(equal_means _ _ _ Rules)].
  - etransitivity; [|apply (P v I A)]; unfold probability; rewrite mean_then; apply mean_ext; intro; now rewrite mean_certainly, A.
  - unfold Rmin; destruct Rle_dec; (etransitivity; [|apply P; auto]); unfold probability; rewrite mean_then;
      apply mean_ext; intro t; rewrite mean_certainly, A, D; unfold under; repeat destruct Rlt_dec; simpl; lra.
Qed.

Theorem sample_round inside outside sets : cluster_solution x sets -> is_chance inside -> is_chance outside ->
  (forall e a, join_over S e a = inside e a * (1 - a) + outside e a * a) ->
  (forall e f a b c z, both_over S e f a b c z = join_over S e a * join_over S f b +
     (inside e a - outside e a) * (inside f b - outside f b) * (z - (1 - a) * (1 - b))) ->
  rounds_as S (equal N) (edge_of N) x (in_one_set sets) (through_sample N inside outside x sets).
Proof.
  intros LP In Out J B; apply exact_rounds; [exact equality|]; intros R u U.
  set (p (side : bool) := along N (if side then inside else outside) x).
  assert (Coins := fun T : V -> bool => any_coins (fun u v => p (T v) u v)
    (fun u v => along_unit _ u v (if T v as b return is_chance (if b then inside else outside) then In else Out)) R u U).
  unfold through_sample, probability; split; [apply (surely_then _ _ _ _ (sample_surely x sets LP u)); intros; apply Coins|].
  intros v I A; split; [|intros w I' D F]; rewrite mean_then.
  - rewrite (mean_ext _ _ (fun T => p (T v) u v)) by (intro; now apply Coins).
    rewrite (sample_mean x sets LP u v v (fun a _ => p a u v)), J; unfold p, along; ring.
  - rewrite (mean_ext _ _ (fun T => p (T v) u v * p (T w) u w)) by (intro T; now apply (proj2 (Coins T) v)).
    rewrite (sample_mean x sets LP u v w (fun a b => p a u v * p b u w)), B, !J; unfold p, along; ring.
Qed.

Notation cost_of := (total_cost N (if_cut S) (if_joined S)).
Definition spends (output : law (V -> nat)) (f : E -> R -> R) :=
  distribution output /\ mean output cost_of <= over_pairs (members N) (along N f x).

Lemma cost_is_charged c : cost_of c =
  over_pairs (members N) (charged (fun u v => if_cut S (edge_of N u v)) (fun u v => if_joined S (edge_of N u v)) c).
Proof. apply pairs_ext; intros; unfold charged; now destruct together. Qed.

Theorem pivoting_spends tight cluster_of : analysis S tight (fun e _ => allowed e) occurs ->
  supports S tight (members N) x z -> rounds cluster_of -> spends (pivoting (members N) cluster_of) (budget_of S).
Proof.
  intros Analysis Supports Rounds; pose proof (equal_means _ _ _ Rules) as Eq; split.
  - now apply (pivoting_keeps_constraints _ _ _ _ (proj1 Rounds) (fun _ _ => false)).
  - rewrite (mean_ext _ _ _ cost_is_charged).
    apply (scheme_within_budget S tight (fun e _ => allowed e) _ _ _ x z equality) with (occurs := occurs); auto; try apply Rules.
    + intros u v; destruct (equal N u v) eqn:D; [apply Eq in D as ->; auto | now apply Rules, unequal].
    + intros v w ->%Eq; apply Metric.
    + now intros u v w ->%Eq.
    + now intros v w D ?%Eq.
    + intros u v D%unequal; now apply Rules.
    + intros u v w ?%unequal ?%unequal ?%unequal; now apply Rules.
Qed.

Definition on_sets e := sets_cost (if_cut S e) (if_joined S e).

Theorem sets_spend sets : cluster_solution x sets -> spends (by_sets N sets) on_sets.
Proof. intro LP; unfold spends; rewrite (mean_ext _ _ _ cost_is_charged); apply (by_sets_cost x sets LP), Rules. Qed.
Theorem like_sets_spend d : joins_like_sets x d -> spends d on_sets.
Proof.
  intros [D J]; split; auto; right; unfold total_cost; rewrite mean_pairs; apply pairs_ext; intros u v; set (e := edge_of N u v).
  rewrite (mean_ext _ _ (fun c => if_cut S e + (if_joined S e - if_cut S e) * one_if (together c u v)))
    by (intro; destruct together; simpl; ring).
  specialize (J u v); unfold probability in J; rewrite mean_plus, mean_scale, mean_const, J by easy.
  pose proof (in_unit _ Metric u v); unfold along, on_sets, sets_cost; fold e; field; lra.
Qed.

Theorem mixture_spends s first second f g : 0 <= s <= 1 -> spends first f -> spends second g ->
  spends (mixture s first second) (fun e a => s * f e a + (1 - s) * g e a).
Proof.
  intros U [D F] [D' G]; split.
  - apply (surely_then _ _ _ (fun _ => True) (surely_coin s U)); intros [] _; now apply surely_trivial.
  - unfold mixture, along in *; rewrite mean_then, mean_coin, pairs_plus, !pairs_scale.
    apply Rplus_le_compat; apply Rmult_le_compat_l; auto; lra.
Qed.

Theorem network_theorem ratio output f : spends output f ->
  (forall e a, allowed e -> 0 <= a <= 1 -> 0 <= 2 * (ratio * (if_cut S e * a + if_joined S e * (1 - a)) - f e a)) ->
  distribution output /\ mean output cost_of <= ratio * total_value N (if_cut S) (if_joined S) x.
Proof.
  intros [D M] H; split; auto; apply (Rle_trans _ _ _ M); unfold total_value; rewrite <- pairs_scale.
  apply pairs_le; [apply Rules|]; intros u v _ _ [_ A]%(edges_allowed _ _ _ Rules).
  specialize (H _ _ A (in_unit _ Metric u v)); unfold along; lra.
Qed.
End Networks.

Lemma clustering_total {V E} (N : network V E) cut joined c :
  total_value N cut joined (lengths_of c) = total_cost N cut joined c.
Proof. apply pairs_ext; intros; unfold lengths_of; destruct together; simpl; ring. Qed.
