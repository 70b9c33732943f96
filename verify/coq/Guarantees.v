(* From what a case proves of its scheme to the guarantee of its algorithm. An export only fills in
   the hypotheses of these theorems, none of which speaks of an instance. *)
Require Export Supernodes Networks.

(* ---- Relaxations ---- *)

Inductive relaxation := MetricLP | SheraliAdams (least_rounds : nat) (with_sdp : bool) | ClusterLP.

Definition is_tight r := match r with ClusterLP => false | _ => true end.
Definition has_variances r := match r with MetricLP => false | SheraliAdams _ sdp => sdp | ClusterLP => true end.
Definition rounds_in r := match r with SheraliAdams n _ => n | _ => O end.

(* The lengths x come from a solution, which has u, v and w together with the chance z(u, v, w). *)
Inductive solves {V} (all : list V) (x : V -> V -> R) : relaxation -> (V -> V -> V -> R) -> Prop :=
  | solves_metric : metric x -> solves all x MetricLP (any_z x)
  | solves_sherali_adams n sdp r y : sherali_adams r x y -> (3 <= n <= r)%nat -> metric x ->
      (sdp = true -> semidefinite all x y) -> solves all x (SheraliAdams n sdp) (all_together y)
  | solves_cluster sets : cluster_solution x sets -> solves all x ClusterLP (in_one_set sets).

Section Solution.
Context {V : Type} {all : list V} {x : V -> V -> R} {r : relaxation} {z : V -> V -> V -> R}.
Hypothesis Solves : solves all x r z.

Lemma solution_metric : metric x.
Proof. destruct Solves; eauto using sets_metric. Qed.
Lemma solution_triples : triples x (is_tight r) z.
Proof.
  destruct Solves; [now apply metric_triples | | now apply sets_triples].
  eapply sherali_adams_triples; [eassumption | lia].
Qed.
Lemma solution_variances : has_variances r = true -> variances all x z.
Proof. destruct Solves as [|n sdp m y _ _ _ Sdp|]; [easy | exact Sdp | intro; now apply sets_variances]. Qed.
End Solution.

(* ---- The sum of a kernel ---- *)

Definition summable r K := forall V (all : list V) x z, solves all x r z -> sums_up all x z K.

Lemma zero_summable r : summable r (fun _ _ _ _ => 0).
Proof. intros V all x z _; apply no_charge. Qed.

Lemma psd_summable r W L : has_variances r = true -> L >= 0 ->
  summable r (fun a b c z => L * W a * W b * (z - (1 - a) * (1 - b))).
Proof. intros H Pos V all x z Solves; apply by_psd; auto; now apply (solution_variances Solves). Qed.

Lemma draws_summable r m (W : R -> R) (g : kernel) : (2 <= m < rounds_in r)%nat -> (forall a, 0 <= a <= 1 -> W a >= 0) ->
  (forall d, distribution d -> 0 <= over_pairs (seq 1 m) (fun i j =>
     g (apart_in d 0 i) (apart_in d 0 j) (apart_in d i j) (with_centre d i j) +
     g (apart_in d 0 j) (apart_in d 0 i) (apart_in d i j) (with_centre d i j))) ->
  summable r (fun a b c z => W a * W b * (g a b c z + g b a c z) / 2).
Proof.
  intros M Pos H V all x z Solves; destruct Solves as [|n sdp k y SA|]; cbn [rounds_in] in M; try lia.
  apply (by_draws _ x k y SA) with (m := m); auto; lia.
Qed.

Lemma turan_summable r k (spoke rim : R -> bool) bad good (K : kernel) : (k + 3 <= rounds_in r)%nat ->
  (forall a b c z, K a b c z = if spoke a && spoke b then if rim c then bad else good else 0) ->
  (forall d, distribution d -> (forall j, (0 < j < k + 3)%nat -> spoke (apart_in d 0 j) = true) ->
     (forall i j, (0 < i < j /\ j < k + 3)%nat -> rim (apart_in d i j) = true) -> False) ->
  (forall share, 0 <= share -> (INR k + 1) * share <= INR k -> share * bad + (1 - share) * good >= 0) ->
  summable r K.
Proof.
  intros M Like Clique Density V all x z Solves; destruct Solves as [|n sdp m y SA|]; cbn [rounds_in] in M; try lia.
  eapply sums_up_like; [apply (by_turan _ x m y SA) with (k := k) | exact Like]; auto; lia.
Qed.

(* ---- The premises of a theorem ---- *)

