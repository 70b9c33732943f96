(* From derivatives to shapes. An interval is cut into stretches, on each of which the function is
   one formula, and the tactic "differentiate" checks the formulas of its derivatives. *)
Require Export Shapes Tactics.
Open Scope R_scope.

(* ---- The rules of differentiation ---- *)

Lemma same_slope f x a b : derivable_pt_lim f x a -> a = b -> derivable_pt_lim f x b.
Proof. now intros ? <-. Qed.

Section Rules.
Variables (f g : R -> R) (x a b : R).
Hypotheses (F : derivable_pt_lim f x a) (G : derivable_pt_lim g x b).

Lemma of_quotient : g x <> 0 -> derivable_pt_lim (fun t => f t / g t) x ((a - f x / g x * b) / g x).
Proof. intro N; apply (same_slope _ _ _ _ (derivable_pt_lim_div f g x a b F G N)); unfold Rsqr; now field. Qed.
Lemma of_power n : derivable_pt_lim (fun t => f t ^ n) x (INR n * f x ^ pred n * a).
Proof. exact (derivable_pt_lim_comp f _ _ _ _ F (derivable_pt_lim_pow _ n)). Qed.
Lemma of_exp : derivable_pt_lim (fun t => exp (f t)) x (exp (f x) * a).
Proof. exact (derivable_pt_lim_comp f _ _ _ _ F (derivable_pt_lim_exp _)). Qed.
Lemma of_sqrt : f x > 0 -> derivable_pt_lim (fun t => sqrt (f t)) x (/ (2 * sqrt (f x)) * a).
Proof. intro P; exact (derivable_pt_lim_comp f _ _ _ _ F (derivable_pt_lim_sqrt _ P)). Qed.
Lemma of_ln : f x > 0 -> derivable_pt_lim (fun t => ln (f t)) x (/ f x * a).
Proof. intro P; exact (derivable_pt_lim_comp f _ _ _ _ F (derivable_pt_lim_ln _ P)). Qed.
End Rules.

Ltac by_rules := cbv beta; lazymatch goal with
  | |- derivable_pt_lim (fun _ => ?c) ?x _ => exact (derivable_pt_lim_const c x)
  | |- derivable_pt_lim (fun t => t) ?x _ => exact (derivable_pt_lim_id x)
  | |- derivable_pt_lim (fun t => - @?f t) _ _ => eapply (derivable_pt_lim_opp f); by_rules
  | |- derivable_pt_lim (fun t => @?f t + @?g t) _ _ => eapply (derivable_pt_lim_plus f g); by_rules
  | |- derivable_pt_lim (fun t => @?f t - @?g t) _ _ => eapply (derivable_pt_lim_minus f g); by_rules
  | |- derivable_pt_lim (fun t => @?f t * @?g t) _ _ => eapply (derivable_pt_lim_mult f g); by_rules
  | |- derivable_pt_lim (fun t => @?f t / @?g t) _ _ => eapply (of_quotient f g); [by_rules | by_rules | assumption]
  | |- derivable_pt_lim (fun t => @?f t ^ ?n) _ _ => eapply (of_power f); by_rules
  | |- derivable_pt_lim (fun t => exp (@?f t)) _ _ => eapply (of_exp f); by_rules
  | |- derivable_pt_lim (fun t => sqrt (@?f t)) _ _ => eapply (of_sqrt f); [by_rules | assumption]
  | |- derivable_pt_lim (fun t => ln (@?f t)) _ _ => eapply (of_ln f); [by_rules | assumption]
  end.
Ltac differentiate := eapply same_slope; [by_rules | unfold_all; ring].

(* ---- Stretches ---- *)

(* A tower lists a formula and its derivatives. *)
Definition level (tower : list (R -> R)) k := nth k tower (fun _ => 0).
Ltac at_each_level tactic :=
  let k := fresh "k" in intros k ?; repeat (destruct k as [|k]; [cbv [level nth]; tactic | try (exfalso; lia)]).

Definition up_to (J : R -> Prop) m x := J x /\ x <= m.
Definition from (J : R -> Prop) m x := J x /\ m <= x.
Definition interval (J : R -> Prop) := forall x y z, J x -> J z -> x <= y <= z -> J y.

