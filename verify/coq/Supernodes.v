(* Constrained Correlation Clustering. A clustering that splits no supernode costs the same if each
   sign is replaced by the plus fraction beta of its two supernodes, and so does a solution. So the
   instance is a weighted one, whose triangles are averages of those with pure signs. *)
Require Export Schemes.

Section Averaging.
Context {V : Type} (G : instance V) (C : consistent G).

Lemma friendship : equivalence (friendly G).
Proof. split; intros; now apply C. Qed.

Lemma in_supernode u : In u (supernode G u).
Proof. apply filter_In; split; apply C. Qed.
Lemma same_supernode u v : friendly G u v = true -> supernode G u = supernode G v.
Proof. intro; apply filter_ext; intro; now apply C. Qed.

Lemma beta_between u w low high :
  (forall u' w', friendly G u u' = true -> friendly G w w' = true -> low <= one_if (plus_edge G u' w') <= high) ->
  low <= beta G u w <= high.
Proof.
  intro H; apply (average_between _ _ u); [apply in_supernode|]; intros u' [_ ?]%filter_In.
  apply (average_between _ _ w); [apply in_supernode|]; intros w' [_ ?]%filter_In; auto.
Qed.
Lemma beta_unit u w : 0 <= beta G u w <= 1.
Proof. apply beta_between; intros; apply one_if_unit. Qed.
Lemma beta_inside u w : friendly G u w = true -> beta G u w = 1.
Proof.
  intro F; enough (1 <= beta G u w <= 1) by lra; apply beta_between; intros u' w' U W.
  rewrite (friends_are_plus G C); [simpl; lra|].
  now rewrite <- (same_left _ friendship u u'), <- (same_right _ friendship u w w').
Qed.
Lemma beta_alone u w : (forall u v, friendly G u v = true -> u = v) -> beta G u w = one_if (plus_edge G u w).
Proof. intro H; apply Rle_antisym; eapply (beta_between u w (one_if (plus_edge G u w)) (one_if (plus_edge G u w))); intros ? ? <-%H <-%H; lra. Qed.
Lemma beta_whole u v w : friendly G v w = true -> beta G u v = beta G u w.
Proof. intro F; unfold beta; now rewrite (same_supernode v w). Qed.
Lemma beta_flip u w : beta G u w = beta G w u.
Proof.
  assert (E : forall u w, beta G u w = / count (supernode G u) * / count (supernode G w) *
    sum (supernode G u) (fun u' => sum (supernode G w) (fun w' => one_if (plus_edge G u' w')))).
  { intros; unfold beta, average, Rdiv; rewrite Rmult_comm, <- !sum_scale; apply sum_ext; intros; ring. }
  rewrite !E, sum_swap; f_equal; [ring|]; do 2 (apply sum_ext; intros); f_equal; apply C.
Qed.

Lemma averaged (g h : V -> R) : (forall u v, friendly G u v = true -> g u = g v) ->
  sum (nodes G) (fun u => g u * average (supernode G u) h) = sum (nodes G) (fun u => g u * h u).
Proof.
  intro Whole; set (share v := g v * h v / count (supernode G v)).
  transitivity (sum (nodes G) (fun u => sum (nodes G) (fun v => share v * (one_if (friendly G v u) * 1)))).
  - apply sum_ext; intros u _; unfold average, Rdiv; rewrite (Rmult_comm (sum _ _)); unfold supernode at 2.
    rewrite sum_filter, <- !sum_scale; apply sum_ext; intros v _; rewrite (same_flip _ friendship v u).
    destruct (friendly G u v) eqn:F; [rewrite (Whole u v F), (same_supernode u v F)|]; unfold share; simpl; lra.
  - rewrite sum_swap; apply sum_ext; intros v _; rewrite sum_scale, <- sum_filter.
    pose proof (count_positive _ _ (in_supernode v)); unfold share, count, supernode in *; field; lra.
Qed.

Theorem signs_average (f g : V -> V -> R) :
  (forall u v, g u v = g v u) -> (forall u v w, friendly G v w = true -> g u v = g u w) ->
  over_pairs (nodes G) (fun u w => f u w + g u w * one_if (plus_edge G u w)) =
  over_pairs (nodes G) (fun u w => f u w + g u w * beta G u w).
