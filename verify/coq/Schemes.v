(* From bounds on lengths to bounds on nodes: a scheme whose triangles and pairs are bounded, and
   whose charge sums up, stays within its budget on every instance. *)
Require Export Charges Triangles.

(* E is the type of edges. The charge at a centre is a kernel and weighted lists of factors. *)
Record scheme E := {
  if_cut : E -> R; if_joined : E -> R; budget_of : E -> R -> R;
  join_over : E -> R -> R; both_over : E -> E -> kernel;
  centred : kernel; covariances : law (E -> R -> R); squares : law (E -> R -> R) }.
Arguments if_cut {E}. Arguments if_joined {E}. Arguments budget_of {E}. Arguments join_over {E}.
Arguments both_over {E}. Arguments centred {E}. Arguments covariances {E}. Arguments squares {E}.

Definition three_centres (K : kernel) a b c z := K b c a z + K c a b z + K a b c z.
Definition all_orders {E} (P : E -> E -> E -> Prop) e f g :=
  (P e f g /\ P f g e /\ P g e f) /\ P e g f /\ P g f e /\ P f e g.
Definition weighted {A} (d : law A) := Forall (fun o => 0 <= fst o) d.

Lemma weighted_le {A} (d : law A) f g : weighted d -> (forall a, f a <= g a) -> mean d f <= mean d g.
Proof. intros W H; apply sum_le; intros; apply Rmult_le_compat_l; auto; revert a H0; now apply Forall_forall. Qed.
Lemma weighted_nonnegative {A} (d : law A) f : weighted d -> (forall a, 0 <= f a) -> 0 <= mean d f.
Proof. intros W H; apply (weighted_le d _ _ W) in H; unfold mean in H at 1; rewrite sum_zero in H; auto; intros; ring. Qed.
Lemma mean_square {A B} (d : law A) (l : list B) f :
  over_square l (fun v w => mean d (fun a => f a v w)) = mean d (fun a => over_square l (f a)).
Proof. unfold over_square; rewrite mean_sum; apply sum_ext; intros; now rewrite mean_sum. Qed.

Section Local.
Context {E : Type} (S : scheme E) (tight : bool) (usable : E -> R -> Prop).

Definition factor_charge e f a b z :=
  mean (covariances S) (fun u => u e a * u f b) * (z - (1 - a) * (1 - b)) + mean (squares S) (fun v => v e a * v f b).
Definition surplus_on e x := edge_surplus (if_cut S e) (if_joined S e) (budget_of S e x).
(* The pivot lies opposite the edge e. *)
Definition under_pivot e f g a b c z :=
  surplus_on e a (join_over S f b) (join_over S g c) (both_over S f g b c a z) - factor_charge f g b c z.
Definition triangle_slack e f g a b c z :=
  under_pivot e f g a b c z + under_pivot f g e b c a z + under_pivot g e f c a b z - three_centres (centred S) a b c z.
Definition pair_charge e a := three_centres (centred S) a a 0 (1 - a) + factor_charge e e a a (1 - a).
Definition pair_surplus e a := 2 * surplus_on e a 1 (join_over S e a) (join_over S e a).

Definition triangle_bounded e f g := forall a b c z,
  triple tight a b c z -> usable e a -> usable f b -> usable g c -> 0 <= triangle_slack e f g a b c z.
Definition pair_bounded e := forall a, 0 <= a <= 1 -> usable e a -> 0 <= pair_surplus e a - pair_charge e a.

Lemma turned e f g : triangle_bounded f g e -> triangle_bounded e f g.
Proof.
  intros H a b c z T A B C; eapply Rle_trans; [apply (H b c a z); auto | unfold triangle_slack, three_centres; lra].
  unfold triple in *; destruct tight; lra.
Qed.
Lemma flipped e f g : (forall a b c z, centred S a b c z = centred S b a c z) ->
  (forall e f a b c z, both_over S e f a b c z = both_over S f e b a c z) ->
  triangle_bounded e g f -> triangle_bounded e f g.