Lemma halves J m : interval J -> interval (up_to J m) /\ interval (from J m).
Proof. intro H; split; intros x y z [X ?] [Z ?] B; (split; [exact (H x y z X Z B) | lra]). Qed.

Definition fits (f : R -> R) n (J : R -> Prop) d := forall x, J x ->
  f x = level d 0 x /\ forall k, (k < n)%nat -> derivable_pt_lim (level d k) x (level d (S k) x).

(* The tower is that of the first stretch. *)
Inductive in_stretches (each : (R -> Prop) -> list (R -> R) -> Prop) (meet : R -> list (R -> R) -> list (R -> R) -> Prop) :
    (R -> Prop) -> list (R -> R) -> Prop :=
  | last_stretch J d : each J d -> in_stretches each meet J d
  | next_stretch m e (J : R -> Prop) d : J m -> each (up_to J m) d -> meet m d e -> in_stretches each meet (from J m) e ->
                           in_stretches each meet J d.

Definition starts (J : R -> Prop) a := J a /\ forall x, J x -> a <= x.
Lemma starts_from (J : R -> Prop) m : J m -> starts (from J m) m.
Proof. split; [split; auto; lra | now intros x []]. Qed.

(* ---- Smoothness ---- *)

Lemma near_weaken J x (P Q : R -> Prop) : near J x P -> (forall y, J y -> P y -> Q y) -> near J x Q.
Proof. intros (d & D & H) K; exists d; auto. Qed.
Lemma near_glued J m x P : (x <= m -> near (up_to J m) x P) -> (m <= x -> near (from J m) x P) -> near J x P.
Proof.
  intros Left Right.
  assert (near (up_to J m) x P) as (a & A & H).
  { destruct (Rle_dec x m); auto; exists (x - m); split; [lra|]; intros y [] ?; exfalso; split_Rabs; lra. }
  assert (near (from J m) x P) as (b & B & K).
  { destruct (Rle_dec m x); auto; exists (m - x); split; [lra|]; intros y [] ?; exfalso; split_Rabs; lra. }
  exists (Rmin a b); split; [now apply Rmin_pos|]; intros y Y D; pose proof (Rmin_l a b); pose proof (Rmin_r a b).
  destruct (Rle_dec y m); [apply H | apply K]; try split; auto; lra.
Qed.

Lemma continuous_like (J : R -> Prop) f g : (forall x, J x -> f x = g x) -> continuous_on J g -> continuous_on J f.
Proof. intros E H x eps X P; apply (near_weaken _ _ _ _ (H x eps X P)); intros y Y; now rewrite !E. Qed.
Lemma derivative_like (J : R -> Prop) f g f' g' : (forall x, J x -> f x = g x) -> (forall x, J x -> f' x = g' x) ->
  derivative_on J g g' -> derivative_on J f f'.
Proof. intros E E' H x eps X P; apply (near_weaken _ _ _ _ (H x eps X P)); intros y Y; now rewrite !E, E'. Qed.

Definition chain n J (g : nat -> R -> R) := forall k, (k <= n)%nat ->
  continuous_on J (g k) /\ ((k < n)%nat -> derivative_on J (g k) (g (S k))).

Lemma chain_like n (J : R -> Prop) g h : (forall k x, (k <= n)%nat -> J x -> g k x = h k x) -> chain n J h -> chain n J g.
Proof.
  intros E H k K; destruct (H k K) as [C D]; split; [apply (continuous_like _ _ (h k)); auto|].
  intro; apply (derivative_like _ _ (h k) _ (h (S k))); auto.
Qed.
Lemma chain_glued n J m g : chain n (up_to J m) g -> chain n (from J m) g -> chain n J g.
Proof.
  intros Left Right k K; destruct (Left k K) as [C D], (Right k K) as [C' D'].
  split; [|intro]; intros x eps X P; apply (near_glued _ m); intro;
    [apply C | apply C' | apply D | apply D']; auto; now split.
Qed.
Lemma chain_fits f n J d : fits f (S n) J d -> chain n J (level d).
Proof.
  intros H k K; split; [|intros _]; intros x eps X P; pose proof (proj2 (H x X) k ltac:(lia)) as D.
  - destruct (derivable_continuous_pt _ _ (exist _ _ D) eps P) as (a & A & C); exists a; split; auto; intros y _ Y.
    destruct (Req_dec x y) as [->|]; [split_Rabs; lra | apply (C y); now repeat split].
  - destruct (D eps P) as [[a A] C]; exists a; split; auto; intros y _ Y N.
    specialize (C (y - x) ltac:(lra) Y); now rewrite Rplus_minus in C.
