(* Tactics that fit a case's proved claims to the hypotheses of Guarantees.v. The two write the same
   quantities in different terms, so both are unfolded and compared as polynomials.

   A claim comes as a function of the lengths at which it is used. Several come as a tuple that
   starts with "nothing", which also stands for a claim that the case does not need. *)
Require Export Guarantees Tactics.

Lemma from_bounds {a b c d goal : R} : a >= b -> c >= d -> goal = a - b + (c - d) -> 0 <= goal.
Proof. lra. Qed.
Lemma nothing : 0 >= 0.
Proof. lra. Qed.

(* The model's public functions take a sign as a number, and test it. *)
Ltac settle_sign a b := try (lazymatch goal with |- context [Req_EM_T a b] => idtac end;
  destruct (Req_EM_T a b); try (exfalso; lra); [idtac]).
Ltac settle_signs := settle_sign 0 1; settle_sign 0 0; settle_sign 1 1.
Ltac same_polynomial := unfold_all; settle_signs; ring.
Ltac same_in_each_case := intros; unfold_all; repeat (reflexivity || match goal with
  | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b)
  | |- context [Rlt_dec ?a ?b] => destruct (Rlt_dec a b)
  end).

(* Shows that the goal is the sum of the two claims' slacks. *)
Ltac by_claims first second :=
  let H := fresh in obtain first H; let K := fresh in obtain second K;
  (apply (from_bounds H K) || apply (from_bounds (Rle_ge _ _ H) K)); clear; same_polynomial.
Ltac by_one_of claims :=
  lazymatch claims with
  | (?others, ?last) => first [by_claims last nothing | by_one_of others]
  | _ => by_claims claims nothing
  end.
Ltac recall_each claims := lazymatch claims with (?others, ?last) => recall_each others; recall last | _ => idtac end.

(* An export with kinds of edge redefines this, to unfold the rules of its instances. *)
Ltac unfold_rules := idtac.
Ltac open_up := unfold_rules; cbv beta iota delta [all_orders triple is_tight sign_lengths deletes andb negb] in *; take_apart.
Ltac each_kind e := first [let sign := constr:(e : bool) in destruct e | destruct e as [[] ?]].

(* ---- Triangles and pairs ---- *)

(* These two are boxed so that hints can find them by their edges. *)
Variant pair_covered {E} (S : scheme E) usable e : Prop := cover_pair (_ : pair_bounded S usable e).
Variant covered {E} (S : scheme E) r usable occurs e f g : Prop :=
  cover (_ : all_orders occurs e f g -> triangle_bounded S (is_tight r) usable e f g).
Create HintDb bounds discriminated.

(* The second claim says that the case's charge covers the share of its kernel. *)
Ltac pair_from bound share := split; intros a ? ?; open_up; by_claims (bound a) (share a).
Ltac triangle_from bound share := split; intros ? a b c z ? ? ? ?; open_up; by_claims (bound a b c z) (share a b c z).

Section Orders.
Context {E : Type} (S : scheme E) (r : relaxation) (usable : E -> R -> Prop) (occurs : E -> E -> E -> Prop).

Lemma covered_turned e f g : covered S r usable occurs f g e -> covered S r usable occurs e f g.
Proof. intros [H]; split; intro O; apply turned, H; unfold all_orders in *; tauto. Qed.
Lemma covered_flipped e f g : centre_symmetric S -> (forall e f a b c z, both_over S e f a b c z = both_over S f e b a c z) ->
  covered S r usable occurs e g f -> covered S r usable occurs e f g.
Proof. intros K J [H]; split; intro O; apply flipped, H; auto; unfold all_orders in *; tauto. Qed.

Lemma premises_by_parts : summable r (centred S) -> centred S 0 0 0 1 <= 0 ->
  covariances S = [] \/ has_variances r = true -> weighted (covariances S) /\ weighted (squares S) ->
  (forall e, pair_covered S usable e) -> (centre_symmetric S -> forall e f g, covered S r usable occurs e f g) ->
  premises S r usable occurs.
Proof.
  intros ? ? ? ? Pairs Triangles; split; auto; intro K; split; auto.
  - intro e; now destruct (Pairs e).
  - intros e f g; now destruct (Triangles K e f g).
Qed.
End Orders.

(* A claim bounds one order of a triangle's edges, and the others follow. *)
Ltac hinted := solve [trivial with bounds nocore].
Ltac in_some_turn := first [hinted | apply covered_turned; first [hinted | apply covered_turned; hinted]].
Ltac in_some_order := first
  [ in_some_turn
  | solve [split; intro; open_up]
  | apply covered_flipped; [assumption | intros; unfold_all; first [apply Rmin_comm | ring] | in_some_turn] ].

(* The hints must hold the bounds. A reserve is the weight of one square. *)
Ltac premises_from summed lone_node reserve :=
  apply premises_by_parts;
  [ exact summed
  | first [by_claim lone_node | exact (Rle_refl 0)]
  | first [left; reflexivity | right; reflexivity]
  | split; repeat apply Forall_cons; try apply Forall_nil; first [exact Rle_0_1 | apply Rlt_le; by_claim reserve]
  | let e := fresh in intro e; each_kind e; hinted
  | let e := fresh "e" in let f := fresh "f" in let g := fresh "g" in
    intros ? e f g; each_kind e; each_kind f; each_kind g; in_some_order ].

(* ---- The sum of a kernel ---- *)

Ltac count_rounds := cbv beta iota delta [rounds_in]; lia.

Ltac psd_from W L scale := refine (psd_summable _ W L _ _); [reflexivity | by_claim scale].
Ltac draws_from m W g weights draws :=
  refine (draws_summable _ m W g _ _ _);
  [count_rounds | intros a ?; by_claim (weights a) | intros d D; by_claims (draws d D) nothing].

Definition in_span (low_open : bool) low (high_open : bool) high x :=
  (if low_open then if Rlt_dec low x then true else false else if Rle_dec low x then true else false) &&
  (if high_open then if Rlt_dec x high then true else false else if Rle_dec x high then true else false).
Lemma in_span_ok {low_open low high_open high x} : in_span low_open low high_open high x = true ->
  (if low_open then low < x else low <= x) /\ (if high_open then x < high else x <= high).
Proof. unfold in_span; destruct low_open, high_open; repeat destruct Rlt_dec; now repeat destruct Rle_dec. Qed.

Ltac from_one_below n act := lazymatch n with S (S ?m) => from_one_below (S m) act; act (S m) | _ => idtac end.

(* The claim that excludes a clique has k + 3 nodes. *)
Ltac turan_from k spoke rim bad good clique density :=
  apply (turan_summable _ k spoke rim bad good);
  [ count_rounds
  | same_in_each_case
  | intros d D Spoke Rim;
    from_one_below (S (S (S k))) ltac:(fun j =>
      pose proof (in_span_ok (Spoke j ltac:(clear; lia)));
      from_one_below j ltac:(fun i => pose proof (in_span_ok (Rim i j ltac:(clear; lia)))));
    apply (Rgt_irrefl 0); by_claim (clique d D)
  | simpl INR; intros d ? ?; by_claim (density d) ].

(* ---- Chances ---- *)

Lemma between_sides inside outside a : 0 <= inside <= 1 -> 0 <= outside <= 1 -> 0 <= a <= 1 ->
  0 <= inside * (1 - a) + outside * a <= 1.
Proof. nra. Qed.
Ltac a_chance a := first [assumption | refine (between_sides _ _ a _ _ _); first [assumption | lra]].
Ltac chance_from chances a w := let claims := eval cbv beta in (chances a w) in recall_each claims; a_chance a.

(* Proves is_independent, is_threshold or is_sample. *)
Ltac coupling_from chances :=
  hnf; repeat lazymatch goal with |- _ /\ _ => split end;
  lazymatch goal with
  | |- is_chance _ _ => intros [[] w] a ? ?; open_up; chance_from chances a w
  | _ => first [reflexivity | intros [[] w] a; same_polynomial]
  end.

Ltac within_ratio_from budgets :=
  intros [[] w] a ? ?; open_up; let claims := eval cbv beta in (budgets a w) in by_one_of claims.

(* ---- Hard constraints ---- *)

(* The two tests that a claim of kind "supernodes" may make. *)
Ltac convex_by claim := intro; apply by_convexity; [assumption | intros s a ? ?; by_claims (claim s a) nothing].
Ltac bounded_by sharper is_sharper claim share :=
  intros _; apply (at_every_share _ _ _ _ _ _ _ sharper);
  [first [exact is_sharper | exact (Rle_refl _)] | intros s a ? ?; by_claims (claim s a) (share a)].

Ltac strict_by one three := split; [intros a; intros; by_claim (one a) | intros a b c; intros; by_claim (three a b c)].

Ltac signed_from established chances is_strict mixed :=
  split; [exact established | reflexivity | intros a ?; split; chance_from chances a 0 | is_strict | mixed].

(* ---- The theorem's two statements ---- *)

Ltac is_metric :=
  lazymatch goal with
  | H : lp_solution _ _ |- _ => exact (proj1 H)
  | H : cluster_solution _ _ |- _ => exact (sets_metric _ _ H)
  | _ => assumption
  end.

(* A hypothesis that a rounding exists. *)
Ltac as_assumed := apply exact_rounds; [first [apply friendship | eapply equality]; eassumption | eassumption].

(* Each hypothesis of a library theorem is one of the statement's, or follows by one lemma. *)
Ltac from_hypotheses coupled :=
  lazymatch goal with
  | |- metric _ => is_metric
  | |- solves _ _ MetricLP _ => apply solves_metric; is_metric
  | |- solves _ _ (SheraliAdams _ _) _ =>
      eapply solves_sherali_adams; [eassumption | lia | is_metric | first [discriminate | intros _; assumption]]
  | |- solves _ _ ClusterLP _ => apply solves_cluster; eassumption
  | |- rounds_as _ _ _ _ _ _ =>
      first [ eapply (rounds_independently coupled) | eapply (rounds_by_threshold coupled)
            | eapply (rounds_through_sample coupled) | as_assumed ]; from_hypotheses coupled
  | |- spends _ _ _ (by_sets _ _) _ => eapply sets_spend; eassumption
  | |- spends _ _ _ _ _ => apply like_sets_spend; [is_metric | assumption]
  | |- forall _ : bool, _ => now intros [] []
  | _ => first [eassumption | exact I]
  end.
Ltac conclude theorem coupled := intro; cbv zeta; intros; eapply theorem; from_hypotheses coupled.

Ltac clustering_is_solution :=
  intros V instance c Valid; exists (lengths_of c);
  try first [exists (laws_of c) | exists (sets_of (members instance) c)];
  repeat lazymatch goal with |- _ /\ _ => split end; intros;
  lazymatch goal with
  | |- lp_solution _ _ => now apply clustering_is_lp_solution
  | |- metric _ => apply clustering_is_metric
  | |- sherali_adams _ _ _ => apply clustering_is_sherali_adams
  | |- semidefinite _ _ _ => apply clustering_is_semidefinite
  | |- cluster_solution _ _ => apply clustering_is_cluster_solution, Valid
  | _ => first [apply clustering_value | apply clustering_total]
  end.
