(* The rules of finite sums and of finite probability. *)
From Coq Require Export Bool List Reals Lia Lra.
Export ListNotations.
Require Export Algorithm.
#[global] Open Scope R_scope.

Section Sums.
Context {A B : Type}.
Implicit Types (l : list A) (f g : A -> R).

Lemma sum_le l f g : (forall a, In a l -> f a <= g a) -> sum l f <= sum l g.
Proof. induction l; simpl; intro H; [lra | apply Rplus_le_compat; auto]. Qed.
Lemma sum_ext l f g : (forall a, In a l -> f a = g a) -> sum l f = sum l g.
Proof. induction l; simpl; intro H; f_equal; auto. Qed.
Lemma sum_plus l f g : sum l (fun a => f a + g a) = sum l f + sum l g.
Proof. induction l; simpl; lra. Qed.
Lemma sum_minus l f g : sum l (fun a => f a - g a) = sum l f - sum l g.
Proof. induction l; simpl; lra. Qed.
Lemma sum_scale l k f : sum l (fun a => k * f a) = k * sum l f.
Proof. induction l; simpl; lra. Qed.
Lemma sum_constant l k : sum l (fun _ => k) = k * count l.
Proof. unfold count; induction l; simpl; lra. Qed.
Lemma sum_zero l f : (forall a, In a l -> f a = 0) -> sum l f = 0.
Proof. intro H; rewrite (sum_ext _ _ _ H), sum_constant; ring. Qed.
Lemma sum_nonnegative l f : (forall a, In a l -> 0 <= f a) -> 0 <= sum l f.
Proof. intro H; apply sum_le in H; now rewrite sum_zero in H. Qed.
Lemma sum_app l m f : sum (l ++ m) f = sum l f + sum m f.
Proof. induction l; simpl; lra. Qed.
Lemma sum_map (h : B -> A) m f : sum (map h m) f = sum m (fun b => f (h b)).
Proof. induction m; simpl; lra. Qed.
Lemma sum_flat_map (h : B -> list A) m f : sum (flat_map h m) f = sum m (fun b => sum (h b) f).
Proof. induction m; simpl; rewrite ?sum_app; lra. Qed.
Lemma sum_filter keep l f : sum (filter keep l) f = sum l (fun a => one_if (keep a) * f a).
Proof. induction l; simpl; [|destruct keep; simpl]; lra. Qed.
Lemma sum_member l f a : (forall a, In a l -> 0 <= f a) -> In a l -> f a <= sum l f.
Proof.
  intros H (before & after & ->)%in_split; rewrite sum_app; simpl.
  assert (0 <= sum before f /\ 0 <= sum after f); [|lra].
  split; apply sum_nonnegative; auto with datatypes.
Qed.
Lemma count_nonnegative l : 0 <= count l.
Proof. apply sum_nonnegative; intros; lra. Qed.
Lemma count_positive l a : In a l -> 0 < count l.
Proof. intro H; apply (sum_member l (fun _ => 1)) in H; unfold count; intros; lra. Qed.
Lemma count_length l : count l = INR (length l).
Proof. unfold count; induction l; auto; cbn [length]; rewrite S_INR; simpl; lra. Qed.

Lemma average_between l f a low high :
  In a l -> (forall a, In a l -> low <= f a <= high) -> low <= average l f <= high.
Proof.
  intros N%count_positive H; assert (E : average l f * count l = sum l f) by (unfold average; field; lra).
  assert (sum l (fun _ => low) <= sum l f <= sum l (fun _ => high)) as X by (split; apply sum_le, H).
  rewrite !sum_constant in X; nra.
Qed.
End Sums.

Lemma sum_swap {A B} (l : list A) (m : list B) f :
  sum l (fun a => sum m (f a)) = sum m (fun b => sum l (fun a => f a b)).
Proof. induction l; simpl; [now rewrite sum_zero | now rewrite sum_plus, IHl]. Qed.

Lemma one_if_unit test : 0 <= one_if test <= 1.
Proof. destruct test; simpl; lra. Qed.

Section Pairs.
Context {A : Type}.
Implicit Types (l : list A) (f g : A -> A -> R).

(* Over all ordered pairs, equal members included. *)
Definition over_square l f := sum l (fun a => sum l (f a)).

