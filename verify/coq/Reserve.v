(* Rounding with seeds has a sample's chance for each node, and a reserve pays for the amount by
   which it misses the sample's chance for two. *)
Require Export Variances Supernodes.

(* By the inequality of the means. It takes the place of a square root. *)
Lemma priced_error price bound reserve r c : Rabs price <= bound -> 0 < reserve -> bound * bound <= 16 * r * (reserve * reserve) ->
  price * c <= reserve / 2 + 8 * r * reserve * Rsqr c.
Proof.
  intros P K B; apply (Rmult_le_reg_l (2 * reserve)); [lra|].
  assert (price * price <= 16 * r * (reserve * reserve)) as Q by (unfold Rabs in P; destruct Rcase_abs; nra).
  apply (Rmult_le_compat_l _ _ _ (Rle_0_sqr c)) in Q; pose proof (Rle_0_sqr (price * c - reserve)); unfold Rsqr in *; lra.
Qed.

Section WithSeeds.
Context {V : Type} (same : V -> V -> bool) (x : V -> V -> R) (y : list V -> law (V -> nat)) (r : nat).
Variables inside outside : V -> V -> R.
Hypotheses (Same : equivalence same) (SA : sherali_adams (r + 2) x y) (Some : (1 <= r)%nat).
Hypothesis no_length : forall v w, same v w = true -> x v w = 0.
Hypothesis chances : forall u v, same u v = false -> 0 <= inside u v <= 1 /\ 0 <= outside u v <= 1.
Hypothesis alike : forall u v w, same v w = true -> inside u v = inside u w /\ outside u v = outside u w.

Notation sway := (sway same inside outside).
Notation seed := (seed_among same inside outside).
Notation cluster_of := (with_seeds y same inside outside r).
Let gain u v := inside u v - outside u v.
Let past R u := histories y r u (seed R u).

Lemma sway_nonnegative u v : 0 <= sway u v.
Proof. unfold Seeds.sway; destruct same; [lra | apply Rabs_pos]. Qed.
Lemma mean_seed R u f : sum R (fun v => sway u v * f v) = sum R (sway u) * mean (seed R u) f.
Proof.
  unfold seed_among; destruct Rlt_dec as [|N].
  - unfold mean; rewrite sum_map, <- sum_scale; apply sum_ext; simpl; intros; field; lra.
  - assert (Z : forall v, In v R -> sway u v = 0).
    { intros v I; apply (sum_member R (sway u)) in I; auto using sway_nonnegative; pose proof (sway_nonnegative u v); lra. }
    rewrite !sum_zero; auto; [ring | intros v ->%Z; ring].
Qed.
Lemma seed_law R u : distribution (seed R u).
Proof.
  pose proof (mean_seed R u (fun _ => 1)) as M; rewrite (sum_ext _ _ (sway u)) in M by (intros; ring).
  unfold seed_among in *; destruct Rlt_dec as [P|]; [split; [|nra] | now apply (surely_certainly u (fun _ => True))].
  apply Forall_map, Forall_forall; intros; apply Rmult_le_pos; [apply sway_nonnegative | left; now apply Rinv_0_lt_compat].
Qed.

Lemma past_occurs R u : surely (past R u) (fun h => (length h < r)%nat /\ 0 < chance_of y u h).
Proof. apply (histories_occur x); auto using seed_law. Qed.
Lemma mean_given R u v : mean (past R u) (fun h => given y u h v) = 1 - x u v.
Proof. rewrite <- (chance_one x y r) by easy; apply (histories_right x y r u SA Some _ (seed_law R u) [(v, true)]); auto. Qed.

Lemma coins_after u h : (length h < r)%nat /\ 0 < chance_of y u h ->
  let p pivot v := given y u h v * inside pivot v + (1 - given y u h v) * outside pivot v in
  forms same (flip_coins same p) p (fun u v w => p u v * p u w).
Proof.
  intros [L P]; apply (coins_form _ Same).
  - intros pivot v ?%chances; pose proof (given_unit x y r u SA Some h v ltac:(lia) P); nra.
  - intros pivot v w E; destruct (alike pivot v w E) as [-> ->]; now rewrite (given_alike x y r u SA Some h v w) by auto.
Qed.

Variables (p : V -> V -> R) (j : V -> V -> V -> R).
Hypothesis one_joins : forall u v, p u v = inside u v * (1 - x u v) + outside u v * x u v.
Hypothesis two_join : forall u v w,
  j u v w = p u v * p u w + gain u v * gain u w * (all_together y u v w - (1 - x u v) * (1 - x u w)).

Theorem seeds_join : joins_with same cluster_of p.
Proof.
  intros R u U; pose proof (past_occurs R u) as Past; split.
  - apply (surely_then _ _ _ _ Past); intros h H; now apply (coins_after u h H).
  - intros v I D; unfold probability, with_seeds; rewrite mean_then.
    transitivity (mean (past R u) (fun h => outside u v + gain u v * given y u h v)).
    + apply (mean_eq _ _ _ _ Past); intros h H; etransitivity; [now apply (coins_after u h H) | unfold gain; cbv beta; ring].
    + rewrite mean_plus, mean_const, mean_scale, mean_given, one_joins by apply Past; unfold gain; ring.
Qed.

Lemma seeds_miss R u v w : In u R -> In v R -> In w R -> same u v = false -> same u w = false -> same v w = false ->
  probability (cluster_of R u) (fun C => C v && C w) - j u v w =
  - (gain u v * gain u w) * mean (past R u) (fun h => covariance y u h v w).
Proof.
  intros U I J A B C; pose proof (past_occurs R u) as Past; unfold probability, with_seeds; rewrite mean_then.
  fold (histories y r u (seed R u)) (past R u).
  rewrite (mean_eq _ _ _ (fun h => outside u v * outside u w + outside u w * gain u v * given y u h v +
    outside u v * gain u w * given y u h w + gain u v * gain u w * (after y u h [(v, true); (w, true)] - covariance y u h v w)) Past).
  - rewrite !mean_plus, mean_const, !mean_scale, mean_minus, !mean_given by apply Past; unfold past at 1.
    rewrite (histories_right x), chance_two, two_join, !one_joins by auto using seed_law; unfold gain; ring.
  - intros h H; etransitivity; [now apply (proj2 (coins_after u h H R u U) v I A) | unfold covariance, gain; cbv beta; ring].
Qed.

(* A unit of error in the chance of a pair has a price of at most "bound". *)
Theorem reserve_pays R u price bound reserve : In u R -> (forall v w, Rabs (price v w) <= bound) -> 0 < reserve ->
  bound * bound <= 16 * INR r * (reserve * reserve) ->
  over_square R (fun v w => price v w * miss same cluster_of j R u v w) <= reserve * Rsqr (sum R (sway u)).
Proof.
  intros U Price K Enough; pose proof (past_occurs R u) as Past; pose proof (seed_law R u) as Seed.
  set (paid v w := reserve / 2 + 8 * INR r * reserve * mean (past R u) (fun h => Rsqr (covariance y u h v w))).
  assert (Paid : forall v w k, Rabs k <= bound -> k * mean (past R u) (fun h => covariance y u h v w) <= paid v w).
  { intros v w k H; unfold paid; rewrite <- (mean_const (past R u) (reserve / 2)), <- !mean_scale, <- mean_plus by apply Past.
    apply (mean_le _ _ _ _ Past); intros; now apply (priced_error _ bound). }
  apply Rle_trans with (sum R (fun v => sway u v * sum R (fun w => sway u w * paid v w))).
  - apply sum_le; intros v I; rewrite <- sum_scale; apply sum_le; intros w J; specialize (Price v w).
    pose proof (Paid v w _ Price) as Up; rewrite <- Rabs_Ropp in Price; pose proof (Paid v w _ Price) as Down.
    unfold miss; rewrite (same_flip _ Same w); destruct (_ || _) eqn:E.
    + rewrite Rmult_0_r; repeat apply Rmult_le_pos; auto using sway_nonnegative; lra.
    + apply orb_false_elim in E as [[A C]%orb_false_elim B]; rewrite seeds_miss by easy; unfold Seeds.sway; rewrite A, B.
      fold (gain u v) (gain u w); rewrite <- (Rmult_assoc (Rabs _)), <- Rabs_mult; revert Up Down.
      generalize (gain u v * gain u w) (mean (past R u) (fun h => covariance y u h v w)) (paid v w); clear.
      intros; unfold Rabs; destruct Rcase_abs; nra.
  - rewrite mean_seed, (mean_ext _ _ _ (fun v => mean_seed R u (paid v))), mean_scale, <- Rmult_assoc, (Rmult_comm reserve).
    apply Rmult_le_compat_l; [apply Rle_0_sqr|].
    replace (mean _ _) with (reserve / 2 + 8 * INR r * reserve * mean (past R u) (correlation y u (seed R u))).
    + pose proof (little_correlation x y r u SA Some _ Seed) as Little; fold (past R u) in Little.
      apply (Rmult_le_compat_l reserve) in Little; lra.
    + unfold correlation; rewrite mean_swap, <- mean_scale, <- (mean_const _ (reserve / 2) Seed) at 1; rewrite <- mean_plus.
      apply mean_ext; intro v; unfold paid; now rewrite mean_plus, mean_const, mean_scale, (mean_swap (past R u)).
Qed.

(* So two seeds miss their joint chance by at most 1/(4 sqrt r) on average. *)
Corollary mean_error R u : In u R ->
  over_square R (fun v w => Rabs (miss same cluster_of j R u v w)) <= / (4 * sqrt (INR r)) * Rsqr (sum R (sway u)).
Proof.
  intro U; pose proof (sqrt_lt_R0 _ (lt_0_INR r Some)) as Root.
  eapply Rle_trans; [|apply (reserve_pays R u (fun v w => if Rcase_abs (miss same cluster_of j R u v w) then -1 else 1) 1 _ U)].
  - apply square_le; intros; unfold Rabs; destruct Rcase_abs; lra.
  - intros; apply Rabs_le; destruct Rcase_abs; lra.
  - apply Rinv_0_lt_compat; lra.
  - rewrite <- (sqrt_sqrt (INR r)) at 1 by apply pos_INR; right; field; lra.
Qed.
End WithSeeds.

(* A claim's arithmetic: an error in a joint chance has a price of at most 1 + ratio, and so many
   rounds make its mean small enough for the reserve. *)
Definition enough_rounds ratio reserve least :=
  1 <= ratio /\ 0 < reserve /\ (1 + ratio) ^ 2 <= 16 * (least - 2) * reserve ^ 2.

Section Signed.
Variables (ratio : R) (f_plus f_minus : R -> R) (both : bool -> bool -> kernel) (K : kernel).
Variables (covariance_factors square_factors : law (bool -> R -> R)) (inside outside : bool -> R -> R) (reserve least : R).

Let join (e : bool) := if e then f_plus else f_minus.

(* The scheme follows a sample, and the last of its square factors is a reserve on the edges that do. *)
Record sampled : Prop := {
  side_chances : forall e a, 0 <= a <= 1 -> 0 <= inside e a <= 1 /\ 0 <= outside e a <= 1;
  sample_one : forall e a, join e a = inside e a * (1 - a) + outside e a * a;
  sample_two : forall e f a b c z, both e f a b c z =
    join e a * join f b + (inside e a - outside e a) * (inside f b - outside f b) * (z - (1 - a) * (1 - b));
  reserve_held : exists held, hd_error (rev square_factors) = Some (reserve, held) /\
    forall e a, held e a = 1 \/ held e a = 0 /\ inside e a = outside e a }.

Context {V : Type} (G : instance V) (x : V -> V -> R) (y : list V -> law (V -> nat)) (rounds : nat).
Hypotheses (C : consistent G) (LP : lp_solution G x) (Sampled : sampled) (Enough : enough_rounds ratio reserve least).
Hypotheses (Many : INR rounds >= least) (SA : sherali_adams rounds x y).

Let mix (f : bool -> R -> R) := inclusion G (f true) (f false) x.

Lemma sway_held held : (forall e a, held e a = 1 \/ held e a = 0 /\ inside e a = outside e a) -> forall u v,
  sway (friendly G) (mix inside) (mix outside) u v <= one_if (negb (friendly G u v)) * by_share (beta G u v) (fun e => held e (x u v)).
Proof.
  intros Held u v; unfold sway; destruct friendly; simpl; [lra|]; pose proof (beta_unit G C u v) as B.
  assert (H : forall e, - held e (x u v) <= inside e (x u v) - outside e (x u v) <= held e (x u v)).
  { intro e; pose proof (side_chances Sampled e _ (in_unit _ (proj1 LP) u v)); destruct (Held e (x u v)); lra. }
  pose proof (H true); pose proof (H false); apply Rabs_le; unfold mix, inclusion, by_share; nra.
Qed.

Theorem seeds_round : rounds_as (mixed ratio f_plus f_minus both K covariance_factors square_factors)
  (friendly G) (beta G) x (all_together y) (with_seeds y (friendly G) (mix inside) (mix outside) (rounds - 2)).
Proof.
  destruct Enough as (Ratio & Reserve & Least); pose proof (Rmult_lt_0_compat _ _ Reserve Reserve) as Square.
  assert (Three : (2 < rounds)%nat) by (apply INR_lt; simpl; nra).
  assert (SA' : sherali_adams (rounds - 2 + 2) x y) by (apply (fewer_rounds _ _ _ _ SA); lia).
  assert (Chances : forall u v, friendly G u v = false -> 0 <= mix inside u v <= 1 /\ 0 <= mix outside u v <= 1).
  { intros u v _; pose proof (beta_unit G C u v); pose proof (fun e => side_chances Sampled e _ (in_unit _ (proj1 LP) u v)) as U.
    destruct (U true), (U false); unfold mix, inclusion; nra. }
  assert (Alike : forall u v w, friendly G v w = true -> mix inside u v = mix inside u w /\ mix outside u v = mix outside u w).
  { intros u v w F; unfold mix, inclusion; now rewrite (beta_whole G C u v w), (friends_equidistant G x LP u v w). }
  assert (One : forall u v, inclusion G f_plus f_minus x u v = mix inside u v * (1 - x u v) + mix outside u v * x u v).
  { intros; unfold mix, inclusion; rewrite (sample_one Sampled true (x u v) : f_plus _ = _), (sample_one Sampled false (x u v) : f_minus _ = _); ring. }
  pose proof (friendship G C) as Same; pose proof (friends_touch G x LP) as Touch.
  split; [apply (seeds_join _ x); auto; lia|]; intros R u U W; eapply Rle_trans.
  - apply (reserve_pays _ x y _ _ _ Same SA' ltac:(lia) Touch Chances Alike _ _ One) with (bound := 1 + ratio) (reserve := reserve); auto.
    + intros; cbn [mixed both_over]; unfold by_share; rewrite !(sample_two Sampled); unfold mix, inclusion, join; ring.
    + intros v w; cbn [mixed if_cut if_joined budget_of]; unfold priced; apply Rabs_le.
      pose proof (beta_unit G C v w) as B; pose proof (in_unit _ (proj1 LP) v w) as X; revert B X Ratio.
      generalize (beta G v w) (x v w); clear; intros s a B X Ratio; assert (0 <= s * a + (1 - s) * (1 - a) <= 1) by nra; nra.
    + rewrite minus_INR by lia; simpl INR; clear - Least Square Many; nra.
  - destruct (reserve_held Sampled) as (held & Last & Held); pose proof (sway_held held Held) as Sway.
    eapply Rle_trans; [|apply (sum_member _ _ (reserve, fun s a => by_share s (fun e => held e a)))]; cbn [fst snd].
    + apply Rmult_le_compat_l; [lra|]; apply Rsqr_incr_1; [apply sum_le; intros; apply Sway | |];
        apply sum_nonnegative; intros; [|eapply Rle_trans; [|apply Sway]]; apply sway_nonnegative.
    + intros o I; apply Rmult_le_pos; [revert o I; now apply Forall_forall | apply Rle_0_sqr].
    + refine (in_map _ _ (reserve, held) _); apply in_rev; destruct (rev square_factors); [easy | left; simpl in Last; congruence].
Qed.
End Signed.