Proof.
  intros Flip Whole; set (gap u w := g u w * beta G u w + -1 * (g u w * one_if (plus_edge G u w))).
  enough (2 * over_pairs (nodes G) gap = 0) as Z by (unfold gap in Z; rewrite !pairs_plus, ?pairs_scale in *; lra).
  rewrite pairs_square; unfold gap.
  - rewrite square_plus, square_scale; unfold over_square, beta; rewrite sum_swap.
    erewrite sum_ext by (intros; apply averaged; intros; rewrite !(Flip _ a); auto); rewrite sum_swap.
    erewrite sum_ext by (intros; apply averaged; auto); cbv beta; lra.
  - intros u w; now rewrite Flip, beta_flip, (proj1 (undirected G C u w)).
  - intro v; rewrite beta_inside, (friends_are_plus G C) by apply C; simpl; ring.
Qed.
End Averaging.

Section Signed.
Variables (ratio : R) (f_plus f_minus : R -> R) (both : bool -> bool -> kernel) (K : kernel).
Variables covariance_factors square_factors : law (bool -> R -> R).

Definition priced s x := ratio * (s * x + (1 - s) * (1 - x)).
Definition pure : scheme bool := {|
  if_cut := one_if; if_joined e := 1 - one_if e; budget_of e := priced (one_if e);
  join_over e := if e then f_plus else f_minus; both_over := both;
  centred := K; covariances := covariance_factors; squares := square_factors |}.

Definition blended_factors : law (bool -> R -> R) -> law (R -> R -> R) :=
  map (fun o => (fst o, fun s x => by_share s (fun e => snd o e x))).
Definition mixed : scheme R := {|
  if_cut s := s; if_joined s := 1 - s; budget_of := priced;
  join_over s x := s * f_plus x + (1 - s) * f_minus x;
  both_over s t a b c z := by_share s (fun e => by_share t (fun f => both e f a b c z));
  centred := K; covariances := blended_factors covariance_factors; squares := blended_factors square_factors |}.

Lemma mean_blended d s t a b : mean (blended_factors d) (fun u => u s a * u t b) =
  by_share s (fun e => by_share t (fun f => mean d (fun u => u e a * u f b))).
Proof. unfold mean, by_share; induction d; simpl; rewrite ?IHd; unfold by_share; ring. Qed.

Lemma triangle_is_average r s t a b c z : triangle_slack mixed r s t a b c z =
  by_share r (fun e => by_share s (fun f => by_share t (fun g => triangle_slack pure e f g a b c z))).
Proof.
  unfold triangle_slack, under_pivot, factor_charge; cbn [covariances squares mixed pure]; rewrite !mean_blended.
  unfold surplus_on, edge_surplus; cbn [mixed pure if_cut if_joined budget_of join_over both_over centred].
  unfold by_share, priced, one_if; ring.
Qed.

Lemma pair_charge_convex s a : weighted covariance_factors -> weighted square_factors -> 0 <= s <= 1 -> 0 <= a <= 1 ->
  pair_charge mixed s a <= by_share s (fun e => pair_charge pure e a).
Proof.
  intros W W' S A.
  assert (H : forall d, weighted d ->
    mean (blended_factors d) (fun u => u s a * u s a) <= by_share s (fun e => mean d (fun u => u e a * u e a))).
  { intros d D; rewrite mean_blended; unfold by_share; rewrite <- !mean_scale, <- !mean_plus, <- !mean_scale, <- mean_plus.
    apply weighted_le; auto; intro u; pose proof (Rle_0_sqr (u true a - u false a)) as Q.
    apply (Rmult_le_pos (s * (1 - s))) in Q; unfold Rsqr in *; [lra | nra]. }
  apply H in W, W'; apply (Rmult_le_compat_r (1 - a - (1 - a) * (1 - a))) in W; [|nra].
  unfold pair_charge, factor_charge, by_share in *; cbn [mixed pure centred covariances squares]; lra.
Qed.

(* In Cluster Deletion a minus edge has length 1. *)
Definition sign_lengths (deleting : bool) (e : bool) a := if deleting && negb e then a = 1 else True.

Definition mixed_pairs := forall s a, 0 <= s <= 1 -> 0 <= a <= 1 ->
  0 <= pair_surplus mixed s a - by_share s (fun e => pair_charge pure e a).

(* The two tests that a claim of kind "supernodes" may make. *)
Lemma by_convexity : (forall e, pair_bounded pure (sign_lengths false) e) ->
  (forall s a, 0 <= s <= 1 -> 0 <= a <= 1 -> 0 <= pair_surplus mixed s a - by_share s (fun e => pair_surplus pure e a)) ->
  mixed_pairs.
