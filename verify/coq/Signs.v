(* Signs that no random cluster can follow: k nodes on one side, and on the other a node for each of
   the 2^k ways to sign its pairs with them. *)
Require Export Sums Strict.

Record finite := {
  element :> Type; elements : list element;
  decide : forall a b : element, {a = b} + {a <> b};
  listed : NoDup elements /\ forall a, In a elements }.

Lemma once_mapped {A B} (f : A -> B) l rest : (forall a b, f a = f b -> a = b) -> (forall a, ~ In (f a) rest) ->
  NoDup l -> NoDup rest -> NoDup (map f l ++ rest).
Proof.
  intros One Apart N M; induction N; simpl; auto; constructor; auto.
  intros [(b & ->%One & ?)%in_map_iff|?%Apart]%in_app_or; auto.
Qed.
Lemma listed_beside (A B : finite) : let l := map inl (elements A) ++ map inr (elements B) in NoDup l /\ forall a, In a l.
Proof.
  split; [|intros [a|b]; apply in_or_app; [left | right]; apply in_map, listed].
  apply once_mapped; [congruence | now intros a (? & ? & _)%in_map_iff | apply listed |].
  rewrite <- app_nil_r; apply once_mapped; [congruence | auto | apply listed | constructor].
Qed.
Lemma decide_beside (A B : finite) (a b : A + B) : {a = b} + {a <> b}.
Proof. decide equality; apply decide. Qed.
Definition beside (A B : finite) := Build_finite (A + B) _ (decide_beside A B) (listed_beside A B).

Definition no_node : finite.
Proof. refine (Build_finite Empty_set [] _ _); [intros [] | split; [constructor | intros []]]. Defined.
Definition one_node : finite.
Proof. refine (Build_finite unit [tt] _ _); [decide equality | split; [repeat constructor; auto | intros []; now left]]. Defined.

Lemma sum_beside A B f :
  sum (elements (beside A B)) f = sum (elements A) (fun a => f (inl a)) + sum (elements B) (fun b => f (inr b)).
Proof. cbn [beside elements]; now rewrite sum_app, !sum_map. Qed.

Fixpoint row k := match k with O => no_node | S k => beside one_node (row k) end.
Fixpoint cube k := match k with O => one_node | S k => beside (cube k) (cube k) end.
Fixpoint sign k : row k -> cube k -> bool :=
  match k with
  | O => fun _ _ => true
  | S k => fun a b => match a, b with
                      | inl _, inl _ => true | inl _, inr _ => false
                      | inr a, inl b | inr a, inr b => sign k a b
                      end
  end.
Definition unit_of (s : bool) := if s then 1 else -1.

Lemma count_row k : count (elements (row k)) = INR k.
Proof. unfold count; induction k; auto; cbn [row]; rewrite sum_beside, IHk, S_INR; simpl; ring. Qed.
Lemma count_cube k : 0 < count (elements (cube k)).
Proof. unfold count; induction k; [simpl | cbn [cube]; rewrite sum_beside]; lra. Qed.

Lemma balanced k : forall a, sum (elements (cube k)) (fun b => unit_of (sign k a b)) = 0.
Proof.
  induction k; [intros []|]; intros [a|a]; cbn [cube]; rewrite sum_beside; cbn [sign unit_of];
    [rewrite !sum_constant | rewrite IHk]; ring.
Qed.

Definition signed_sum k f b := sum (elements (row k)) (fun a => unit_of (sign k a b) * f a).

Lemma orthogonal k : forall f, sum (elements (cube k)) (fun b => Rsqr (signed_sum k f b)) =
  count (elements (cube k)) * sum (elements (row k)) (fun a => Rsqr (f a)).
Proof.
  induction k; intro f; [unfold signed_sum, Rsqr; simpl; ring|].
  unfold count; cbn [cube row]; rewrite !sum_beside, <- sum_plus; fold (count (elements (cube k))).
  rewrite (sum_ext _ _ (fun b => 2 * Rsqr (f (inl tt)) + 2 * Rsqr (signed_sum k (fun a => f (inr a)) b))).
  - rewrite sum_plus, sum_constant, sum_scale, IHk; cbn [one_node element elements sum fold_right]; fold row; ring.
  - intros b _; unfold signed_sum; cbn [row]; rewrite !sum_beside.
    cbn [sign unit_of one_node element elements sum fold_right]; fold row cube; unfold Rsqr; ring.
Qed.

(* Cauchy-Schwarz, in the form 2m|S| <= S^2 + m^2. *)
Lemma discrepancy k m (X : row k -> bool) (Y : cube k -> bool) : 0 < m -> INR k <= m * m ->
  sum (elements (cube k)) (fun b => one_if (Y b) * signed_sum k (fun a => one_if (X a)) b) <= m / 2 * count (elements (cube k)).
