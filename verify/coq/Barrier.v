(* The barrier for every joint law. A centre has plus edges to two sets of leaves, whose pairs have
   the signs of Signs.v. So the plus and the minus triangles have nearly one joint chance on average,
   and a barrier for one joint chance applies. *)
Require Export Signs Supernodes.

(* The two obligations of a claim: its lengths are possible, and the barrier holds if the joint chance
   j ignores the sign. A leaf joins the centre with the chance q. *)
Definition star_fits spoke rim ratio :=
  0 < spoke /\ spoke < rim /\ rim <= 2 * spoke /\ 2 * spoke + rim <= 2 /\ ratio * spoke <= 1.
Definition one_law_barrier spoke rim ratio := forall q j, 0 <= q <= 1 -> 0 <= j <= 1 -> 2 * q - 1 <= j -> j <= q ->
  4 * q - 2 * j >= ratio * (2 * spoke * q + rim * (2 * q - j)) \/
  2 * q + j >= ratio * (2 * spoke * q + (1 - rim) * (2 * q - j)).

(* The pair keeps q above eps * spoke. So lp is not small, and eps * lp outweighs the gap of the means. *)
Lemma means_differ spoke rim ratio eps q j j' : star_fits spoke rim ratio -> one_law_barrier spoke rim ratio ->
  eps > 0 -> q <= 1 -> 0 <= j -> 2 * q - 1 <= j -> j <= q -> 1 - q <= (ratio - eps) * spoke ->
  4 * q - 2 * j <= (ratio - eps) * (2 * spoke * q + rim * (2 * q - j)) ->
  2 * q + j' <= (ratio - eps) * (2 * spoke * q + (1 - rim) * (2 * q - j')) ->
  j - j' <= (eps * spoke) * (eps * spoke) * spoke / 2 -> False.
Proof.
  intros (S & Near & Rim & Room & Top) Local E Q J Low High Pair Plus Minus.
  assert (A : 0 < eps * spoke) by (clear - S E; nra); assert (Least : eps * spoke <= q) by lra.
  assert (Lp : forall share, 0 <= share -> 2 * (eps * spoke) * (eps * spoke) <= eps * (2 * spoke * q + share * (2 * q - j))).
  { intros share H; apply (Rmult_le_compat_l (eps * spoke)) in Least; [|lra].
    assert (0 <= eps * (share * (2 * q - j))) by (repeat apply Rmult_le_pos; lra); lra. }
  pose proof (Rmult_lt_0_compat _ _ A A) as AA; pose proof (Rmult_lt_0_compat _ _ AA S) as D; intro Gap.
  destruct (Local q j) as [X|X]; try lra; [specialize (Lp rim ltac:(lra)); lra | specialize (Lp (1 - rim) ltac:(lra))].
  set (slope := spoke + (ratio - eps) * spoke * (1 - rim)).
  assert (0 <= slope <= 2) as [L H].
  { assert (0 <= (ratio - eps) * spoke <= 1 /\ 0 <= 1 - rim <= 1 /\ 0 < spoke <= 1) as B by lra; unfold slope.
    revert B; generalize ((ratio - eps) * spoke); clear; intros; nra. }
  assert (Far : 2 * (eps * spoke) * (eps * spoke) <= (1 + (ratio - eps) * (1 - rim)) * (j - j')) by lra.
  apply (Rmult_le_compat_l spoke) in Far; [|lra]; apply (Rmult_le_compat_l _ _ _ L) in Gap.
  apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ D)) in H; unfold slope in *; lra.
Qed.

Lemma average_affine {A} (l : list A) f a b : l <> [] -> (forall i, In i l -> a * f i <= b) -> a * average l f <= b.
Proof.
  intros N H%sum_le; rewrite sum_scale, sum_constant in H.
  assert (0 < count l) by (destruct l as [|i l]; [easy | apply (count_positive _ i); now left]).
  apply (Rmult_le_reg_r (count l)); auto; apply Rle_trans with (2 := H); right; unfold average; field; lra.
Qed.

Lemma two_events {A} (d : law A) X Y : distribution d ->
  let p := probability d X in let q := probability d Y in let j := probability d (fun a => X a && Y a) in
  (probability d (fun a => xorb (X a) (Y a)) = p + q - 2 * j /\ probability d (fun a => X a || Y a) = p + q - j) /\
  0 <= j /\ j <= p /\ j <= q /\ p + q - j <= 1.
