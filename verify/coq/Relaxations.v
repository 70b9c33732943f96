(* What the obligations may take from a relaxation, and that each relaxation holds the valid
   clusterings. *)
Require Export Rounds.

(* The lengths of a triangle, and the chance z that its nodes are together. Sherali-Adams bounds z
   from below more tightly than the cluster LP. *)
Definition triple (tight : bool) a b c z :=
  (0 <= a <= 1 /\ 0 <= b <= 1 /\ 0 <= c <= 1 /\ 0 <= z <= 1) /\ (a <= b + c /\ b <= a + c /\ c <= a + b) /\
  (z <= 1 - a /\ z <= 1 - b /\ z <= 1 - c) /\
  if tight then z >= 1 - (a + b + c) / 2 else z >= 1 - a - b /\ z >= 1 - a - c /\ z >= 1 - b - c.

(* In a law on the partitions of 0, 1, ...: i and j are apart; both are with 0. These have the
   shape that an exported claim about partitions unfolds to. *)
Definition apart_in (d : law (nat -> nat)) i j := probability d (fun b => negb (b i =? b j) && true).
Definition with_centre (d : law (nat -> nat)) i j :=
  probability d (fun b => (b O =? b i) && ((b O =? b j) && true)).

(* Two laws that give each class the same chance agree on every function of the class. *)
Lemma equal_on_classes {A} (alike : A -> A -> bool) (d e : law A) : (forall a, alike a a = true) ->
  (forall a b c, alike a b = true -> alike b c = true -> alike a c = true) ->
  (forall a b, alike a b = true -> alike b a = true) ->
  (forall a, probability d (alike a) = probability e (alike a)) ->
  forall f, (forall a b, alike a b = true -> f a = f b) -> mean d f = mean e f.
Proof.
  intros Refl Trans Flip Eq.
  enough (H : forall L f, (forall a b, alike a b = true -> f a = f b) ->
    (forall o, In o (d ++ e) -> f (snd o) = 0 \/ In (snd o) L) -> mean d f = mean e f).
  { intros; apply (H (map snd (d ++ e))); auto using in_map. }
  induction L as [|a L IH]; intros f F Z.
  - unfold mean; rewrite !sum_zero; auto; intros o I; destruct (Z o) as [->|[]]; auto with datatypes; ring.
  - assert (Split : forall d, mean d f = mean d (fun b => if alike a b then 0 else f b) + f a * probability d (alike a)).
    { intro; unfold probability; rewrite <- mean_scale, <- mean_plus; apply mean_ext; intro b.
      destruct (alike a b) eqn:E; [rewrite (F a b E)|]; simpl; ring. }
    rewrite (Split d), (Split e), Eq; f_equal; apply IH.
    + intros b c E; destruct (alike a b) eqn:B, (alike a c) eqn:C; auto;
        [rewrite (Trans a b c) in C | rewrite (Trans a c b) in B]; now auto.
    + intros o [->|[<-|]]%Z; auto; left; [now destruct alike | now rewrite Refl].
Qed.

Ltac by_partitions := unfold together; repeat match goal with
  | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b); try congruence
  end; simpl; auto; try lra.

Section Relaxations.
Context {V : Type} (x : V -> V -> R).

(* z(u, v, w) can be the chance that the three nodes are together. *)
Record triples (tight : bool) (z : V -> V -> V -> R) : Prop := {
  z_turn : forall u v w, z u v w = z v w u;
  z_bounds : forall u v w, 0 <= z u v w <= 1 - x u v /\
    z u v w >= 1 - if tight then (x v w + x u v + x u w) / 2 else x u v + x u w }.

Lemma at_triangle tight z u v w : metric x -> triples tight z -> triple tight (x v w) (x u v) (x u w) (z u v w).
Proof.
  intros [U S _ T] [Turn B]; pose proof (B u v w); pose proof (B v w u) as B1; pose proof (B w u v) as B2.
  rewrite <- (Turn u v w), (S v u) in B1; rewrite (Turn w u v), (S w u), (S w v) in B2.
  pose proof (T v w u) as T1; pose proof (T u v w); pose proof (T u w v) as T3.
  rewrite (S v u), (S w u) in T1; rewrite (S w v) in T3; pose proof (U u v).
  unfold triple; destruct tight; repeat split; try apply U; lra.
Qed.

(* The metric LP has no z. A bound that does not mention it can take this one. *)
Definition any_z u v w := 1 - Rmax (x u v) (Rmax (x v w) (x w u)).
Lemma metric_triples : metric x -> triples true any_z.
Proof.
  intros [U S _ T]; split; intros u v w; unfold any_z; [now rewrite (Rmax_comm (x u v)), Rmax_assoc|].
  pose proof (U u v); pose proof (U v w); pose proof (U w u); rewrite (S u w).
  pose proof (T u v w) as T1; pose proof (T v w u) as T2; pose proof (T w u v).
  rewrite (S u w) in T1; rewrite (S v u) in T2; pose proof (S w v); unfold Rmax; repeat destruct Rle_dec; lra.
Qed.

Lemma alike_iff (T : list V) c d :
  alike_on T c d = true <-> forall u v, In u T -> In v T -> together c u v = together d u v.
