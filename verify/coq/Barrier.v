(* The barrier for every joint law. The obligations give it if the plus and the minus triangles of a
   star have one joint chance. A must-link pair forces that, and the signs of Signs.v nearly do. *)
From Coq Require Import Classical_Prop.
Require Export Signs Stars.

(* ---- With a must-link pair: the barrier is attained ---- *)

(* The last two nodes must link. The leaf has a plus edge to one of them, and a minus edge to the other. *)
Inductive four := Hub | Leaf | Liked | Disliked.

Definition four_places v := match v with Hub => Centre | Leaf => First | _ => Second end.
Definition four_nodes : instance four := {|
  nodes := [Hub; Leaf; Liked; Disliked];
  plus_edge u v := match u, v with Leaf, Disliked | Disliked, Leaf => false | _, _ => true end;
  friendly u v := match four_places u, four_places v with Centre, Centre | First, First | Second, Second => true | _, _ => false end;
  hostile _ _ := false |}.

Lemma four_star : is_star four_nodes four_places.
Proof.
  split; [split | now intros [] [] ..]; [|now intros [] [] | now intros [] | now intros [] [] [] | now intros [] [] ..].
  split; [repeat constructor; simpl; intuition discriminate | intros []; simpl; auto].
Qed.

Theorem attained spoke rim ratio : star_fits spoke rim ratio -> one_law_barrier spoke rim ratio -> barrier_attained rim ratio.
Proof.
  intros Fits Local; exists four, four_nodes; split; [now exists Liked, Disliked|].
  apply (star_forces four_star Fits); intros cluster_of p Strict.
  set (chance v := p spoke (plus_between four_nodes Hub v) (pairs_between four_nodes Hub v)).
  set (q := (chance Leaf + chance Liked) / 2); assert (Q : 2 * q = chance Leaf + chance Liked) by (unfold q; lra).
  destruct (pair_accounts four_star Fits Strict Hub Leaf eq_refl eq_refl) as (Unit & Cost & Lp).
  destruct (triangle_accounts four_star Fits Strict Hub Leaf Liked q eq_refl eq_refl eq_refl Q) as (Cost1 & Lp1 & Joint & Least).
  destruct (triangle_accounts four_star Fits Strict Hub Leaf Disliked q eq_refl eq_refl eq_refl Q) as (Cost2 & Lp2 & _).
  set (j := probability _ (fun C => C Leaf && C Liked)) in *; cbn [plus_edge four_nodes] in Cost1, Lp1, Cost2, Lp2.
  replace (probability _ (fun C => C Leaf && C Disliked)) with j in *.
  2: apply (mean_eq _ _ _ _ (round_whole four_star Strict Hub)); intros C [_ W]; now rewrite (W Liked Disliked).
  destruct Fits as (S & Near & Rim & Room & Top), (Rle_dec q 0).
  - right; exists Hub, Leaf; split; [discriminate | rewrite Cost, Lp; lra].
  - assert (0 < spoke * q /\ 0 <= rim * (2 * q - j) /\ 0 <= (1 - rim) * (2 * q - j))
      by (split; [apply Rmult_lt_0_compat | split; apply Rmult_le_pos]; lra).
    left; destruct (Local q j); try lra; [exists Hub, Leaf, Liked; rewrite Cost1, Lp1 | exists Hub, Leaf, Disliked; rewrite Cost2, Lp2];
      (split; [repeat constructor; simpl; intuition discriminate | lra]).
Qed.

(* ---- Without hard constraints: it is approached ---- *)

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

Lemma filter_one (F : finite) u : filter (fun v => if decide F u v then true else false) (elements F) = [u].
Proof.
  destruct (listed F) as [N I]; specialize (I u); induction N as [|v l Out N IH]; [easy|]; simpl.
  destruct decide as [->|]; [f_equal | destruct I; [congruence | auto]].
  clear - Out; induction l; simpl in *; auto; destruct decide; [subst|]; tauto.
Qed.

Section Leaves.
Variable k : nat.

Let V := beside one_node (beside (row k) (cube k)).
Let centre : V := inl tt.
Let first a : V := inr (inl a).
Let second b : V := inr (inr b).

Definition many_places (v : V) := match v with inl _ => Centre | inr (inl _) => First | inr (inr _) => Second end.
Definition many_nodes : instance V := {|
  nodes := elements V;
  plus_edge (u v : V) := match u, v with
                         | inr (inl a), inr (inr b) | inr (inr b), inr (inl a) => sign k a b
                         | _, _ => true
                         end;
  friendly u v := if decide V u v then true else false; hostile _ _ := false |}.

Lemma no_friends u v : friendly many_nodes u v = true <-> u = v.
Proof. cbn [many_nodes friendly]; now destruct decide. Qed.

Lemma many_star : is_star many_nodes many_places.
Proof.
  split; [split | now intros u v ->%no_friends | easy | now intros [|[]]].
  - apply (listed V).
  - intros u v; repeat split; [now destruct u as [|[]], v as [|[]] | apply eq_true_iff_eq; now rewrite !no_friends].
  - intro; now apply no_friends.
  - now intros u v w ->%no_friends.
  - intros u v ->%no_friends; now destruct v as [|[]].
  - easy.
Qed.

Lemma many_force spoke rim ratio eps : star_fits spoke rim ratio -> one_law_barrier spoke rim ratio -> eps > 0 ->
  (forall s, signed k s <> []) ->
  (forall d : law (V -> bool), distribution d ->
   let held pair := probability d (fun C => C (first (fst pair)) && C (second (snd pair))) in
   average (signed k true) held - average (signed k false) held <= (eps * spoke) * (eps * spoke) * spoke / 2) ->
  forces many_nodes rim (fun cost lp => cost > (ratio - eps) * lp).