Lemma square_ext l f g : (forall a b, f a b = g a b) -> over_square l f = over_square l g.
Proof. intro; do 2 (apply sum_ext; intros); auto. Qed.
Lemma square_le l f g : (forall a b, In a l -> In b l -> f a b <= g a b) -> over_square l f <= over_square l g.
Proof. intro; do 2 (apply sum_le; intros); auto. Qed.
Lemma square_plus l f g : over_square l (fun a b => f a b + g a b) = over_square l f + over_square l g.
Proof. unfold over_square; rewrite <- sum_plus; apply sum_ext; intros; apply sum_plus. Qed.
Lemma square_scale l k f : over_square l (fun a b => k * f a b) = k * over_square l f.
Proof. unfold over_square; rewrite <- sum_scale; apply sum_ext; intros; apply sum_scale. Qed.
Lemma square_product l (f g : A -> R) : over_square l (fun a b => f a * g b) = sum l f * sum l g.
Proof.
  rewrite Rmult_comm, <- sum_scale; apply sum_ext; intros; rewrite sum_scale; ring.
Qed.
Lemma square_filter keep l f :
  over_square (filter keep l) f = over_square l (fun a b => one_if (keep a) * one_if (keep b) * f a b).
Proof.
  unfold over_square; rewrite sum_filter; apply sum_ext; intros.
  rewrite sum_filter, <- sum_scale; apply sum_ext; intros; ring.
Qed.

Lemma pairs_ext l f g : (forall a b, f a b = g a b) -> over_pairs l f = over_pairs l g.
Proof. intro; induction l; simpl; f_equal; auto using sum_ext. Qed.
Lemma pairs_le l f g : NoDup l ->
  (forall a b, In a l -> In b l -> a <> b -> f a b <= g a b) -> over_pairs l f <= over_pairs l g.
Proof.
  induction 1; simpl; intro L; [lra|]; apply Rplus_le_compat; auto.
  apply sum_le; intros; apply L; auto; congruence.
Qed.
Lemma pairs_plus l f g : over_pairs l (fun a b => f a b + g a b) = over_pairs l f + over_pairs l g.
Proof. induction l; simpl; rewrite ?sum_plus; lra. Qed.
Lemma pairs_scale l k f : over_pairs l (fun a b => k * f a b) = k * over_pairs l f.
Proof. induction l; simpl; rewrite ?sum_scale; lra. Qed.
Lemma pairs_filter keep l f :
  over_pairs (filter keep l) f = over_pairs l (fun a b => one_if (keep a) * (one_if (keep b) * f a b)).
Proof. induction l; simpl; auto; rewrite sum_scale; destruct keep; simpl; rewrite ?sum_filter; lra. Qed.
Lemma pairs_square l f : (forall a b, f a b = f b a) -> (forall a, f a a = 0) ->
  2 * over_pairs l f = over_square l f.
Proof.
  intros S D; unfold over_square; induction l; simpl; [lra|].
  rewrite sum_plus, D, (sum_ext l (fun b => f b a) (f a)) by auto; lra.
Qed.
End Pairs.

Lemma pairs_map {A B} (h : A -> B) l g : over_pairs (map h l) g = over_pairs l (fun a b => g (h a) (h b)).
Proof. induction l; simpl; now rewrite ?sum_map, ?IHl. Qed.

Section Means.
Context {A B : Type}.
Implicit Types (d : law A) (f g : A -> R) (P Q : A -> Prop).

Lemma mean_ext d f g : (forall a, f a = g a) -> mean d f = mean d g.
Proof. intro H; apply sum_ext; intros; now rewrite H. Qed.
Lemma mean_plus d f g : mean d (fun a => f a + g a) = mean d f + mean d g.
Proof. unfold mean; induction d; simpl; lra. Qed.
Lemma mean_minus d f g : mean d (fun a => f a - g a) = mean d f - mean d g.
Proof. unfold mean; induction d; simpl; lra. Qed.
Lemma mean_scale d k f : mean d (fun a => k * f a) = k * mean d f.
Proof. unfold mean; induction d; simpl; rewrite ?IHd; ring. Qed.
Lemma mean_const d k : distribution d -> mean d (fun _ => k) = k.
Proof. intros [_ T]; rewrite (mean_ext d _ (fun _ => k * 1)), mean_scale, T; intros; ring. Qed.
Lemma mean_sum d (l : list B) (f : A -> B -> R) :
  mean d (fun a => sum l (f a)) = sum l (fun b => mean d (fun a => f a b)).
Proof. unfold mean; rewrite sum_swap; apply sum_ext; intros; now rewrite sum_scale. Qed.
Lemma mean_pairs d (l : list B) (f : A -> B -> B -> R) :
  mean d (fun a => over_pairs l (f a)) = over_pairs l (fun u v => mean d (fun a => f a u v)).
Proof.
  induction l; simpl; [apply sum_zero; intros; ring|]; now rewrite mean_plus, mean_sum, IHl.
Qed.
Lemma mean_certainly a f : mean (certainly a) f = f a.
Proof. unfold mean; simpl; ring. Qed.
Lemma mean_uniform l f : mean (uniform l) f = / count l * sum l f.
Proof. unfold mean, uniform; rewrite sum_map, <- sum_scale; apply sum_ext; simpl; intros; lra. Qed.
Lemma mean_then (d : law B) next f : mean (and_then d next) f = mean d (fun b => mean (next b) f).
Proof.
  unfold mean, and_then; rewrite sum_flat_map; apply sum_ext; intros.
  rewrite sum_map, <- sum_scale; apply sum_ext; simpl; intros; ring.