Proof.
  intros P H s a S A; specialize (H s a S A); pose proof (P true a A I); pose proof (P false a A I).
  unfold by_share in *; nra.
Qed.
Lemma at_every_share sharper : sharper <= ratio ->
  (forall s a, 0 <= s <= 1 -> 0 <= a <= 1 -> 0 <= pair_surplus mixed s a - by_share s (fun e => pair_charge pure e a)
     - 2 * (ratio - sharper) * (s * a + (1 - s) * (1 - a))) -> mixed_pairs.
Proof. intros L H s a S A; specialize (H s a S A); assert (0 <= s * a + (1 - s) * (1 - a)) by nra; nra. Qed.

(* A claim of kind "constraints". *)
Definition strict :=
  (forall a, 0 <= a <= 1 -> f_plus a + f_minus a > 0 -> a < 1) /\
  forall a b c, 0 <= a <= 1 -> 0 <= b <= 1 -> 0 <= c <= 1 -> a <= b + c -> b <= a + c -> c <= a + b ->
    f_plus a + f_minus a > 0 -> f_plus b + f_minus b > 0 -> c < 1.

Context {V : Type} (G : instance V) (x : V -> V -> R) (z : V -> V -> V -> R).
Hypotheses (C : consistent G) (LP : lp_solution G x).
Hypothesis chances : forall a, 0 <= a <= 1 -> 0 <= f_plus a <= 1 /\ 0 <= f_minus a <= 1.

Lemma friends_touch v w : friendly G v w = true -> x v w = 0.
Proof. apply LP. Qed.
Lemma friends_equidistant u v w : friendly G v w = true -> x u v = x u w.
Proof.
  intros Z%friends_touch; destruct LP as [[_ Flip _ T] _].
  pose proof (T u v w); pose proof (T u w v); pose proof (Flip v w); lra.
Qed.

Theorem coins_round : (forall e f a b c z, both e f a b c z = join_over pure e a * join_over pure f b) ->
  rounds_as mixed (friendly G) (beta G) x z (flip_coins (friendly G) (inclusion G f_plus f_minus x)).
Proof.
  intro B; apply exact_rounds; [exact (friendship G C)|].
  eapply forms_like; [apply (coins_form _ (friendship G C)) | reflexivity |]; unfold inclusion.
  - intros u v _; pose proof (beta_unit G C u v); destruct (chances (x u v)); [apply LP | nra].
  - intros u v w F; now rewrite (beta_whole G C u v w), (friends_equidistant u v w).
  - intros; cbn [mixed both_over]; unfold by_share; rewrite !B; simpl; ring.
Qed.

Variable cluster_of : list V -> V -> law (V -> bool).
Hypothesis Rounds : rounds_as mixed (friendly G) (beta G) x z cluster_of.

Lemma output_valid : unconstrained G \/ strict -> surely (pivoting (nodes G) cluster_of) (valid G).
Proof.
  intro H; eapply surely_weaken; [apply (pivoting_keeps_constraints _ _ _ _ (proj1 Rounds) (hostile G))|].
  2: intros c X u v; split; apply X; apply C.
  destruct H as [H|[One Two]]; [intros; apply H|]; cbn [mixed join_over]; destruct LP as [[U Flip _ T] Hard].
  assert (Near : forall u v, 0 < beta G u v * f_plus (x u v) + (1 - beta G u v) * f_minus (x u v) ->
    f_plus (x u v) + f_minus (x u v) > 0).
  { intros u v; pose proof (beta_unit G C u v); destruct (chances (x u v)); auto; nra. }
  intros u v w A B; enough (x v w < 1) by (destruct (hostile G v w) eqn:E; auto; apply Hard in E; lra).
  pose proof (T u v w); pose proof (T u w v); pose proof (T v w u).
  pose proof (Flip v u); pose proof (Flip w u); pose proof (Flip w v).
  destruct A as [A%friends_touch|A%Near], B as [B%friends_touch|B%Near];
    [| apply One in B | apply One in A | apply (Two (x u v) (x u w))]; auto; lra.
Qed.

Variable deleting : bool.
Hypothesis problem : if deleting then deletion G /\ strict else unconstrained G \/ mixed_pairs /\ strict.
Hypothesis Analysis : analysis pure true (sign_lengths deleting) (fun _ _ _ => True).
Hypothesis Supports : supports pure true (nodes G) x z.

