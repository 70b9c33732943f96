(* Seeds leave every chance right on average, and make covariances small: a seed that is correlated
   with the other nodes lowers their mean variance, which lies between 0 and 1/4. *)
Require Export Relaxations Seeds.

Lemma mean_swap {A B} (d : law A) (e : law B) f :
  mean d (fun a => mean e (f a)) = mean e (fun b => mean d (fun a => f a b)).
Proof.
  unfold mean at 2 3; rewrite mean_sum; apply sum_ext; intros; apply mean_scale.
Qed.
Lemma probability_le {A} (d : law A) (P Q : A -> bool) : distribution d ->
  (forall a, P a = true -> Q a = true) -> 0 <= probability d P <= probability d Q.
Proof.
  intros D%surely_trivial H; split; [apply (mean_at_least _ _ _ _ D); intros; apply one_if_unit|].
  apply (mean_le _ _ _ _ D); intros a _; specialize (H a); destruct (P a); [rewrite H by easy; lra | apply one_if_unit].
Qed.
Lemma fewer_rounds {V} r s (x : V -> V -> R) y : sherali_adams r x y -> (s <= r)%nat -> sherali_adams s x y.
Proof. intros [L M X] H; split; auto; intros; [apply L | apply M]; auto; lia. Qed.

Section Histories.
Context {V : Type} (x : V -> V -> R) (y : list V -> law (V -> nat)) (r : nat) (u : V).
Hypotheses (SA : sherali_adams (r + 2) x y) (Some : (1 <= r)%nat).
Implicit Types h l : list (V * bool).

Notation chance := (chance_of y u).
Notation given := (given y u).

Lemma nodes_of h : length (u :: map fst h) = S (length h).
Proof. simpl; f_equal; induction h; simpl; auto. Qed.
Lemma longer l h : length (l ++ h) = (length l + length h)%nat.
Proof. induction l; simpl; auto. Qed.
Lemma local_law h : (length h <= r + 1)%nat -> distribution (y (u :: map fst h)).
Proof. intro; apply SA; rewrite nodes_of; lia. Qed.

