(* The reduction from Vertex Cover. The lower bounds count cut pairs directly, so neither a union
   of clusters nor a modified clustering is needed. *)
From Coq Require Import Classical_Prop.
Require Export Sums Reduction.

Lemma pairs_app {A} (l m : list A) f : over_pairs (l ++ m) f = over_pairs l f + sum l (fun a => sum m (f a)) + over_pairs m f.
Proof. induction l; simpl; rewrite ?sum_app; lra. Qed.
Lemma pairs_between {A} (l : list A) f : (forall a b, 0 <= f a b <= 1) -> 0 <= over_pairs l f <= count l * (count l - 1) / 2.
Proof.
  intro U; unfold count; induction l; simpl; [lra|].
  assert (0 <= sum l (f a) <= sum l (fun _ => 1)); [split; [apply sum_nonnegative | apply sum_le]; intros; apply U | lra].
Qed.
Lemma count_filter {A} keep (l : list A) : count (filter keep l) = sum l (fun a => one_if (keep a)).
Proof. unfold count; rewrite sum_filter; apply sum_ext; intros; ring. Qed.
Lemma count_some {A} keep (l : list A) : 0 <= count (filter keep l) <= count l.
Proof. split; [apply count_nonnegative | rewrite count_filter; apply sum_le; intros; apply one_if_unit]. Qed.
Lemma count_whole {A} (l : list A) : count l = 0 \/ count l >= 1.
Proof. destruct l; [now left | right; pose proof (count_nonnegative l); unfold count in *; simpl; lra]. Qed.

Section Hardness.
Context {V P : Type} (H : padded V P) (W : well_padded H).
Let n := count (vertices H).
Let G := reduced H.
Let apart (c : V + P -> nat) a b := 1 - one_if (together c a b).

Lemma is_deletion : consistent G /\ deletion G.
Proof.
  pose proof (same_node_means _ W) as Eq; assert (Self : forall a, is_edge H a a = false) by (intros []; simpl; auto; now apply W).
  assert (Flip : forall a b, is_edge H a b = is_edge H b a) by (intros [] []; simpl; auto; now apply W).
  split; [split | split]; simpl; try (now intros u v w ->%Eq); try (intros; now apply Eq).
  - destruct W as [[N1 A1] [N2 A2] _ _ _]; split; [|intros []; auto using in_or_app, in_map].
    clear A1; induction N1 as [|v l I _ IH]; simpl; [|constructor; auto].
    { clear A2; induction N2; simpl; constructor; auto; now intros (? & [= ->] & ?)%in_map_iff. }
    now intros [(? & [= ->] & ?)%in_map_iff | (? & [=] & _)%in_map_iff]%in_app_or.
  - intros u v; rewrite (Flip u v); repeat split; apply eq_true_iff_eq; now rewrite !Eq.
  - intros u v ->%Eq; now rewrite Self.
  - now intros u v ->.
  - now rewrite negb_involutive.
Qed.

Lemma apart_added c a : sum (added H) (fun p => apart c a (inr p)) = n ^ 3 - added_with H c a.
Proof. unfold apart, added_with; rewrite sum_minus, count_filter; f_equal; apply W. Qed.

(* The pairs of vertices cost between 0 and 1 each. The rest is the cut pairs with an added node. *)
Lemma cost_parts c : 0 <= cost G c - sum (vertices H) (fun v => n ^ 3 - added_with H c (inl v))
  - sum (added H) (fun p => n ^ 3 - added_with H c (inr p)) / 2 <= n * (n - 1) / 2.
Proof.
  unfold cost; cbn [G reduced nodes plus_edge]; rewrite pairs_app, !pairs_map, sum_map; cbn [is_edge negb].
  assert (E : forall a b, one_if (negb (together c a b)) = apart c a b) by (intros; unfold apart; destruct together; simpl; ring).
  rewrite (pairs_ext (added H) _ (fun p q => apart c (inr p) (inr q))) by auto.
  rewrite (sum_ext (vertices H) _ (fun v => n ^ 3 - added_with H c (inl v)))
    by (intros; rewrite sum_map, <- apart_added; apply sum_ext; intros; apply E).
  rewrite (sum_ext (added H) _ _ (fun p _ => eq_sym (apart_added c (inr p)))).
  change (sum (added H) _) with (over_square (added H) (fun p q => apart c (inr p) (inr q))); rewrite <- pairs_square.
  - match goal with |- context [over_pairs (vertices H) ?f] => pose proof (pairs_between (vertices H) f) as B end.
    lapply B; [fold n; lra | intros; destruct (negb (adjacent _ _ _)); apply one_if_unit].
  - intros; unfold apart, together; now rewrite Nat.eqb_sym.
  - intro; unfold apart, together; rewrite Nat.eqb_refl; simpl; ring.