Definition centre_symmetric {E} (S : scheme E) := forall a b c z, centred S a b c z = centred S b a c z.

Record premises {E} (S : scheme E) r usable occurs : Prop := {
  kernel_summable : summable r (centred S);
  covariances_allowed : covariances S = [] \/ has_variances r = true;
  bounds_hold : centre_symmetric S -> analysis S (is_tight r) usable occurs }.

Theorem premises_apply {E} {S : scheme E} {r usable occurs} {V} {all : list V} {x z} :
  premises S r usable occurs -> solves all x r z -> supports S (is_tight r) all x z /\ analysis S (is_tight r) usable occurs.
Proof.
  intros [Sums Covariances Bounds] Solves; specialize (Sums _ _ _ _ Solves); split; [split | apply Bounds; exact (proj1 Sums)]; auto.
  - exact (solution_metric Solves).
  - exact (solution_triples Solves).
  - destruct Covariances as [|H]; [now left | right; exact (solution_variances Solves H)].
Qed.

(* ---- Plus and minus edges, with hard constraints ---- *)

Inductive problem := Unconstrained | Constrained | Deletion.

Definition deletes p := match p with Deletion => true | _ => false end.
Definition is_instance {V} p (G : instance V) :=
  match p with Unconstrained => unconstrained G | Constrained => True | Deletion => deletion G end.

Section Signed.
Variables (ratio : R) (f_plus f_minus : R -> R) (both : bool -> bool -> kernel) (K : kernel).
Variables (covariance_factors square_factors : law (bool -> R -> R)) (r : relaxation) (p : problem).

Notation on_signs := (pure ratio f_plus f_minus both K covariance_factors square_factors).
Notation on_shares := (mixed ratio f_plus f_minus both K covariance_factors square_factors).

Record signed_premises : Prop := {
  sign_premises : premises on_signs r (sign_lengths (deletes p)) (fun _ _ _ => True);
  tight_relaxation : is_tight r = true;
  sign_chances : forall a, 0 <= a <= 1 -> 0 <= f_plus a <= 1 /\ 0 <= f_minus a <= 1;
  strict_enough : match p with Unconstrained => True | _ => strict f_plus f_minus end;
  supernodes_bounded : match p with
    | Constrained => (forall e, pair_bounded on_signs (sign_lengths false) e) ->
                     mixed_pairs ratio f_plus f_minus both K covariance_factors square_factors
    | _ => True
    end }.

Hypothesis Premises : signed_premises.

Theorem signed_guarantee V (G : instance V) x z cluster_of :
  consistent G -> is_instance p G -> lp_solution G x -> solves (nodes G) x r z ->
  rounds_as on_shares (friendly G) (beta G) x z cluster_of ->
  surely (pivoting (nodes G) cluster_of) (valid G) /\ mean (pivoting (nodes G) cluster_of) (cost G) <= ratio * lp_value G x.
Proof.
  intros C Instance LP Solves Rounds; destruct Premises as [P Tight Chances Strict Mixed].
  destruct (premises_apply P Solves) as [Supports Analysis]; rewrite Tight in Supports, Analysis.
  refine (signed_theorem _ _ _ _ _ _ _ G x z C LP Chances _ Rounds (deletes p) _ Analysis Supports).
  destruct p; cbn [deletes is_instance] in *; auto; right; split; auto; apply Mixed, Analysis.
Qed.

Theorem coins_guarantee : (forall e f a b c z, both e f a b c z = join_over on_signs e a * join_over on_signs f b) ->
  forall V (G : instance V) x z, consistent G -> is_instance p G -> lp_solution G x -> solves (nodes G) x r z ->
  surely (algorithm G f_plus f_minus x) (valid G) /\ mean (algorithm G f_plus f_minus x) (cost G) <= ratio * lp_value G x.
Proof. intros; apply (signed_guarantee V G x z); auto; apply coins_round; auto; apply Premises. Qed.
End Signed.

Arguments signed_guarantee {ratio f_plus f_minus both K covariance_factors square_factors r p}.
Arguments coins_guarantee {ratio f_plus f_minus both K covariance_factors square_factors r p}.

(* ---- Kinds of edge ---- *)

Section Kinds.
Context {E : Type} (allowed : E -> Prop) (S : scheme E).