(* The chance of a history may be read from the law of any history that names its nodes. *)
Lemma chance_in h' h : (length h <= length h' <= r + 1)%nat -> incl (map fst h) (map fst h') ->
  chance h = probability (y (u :: map fst h')) (fits u h).
Proof.
  intros L I; symmetry; apply (restricted x _ _ SA); rewrite ?nodes_of; try lia; [auto with datatypes|].
  clear; induction h as [|e h IH]; intros c d E; auto; simpl in *; rewrite E, (IH c d); auto; intros; apply E; tauto.
Qed.

Lemma chance_falls l h : (length l + length h <= r + 1)%nat -> 0 <= chance (l ++ h) <= chance h.
Proof.
  intro L; rewrite (chance_in (l ++ h) h) by (rewrite ?longer, ?map_app; auto with datatypes; lia).
  apply probability_le; [apply local_law; now rewrite longer|]; unfold fits; intro c; rewrite forallb_app; now intros ?%andb_prop.
Qed.
Lemma chance_splits l s h : (length l + length h <= r)%nat ->
  chance (l ++ h) = chance (l ++ (s, true) :: h) + chance (l ++ (s, false) :: h).
Proof.
  intro L; rewrite (chance_in (l ++ (s, true) :: h) (l ++ h)) by (rewrite ?longer, ?map_app; simpl; auto with datatypes; lia).
  unfold chance_of, probability; rewrite !map_app; cbn [map fst]; rewrite <- mean_plus; apply mean_ext; intro c.
  unfold fits; rewrite !forallb_app; cbn [forallb fst snd]; destruct (forallb _ l), (together c u s), (forallb _ h); simpl; ring.
Qed.

Lemma chance_nothing : chance [] = 1.
Proof. apply (local_law []); simpl; lia. Qed.
Lemma chance_one v : chance [(v, true)] = 1 - x u v.
Proof.
  rewrite (lengths _ _ _ SA), <- (proj2 (local_law [(v, true)] ltac:(simpl; lia))).
  unfold chance_of, probability; cbn [map fst]; rewrite <- mean_minus; apply mean_ext; intro c; simpl; destruct together; simpl; ring.
Qed.
Lemma chance_two v w : chance [(v, true); (w, true)] = all_together y u v w.
Proof. apply mean_ext; intro c; simpl; now destruct (together c u v), (together c u w). Qed.

Lemma given_alike h v w : (length h < r)%nat -> x v w = 0 -> given h v = given h w.
Proof.
  intros L Z; unfold Seeds.given; f_equal; set (h' := (v, true) :: (w, true) :: h).
  assert (D := local_law h' ltac:(simpl; lia)).
  rewrite (chance_in h' ((v, true) :: h)), (chance_in h' ((w, true) :: h)) by (simpl; auto with datatypes; lia).
  rewrite (length_in x _ _ SA ltac:(lia) (u :: map fst h')) in Z by (rewrite ?nodes_of; simpl; auto; lia).
  apply (mean_eq _ _ _ _ (surely_possible _ D)); intros c Occurs.
  specialize (Occurs (fun c => negb (together c v w))); cbv beta in Occurs; destruct (together c v w) eqn:E.
  - apply Nat.eqb_eq in E; simpl; unfold together; now rewrite E.
  - specialize (Occurs eq_refl); lra.
Qed.

(* The chance of l, given h. *)
Definition after h l := chance (l ++ h) / chance h.
Definition covariance h v w := after h [(v, true); (w, true)] - given h v * given h w.

Lemma given_unit h v : (length h <= r)%nat -> 0 < chance h -> 0 <= given h v <= 1.
Proof.
  intros L P; pose proof (chance_falls [(v, true)] h ltac:(simpl; lia)) as F; cbn [app] in F.
  assert (given h v * chance h = chance ((v, true) :: h)) by (unfold Seeds.given; field; lra); nra.
Qed.
Lemma side_chance h s (side : bool) : (length h <= r)%nat -> 0 < chance h ->
  (if side then given h s else 1 - given h s) = chance ((s, side) :: h) / chance h.
Proof.
  intros L P; destruct side; auto; pose proof (chance_splits [] s h L) as E; cbn [app] in E.
  unfold Seeds.given; rewrite E in *; field; lra.
Qed.
Lemma chain_rule h s (side : bool) l : (length l + length h <= r)%nat -> 0 < chance h ->
  (if side then given h s else 1 - given h s) * after ((s, side) :: h) l = chance (l ++ (s, side) :: h) / chance h.
Proof.
  intros L P; rewrite side_chance by (auto; lia); pose proof (chance_falls l ((s, side) :: h) ltac:(simpl; lia)).
  unfold after; destruct (Req_dec (chance (l ++ (s, side) :: h)) 0) as [->|]; [unfold Rdiv; ring | field; lra].
Qed.
Lemma one_seed h s l : (length l + length h <= r)%nat -> 0 < chance h ->
  mean (coin (given h s)) (fun side => after ((s, side) :: h) l) = after h l.
Proof.
  intros L P; rewrite mean_coin, (chain_rule h s true), (chain_rule h s false) by easy.
  unfold after; rewrite (chance_splits l s h L); lra.
Qed.

(* 1/4 less the variance of "v is with u". *)
Definition settled h v := Rsqr (given h v - 1 / 2).

Lemma seed_settles h s v : (length h < r)%nat -> 0 < chance h ->
  settled h v + 4 * Rsqr (covariance h v s) <= mean (coin (given h s)) (fun side => settled ((s, side) :: h) v).
Proof.
  intros L P; pose proof (one_seed h s [(v, true)] L P) as Mean; pose proof (chain_rule h s true [(v, true)] L P) as Both.
  pose proof (given_unit h s ltac:(lia) P) as U; rewrite mean_coin in *; unfold settled, covariance.
  change (after h [(v, true); (s, true)]) with (chance ([(v, true)] ++ (s, true) :: h) / chance h).
  change (given ?h v) with (after h [(v, true)]); rewrite <- Both, <- Mean; revert U.
  generalize (given h s) (after ((s, true) :: h) [(v, true)]) (after ((s, false) :: h) [(v, true)]); clear; intros p a b U.
  assert (0 <= p * (1 - p) * Rsqr ((a - b) * (2 * p - 1))) by (apply Rmult_le_pos; [nra | apply Rle_0_sqr]).
  unfold Rsqr in *; lra.
Qed.

Variable seed : law V.
Hypothesis Seed : distribution seed.
Notation observe := (observe y u seed).

Lemma observed t : (t <= r)%nat -> surely (observe t) (fun h => length h = t /\ 0 < chance h).
Proof.
  induction t as [|t IH]; intro L; [apply surely_certainly; rewrite chance_nothing; split; auto; lra|].
  apply (surely_then _ _ _ _ (IH ltac:(lia))); intros h [<- P]; apply (surely_then _ _ _ _ (surely_trivial _ Seed)); intros s _.
  apply (surely_then _ _ _ _ (surely_possible _ (proj1 (surely_coin _ (given_unit h s ltac:(lia) P))))); intros side Occurs.
  apply surely_certainly; split; auto; specialize (Occurs (eqb side) (eqb_reflx _)).
  replace (probability _ _) with (if side then given h s else 1 - given h s) in Occurs
    by (unfold probability; rewrite mean_coin; destruct side; simpl; ring).
  rewrite side_chance in Occurs by (auto; lia); apply Rinv_0_lt_compat in P; unfold Rdiv in Occurs; nra.
Qed.
Lemma mean_observe t f : mean (observe (S t)) f =
  mean (observe t) (fun h => mean seed (fun s => mean (coin (given h s)) (fun side => f ((s, side) :: h)))).
Proof. cbn [Seeds.observe]; do 3 (rewrite mean_then; apply mean_ext; intro); apply mean_certainly. Qed.

Lemma right_on_average l t : (length l + t <= r + 1)%nat -> (t <= r)%nat -> mean (observe t) (fun h => after h l) = chance l.
Proof.
  induction t as [|t IH]; intros L T.
  - cbn [Seeds.observe]; rewrite mean_certainly; unfold after; rewrite app_nil_r, chance_nothing; field.
  - rewrite mean_observe, <- IH by lia; apply (mean_eq _ _ _ _ (observed t ltac:(lia))); intros h [<- P].
    apply (mean_is _ _ _ _ (surely_trivial _ Seed)); intros; apply one_seed; auto; lia.
Qed.

Definition correlation h := mean seed (fun v => mean seed (fun w => Rsqr (covariance h v w))).

Lemma correlations_add_up t : (t <= r)%nat ->
  4 * sum (seq 0 t) (fun i => mean (observe i) correlation) <= mean (observe t) (fun h => mean seed (settled h)).
Proof.
  pose proof (surely_trivial _ Seed) as D; induction t as [|t IH]; intro L.
  - cbn [seq sum fold_right Seeds.observe]; rewrite mean_certainly, Rmult_0_r.
    apply (mean_at_least _ _ _ _ D); intros; apply Rle_0_sqr.
  - rewrite seq_S, sum_app, mean_observe; cbn [sum fold_right Nat.add]; specialize (IH ltac:(lia)).
    apply Rle_trans with (mean (observe t) (fun h => mean seed (settled h) + 4 * correlation h));
      [rewrite mean_plus, mean_scale; lra|].
    apply (mean_le _ _ _ _ (observed t ltac:(lia))); intros h [<- P].
    rewrite (mean_ext seed (fun s => mean (coin _) _) _ (fun s => mean_swap _ _ _)), mean_swap.
    unfold correlation; rewrite <- mean_scale, <- mean_plus; apply (mean_le _ _ _ _ D); intros v _.
    rewrite <- (mean_const seed (settled h v)), <- mean_scale, <- mean_plus by easy.
    apply (mean_le _ _ _ _ D); intros; now apply seed_settles.
Qed.

Definition histories := draw t <- uniform (seq 0 r); observe t.

Lemma some_number : surely (uniform (seq 0 r)) (fun t => (t < r)%nat).
Proof. eapply surely_weaken; [apply (surely_uniform _ O), in_seq; lia | intros t ?%in_seq; lia]. Qed.
Lemma histories_occur : surely histories (fun h => (length h < r)%nat /\ 0 < chance h).
Proof.
  apply (surely_then _ _ _ _ some_number); intros t T; apply (surely_weaken _ _ _ (observed t ltac:(lia))); now intros h [->].
Qed.
Theorem histories_right l : (length l <= 2)%nat -> mean histories (fun h => after h l) = chance l.
Proof. intro; unfold histories; rewrite mean_then; apply (mean_is _ _ _ _ some_number); intros; apply right_on_average; lia. Qed.

(* The mean squared covariance is at most 1/(16r). *)
Theorem little_correlation : 16 * INR r * mean histories correlation <= 1.
Proof.
  assert (C : forall t, count (seq 0 t) = INR t).
  { unfold count; induction t; auto; rewrite seq_S, sum_app, S_INR; simpl; lra. }
  unfold histories; rewrite mean_then, mean_uniform, C; pose proof (correlations_add_up r (le_n r)) as Sum.
  assert (mean (observe r) (fun h => mean seed (settled h)) <= 1 / 4).
  { apply (mean_at_most _ _ _ _ (observed r (le_n r))); intros h [L P]; apply (mean_at_most _ _ _ _ (surely_trivial _ Seed)).
    intros v _; pose proof (given_unit h v ltac:(lia) P); unfold settled, Rsqr; nra. }
  rewrite Rmult_assoc, <- (Rmult_assoc (INR r)), Rinv_r by (apply not_0_INR; lia); lra.
Qed.
End Histories.