Qed.
Lemma chain_smooth (J : R -> Prop) n : forall f g, (forall x, J x -> f x = g O x) -> chain n J g -> smooth_on J n f.
Proof.
  induction n as [|n IH]; intros f g E H; destruct (H O ltac:(lia)) as [C D]; [now apply (continuous_like _ _ (g O))|].
  exists (g 1%nat); split; [apply (derivative_like _ _ (g O) _ (g 1%nat)); auto; apply D; lia|].
  apply (IH _ (fun k => g (S k))); auto; intros k K; destruct (H (S k) ltac:(lia)) as [C' D'].
  split; auto; intro; apply D'; lia.
Qed.

Theorem smooth_by_stretches d J n f :
  in_stretches (fits f (S n)) (fun m d e => forall k, (k <= n)%nat -> level d k m = level e k m) J d -> smooth_on J n f.
Proof.
  intro H; enough (exists g, (forall x, J x -> f x = g O x) /\ chain n J g /\
    forall a k, starts J a -> g k a = level d k a) as (g & E & C & _) by now apply (chain_smooth _ _ _ g).
  induction H as [J d H|m e J d M H Meet _ (g & E & C & Start)].
  - exists (level d); split; [intros; now apply H | split; eauto using chain_fits].
  - exists (fun k x => if Rle_dec x m then level d k x else g k x); split; [|split].
    + intros x X; destruct Rle_dec; [apply H | apply E]; split; auto; lra.
    + apply (chain_glued _ _ m); [apply (chain_like _ _ _ (level d)) | apply (chain_like _ _ _ g)]; eauto using chain_fits;
        intros k x K [X B]; destruct Rle_dec; try easy.
      replace x with m by lra; rewrite Start, Meet; auto using starts_from.
    + intros a k [_ A]; specialize (A m M); now destruct Rle_dec.
Qed.

(* ---- Shapes ---- *)

Definition order (strict : bool) := if strict then Rlt else Rle.

Section Shapes.
Variables (strict : bool) (f : R -> R).

(* The derivative of order n is positive inside the stretch. *)
Definition bent n J d := fits f n J d /\ forall x y c, J x -> J y -> x < c < y -> order strict 0 (level d n c).

Lemma mean_value n J d k x y : interval J -> fits f n J d -> (k < n)%nat -> J x -> J y -> x < y ->
  exists c, level d k y - level d k x = level d (S k) c * (y - x) /\ x < c < y.
Proof. intros Between H K X Y L; apply MVT_cor2; auto; intros c C; apply H; eauto. Qed.
Lemma top_rises k J d : interval J -> bent (S k) J d -> increasing_on (order strict) J (level d k).
Proof.
  intros Between [H P] x y X Y L; destruct (mean_value (S k) J d k x y) as (c & E & C); auto.
  specialize (P x y c X Y C); destruct strict; simpl in *; nra.
Qed.

Theorem increasing_by_stretches d J : in_stretches (bent 1) (fun _ _ _ => True) J d -> interval J -> increasing_on (order strict) J f.
Proof.
  assert (One : forall J d, interval J -> bent 1 J d -> increasing_on (order strict) J f).
  { intros K e Between H x y X Y; rewrite (proj1 (proj1 H x X)), (proj1 (proj1 H y Y)); now apply (top_rises 0 K e). }
  induction 1 as [|m e J d M H _ _ Right]; eauto; intros [A B]%(halves _ m) x y X Y L.
  pose proof (One _ _ A H) as Left; specialize (Right B); unfold increasing_on, up_to, from in Left, Right.
  destruct (Rle_dec y m); [apply Left; try split; auto; lra|]; destruct (Rle_dec m x); [apply Right; try split; auto; lra|].
  assert (order strict (f x) (f m)) by (apply Left; try split; auto; lra).
  assert (order strict (f m) (f y)) by (apply Right; try split; auto; lra).
  destruct strict; simpl in *; lra.
Qed.

(* At each x, the line of slope g(x) lies below f. *)
Definition supported (J : R -> Prop) g := forall x y, J x -> J y -> x <> y -> order strict (f x + g x * (y - x)) (f y).