(* The scheme's chances are those of one of the roundings of General.v. *)
Definition is_independent := is_chance allowed (join_over S) /\
  forall e f a b c z, both_over S e f a b c z = join_over S e a * join_over S f b.
Definition is_threshold := is_chance allowed (join_over S) /\
  forall e f a b c z, both_over S e f a b c z = Rmin (join_over S e a) (join_over S f b).
Definition is_sample inside outside := is_chance allowed inside /\ is_chance allowed outside /\
  (forall e a, join_over S e a = inside e a * (1 - a) + outside e a * a) /\
  forall e f a b c z, both_over S e f a b c z = join_over S e a * join_over S f b +
    (inside e a - outside e a) * (inside f b - outside f b) * (z - (1 - a) * (1 - b)).

(* What an edge costs if rounding by sets has the chance s. *)
Definition mixed_budget s e a := s * on_sets S e a + (1 - s) * budget_of S e a.
Definition within_ratio ratio (spent : E -> R -> R) := forall e a, allowed e -> 0 <= a <= 1 ->
  0 <= 2 * (ratio * (if_cut S e * a + if_joined S e * (1 - a)) - spent e a).
End Kinds.

Section Network.
Context {E : Type} {allowed : E -> Prop} {S : scheme E}.

Lemma rounds_independently : is_independent allowed S -> forall V (N : network V E) occurs x z,
  obeys_rules N allowed occurs -> metric x -> rounds_as S (equal N) (edge_of N) x z (independently N (join_over S) x).
Proof. intros [] V N occurs x z Rules Metric; now apply (independent_round N allowed occurs). Qed.
Lemma rounds_by_threshold : is_threshold allowed S -> forall V (N : network V E) occurs x z,
  obeys_rules N allowed occurs -> metric x -> rounds_as S (equal N) (edge_of N) x z (by_threshold N (join_over S) x).
Proof. intros [] V N occurs x z Rules Metric; now apply (threshold_round N allowed occurs). Qed.
Lemma rounds_through_sample {inside outside} : is_sample allowed S inside outside -> forall V (N : network V E) occurs x sets,
  obeys_rules N allowed occurs -> cluster_solution x sets ->
  rounds_as S (equal N) (edge_of N) x (in_one_set sets) (through_sample N inside outside x sets).
Proof. intros (? & ? & ? & ?) V N occurs x sets Rules LP; apply (sample_round N allowed occurs); eauto using sets_metric. Qed.

Context {occurs : E -> E -> E -> Prop} {r : relaxation} {ratio : R}.
Hypothesis Premises : premises S r (fun e _ => allowed e) occurs.

Notation guaranteed N x output := (distribution output /\
  mean output (total_cost N (if_cut S) (if_joined S)) <= ratio * total_value N (if_cut S) (if_joined S) x).

Lemma pivoting_spends_budget V (N : network V E) x z cluster_of : obeys_rules N allowed occurs -> solves (members N) x r z ->
  rounds_as S (equal N) (edge_of N) x z cluster_of -> spends N S x (pivoting (members N) cluster_of) (budget_of S).
Proof.
  intros Rules Solves; destruct (premises_apply Premises Solves) as [Supports Analysis].
  exact (pivoting_spends N allowed occurs Rules S x z (solution_metric Solves) _ _ Analysis Supports).
Qed.

Theorem network_guarantee : within_ratio allowed S ratio (budget_of S) -> forall V (N : network V E) x z cluster_of,
  obeys_rules N allowed occurs -> solves (members N) x r z -> rounds_as S (equal N) (edge_of N) x z cluster_of ->
  guaranteed N x (pivoting (members N) cluster_of).
Proof.
  intros Within V N x z cluster_of Rules Solves Rounds.
  refine (network_theorem N allowed occurs Rules S x (solution_metric Solves) ratio _ _ _ Within).
  now apply (pivoting_spends_budget V N x z).
Qed.

Theorem mixture_guarantee {s} : within_ratio allowed S ratio (mixed_budget S s) -> 0 <= s <= 1 ->
  forall V (N : network V E) x z cluster_of other,
  obeys_rules N allowed occurs -> solves (members N) x r z -> rounds_as S (equal N) (edge_of N) x z cluster_of ->
  spends N S x other (on_sets S) -> guaranteed N x (mixture s other (pivoting (members N) cluster_of)).
Proof.
  intros Within Share V N x z cluster_of other Rules Solves Rounds Other.
  refine (network_theorem N allowed occurs Rules S x (solution_metric Solves) ratio _ _ _ Within).
  apply (mixture_spends N S x s _ _ _ _ Share Other); now apply (pivoting_spends_budget V N x z).
Qed.
End Network.