Qed.

Lemma added_between c a : 0 <= added_with H c a <= n ^ 3.
Proof. unfold n; rewrite <- (cube _ W); apply count_some. Qed.

Fixpoint position v (l : list V) := match l with [] => O | u :: l => if same_node H (inl u) (inl v) then O else S (position v l) end.
Lemma position_nth v l d : In v l -> nth (position v l) l d = v.
Proof.
  induction l as [|u l IH]; [easy|]; simpl; destruct same_node eqn:E; [apply W in E; congruence|].
  intros [->|]; auto; now rewrite (proj2 (same_node_means _ W _ _) eq_refl) in E.
Qed.

Theorem claim_optimum : optimum_is_cheap H.
Proof.
  intros K Cover; set (c (a : V + P) := match a with inl v => if K v then S (position v (vertices H)) else O | _ => O end).
  exists c; split.
  - intros a b; split; [intros ->%(same_node_means _ W); apply Nat.eqb_refl|]; destruct a as [u|], b as [v|]; try easy.
    intro E; simpl in E; pose proof (Cover u v E); unfold together, c; destruct (K u), (K v); auto; try easy.
    apply Nat.eqb_neq; intros [= Same]; apply (f_equal (fun i => nth i (vertices H) u)) in Same.
    rewrite !position_nth in Same by apply W; subst; now rewrite (proj2 (simple_graph _ W v v)) in E.
  - assert (Big : forall a, c a = O -> added_with H c a = n ^ 3).
    { intros a E; unfold added_with, together; rewrite count_filter, E; apply W. }
    pose proof (cost_parts c) as [_ X]; rewrite (sum_zero (added H)) in X by (intros; rewrite Big; auto; ring).
    enough (sum (vertices H) (fun v => n ^ 3 - added_with H c (inl v)) <= n ^ 3 * cover_size H K) by (fold n G; lra).
    unfold cover_size; rewrite count_filter, <- sum_scale; apply sum_le; intros v _.
    pose proof (added_between c (inl v)); specialize (Big (inl v)); cbn [c] in Big; destruct (K v); [|rewrite Big]; simpl one_if; auto; lra.
Qed.

Lemma parts_nonnegative c {A} (l : list A) h : 0 <= sum l (fun a => n ^ 3 - added_with H c (h a)).
Proof. apply sum_nonnegative; intros a _; pose proof (added_between c (h a)); lra. Qed.

Theorem claim_large_cluster : one_large_cluster H.
Proof.
  assert (Split : forall c, (forall p, added_with H c (inr p) < 0.99 * n ^ 3) -> cost G c >= (n ^ 3) ^ 2 / 200).
  { intros c Small; pose proof (cost_parts c); pose proof (parts_nonnegative c (vertices H) inl).
    assert (sum (added H) (fun _ => n ^ 3 / 100) <= sum (added H) (fun p => n ^ 3 - added_with H c (inr p))) as X
      by (apply sum_le; intros p _; specialize (Small p); lra).
    rewrite sum_constant, (cube _ W) in X; fold n in X; lra. }
  split; auto; fold n G; intros N c [_ Near]; apply NNPP; intro None.
  lapply (Split c); [|intro p; apply Rnot_ge_lt; eauto].
  destruct (claim_optimum (fun _ => true)) as (best & Valid%Near & Cheap); [easy|]; fold n G in Valid, Cheap.
  pose proof (count_some (fun _ => true) (vertices H)) as [_ All]; unfold cover_size in Cheap; fold n in All.
  assert (441 <= n * n) by nra; assert (0 < n ^ 3) by (apply pow_lt; lra).
  apply (Rmult_le_compat_r (n ^ 3)) in All; [|lra]; assert (441 * (n * n) <= n ^ 4) by nra; assert (441 * n ^ 4 <= n ^ 6) by nra; lra.
Qed.

Lemma cluster_size c a : added_with H c a <= count (filter (together c a) (nodes G)) <= n + added_with H c a.
Proof.
  pose proof (count_some (fun v => together c a (inl v)) (vertices H)); unfold added_with, n.
  rewrite !count_filter in *; cbn [G reduced nodes]; rewrite sum_app, !sum_map; lra.