Lemma supported_stretch J d : interval J -> bent 2 J d -> supported J (level d 1).
Proof.
  intros Between H x y X Y N; pose proof (top_rises 1 J d Between H) as Up; destruct H as [H _].
  rewrite (proj1 (H x X)), (proj1 (H y Y)); destruct (Rlt_dec x y).
  - destruct (mean_value 2 J d 0 x y) as (c & E & C); auto.
    specialize (Up x c X (Between x c y X Y ltac:(lra)) (proj1 C)); destruct strict; simpl in *; nra.
  - destruct (mean_value 2 J d 0 y x) as (c & E & C); auto; [lra|].
    specialize (Up c x (Between y c x Y X ltac:(lra)) X (proj2 C)); destruct strict; simpl in *; nra.
Qed.
Lemma two_lines J g x y : supported J g -> J x -> J y -> x <= y ->
  g x <= g y /\ f x + g x * (y - x) <= f y /\ f y + g y * (x - y) <= f x.
Proof.
  intros H X Y [L| ->]; [|lra]; pose proof (H x y X Y ltac:(lra)); pose proof (H y x Y X ltac:(lra)).
  destruct strict; simpl in *; nra.
Qed.

Theorem convex_by_stretches d J : in_stretches (bent 2) (fun m d e => level d 1 m <= level e 1 m) J d -> interval J ->
  convex_on (order strict) J f.
Proof.
  intros H Between; assert (exists g, supported J g /\ forall a, starts J a -> g a = level d 1 a) as (g & G & _).
  { induction H as [J d H|m e J d M H Meet _ Rest]; [eauto using supported_stretch|].
    destruct (halves _ m Between) as [A B]; destruct (Rest B) as (g & Right & Start).
    pose proof (supported_stretch _ _ A H) as Left; rewrite <- Start in Meet by now apply starts_from.
    exists (fun x => if Rle_dec x m then level d 1 x else g x); split; [|intros a [_ K]; specialize (K m M); now destruct Rle_dec].
    assert (Lo : forall x, J x -> x <= m -> up_to J m x) by now split.
    assert (Hi : forall x, J x -> m <= x -> from J m x) by now split.
    pose proof (Rle_refl m); intros x y X Y N; destruct (Rle_dec x m) as [P|P%Rnot_le_lt].
    - destruct (Rle_dec y m) as [|Q%Rnot_le_lt]; auto.
      destruct (two_lines _ _ x m Left) as (U & V & _); auto.
      pose proof (Right m y ltac:(auto) (Hi y Y (Rlt_le _ _ Q)) ltac:(lra)) as W.
      assert (level d 1 x <= g m) by lra; destruct strict; simpl in W |- *; nra.
    - destruct (Rle_dec m y) as [|Q%Rnot_le_lt]; auto using Rlt_le.
      destruct (two_lines _ _ m x Right) as (U & _ & V); auto using Rlt_le.
      pose proof (Left m y ltac:(auto) (Lo y Y (Rlt_le _ _ Q)) ltac:(lra)) as W.
      assert (level d 1 m <= g x) by lra; destruct strict; simpl in W |- *; nra. }
  intros x y t X Y L T; set (z := t * x + (1 - t) * y); assert (x < z < y) by (unfold z; nra).
  pose proof (Between x z y X Y ltac:(lra)) as Z; pose proof (G z x Z X ltac:(lra)) as P; pose proof (G z y Z Y ltac:(lra)) as Q.
  assert (E : f z = t * (f z + g z * (x - z)) + (1 - t) * (f z + g z * (y - z))) by (generalize (f z) (g z); unfold z; intros; ring).
  revert P Q E; generalize (f z + g z * (x - z)) (f z + g z * (y - z)); clear - T; destruct strict; simpl; intros; nra.
Qed.
End Shapes.

Lemma decreasing_by_negation strict J f : increasing_on (order strict) J (fun x => - f x) -> decreasing_on (order strict) J f.
Proof. intros H x y X Y L; specialize (H x y X Y L); destruct strict; simpl in *; lra. Qed.
Lemma concave_by_negation strict J f : convex_on (order strict) J (fun x => - f x) -> concave_on (order strict) J f.
Proof. intros H x y t X Y L T; specialize (H x y t X Y L T); destruct strict; simpl in *; lra. Qed.
