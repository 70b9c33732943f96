(* Pivoting: one round's surplus is a sum over triples of nodes, so bounds on triangles and pairs,
   and a charge that sums to at least 0, bound the expected cost. Nodes that are "same" stay
   together. Nothing here depends on how the chances of joining arise. *)
Require Export General Rounds.

Record equivalence {V} (same : V -> V -> bool) : Prop := {
  same_self : forall v, same v v = true;
  same_flip : forall u v, same u v = same v u;
  same_left : forall u v w, same u v = true -> same u w = same v w }.

(* The surplus of a pair whose ends join with chances p and q, and both with chance j. *)
Definition edge_surplus (cut joined budget p q j : R) :=
  budget * (p + q - j) - (cut * (p + q - 2 * j) + joined * j).

Section Triangles.
Context {V : Type} (all : list V) (same : V -> V -> bool) (Same : equivalence same).

Notation whole := (whole same).
Notation forms := (forms same).

Lemma same_right u v w : same v w = true -> same u v = same u w.
Proof. intro; rewrite !(same_flip _ Same u); now apply same_left. Qed.

Lemma forms_like cluster_of p j p' j' : forms cluster_of p j -> (forall u v, same u v = false -> p u v = p' u v) ->
  (forall u v w, same u v = false -> same u w = false -> j u v w = j' u v w) -> forms cluster_of p' j'.
Proof.
  intros F P J R u U; destruct (F R u U) as [S M]; split; auto; intros v I A; destruct (M v I A) as [-> N].
  split; auto; intros; rewrite N; auto.
Qed.

Section Coins.
Variable p : V -> V -> R.
Hypothesis p_unit : forall u v, same u v = false -> 0 <= p u v <= 1.
Hypothesis p_whole : forall u v w, same v w = true -> p u v = p u w.

Lemma coins_whole u R : surely (flip_coins same p R u) (whole u).
Proof.
  induction R as [|w R IH]; cbn [flip_coins existsb].
  - apply surely_certainly; split; [apply Same | apply same_right].
  - destruct (same w u) eqn:U; auto; destruct existsb; auto; cbn [orb].
    eapply surely_then; [apply surely_coin, p_unit; now rewrite (same_flip _ Same)|]; intros joins _.
    apply (surely_then _ _ _ _ IH); intros C [I W]; apply surely_certainly; split; [now rewrite U|].
    intros v v' E; now rewrite (same_right w v v'), (W v v').
Qed.

Lemma coins_step u w R f : existsb (same w) (u :: R) = false ->
  mean (flip_coins same p (w :: R) u) f =
  p u w * mean (flip_coins same p R u) (fun C => f (fun v => if same w v then true else C v)) +
  (1 - p u w) * mean (flip_coins same p R u) (fun C => f (fun v => if same w v then false else C v)).
Proof.
  intro E; cbn [flip_coins]; rewrite E, mean_then, mean_coin, !mean_then.
  do 2 f_equal; apply mean_ext; intro; apply mean_certainly.
Qed.

Lemma listed_again u w R v : existsb (same w) (u :: R) = true -> same u v = false ->
  existsb (same v) (w :: R) = true -> existsb (same v) R = true.
Proof.
  intros (w' & I & W)%existsb_exists U [E|]%orb_prop; auto; rewrite <- (same_left _ Same _ _ w' E) in W.
  destruct I as [<-|]; [rewrite (same_flip _ Same) in U; congruence | apply existsb_exists; eauto].
Qed.

Lemma coins_one u v R : same u v = false -> existsb (same v) R = true ->
  probability (flip_coins same p R u) (fun C => C v) = p u v.
Proof.
  intro U; induction R as [|w R IH]; [easy|]; intro I; destruct (existsb (same w) (u :: R)) eqn:E.
  - cbn [flip_coins]; rewrite E; eauto using listed_again.
  - unfold probability in *; rewrite coins_step by easy; simpl in I; rewrite (same_flip _ Same) in I.
    destruct (same w v) eqn:W; [rewrite !mean_const, (p_whole u w v) by (auto; apply coins_whole) | rewrite IH];
      auto; simpl; ring.
Qed.

Lemma coins_two u v v' R : same u v = false -> same u v' = false -> same v v' = false ->
  existsb (same v) R = true -> existsb (same v') R = true ->
  probability (flip_coins same p R u) (fun C => C v && C v') = p u v * p u v'.
Proof.
  intros U U' D; induction R as [|w R IH]; [easy|]; intros I I'; destruct (existsb (same w) (u :: R)) eqn:E.
  - cbn [flip_coins]; rewrite E; eauto using listed_again.
  - pose proof (coins_one u v R U) as One; pose proof (coins_one u v' R U') as One'.
    unfold probability in *; rewrite coins_step by easy; simpl in I, I'; rewrite (same_flip _ Same) in I, I'.
    destruct (same w v) eqn:W, (same w v') eqn:W'; [rewrite (same_left _ Same w v) in W'; congruence | | |].
    + cbn [andb]; rewrite One', mean_const, (p_whole u w v) by (auto; apply coins_whole); simpl; ring.
    + rewrite (mean_ext _ _ (fun C => one_if (C v))), One, (mean_ext _ _ (fun _ => 0)), mean_const, (p_whole u w v');
        auto; try apply coins_whole; try ring; intro C; now destruct (C v).
    + rewrite IH by easy; ring.
Qed.

Theorem coins_form : forms (flip_coins same p) p (fun u v w => p u v * p u w).
Proof.
  assert (forall v R, In v R -> existsb (same v) R = true)
    by (intros v R I; apply existsb_exists; exists v; split; auto; apply Same).
  intros R u _; split; [apply coins_whole|]; split; auto using coins_one, coins_two.
Qed.
End Coins.

Variables (cluster_of : list V -> V -> law (V -> bool)) (p : V -> V -> R) (j : V -> V -> V -> R).

(* Each node joins with exactly the chance p. The chance that two both join may miss j. *)
Definition joins_with := forall R u, In u R -> surely (cluster_of R u) (whole u) /\
  forall v, In v R -> same u v = false -> probability (cluster_of R u) (fun C => C v) = p u v.
Definition miss R u v w := if same u v || same v w || same w u then 0
  else probability (cluster_of R u) (fun C => C v && C w) - j u v w.

Lemma forms_joins : forms cluster_of p j -> joins_with.
Proof. intros F R u [S M]%F; split; auto; intros v I A; now apply M. Qed.
Lemma forms_miss R u v w : forms cluster_of p j -> In u R -> In v R -> In w R -> miss R u v w = 0.
Proof.
  intros F [_ M]%F I J; unfold miss; rewrite (same_flip _ Same w).
  destruct (same u v) eqn:A, (same v w) eqn:B, (same u w) eqn:C; auto; rewrite (proj2 (M v I A)); simpl; auto; ring.
Qed.

Hypothesis Forms : joins_with.

Lemma round_surely R (P : (V -> bool) -> Prop) : R <> [] ->
  (forall u, In u R -> surely (cluster_of R u) P) -> surely (draw u <- uniform R; cluster_of R u) P.
Proof. destruct R as [|u R]; [easy|]; intros _; apply surely_then, (surely_uniform _ u); now left. Qed.

(* Pairs that cannot both be near a pivot are never joined. *)
Theorem pivoting_keeps_constraints (cannot : V -> V -> bool) :
  (forall u v w, same u v = true \/ 0 < p u v -> same u w = true \/ 0 < p u w -> cannot v w = false) ->
  surely (pivoting all cluster_of) (fun c => forall v w,
    (same v w = true -> together c v w = true) /\
    (In v all -> In w all -> cannot v w = true -> together c v w = false)).
Proof.
  intro Far; apply (rounds_keep_constraints all); auto using part_all; intros R _ N.
  apply round_surely; auto; intros u U; destruct (Forms R u U) as [W M].
  apply (surely_weaken _ _ _ (surely_both _ _ _ W (surely_possible _ (proj1 W)))); intros C [[I Whole] Pos].
  assert (Near : forall v, In v R -> C v = true -> same u v = true \/ 0 < p u v).
  { intros v J X; destruct (same u v) eqn:E; auto; right; rewrite <- (M v J E); now apply Pos. }
  split; [apply existsb_exists; eauto | split; auto]; intros v w J K X.
  destruct (C v) eqn:A, (C w) eqn:B; auto; rewrite (Far u v w) in X; auto.
Qed.

Variables (cut joined budget : V -> V -> R) (H : V -> V -> V -> R).
Let edge v w := edge_surplus (cut v w) (joined v w) (budget v w).
(* The surplus that the pair v, w loses by the miss. *)
Definition loss R u v w := (budget v w + joined v w - 2 * cut v w) * miss R u v w.
Let around (F : V -> V -> V -> R) u v w := F u v w + F v w u + F w u v.

Hypothesis once : NoDup all.
Hypothesis undirected : forall v w, cut v w = cut w v /\ joined v w = joined w v /\ budget v w = budget w v.
Hypothesis inside : forall v w, v <> w -> same v w = true -> joined v w <= budget v w.
Hypothesis three_classes : forall u v w, same u v = false -> same v w = false -> same w u = false ->
  around H u v w <= around (fun u v w => edge v w (p u v) (p u w) (j u v w)) u v w.
Hypothesis two_classes : forall u v w, same u v = false -> same v w = true ->
  around H u v w <= edge w u 1 (p v u) (p v u) + edge u v (p w u) 1 (p w u).
Hypothesis one_class : forall u v w, same u v = true -> same v w = true -> around H u v w <= 0.
Hypothesis charge_sum : forall R u, part all R -> In u R -> over_square R (loss R u) <= over_square R (H u).

Lemma sum_around R F : sum R (fun u => over_square R (around F u)) = 3 * sum R (fun u => over_square R (F u)).
Proof.
  assert (Turn : forall F, sum R (fun u => over_square R (fun v w => F v w u)) = sum R (fun u => over_square R (F u))).
  { intro; unfold over_square; rewrite sum_swap; apply sum_ext; intros; apply sum_swap. }
  unfold around; erewrite sum_ext by (intros; rewrite 2 square_plus; reflexivity).
  rewrite !sum_plus, (Turn F), (Turn (fun v w u => F w u v)), (Turn F).
  change (fun u => over_square R (fun a b => F u a b)) with (fun u => over_square R (F u)); ring.
Qed.

Lemma mean_surplus (d : law (V -> bool)) v w : mean d (fun C => surplus cut joined budget C v w) =
  edge v w (probability d (fun C => C v)) (probability d (fun C => C w)) (probability d (fun C => C v && C w)).
Proof.
  unfold edge, edge_surplus, probability, mean; induction d as [|[k C] d IH]; simpl; [ring|].
  rewrite IH; unfold surplus; destruct (C v), (C w); simpl; ring.
Qed.

Section OneRound.
Variable R : list V.
Let gain u v w := if same v w then 0 else mean (cluster_of R u) (fun C => surplus cut joined budget C v w).

Lemma gain_flip u v w : gain u v w = gain u w v.
Proof.
  unfold gain; rewrite (same_flip _ Same); destruct same; auto; apply mean_ext; intro C.
  unfold surplus; destruct (undirected v w) as (-> & -> & ->); now rewrite orb_comm, andb_comm.
Qed.
Lemma gain_beside u v w : In u R -> In w R -> same u v = true -> same u w = false ->
  gain u v w = edge v w 1 (p u w) (p u w).
Proof.
  intros U W E D; destruct (Forms R u U) as [S M]; rewrite <- (M w W D).
  unfold gain; rewrite <- (same_left _ Same u v w E), D, mean_surplus.
  f_equal; [apply (mean_is _ _ _ _ S) | apply (mean_eq _ _ _ _ S)]; intros C [I X]; now rewrite <- (X u v E), I.
Qed.
Lemma gain_apart u v w : In u R -> In v R -> In w R -> same u v = false -> same v w = false -> same w u = false ->
  gain u v w = edge v w (p u v) (p u w) (j u v w) - loss R u v w.
Proof.
  intros U I J A B C; unfold gain, loss, miss; rewrite A, B, C, mean_surplus; rewrite (same_flip _ Same) in C.
  rewrite !(proj2 (Forms R u U)) by easy; unfold edge, edge_surplus; cbn [orb]; ring.
Qed.
Lemma gain_two u v w : In u R -> In v R -> In w R -> same u v = false -> same v w = true ->
  around H u v w <= around gain u v w.
Proof.
  intros U I J A B; eapply Rle_trans; [now apply two_classes|]; unfold around.
  assert (same v u = false /\ same w v = true) as [A' B'] by (split; now rewrite (same_flip _ Same)).
  rewrite (gain_flip w), (gain_beside v), (gain_beside w); auto; [|now rewrite (same_left _ Same w v)].
  unfold gain, edge, edge_surplus; rewrite B; destruct (undirected u v) as (-> & -> & ->); lra.
Qed.

Lemma gain_around u v w : In u R -> In v R -> In w R ->
  around H u v w <= around gain u v w + around (loss R) u v w.
Proof.
  intros U I J; pose proof (gain_two u v w U I J); pose proof (gain_two v w u I J U);
    pose proof (gain_two w u v J U I); pose proof (one_class u v w); pose proof (three_classes u v w).
  unfold around in *; destruct (same u v) eqn:A, (same v w) eqn:B, (same w u) eqn:C.
  8: rewrite !gain_apart by easy; intuition lra.
  all: unfold loss, miss; rewrite A, B, C; cbn [orb]; rewrite !Rmult_0_r; try (intuition lra).
  unfold gain; rewrite A, B, C; intuition lra.
Qed.

Lemma round_affordable : part all R -> R <> [] ->
  0 <= mean (draw u <- uniform R; cluster_of R u) (fun C => over_pairs R (surplus cut joined budget C)).
Proof.
  intros P N; rewrite mean_then, mean_uniform; apply Rmult_le_pos.
  { destruct R as [|u rest]; [easy|]; left; apply Rinv_0_lt_compat, (count_positive _ u); now left. }
  apply Rle_trans with (sum R (fun u => / 2 * over_square R (gain u))).
  - rewrite sum_scale; pose proof (sum_around R H); pose proof (sum_around R gain); pose proof (sum_around R (loss R)).
    assert (sum R (fun u => over_square R (loss R u)) <= sum R (fun u => over_square R (H u))) by auto using sum_le.
    enough (sum R (fun u => over_square R (around H u)) <=
            sum R (fun u => over_square R (around gain u)) + sum R (fun u => over_square R (around (loss R) u))) by lra.
    rewrite <- sum_plus; apply sum_le; intros; rewrite <- square_plus; auto using square_le, gain_around.
  - apply sum_le; intros u U; rewrite <- pairs_square, mean_pairs;
      [|apply gain_flip | intro; unfold gain; now rewrite (same_self _ Same)].
    rewrite <- Rmult_assoc, Rinv_l, Rmult_1_l by lra; apply pairs_le; [eapply part_once; eauto|].
    intros v w _ _ D; unfold gain; destruct (same v w) eqn:E; [|lra].
    apply (mean_at_least _ _ _ _ (proj1 (Forms R u U))); intros C [_ W].
    specialize (inside v w D E); unfold surplus; rewrite (W v w E); destruct (C w); simpl; lra.
Qed.
End OneRound.

Theorem pivoting_within_budget :
  mean (pivoting all cluster_of) (fun c => over_pairs all (charged cut joined c)) <= over_pairs all budget.
Proof.
  apply (rounds_within_budget all); auto using part_all, round_affordable; intros R _ N.
  apply round_surely; auto; intros u U; apply (surely_weaken _ _ _ (proj1 (Forms R u U))).
  intros C [I _]; apply existsb_exists; eauto.
Qed.
End Triangles.