Proof.
  intros M K; set (S := signed_sum k _); pose proof (count_cube k) as N.
  assert (First : sum (elements (cube k)) S = 0).
  { unfold S, signed_sum; rewrite sum_swap; apply sum_zero; intros a _.
    rewrite (sum_ext _ _ (fun b => one_if (X a) * unit_of (sign k a b))), sum_scale, balanced; intros; ring. }
  assert (Second : sum (elements (cube k)) (fun b => Rsqr (S b)) <= count (elements (cube k)) * (m * m)).
  { unfold S; rewrite orthogonal; apply Rmult_le_compat_l; [lra|]; apply Rle_trans with (2 := K).
    rewrite <- count_row; apply sum_le; intros a _; unfold Rsqr; destruct X; simpl; lra. }
  apply (Rmult_le_reg_l (4 * m)); [lra|]; rewrite <- sum_scale.
  apply Rle_trans with (sum (elements (cube k)) (fun b => 2 * m * S b + Rsqr (S b) + m * m)).
  - apply sum_le; intros b _; pose proof (Rle_0_sqr (S b - m)); pose proof (Rle_0_sqr (S b + m)).
    unfold Rsqr in *; destruct Y; simpl; lra.
  - rewrite !sum_plus, sum_scale, sum_constant, First; lra.
Qed.

Definition signed k s :=
  filter (fun pair => eqb (sign k (fst pair) (snd pair)) s) (list_prod (elements (row k)) (elements (cube k))).

Lemma sum_product {A B} (l : list A) (m : list B) f : sum (list_prod l m) f = sum l (fun a => sum m (fun b => f (a, b))).
Proof. induction l; simpl; now rewrite ?sum_app, ?sum_map, ?IHl. Qed.

Lemma count_signed k s : count (signed k s) = INR k * count (elements (cube k)) / 2.
Proof.
  unfold count at 1, signed; rewrite sum_filter, sum_product; cbn [fst snd].
  rewrite (sum_ext _ _ (fun _ => count (elements (cube k)) / 2)); [rewrite sum_constant, count_row; lra|]; intros a _.
  rewrite (sum_ext _ _ (fun b => / 2 + unit_of s / 2 * unit_of (sign k a b))).
  - rewrite sum_plus, sum_constant, sum_scale, balanced; lra.
  - intros b _; destruct sign, s; simpl; lra.
Qed.

Lemma signed_difference k f : sum (signed k true) f - sum (signed k false) f =
  sum (elements (cube k)) (fun b => signed_sum k (fun a => f (a, b)) b).
Proof.
  unfold signed, signed_sum; rewrite !sum_filter, <- sum_minus, sum_product, sum_swap.
  do 2 (apply sum_ext; intros); cbn [fst snd]; destruct sign; simpl; ring.
Qed.

Theorem close_means delta : delta > 0 -> exists k, (forall s, signed k s <> []) /\
  forall O (d : law O) X Y, distribution d ->
  let held pair := probability d (fun o => X o (fst pair) && Y o (snd pair)) in
  average (signed k true) held - average (signed k false) held <= delta.
Proof.
  intro D; destruct (archimed_cor1 (delta * delta)) as (k & K & P%lt_0_INR); [nra|]; exists k.
  apply (Rmult_lt_compat_l _ _ _ P) in K; rewrite Rinv_r in K by lra.
  pose proof (Rmult_lt_0_compat _ _ P (count_cube k)) as N; split.
  { intros s E; pose proof (count_signed k s) as C; rewrite E in C; change (count []) with 0 in C; lra. }
  intros O d X Y Law held; unfold average; rewrite !count_signed; set (half := INR k * _ / 2).
  enough (sum (signed k true) held - sum (signed k false) held <= delta * INR k / 2 * count (elements (cube k))) as E.
  { assert (0 < half) by (unfold half; lra); apply (Rmult_le_reg_r half); auto.
    eapply Rle_trans; [|eapply Rle_trans; [exact E | unfold half; lra]]; right; field; lra. }
  unfold held, probability; rewrite <- !(mean_sum d _ (fun o pair => one_if (X o (fst pair) && Y o (snd pair)))), <- mean_minus.
  apply (mean_at_most _ _ _ _ (surely_trivial _ Law)); intros o _; rewrite signed_difference.
  eapply Rle_trans; [|apply (discrepancy k _ (X o) (Y o)); nra].
  apply sum_le; intros b _; unfold signed_sum; rewrite <- sum_scale; apply sum_le; intros a _.
  cbn [fst snd]; destruct (X o a), (Y o b); simpl; lra.
Qed.

Theorem averaging_step : signs_average_out.
Proof.
  intros delta (k & Some & Close)%close_means.
  exists (row k), (cube k), (elements (row k)), (elements (cube k)), (fun pair => sign k (fst pair) (snd pair)).
  split; [exact Some|]; intro d; exact (Close _ d (fun C a => C (inl a)) (fun C b => C (inr b))).
Qed.