Proof.
  unfold alike_on; rewrite forallb_forall; split; intros H u; [intros v U%H | intro U];
    rewrite forallb_forall in *; intros; apply eqb_true_iff; auto.
Qed.

Variables (r : nat) (y : list V -> law (V -> nat)).
Hypotheses (SA : sherali_adams r x y) (Three : (3 <= r)%nat).

Lemma restricted S T event : (length S <= r)%nat -> (length T <= r)%nat -> incl T S ->
  (forall c d, (forall u v, In u T -> In v T -> together c u v = together d u v) -> event c = event d) ->
  probability (y S) event = probability (y T) event.
Proof.
  intros LS LT I E; apply (equal_on_classes (alike_on T)); try (intros *; rewrite !alike_iff).
  - easy.
  - intros A B u v U W; now rewrite A, B.
  - symmetry; auto.
  - intro; now apply (marginals _ _ _ SA).
  - intro; f_equal; auto.
Qed.
Lemma length_in S u v : (length S <= r)%nat -> In u S -> In v S ->
  x u v = probability (y S) (fun c => negb (together c u v)).
Proof.
  intros; rewrite (lengths _ _ _ SA); symmetry; apply restricted; simpl; auto using incl_cons, incl_nil_l; [lia|].
  intros c d E; rewrite E; auto.
Qed.
Lemma together_in S u v w : (length S <= r)%nat -> In u S -> In v S -> In w S ->
  all_together y u v w = probability (y S) (fun c => together c u v && together c u w).
Proof.
  intros; symmetry; apply restricted; simpl; auto using incl_cons, incl_nil_l.
  intros c d E; rewrite !E; auto.
Qed.

Lemma sherali_adams_triples : triples true (all_together y).
Proof.
  split; intros u v w; pose proof (surely_trivial _ (local_laws _ _ _ SA [u; v; w] Three)) as D.
  - rewrite (together_in [u; v; w] v w u) by (simpl; auto); apply mean_ext; intro c; by_partitions.
  - rewrite !(length_in [u; v; w]) by (simpl; auto); unfold all_together, probability.
    assert (forall z a b c, 2 <= 2 * z + (a + b + c) -> z >= 1 - (a + b + c) / 2) as Low by (intros; lra).
    assert (forall z a, z + a <= 1 -> z <= 1 - a) as High by (intros; lra).
    repeat split; [| apply High | apply Low]; rewrite <- ?mean_scale, <- ?mean_plus;
      apply (mean_at_least _ _ _ _ D) || apply (mean_at_most _ _ _ _ D); intros c _; by_partitions.
Qed.

(* The nodes of a short list, which may repeat, have a law like those of a claim on partitions. *)
Lemma law_of_tuple u rest : (length (u :: rest) <= r)%nat -> exists d, distribution d /\
  forall i j, let node i := nth i (u :: rest) u in
  apart_in d i j = x (node i) (node j) /\ with_centre d i j = all_together y u (node i) (node j).
Proof.
  intro L; set (S := u :: rest) in *.
  assert (I : forall i, In (nth i S u) S) by (intro i; destruct (nth_in_or_default i S u) as [| ->]; simpl; auto).
  exists (draw c <- y S; certainly (fun i => c (nth i S u))); split.
  - apply (surely_then _ _ _ (fun _ => True) (surely_trivial _ (local_laws _ _ _ SA S L))).
    intros; now apply surely_certainly.
  - intros i j; cbv zeta; rewrite (length_in S), (together_in S) by (auto; apply (I O)).
    unfold apart_in, with_centre, probability; rewrite !mean_then.
    split; apply mean_ext; intro; now rewrite mean_certainly, andb_true_r.
Qed.
End Relaxations.

(* ---- A clustering as a solution ---- *)

Section Clusterings.
Context {V : Type} (c : V -> nat).

Definition lengths_of u v := one_if (negb (together c u v)).
Definition laws_of (_ : list V) := certainly c.

Lemma clustering_is_metric : metric lengths_of.
Proof. split; intros; unfold lengths_of; by_partitions. Qed.
Lemma clustering_is_sherali_adams r : sherali_adams r lengths_of laws_of.
Proof.
  split; intros; auto; [now apply (surely_certainly c (fun _ => True))|].
  unfold probability, laws_of; now rewrite mean_certainly.
Qed.

Lemma clustering_is_lp_solution G : valid G c -> lp_solution G lengths_of.
Proof.
  intro H; split; [apply clustering_is_metric|]; intros u v; destruct (H u v) as [F E].
  unfold lengths_of; split; intro; now rewrite ?F, ?E by easy.
Qed.
Lemma clustering_is_semidefinite all : semidefinite all lengths_of laws_of.
Proof.
  intros u f; do 2 (apply sum_nonnegative; intros); unfold all_together, probability, laws_of, lengths_of.
  rewrite mean_certainly; destruct (together c u a), (together c u a0); simpl; lra.
Qed.
Lemma clustering_value G : lp_value G lengths_of = cost G c.
Proof. apply pairs_ext; intros u v; unfold lengths_of; destruct plus_edge, together; simpl; lra. Qed.
End Clusterings.