Proof.
  intros D%surely_trivial; unfold probability; rewrite <- mean_scale, <- mean_plus, <- !mean_minus.
  repeat split; (apply mean_ext || apply (mean_le _ _ _ _ D) || apply (mean_at_least _ _ _ _ D) || apply (mean_at_most _ _ _ _ D));
    intro a; destruct (X a), (Y a); simpl; lra.
Qed.

Lemma filter_one (F : finite) u : filter (fun v => if decide F u v then true else false) (elements F) = [u].
Proof.
  destruct (listed F) as [N I]; specialize (I u); induction N as [|v l Out N IH]; [easy|]; simpl.
  destruct decide as [->|]; [f_equal | destruct I; [congruence | auto]].
  clear - Out; induction l; simpl in *; auto; destruct decide; [subst|]; tauto.
Qed.

Section Star.
Variables (k : nat) (spoke rim ratio : R).
Hypothesis Fits : star_fits spoke rim ratio.

Let V := beside one_node (beside (row k) (cube k)).
Let centre : V := inl tt.
Let leaf l : V := inr l.
Notation first a := (leaf (inl a)).
Notation second b := (leaf (inr b)).

Definition star : instance V := {|
  nodes := elements V;
  plus_edge (u v : V) := match u, v with
                   | inr (inl a), inr (inr b) | inr (inr b), inr (inl a) => sign k a b
                   | _, _ => true
                   end;
  friendly u v := if decide V u v then true else false; hostile _ _ := false |}.

Definition star_lengths (u v : V) := match u, v with
  | inl _, inr _ | inr _, inl _ => spoke
  | inr (inl _), inr (inr _) | inr (inr _), inr (inl _) => rim
  | _, _ => 0
  end.
(* The lengths are those of a random clustering, in which each set of leaves stays together. *)
Definition star_clustering : law (V -> nat) :=
  let leaving (first second : nat) (v : V) := match v with inl _ => O | inr (inl _) => first | inr (inr _) => second end in
  [(1 - spoke - rim / 2, leaving O O); (rim / 2, leaving 1%nat O); (rim / 2, leaving O 1%nat);
   (spoke - rim / 2, leaving 1%nat 1%nat)].

Lemma star_friends u v : friendly star u v = true <-> u = v.
Proof. cbn [star friendly]; now destruct decide. Qed.
Lemma star_strangers u v : u <> v -> friendly star u v = false.
Proof. rewrite <- star_friends; now destruct friendly. Qed.

Lemma star_consistent : consistent star.
Proof.
  split; [apply (listed V) | | intro; now apply star_friends | now intros u v w ->%star_friends | | easy].
  - intros u v; repeat split; [now destruct u as [|[]], v as [|[]] | apply eq_true_iff_eq; now rewrite !star_friends].
  - intros u v ->%star_friends; now destruct v as [|[]].
Qed.
Lemma star_solution : lp_solution star star_lengths.
Proof.
  unfold star_fits in Fits; split; [split|].
  1, 2: intros [|[]] [|[]]; simpl; lra.
  - now intros [|[]].
  - intros [|[]] [|[]] [|[]]; simpl; lra.
  - intros u v; split; [intros ->%star_friends; now destruct v as [|[]] | easy].
Qed.
Lemma star_lifts r : sherali_adams r star_lengths (fun _ => star_clustering).
Proof.
  unfold star_fits in Fits; split; auto.
  - split; [repeat apply Forall_cons; try apply Forall_nil | unfold mean]; simpl; lra.
  - intros [|[]] [|[]]; unfold probability, mean; simpl; lra.
Qed.

Variables (cluster_of : list V -> V -> law (V -> bool)) (p : R -> R -> R -> R).
Hypothesis Strict : strict_pivoting star star_lengths cluster_of rim p.

Let round u := cluster_of (nodes star) u.
Let q := p spoke 1 1.
Let held u v w := probability (round u) (fun C => C v && C w).
Notation cost_of := (cost_under star cluster_of).
Notation lp_of := (lp_under star star_lengths cluster_of).

Lemma round_whole u : surely (round u) (whole (friendly star) u).
Proof. apply Strict, (listed V). Qed.
Lemma pivot_joins u : probability (round u) (fun C => C u) = 1.
Proof. apply (mean_is _ _ _ _ (round_whole u)); now intros C [-> _]. Qed.
Lemma other_joins u w : u <> w -> probability (round u) (fun C => C w) =
  if Rlt_dec (star_lengths u w) rim then p (star_lengths u w) (one_if (plus_edge star u w)) 1 else 0.
