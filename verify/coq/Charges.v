(* The three reasons for which a kernel sums to at least 0 at every centre, on every set of nodes:
   a semidefinite constraint, an inequality on a few draws, and Turan's theorem. *)
Require Export Relaxations.

Section Turan.
Context {A : Type} (adjacent : A -> A -> bool).
Hypothesis undirected : forall a b, adjacent a b = adjacent b a.

Let degree l a := sum l (fun b => one_if (adjacent a b)).
(* Each edge is counted twice. A clique may repeat a vertex that has a loop. *)
Let edges l := over_square l (fun a b => one_if (adjacent a b)).
Definition no_clique size l :=
  forall clique, length clique = size -> incl clique l -> ~ ForallOrdPairs (fun a b => adjacent a b = true) clique.

Lemma largest (f : A -> R) l : l <> [] -> exists a, In a l /\ forall b, In b l -> f b <= f a.
Proof.
  induction l as [|a [|b l] IH]; [easy | exists a; simpl; intuition (subst; lra) |]; intros _.
  destruct IH as (m & I & M); [easy|]; destruct (Rle_dec (f a) (f m)); [exists m | exists a];
    (split; [simpl in *; auto | intros c [<-|?%M]; lra]).
Qed.

(* Erdos's proof: the neighbours of a vertex of the largest degree have no clique one smaller. *)
Theorem turan k : forall l, no_clique (S (S k)) l -> (INR k + 1) * edges l <= INR k * (count l * count l).
Proof.
  induction k as [|k IH]; intros l N.
  - unfold edges, over_square; rewrite sum_zero; [simpl; lra|]; intros a I; apply sum_zero; intros b J.
    destruct (adjacent a b) eqn:E; auto; destruct (N [a; b]); auto using incl_cons, incl_nil_l; repeat constructor; auto.
  - destruct l as [|first rest] eqn:E; [unfold edges, over_square, count; cbn [sum fold_right]; lra|].
    destruct (largest (degree l) l) as (v & I & M); [now rewrite E|]; rewrite <- E in *; clear E.
    set (near := filter (adjacent v) l); specialize (IH near).
    assert (D : count near = degree l v) by (unfold count, near; rewrite sum_filter; apply sum_ext; intros; ring).
    assert (Far : edges l <= edges near + 2 * (degree l v * (count l - degree l v))).
    { set (out a b := (1 - one_if (adjacent v a)) * one_if (adjacent a b)).
      assert (over_square l out <= degree l v * (count l - degree l v)).
      { unfold count, degree at 2; rewrite <- sum_minus, <- sum_scale; apply sum_le; intros a J%M.
        unfold out; rewrite sum_scale; fold (degree l a); pose proof (one_if_unit (adjacent v a)); nra. }
      assert (edges l <= edges near + over_square l out + over_square l (fun a b => out b a)).
      { unfold edges, near; rewrite square_filter, <- !square_plus; apply square_le; intros a b _ _; unfold out.
        rewrite (undirected b a); destruct (adjacent v a), (adjacent v b), (adjacent a b); simpl; lra. }
      assert (over_square l (fun a b => out b a) = over_square l out) by (symmetry; apply sum_swap); lra. }
    rewrite D in IH; rewrite S_INR; pose proof (pos_INR k) as K.
    assert (Near : (INR k + 1) * edges near <= INR k * (degree l v * degree l v)).
    { apply IH; intros clique L J C; apply (N (v :: clique)); [simpl; lia | |constructor; auto].
      - apply incl_cons; auto; intros a ?%J%filter_In; tauto.
      - apply Forall_forall; intros a ?%J%filter_In; tauto. }
    clear - Far Near K; revert Far Near K; generalize (INR k) (edges l) (edges near) (degree l v) (count l).
    intros m e e' d n Far Near K; apply (Rmult_le_reg_l (m + 1)); [lra|].
    apply (Rmult_le_compat_l ((m + 1) * (m + 2))) in Far; [|nra]; apply (Rmult_le_compat_l (m + 2)) in Near; [|lra].
    pose proof (Rle_0_sqr ((m + 1) * n - (m + 2) * d)); unfold Rsqr in *; lra.
Qed.
End Turan.

(* If a sum over the pairs of any m draws is at least 0, so is its mean. *)
Lemma mean_of_draws {A} (d : law A) (g : A -> A -> R) m : distribution d -> forall c h,
  (forall l, length l = m -> 0 <= c + sum l h + over_pairs l g) ->
  0 <= c + INR m * mean d h + INR m * (INR m - 1) / 2 * mean d (fun a => mean d (g a)).
Proof.
  intro D; induction m as [|m IH]; intros c h H; [specialize (H [] eq_refl); simpl in *; lra|].
  set (both := mean d (fun a => mean d (g a))) in *; rewrite S_INR.
  apply Rle_trans with (mean d (fun a =>
    c + INR m * mean d h + INR m * (INR m - 1) / 2 * both + (h a + INR m * mean d (g a)))).
  - apply (mean_at_least _ _ _ _ (surely_trivial _ D)); intros a _.
    specialize (IH (c + h a) (fun b => h b + g a b)); rewrite mean_plus in IH.
    eapply Rle_trans; [apply IH | lra]; intros l L; specialize (H (a :: l) (f_equal S L)).
    rewrite sum_plus; simpl in H; lra.
  - rewrite mean_plus, mean_const, mean_plus, mean_scale by easy; fold both; lra.
Qed.

Lemma weighted_draws {A} (l : list A) (W : A -> R) g m : (forall a, 0 <= W a) ->
  (forall draws, length draws = S (S m) -> 0 <= over_pairs draws g) ->
  0 <= over_square l (fun a b => W a * W b * g a b).
Proof.
  intros Pos H; destruct (sum_nonnegative l W) as [T|Z]; auto.
  - set (d := map (fun a => (/ sum l W * W a, a)) l); pose proof (Rinv_0_lt_compat _ T) as T'.
    assert (M : forall f, mean d f = / sum l W * sum l (fun a => W a * f a)).
    { intro; unfold mean, d; rewrite sum_map, <- sum_scale; apply sum_ext; simpl; intros; ring. }
    assert (D : distribution d).
    { split; [apply Forall_map, Forall_forall; intros a _; specialize (Pos a); simpl; nra|].
      rewrite M, (sum_ext l (fun a => W a * 1) W); intros; field; lra. }
    assert (0 <= mean d (fun a => mean d (g a))) as X.
    { pose proof (mean_of_draws d g (S (S m)) D 0 (fun _ => 0)) as X; rewrite mean_const, !S_INR in X by easy.
      assert (0 < (INR m + 1 + 1) * (INR m + 1 + 1 - 1) / 2) by (pose proof (pos_INR m); nra).
      lapply X; [nra|]; intros draws ?%H; rewrite sum_zero; auto; lra. }
    replace (mean d _) with (/ sum l W * / sum l W * over_square l (fun a b => W a * W b * g a b)) in X.
    + pose proof (Rmult_lt_0_compat _ _ T' T'); nra.
    + rewrite M, Rmult_assoc; f_equal; unfold over_square; rewrite <- sum_scale; apply sum_ext; intros.
      rewrite M, <- !sum_scale; apply sum_ext; intros; ring.
  - apply sum_nonnegative; intros a I; apply sum_nonnegative; intros b _.
    apply (sum_member l W) in I; auto; specialize (Pos a); replace (W a) with 0; lra.
Qed.

Lemma by_position {A} (u : A) l : map (fun i => nth i (u :: l) u) (seq 1 (length l)) = l.
Proof. rewrite <- seq_shift, map_map; cbn [nth]; induction l; auto; simpl; now rewrite <- seq_shift, map_map, IHl. Qed.
Lemma ordered_pairs {A} (P : A -> A -> Prop) l u : ForallOrdPairs P l ->
  forall i j, (i < j < length l)%nat -> P (nth i l u) (nth j l u).
Proof.
  induction 1 as [|a l F _ IH]; intros [|i] [|j] L; simpl in *; try lia; [|apply IH; lia].
  apply Forall_nth; auto; lia.
Qed.

Definition kernel := R -> R -> R -> R -> R.

Section Kernels.
Context {V : Type} (all : list V) (x : V -> V -> R).

(* What a theorem needs of a kernel K(a, b, c, z), whose a and b meet at the centre. *)
Definition sums_up (z : V -> V -> V -> R) (K : kernel) :=
  (forall a b c z, K a b c z = K b a c z) /\
  forall R u, part all R -> 0 <= over_square R (fun v w => K (x u v) (x u w) (x v w) (z u v w)).

Lemma sums_up_like z (K K' : kernel) : sums_up z K' -> (forall a b c z, K a b c z = K' a b c z) -> sums_up z K.
Proof.
  intros [S H] E; split; [intros; now rewrite !E|]; intros R u P; erewrite square_ext; [exact (H R u P) | intros; apply E].
Qed.

Lemma no_charge z : sums_up z (fun _ _ _ _ => 0).
Proof. split; auto; intros; do 2 (apply sum_nonnegative; intros); lra. Qed.

(* The semidefinite constraint, for any z. *)
Definition variances (z : V -> V -> V -> R) := forall u f,
  0 <= over_square all (fun v w => f v * f w * (z u v w - (1 - x u v) * (1 - x u w))).

Lemma variance_sum z R u f : variances z -> part all R ->
  0 <= over_square R (fun v w => f v * f w * (z u v w - (1 - x u v) * (1 - x u w))).
Proof.
  intros H [keep ->]; rewrite square_filter; eapply Rle_trans; [apply (H u (fun v => one_if (keep v) * f v))|].
  apply square_le; intros; lra.
Qed.

Theorem by_psd z W L : variances z -> L >= 0 -> sums_up z (fun a b c z => L * W a * W b * (z - (1 - a) * (1 - b))).
Proof.
  intros H Pos; split; [intros; ring|]; intros R u P; pose proof (variance_sum z R u (fun v => W (x u v)) H P) as X.
  apply (Rmult_le_pos L) in X; [|lra]; rewrite <- square_scale in X; apply (Rle_trans _ _ _ X), square_le; intros; lra.
Qed.

Variables (r : nat) (y : list V -> law (V -> nat)).
Hypotheses (SA : sherali_adams r x y) (Metric : metric x).

Theorem by_draws m (W : R -> R) (g : kernel) : (2 <= m < r)%nat -> (forall a, 0 <= a <= 1 -> W a >= 0) ->
  (forall d, distribution d -> 0 <= over_pairs (seq 1 m) (fun i j =>
     g (apart_in d 0 i) (apart_in d 0 j) (apart_in d i j) (with_centre d i j) +
     g (apart_in d 0 j) (apart_in d 0 i) (apart_in d i j) (with_centre d i j))) ->
  sums_up (all_together y) (fun a b c z => W a * W b * (g a b c z + g b a c z) / 2).
Proof.
  intros M Pos H; split; [intros; lra|]; intros R u _.
  set (both v w := g (x u v) (x u w) (x v w) (all_together y u v w) + g (x u w) (x u v) (x v w) (all_together y u v w)).
  rewrite (square_ext R _ (fun v w => / 2 * (W (x u v) * W (x u w) * both v w))), square_scale by (intros; unfold both; lra).
  apply Rmult_le_pos; [lra|]; apply (weighted_draws R _ both (m - 2)); [intro; apply Rge_le, Pos, Metric|].
  intros draws L; destruct (law_of_tuple x r y SA ltac:(lia) u draws) as (d & D & E); [simpl; lia|].
  rewrite <- (by_position u draws), pairs_map; replace (length draws) with m by lia.
  apply (Rle_trans _ _ _ (H d D)), Req_le, pairs_ext; intros i j.
  now destruct (E O i) as [-> _], (E O j) as [-> _], (E i j) as [-> ->].
Qed.

(* There are k + 3 nodes in the claim that excludes a clique. *)
Theorem by_turan k (spoke rim : R -> bool) bad good : (k + 3 <= r)%nat ->
  (forall d, distribution d -> (forall j, (0 < j < k + 3)%nat -> spoke (apart_in d 0 j) = true) ->
     (forall i j, (0 < i < j /\ j < k + 3)%nat -> rim (apart_in d i j) = true) -> False) ->
  (forall share, 0 <= share -> (INR k + 1) * share <= INR k -> share * bad + (1 - share) * good >= 0) ->
  sums_up (all_together y) (fun a b c z => if spoke a && spoke b then if rim c then bad else good else 0).
Proof.
  intros M Clique Density; split; [intros; now rewrite andb_comm|]; intros R u _.
  set (near := filter (fun v => spoke (x u v)) R); set (edges := over_square near (fun v w => one_if (rim (x v w)))).
  assert (T : (INR k + 1) * edges <= INR k * (count near * count near)).
  { apply (turan (fun v w => rim (x v w))); [intros; now rewrite (symmetric _ Metric)|]; intros l L I C.
    destruct (law_of_tuple x r y SA ltac:(lia) u l) as (d & D & E); [simpl; lia|]; apply (Clique d D).
    - intros [|j] J; [lia|]; destruct (E O (S j)) as [-> _]; cbn [nth].
      apply (filter_In (fun v => spoke (x u v)) _ R), I, nth_In; lia.
    - intros [|i] [|j] J; try lia; destruct (E (S i) (S j)) as [-> _]; cbn [nth].
      apply (ordered_pairs _ _ u C); lia. }
  assert (Pos : 0 <= edges) by (do 2 (apply sum_nonnegative; intros); apply one_if_unit).
  replace (over_square R _) with ((bad - good) * edges + good * (count near * count near)).
  - pose proof (pos_INR k); destruct (Rle_0_sqr (count near)) as [N|N]; unfold Rsqr in N.
    + revert N T; generalize (count near * count near); intros n N T.
      assert (E : edges = edges / n * n) by (field; lra); revert E; generalize (edges / n); intros share E.
      rewrite E in *; specialize (Density share ltac:(nra) ltac:(apply (Rmult_le_reg_r n); lra)); nra.
    + rewrite <- N in *; replace edges with 0; nra.
  - unfold count, edges; rewrite <- square_product, <- !square_scale, <- square_plus; unfold near; rewrite square_filter.
    apply square_ext; intros v w; destruct (spoke (x u v)), (spoke (x u w)), (rim (x v w)); simpl; ring.
Qed.
End Kernels.