Proof.
  intros K J H a b c z T A B C; eapply Rle_trans; [apply (H a c b z); auto; unfold triple in *; destruct tight; lra|].
  assert (F : forall e f g a b c, under_pivot e f g a b c z = under_pivot e g f a c b z).
  { intros; unfold under_pivot, factor_charge, surplus_on, edge_surplus; rewrite J.
    rewrite (mean_ext (covariances S) _ _ (fun u => Rmult_comm (u f0 b0) _)),
      (mean_ext (squares S) _ _ (fun u => Rmult_comm (u f0 b0) _)); ring. }
  unfold triangle_slack, three_centres; rewrite (F e f), (F f g), (F g e), (K b c), (K c a), (K a b); lra.
Qed.

(* What the obligations of a theorem's premises say. *)
Record analysis (occurs : E -> E -> E -> Prop) : Prop := {
  lone_node : centred S 0 0 0 1 <= 0;
  factor_weights : weighted (covariances S) /\ weighted (squares S);
  all_pairs : forall e, pair_bounded e;
  all_triangles : forall e f g, all_orders occurs e f g -> triangle_bounded e f g }.

Context {V : Type} (all : list V) (same : V -> V -> bool) (edge : V -> V -> E) (x : V -> V -> R) (z : V -> V -> V -> R).

(* What a theorem takes from its relaxation. *)
Record supports : Prop := {
  lengths_metric : metric x;
  z_possible : triples x tight z;
  kernel_sums : sums_up all x z (centred S);
  covariances_sum : covariances S = [] \/ variances all x z }.

Let outer u v := one_if (negb (same u v)).
Let chance u v := join_over S (edge u v) (x u v).
Let joint u v w := both_over S (edge u v) (edge u w) (x u v) (x u w) (x v w) (z u v w).
Let lost cluster_of := loss same cluster_of joint
  (fun v w => if_cut S (edge v w)) (fun v w => if_joined S (edge v w)) (fun v w => budget_of S (edge v w) (x v w)).

(* The rounding has the scheme's chance for each node. For two nodes it may miss the scheme's chance,
   as far as the square factors pay for the loss. *)
Definition rounds_as cluster_of := joins_with same cluster_of chance /\
  forall R u, In u R -> weighted (squares S) -> over_square R (lost cluster_of R u) <=
    mean (squares S) (fun f => Rsqr (sum R (fun v => outer u v * f (edge u v) (x u v)))).

Lemma exact_rounds cluster_of : equivalence same -> forms same cluster_of chance joint -> rounds_as cluster_of.
Proof.
  intros Same F; split; [exact (forms_joins _ _ _ _ F)|]; intros R u U W; unfold over_square; rewrite sum_zero.
  - apply weighted_nonnegative; auto using Rle_0_sqr.
  - intros v I; apply sum_zero; intros w J; unfold lost, loss; rewrite (forms_miss _ Same _ chance) by easy; ring.
Qed.

Hypotheses (Same : equivalence same) (Once : NoDup all) (Supports : supports).
Hypothesis undirected : forall u v, edge u v = edge v u.
Hypothesis no_length : forall v w, same v w = true -> x v w = 0.
Hypothesis one_edge : forall u v w, same v w = true -> edge u v = edge u w.
Hypothesis inside : forall v w, v <> w -> same v w = true -> if_joined S (edge v w) <= budget_of S (edge v w) 0.
Hypothesis in_use : forall u v, same u v = false -> usable (edge u v) (x u v).

Lemma one_length u v w : same v w = true -> x u v = x u w.
Proof.
  intros Z%no_length; destruct Supports as [[_ Flip _ T] _ _ _].
  pose proof (T u v w); pose proof (T u w v); pose proof (Flip v w); lra.
Qed.

Let H u v w := centred S (x u v) (x u w) (x v w) (z u v w) +
  outer u v * outer u w * factor_charge (edge u v) (edge u w) (x u v) (x u w) (z u v w).

Lemma charge_sums R u : weighted (covariances S) -> part all R ->
  mean (squares S) (fun f => Rsqr (sum R (fun v => outer u v * f (edge u v) (x u v)))) <= over_square R (H u).
Proof.
  assert (More : forall a b c, 0 <= a -> c <= b -> c <= a + b) by (intros; lra).
  intros W P; destruct Supports as [_ _ [_ K] C]; unfold H; rewrite square_plus; apply More; auto.
  set (on (f : E -> _ -> _) v := outer u v * f (edge u v) (x u v)).
  rewrite (square_ext R _ (fun v w =>
    mean (covariances S) (fun f => on f v * on f w * (z u v w - (1 - x u v) * (1 - x u w))) +
    mean (squares S) (fun f => on f v * on f w))).
  - rewrite square_plus, !mean_square; apply More.
    + destruct C as [->|C]; [now right | apply weighted_nonnegative; auto]; intro; now apply (variance_sum all).
    + right; apply mean_ext; intro; now rewrite square_product.
  - intros v w; unfold factor_charge; rewrite Rmult_plus_distr_l, (Rmult_comm (mean _ _)), <- !mean_scale.
    f_equal; apply mean_ext; intro; unfold on; ring.
Qed.

Theorem scheme_within_budget occurs cluster_of : analysis occurs -> rounds_as cluster_of ->
  (forall u v w, same u v = false -> same v w = false -> same w u = false -> occurs (edge v w) (edge u v) (edge u w)) ->
  mean (pivoting all cluster_of)
    (fun c => over_pairs all (charged (fun u v => if_cut S (edge u v)) (fun u v => if_joined S (edge u v)) c))
  <= over_pairs all (fun u v => budget_of S (edge u v) (x u v)).
Proof.
  intros [Lone [W W'] Pairs Tri] [Joins Paid] Occurs; destruct Supports as [Metric Z _ _].
  pose proof (symmetric _ Metric) as X; pose proof (same_flip _ Same) as Flip.
  assert (Turn : forall u v w, z v w u = z u v w /\ z w u v = z u v w) by (split; [symmetry|]; apply Z).
  apply (pivoting_within_budget all same Same _ _ joint Joins _ _ _ H Once).
  6: intros R u P U; exact (Rle_trans _ _ _ (Paid R u U W') (charge_sums R u W P)).
  1: intros; now rewrite (undirected v w), (X v w).
  1: intros; rewrite no_length; auto.
  all: intros u v w; pose proof (at_triangle x tight z u v w Metric Z) as T; unfold H, outer, chance, joint.
  all: destruct (Turn u v w) as [-> ->]; rewrite ?(X v u), ?(X w u), ?(X w v).
  all: rewrite ?(undirected v u), ?(undirected w u), ?(undirected w v), ?(Flip v u), ?(Flip w u), ?(Flip w v).
  - intros A B C; rewrite A, B, C; apply (Tri (edge v w) (edge u v) (edge u w)) in T; auto.
    + specialize (T (in_use v w B) (in_use u v A) (in_use u w C)).
      unfold triangle_slack, under_pivot, three_centres, surplus_on in T; simpl one_if; lra.
    + pose proof Occurs as O.
      repeat split; [specialize (O u v w) | specialize (O w u v) | specialize (O v w u)
                    |specialize (O u w v) | specialize (O v u w) | specialize (O w v u)];
        rewrite ?(undirected v u), ?(undirected w u), ?(undirected w v), ?(Flip v u), ?(Flip w u), ?(Flip w v) in O; auto.
  - intros A B; rewrite <- (same_right _ Same u v w B), <- (one_length u v w B), <- (one_edge u v w B), A, B in *.
    rewrite (no_length v w B) in *; replace (z u v w) with (1 - x u v) by (unfold triple in T; destruct tight; lra).
    pose proof (Pairs _ _ (in_unit _ Metric u v) (in_use u v A)) as P.
    unfold pair_surplus, pair_charge, three_centres, surplus_on, edge_surplus in *; simpl one_if; lra.
  - intros A B; rewrite (same_left _ Same u v w A), <- (one_length u v w B), A, B, !no_length in * by easy.
    replace (z u v w) with 1 by (unfold triple in T; destruct tight; lra); simpl one_if; lra.
Qed.
End Local.