Proof.
  intro D; unfold round; rewrite (proj2 (Strict (nodes star) u (proj2 (listed V) u))); auto using star_strangers; [|apply (listed V)].
  assert (One : forall v, supernode star v = [v]) by apply (filter_one V).
  unfold plus_between, pairs_between, count; rewrite !One; cbn [sum fold_right]; now rewrite !Rplus_0_r, Rmult_1_r.
Qed.
Lemma over_spoke l :
  probability (round centre) (fun C => C (leaf l)) = q /\ probability (round (leaf l)) (fun C => C centre) = q.
Proof. unfold star_fits in Fits; rewrite !other_joins by discriminate; destruct l; simpl; destruct Rlt_dec; auto; lra. Qed.
Lemma over_rim a b : probability (round (first a)) (fun C => C (second b)) = 0 /\
  probability (round (second b)) (fun C => C (first a)) = 0.
Proof. rewrite !other_joins by discriminate; simpl; destruct Rlt_dec; auto; lra. Qed.

Lemma edge_accounts u v w a b : probability (round u) (fun C => C v) = a -> probability (round u) (fun C => C w) = b ->
  let j := held u v w in
  cost_of u v w = (if plus_edge star v w then a + b - 2 * j else j) /\
  lp_of u v w = (if plus_edge star v w then star_lengths v w else 1 - star_lengths v w) * (a + b - j) /\
  0 <= j /\ j <= a /\ j <= b /\ a + b - j <= 1.
Proof.
  intros <- <-; destruct (two_events (round u) (fun C => C v) (fun C => C w) (proj1 (round_whole u))) as [[X O] B].
  split; [|split; auto]; [unfold cost_under; now destruct plus_edge | unfold lp_under; now f_equal].
Qed.

Lemma pair_accounts l : q <= 1 /\
  on_pair cost_of centre (leaf l) = 2 * (1 - q) /\ on_pair lp_of centre (leaf l) = 2 * spoke.
Proof.
  destruct (over_spoke l) as [Out In]; unfold on_pair.
  destruct (edge_accounts _ _ _ _ _ (pivot_joins centre) Out) as (-> & -> & A).
  destruct (edge_accounts _ _ _ _ _ In (pivot_joins (leaf l))) as (-> & -> & B).
  replace (held centre _ _) with q by lra; replace (held (leaf l) _ _) with q by lra; simpl; lra.
Qed.

Lemma triangle_accounts a b : let j := held centre (first a) (second b) in
  on_triangle cost_of centre (first a) (second b) = (if sign k a b then 4 * q - 2 * j else 2 * q + j) /\
  on_triangle lp_of centre (first a) (second b) = 2 * spoke * q + (if sign k a b then rim else 1 - rim) * (2 * q - j) /\
  0 <= j /\ 2 * q - 1 <= j <= q.
Proof.
  destruct (over_spoke (inl a)) as [Oa Ia], (over_spoke (inr b)) as [Ob Ib], (over_rim a b) as [Ra Rb]; unfold on_triangle.
  destruct (edge_accounts _ _ _ _ _ Oa Ob) as (-> & -> & T), (edge_accounts _ _ _ _ _ Ia Ra) as (-> & -> & A),
    (edge_accounts _ _ _ _ _ Ib Rb) as (-> & -> & B).
  replace (held (first a) _ _) with 0 by lra; replace (held (second b) _ _) with 0 by lra.
  simpl in *; destruct sign; lra.
Qed.

Lemma star_exceeds eps : eps > 0 -> one_law_barrier spoke rim ratio -> (forall s, signed k s <> []) ->
  (forall d : law (V -> bool), distribution d ->
   let held pair := probability d (fun C => C (first (fst pair)) && C (second (snd pair))) in
   average (signed k true) held - average (signed k false) held <= (eps * spoke) * (eps * spoke) * spoke / 2) ->
  exceeds star star_lengths cluster_of (ratio - eps).