Qed.
Lemma two_clusters c a b : added_with H c a + added_with H c b <= n ^ 3 \/ c a = c b.
Proof.
  destruct (Nat.eq_dec (c a) (c b)); auto; left; unfold added_with, n; rewrite !count_filter, <- sum_plus, <- (cube _ W).
  apply sum_le; intros p _; unfold together; destruct (Nat.eqb_spec (c a) (c (inr p))), (Nat.eqb_spec (c b) (c (inr p))); simpl; lra || lia.
Qed.

Lemma cost_nonnegative c : 0 <= cost G c.
Proof. apply pairs_between; intros; destruct plus_edge; apply one_if_unit. Qed.

Theorem claim_cover : yields_a_cover H.
Proof.
  split; [|split]; try apply is_deletion; fold n G; intros eps c Eps N N' [Valid Near]; fold G in Valid, Near.
  destruct (proj2 claim_large_cluster N c) as [p Large].
  { split; auto; intros other ?%Near; pose proof (cost_nonnegative other); fold G; nra. }
  fold n in Large; set (B := added_with H c (inr p)) in *; assert (Cube : 441 * n <= n ^ 3) by (assert (441 <= n * n) by nra; nra).
  assert (With : forall a, if together c (inr p) a then added_with H c a = B else added_with H c a <= n ^ 3 - B).
  { intro a; unfold together at 1; destruct (Nat.eqb_spec (c (inr p)) (c a)) as [E|].
    - unfold B, added_with, together; now rewrite E.
    - destruct (two_clusters c (inr p) a); [unfold B; lra | easy]. }
  assert (Out : forall v, left_out H c v = negb (together c (inr p) (inl v))).
  { intro v; specialize (With (inl v)); pose proof (cluster_size c (inl v)); unfold left_out; fold n G.
    destruct Rlt_dec, (together c (inr p) (inl v)); auto; lra. }
  split.
  { intros u v E; apply (Valid (inl u) (inl v)) in E; rewrite !Out; unfold together in *; apply Nat.eqb_neq in E.
    destruct (Nat.eqb_spec (c (inr p)) (c (inl u))), (Nat.eqb_spec (c (inr p)) (c (inl v))); auto; lia. }
  set (k := cover_size H (left_out H c)); pose proof (added_between c (inr p)) as [_ Most]; fold B in Most.
  assert (Lower : k * n ^ 3 <= cost G c).
  { assert (B * k <= sum (vertices H) (fun v => n ^ 3 - added_with H c (inl v))).
    { unfold k, cover_size; rewrite count_filter, <- sum_scale; apply sum_le; intros v _; rewrite Out.
      specialize (With (inl v)); destruct together; simpl one_if; lra. }
    assert (sum (added H) (fun q => B + (n ^ 3 - 2 * B) * one_if (together c (inr p) (inr q))) <=
            sum (added H) (fun q => n ^ 3 - added_with H c (inr q))) as X.
    { apply sum_le; intros q _; specialize (With (inr q)); destruct together; simpl one_if; lra. }
    rewrite sum_plus, sum_constant, sum_scale, <- count_filter, (cube _ W) in X; change (count (filter _ _)) with B in X; fold n in X.
    assert (k <= n) by apply count_some; assert (0 <= (n ^ 3 - B) * (B - k)) by (apply Rmult_le_pos; lra).
    pose proof (cost_parts c); lra. }
  intros K (best & Valid'%Near & Cheap)%claim_optimum; fold n G in Cheap; set (v := cover_size H K) in *.
  assert (Over : (k - (2 - eps) * v) * n < 1).
  { apply (Rmult_lt_reg_r (n * n)); [nra|]; apply (Rmult_le_compat_l (2 - eps)) in Cheap; [|lra].
    assert (0 <= eps * (n * (n - 1))) by (apply Rmult_le_pos; nra); lra. }
  assert (2 <= n * eps) by (replace 2 with (2 / eps * eps) by (field; lra); nra).
  assert (k = 0 \/ k >= 1) as Whole by apply count_whole; assert (v = 0 \/ v >= 1) as [Z|] by apply count_whole.
  - rewrite Z in *; destruct Whole; nra.
  - assert (k - (2 - eps) * v <= eps / 2) by nra; nra.
Qed.
End Hardness.