Proof.
  intros Fits Local E Some Close; apply (star_forces many_star Fits); intros cluster_of p Strict.
  apply NNPP; intro Never; set (q := p spoke 1 1).
  set (j pair := probability (cluster_of (nodes many_nodes) centre) (fun C => C (first (fst pair)) && C (second (snd pair)))).
  assert (Q : forall v, p spoke (plus_between many_nodes centre v) (pairs_between many_nodes centre v) = q).
  { assert (One : forall v, supernode many_nodes v = [v]) by apply (filter_one V).
    intro v; unfold plus_between, pairs_between, count, q; rewrite !One; simpl; f_equal; ring. }
  assert (Pair : q <= 1 /\ 1 - q <= (ratio - eps) * spoke).
  { specialize (Some true); destruct (signed k true) as [|[a b] rest]; [easy|].
    destruct (pair_accounts many_star Fits Strict centre (first a) eq_refl eq_refl) as (Unit & Cost & Lp); rewrite Q in *.
    split; [lra|]; apply Rnot_lt_le; intro; apply Never; right; exists centre, (first a); split; [discriminate|].
    rewrite Cost, Lp; lra. }
  assert (Each : forall s pair, In pair (signed k s) -> (0 <= j pair /\ 2 * q - 1 <= j pair <= q) /\
    (if s then 4 * q - 2 * j pair else 2 * q + j pair) <=
    (ratio - eps) * (2 * spoke * q + (if s then rim else 1 - rim) * (2 * q - j pair))).
  { intros s [a b] [_ <-%eqb_prop]%filter_In.
    destruct (triangle_accounts many_star Fits Strict centre (first a) (second b) q) as (Cost & Lp & Joint & _);
      [reflexivity .. | rewrite !Q; ring | split; [exact Joint|]].
    apply Rnot_lt_le; intro H; apply Never; left; exists centre, (first a), (second b); split.
    - repeat constructor; simpl; intuition discriminate.
    - rewrite Cost, Lp; exact H. }
  assert (Mean : forall s a b, (forall pair, In pair (signed k s) -> a * j pair <= b) -> a * average (signed k s) j <= b)
    by auto using average_affine.
  apply (means_differ spoke rim ratio eps q (average (signed k true) j) (average (signed k false) j)); try tauto.
  - lapply (Mean true (-1) 0); [lra | intros pair ?%Each; lra].
  - lapply (Mean true (-1) (1 - 2 * q)); [lra | intros pair ?%Each; lra].
  - lapply (Mean true 1 q); [lra | intros pair ?%Each; lra].
  - lapply (Mean true ((ratio - eps) * rim - 2) (2 * q * ((ratio - eps) * (spoke + rim) - 2))); [lra | intros pair ?%Each; lra].
  - lapply (Mean false ((ratio - eps) * (1 - rim) + 1) (2 * q * ((ratio - eps) * (spoke + 1 - rim) - 1)));
      [lra | intros pair ?%Each; lra].
  - exact (Close _ (proj1 (round_whole many_star Strict centre))).
Qed.
End Leaves.

Theorem approached spoke rim ratio : star_fits spoke rim ratio -> one_law_barrier spoke rim ratio -> barrier_approached rim ratio.
Proof.
  intros Fits Local eps E; destruct (close_means ((eps * spoke) * (eps * spoke) * spoke / 2)) as (k & Some & Close).
  { pose proof (proj1 Fits); unfold Rdiv; repeat apply Rmult_lt_0_compat; lra. }
  exists _, (many_nodes k); split; [split; [apply no_friends | reflexivity]|]; apply (many_force k spoke); auto.
  intro d; exact (Close _ d (fun C a => C (inr (inl a))) (fun C b => C (inr (inr b)))).
Qed.

(* ---- There are strict algorithms: Algorithm 2 is one ---- *)

Theorem coins_are_strict far f_plus f_minus : (forall a, 0 <= a <= 1 ->
  0 <= f_plus a /\ f_plus a <= 1 /\ 0 <= f_minus a /\ f_minus a <= 1 /\ (a < far \/ f_plus a = 0 /\ f_minus a = 0)) ->
  rounds_strictly far f_plus f_minus.
Proof.
  intro H; exists (fun a plus all => plus / all * f_plus a + (1 - plus / all) * f_minus a); intros V G x C LP R u U.
  destruct (coins_round 0 f_plus f_minus (fun e f a b _ _ => (if e then f_plus else f_minus) a * (if f then f_plus else f_minus) b)
    (fun _ _ _ _ => 0) [] [] G x (fun _ _ _ => 0) C LP) as [Joins _]; [intros a ?%H; tauto | reflexivity |].
  destruct (Joins R u U) as [Whole Chance]; split; auto; intros w W D; rewrite (Chance w W D); cbn [mixed join_over].
  destruct Rlt_dec; [|destruct (H (x u w)) as (_ & _ & _ & _ & [|[-> ->]]); [apply LP | lra | ring]].
  replace (plus_between G u w / pairs_between G u w) with (beta G u w); auto.
  unfold beta, average, plus_between, pairs_between, Rdiv; erewrite sum_ext by (intros; apply Rmult_comm).
  pose proof (count_positive _ _ (in_supernode G C u)); pose proof (count_positive _ _ (in_supernode G C w)).
  rewrite sum_scale; field; lra.
Qed.