Proof.
  intros E Local Some Close; apply Classical_Prop.NNPP; intro Never.
  set (j pair := held centre (first (fst pair)) (second (snd pair))).
  assert (Pair : q <= 1 /\ 1 - q <= (ratio - eps) * spoke).
  { specialize (Some true); destruct (signed k true) as [|[a b] rest]; [easy|]; destruct (pair_accounts (inl a)) as (Q & C & L).
    split; auto; apply Rnot_lt_le; intro; apply Never; right; exists centre, (leaf (inl a)); split; [discriminate|].
    rewrite C, L; lra. }
  assert (Each : forall s pair, In pair (signed k s) -> (0 <= j pair /\ 2 * q - 1 <= j pair <= q) /\
    (if s then 4 * q - 2 * j pair else 2 * q + j pair) <=
    (ratio - eps) * (2 * spoke * q + (if s then rim else 1 - rim) * (2 * q - j pair))).
  { intros s [a b] [_ <-%eqb_prop]%filter_In; destruct (triangle_accounts a b) as (C & L & B); split; [exact B|].
    apply Rnot_lt_le; intro H; apply Never; left; exists centre, (first a), (second b); split.
    - repeat constructor; simpl; intuition discriminate.
    - rewrite C, L; exact H. }
  assert (Mean : forall s a b, (forall pair, In pair (signed k s) -> a * j pair <= b) -> a * average (signed k s) j <= b)
    by auto using average_affine.
  apply (means_differ spoke rim ratio eps q (average (signed k true) j) (average (signed k false) j)); try tauto.
  - lapply (Mean true (-1) 0); [lra | intros pair ?%Each; lra].
  - lapply (Mean true (-1) (1 - 2 * q)); [lra | intros pair ?%Each; lra].
  - lapply (Mean true 1 q); [lra | intros pair ?%Each; lra].
  - lapply (Mean true ((ratio - eps) * rim - 2) (2 * q * ((ratio - eps) * (spoke + rim) - 2))); [lra | intros pair ?%Each; lra].
  - lapply (Mean false ((ratio - eps) * (1 - rim) + 1) (2 * q * ((ratio - eps) * (spoke + 1 - rim) - 1)));
      [lra | intros pair ?%Each; lra].
  - exact (Close _ (proj1 (round_whole centre))).
Qed.
End Star.

Theorem barrier_theorem spoke rim ratio :
  star_fits spoke rim ratio -> one_law_barrier spoke rim ratio -> strict_barrier rim ratio.
Proof.
  intros Fits Local eps E; destruct (close_means ((eps * spoke) * (eps * spoke) * spoke / 2)) as (k & Some & Close).
  { pose proof (proj1 Fits); unfold Rdiv; repeat apply Rmult_lt_0_compat; lra. }
  exists _, (star k), (star_lengths k spoke rim), (fun _ => star_clustering k spoke rim).
  split; [apply star_consistent|]; split; [split; [apply star_friends | reflexivity]|].
  split; [exact (star_solution _ _ _ _ Fits)|]; split; [exact (star_lifts _ _ _ _ Fits)|].
  intros cluster_of p Strict; apply (star_exceeds _ _ _ _ Fits _ _ Strict); auto.
  intro d; exact (Close _ d (fun C a => C (inr (inl a))) (fun C b => C (inr (inr b)))).
Qed.

(* The definition is not empty: Algorithm 2 meets it. *)
Theorem coins_are_strict far f_plus f_minus : (forall a, 0 <= a <= 1 ->
  (0 <= f_plus a <= 1 /\ 0 <= f_minus a <= 1) /\ (a < far \/ f_plus a = 0 /\ f_minus a = 0)) ->
  rounds_strictly far f_plus f_minus.
Proof.
  intro H; exists (fun a plus all => plus / all * f_plus a + (1 - plus / all) * f_minus a); intros V G x C LP R u U.
  destruct (coins_round 0 f_plus f_minus (fun e f a b _ _ => (if e then f_plus else f_minus) a * (if f then f_plus else f_minus) b)
    (fun _ _ _ _ => 0) [] [] G x (fun _ _ _ => 0) C LP) as [Joins _]; [apply H | reflexivity |].
  destruct (Joins R u U) as [Whole Chance]; split; auto; intros w W D; rewrite (Chance w W D); cbn [mixed join_over].
  destruct Rlt_dec; [|destruct (H (x u w)) as [_ [|[-> ->]]]; [apply LP | lra | ring]].
  replace (plus_between G u w / pairs_between G u w) with (beta G u w); auto.
  unfold beta, average, plus_between, pairs_between, Rdiv; erewrite sum_ext by (intros; apply Rmult_comm).
  pose proof (count_positive _ _ (in_supernode G C u)); pose proof (count_positive _ _ (in_supernode G C w)).
  rewrite sum_scale; field; lra.
Qed.