Let usable s a := 0 <= s <= 1 /\ (s <> 1 -> sign_lengths deleting false a) /\ (mixed_pairs \/ s = 0 \/ s = 1).

Lemma share_nonnegative s a f : usable s a -> (forall e, sign_lengths deleting e a -> 0 <= f e) -> 0 <= by_share s f.
Proof.
  intros (S & M & _) H; assert (0 <= f true) by (apply H; now destruct deleting); unfold by_share.
  destruct (Req_dec s 1) as [->|N%M%H]; nra.
Qed.

Lemma mixed_analysis : analysis mixed true usable (fun _ _ _ => True).
Proof.
  destruct Analysis as [Lone [W W'] Pairs Triangles]; split; auto.
  - split; now apply Forall_map.
  - intros s a A U; pose proof (pair_charge_convex s a W W' (proj1 U) A).
    enough (0 <= pair_surplus mixed s a - by_share s (fun e => pair_charge pure e a)) by lra.
    pose proof (share_nonnegative s a _ U (fun e => Pairs e a A)) as P; destruct U as (S & _ & [M|Pure]); auto.
    unfold by_share, pair_surplus, surplus_on, edge_surplus in *.
    cbn [mixed pure if_cut if_joined budget_of join_over one_if] in *; destruct Pure as [-> | ->]; lra.
  - intros r s t _ a b c z' T A B D; rewrite triangle_is_average.
    apply (share_nonnegative _ _ _ A); intros; apply (share_nonnegative _ _ _ B); intros.
    apply (share_nonnegative _ _ _ D); intros; now apply Triangles.
Qed.

Lemma pairs_usable u v : usable (beta G u v) (x u v).
Proof.
  split; [apply beta_unit, C|]; unfold sign_lengths; destruct deleting; cbn [andb negb].
  - destruct problem as [D _], (proj2 LP u v) as [_ H]; rewrite (proj2 (D u v)) in H.
    rewrite (beta_alone G C) by apply D; destruct (plus_edge G u v); simpl; tauto.
  - destruct problem as [U|]; [|tauto]; rewrite (beta_alone G C) by apply U; destruct plus_edge; simpl; auto.
Qed.

Theorem signed_theorem : let output := pivoting (nodes G) cluster_of in
  surely output (valid G) /\ mean output (cost G) <= ratio * lp_value G x.
Proof.
  assert (Valid : surely (pivoting (nodes G) cluster_of) (valid G)) by (apply output_valid; destruct deleting; tauto).
  split; auto; eapply Rle_trans; [|eapply Rle_trans;
    [apply (scheme_within_budget mixed true usable (nodes G) (friendly G) (beta G) x z (friendship G C)) with (8 := mixed_analysis)|]];
    try exact Rounds; auto using pairs_usable, friends_touch, beta_flip, beta_whole; cbn [mixed if_cut if_joined budget_of].
  - apply (mean_le _ _ _ _ Valid); intros c H; right.
    assert (W : forall v w, friendly G v w = true -> c v = c w) by (intros; now apply Nat.eqb_eq, H).
    etransitivity; [|etransitivity;
      [apply (signs_average G C (fun u w => one_if (together c u w)) (fun u w => 1 - 2 * one_if (together c u w)))|]].
    + apply pairs_ext; intros; destruct plus_edge, together; simpl; ring.
    + intros; unfold together; now rewrite Nat.eqb_sym.
    + intros u v w F; unfold together; now rewrite (W v w).
    + apply pairs_ext; intros; unfold charged; destruct together; simpl; ring.
  - apply C.
  - destruct Supports as [? ? ? [E|]]; split; auto; left; simpl in *; now rewrite E.
  - intros v w _ F; rewrite beta_inside by easy; unfold priced; lra.
  - unfold priced; rewrite pairs_scale; right; f_equal; symmetry.
    etransitivity; [|etransitivity; [apply (signs_average G C (fun u w => 1 - x u w) (fun u w => 2 * x u w - 1))|]].
    + apply pairs_ext; intros; destruct plus_edge; simpl; ring.
    + intros; now rewrite (symmetric _ (proj1 LP)).
    + intros u v w F; now rewrite (friends_equidistant u v w).
    + apply pairs_ext; intros; ring.
Qed.
End Signed.