Qed.

Lemma surely_iff d P : surely d P <->
  mean d (fun _ => 1) = 1 /\ forall o, In o d -> 0 <= fst o /\ (fst o <> 0 -> P (snd o)).
Proof. unfold surely, distribution; rewrite !Forall_forall; firstorder. Qed.
Lemma surely_trivial d : distribution d -> surely d (fun _ => True).
Proof. split; auto; now apply Forall_forall. Qed.
Lemma surely_weaken d P Q : surely d P -> (forall a, P a -> Q a) -> surely d Q.
Proof. intros [D F] H; split; auto; revert F; apply Forall_impl; auto. Qed.
Lemma surely_both d P Q : surely d P -> surely d Q -> surely d (fun a => P a /\ Q a).
Proof. intros [D F] [_ F']; split; auto; rewrite Forall_forall in *; auto. Qed.
Lemma surely_certainly a P : P a -> surely (certainly a) P.
Proof. rewrite surely_iff, mean_certainly; split; auto; intros o [<-|[]]; simpl; split; auto; lra. Qed.
Lemma surely_uniform l (a : A) : In a l -> surely (uniform l) (fun a => In a l).
Proof.
  intros N%count_positive; rewrite surely_iff, mean_uniform; split; [fold (count l); field; lra|].
  intros o (b & <- & I)%in_map_iff; simpl; apply Rinv_0_lt_compat in N; split; auto; lra.
Qed.

Lemma mean_le d P f g : surely d P -> (forall a, P a -> f a <= g a) -> mean d f <= mean d g.
Proof.
  intros [_ S]%surely_iff H; apply sum_le; intros o [N X]%S.
  destruct (Req_dec (fst o) 0) as [->|]; [lra | apply Rmult_le_compat_l; auto].
Qed.
Lemma mean_eq d P f g : surely d P -> (forall a, P a -> f a = g a) -> mean d f = mean d g.
Proof. intros S H; apply Rle_antisym; apply (mean_le d P); auto; intros a ->%H; lra. Qed.
Lemma mean_at_most d P f k : surely d P -> (forall a, P a -> f a <= k) -> mean d f <= k.
Proof. intros S H; rewrite <- (mean_const d k) by apply S; now apply (mean_le d P). Qed.
Lemma mean_at_least d P f k : surely d P -> (forall a, P a -> k <= f a) -> k <= mean d f.
Proof. intros S H; rewrite <- (mean_const d k) by apply S; now apply (mean_le d P). Qed.
Lemma mean_is d P f k : surely d P -> (forall a, P a -> f a = k) -> mean d f = k.
Proof. intros S H; rewrite <- (mean_const d k) by apply S; now apply (mean_eq d P). Qed.

(* What occurs has a positive probability. *)
Lemma surely_possible d : distribution d ->
  surely d (fun a => forall event, event a = true -> 0 < probability d event).
Proof.
  intro D; split; auto; destruct D as [W _]; rewrite Forall_forall in *; intros o I N event E.
  eapply Rlt_le_trans; [|apply (sum_member _ _ o); auto]; cbv beta.
  - rewrite E; specialize (W _ I); simpl; lra.
  - intros; apply Rmult_le_pos; [auto | apply one_if_unit].
Qed.
End Means.

Lemma surely_then {A B} (d : law A) (next : A -> law B) (P : A -> Prop) Q :
  surely d P -> (forall a, P a -> surely (next a) Q) -> surely (and_then d next) Q.
Proof.
  intros S N; apply surely_iff; split.
  - rewrite mean_then; apply (mean_is d P); auto; intros; now apply N.
  - intros o (first & I & (second & <- & J)%in_map_iff)%in_flat_map; simpl.
    apply surely_iff in S as [_ S]; destruct (S _ I) as [W X], (Req_dec (fst first) 0) as [->|Z]; [split; lra|].
    apply X, N, surely_iff in Z as [_ Z]; destruct (Z _ J) as [W' Y].
    split; [now apply Rmult_le_pos | intros H%Rmult_neq_0_reg; tauto].
Qed.
Lemma surely_coin p : 0 <= p <= 1 -> surely (coin p) (fun _ => True).
Proof. intro; apply surely_iff; unfold mean; simpl; split; [ring|]; intros o [<-|[<-|[]]]; simpl; split; auto; lra. Qed.
Lemma mean_coin p f : mean (coin p) f = p * f true + (1 - p) * f false.
Proof. unfold mean; simpl; ring. Qed.
