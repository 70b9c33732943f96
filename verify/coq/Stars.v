(* What strict algorithms cost on a star. Its centre has plus edges of the length "spoke" to two sets of
   leaves, and those lie at the length "rim" from each other, where no strict algorithm joins. *)
Require Export Supernodes Strict.

(* The two obligations of a claim: its lengths are possible, and the barrier holds if the joint chance
   j ignores the sign. A leaf joins the centre with the chance q. *)
Definition star_fits spoke rim ratio :=
  0 < spoke /\ spoke < rim /\ rim <= 2 * spoke /\ 2 * spoke + rim <= 2 /\ ratio * spoke <= 1.
Definition one_law_barrier spoke rim ratio := forall q j, 0 <= q <= 1 -> 0 <= j <= 1 -> 2 * q - 1 <= j -> j <= q ->
  4 * q - 2 * j >= ratio * (2 * spoke * q + rim * (2 * q - j)) \/
  2 * q + j >= ratio * (2 * spoke * q + (1 - rim) * (2 * q - j)).

Lemma two_events {A} (d : law A) X Y : distribution d ->
  let p := probability d X in let q := probability d Y in let j := probability d (fun a => X a && Y a) in
  (probability d (fun a => xorb (X a) (Y a)) = p + q - 2 * j /\ probability d (fun a => X a || Y a) = p + q - j) /\
  0 <= j /\ j <= p /\ j <= q /\ p + q - j <= 1.
Proof.
  intros D%surely_trivial; unfold probability; rewrite <- mean_scale, <- mean_plus, <- !mean_minus.
  repeat split; (apply mean_ext || apply (mean_le _ _ _ _ D) || apply (mean_at_least _ _ _ _ D) || apply (mean_at_most _ _ _ _ D));
    intro a; destruct (X a), (Y a); simpl; lra.
Qed.

Inductive place := Centre | First | Second.

Record is_star {V} (G : instance V) (place_of : V -> place) : Prop := {
  star_consistent : consistent G;
  star_friends : forall u v, friendly G u v = true -> place_of u = place_of v;
  star_enemies : forall u v, hostile G u v = false;
  star_spokes : forall t v, place_of t = Centre -> plus_edge G t v = true }.

Section Star.
Context {V : Type} {G : instance V} {place_of : V -> place} {spoke rim ratio : R}.
Hypotheses (Star : is_star G place_of) (Fits : star_fits spoke rim ratio).

Definition star_lengths u v := match place_of u, place_of v with
  | Centre, Centre | First, First | Second, Second => 0
  | Centre, _ | _, Centre => spoke
  | _, _ => rim
  end.
(* The lengths are those of a random clustering, in which each set of leaves stays together. *)
Definition star_clustering : law (V -> nat) :=
  let leaving (first second : nat) v := match place_of v with Centre => O | First => first | Second => second end in
  [(1 - spoke - rim / 2, leaving O O); (rim / 2, leaving 1%nat O); (rim / 2, leaving O 1%nat);
   (spoke - rim / 2, leaving 1%nat 1%nat)].

Lemma star_forces property :
  (forall cluster_of p, strict_pivoting G star_lengths cluster_of rim p -> somewhere G star_lengths cluster_of property) ->
  forces G rim property.
Proof.
  intro H; split; [apply Star|]; exists star_lengths, (fun _ => star_clustering); unfold star_fits in Fits.
  split; [split | split; [split|]]; auto; unfold star_lengths.
  - split; intros; repeat match goal with |- context [place_of ?v] => destruct (place_of v) end; lra.
  - intros u v; rewrite (star_enemies _ _ Star); split; [intros ->%(star_friends _ _ Star); now destruct place_of | easy].
  - split; [repeat apply Forall_cons; try apply Forall_nil | unfold mean]; simpl; lra.
  - intros u v; unfold probability, mean, together; simpl; destruct (place_of u), (place_of v); simpl; lra.
Qed.

Context {cluster_of : list V -> V -> law (V -> bool)} {p : R -> R -> R -> R}.
Hypothesis Strict : strict_pivoting G star_lengths cluster_of rim p.

Notation round := (cluster_of (nodes G)).
Notation cost_of := (cost_under G cluster_of).
Notation lp_of := (lp_under G star_lengths cluster_of).
Notation joins u v := (probability (round u) (fun C => C v)).
Notation held u v w := (probability (round u) (fun C => C v && C w)).
Notation over_spoke t v := (p spoke (plus_between G t v) (pairs_between G t v)).

Lemma round_whole u : surely (round u) (whole (friendly G) u).
Proof. apply Strict, Star. Qed.
Lemma pivot_joins u : joins u u = 1.
Proof. apply (mean_is _ _ _ _ (round_whole u)); now intros C [-> _]. Qed.
Lemma other_joins u w : place_of u <> place_of w ->
  joins u w = if Rlt_dec (star_lengths u w) rim then p (star_lengths u w) (plus_between G u w) (pairs_between G u w) else 0.
Proof.
  intro D; apply Strict; try apply Star; destruct (friendly G u w) eqn:F; auto; now apply (star_friends _ _ Star) in F.
Qed.
Lemma spoke_joins t v : place_of t = Centre -> place_of v <> Centre -> joins t v = over_spoke t v /\ joins v t = over_spoke t v.
Proof.
  intros T L; rewrite !other_joins by congruence; unfold star_fits in Fits; unfold star_lengths; rewrite T.
  replace (plus_between G v t) with (plus_between G t v)
    by (unfold plus_between; rewrite sum_swap; do 2 (apply sum_ext; intros); f_equal; apply (star_consistent _ _ Star)).
  replace (pairs_between G v t) with (pairs_between G t v) by apply Rmult_comm.
  destruct (place_of v); [easy | |]; destruct Rlt_dec; auto; lra.
Qed.
Lemma rim_joins a b : place_of a = First -> place_of b = Second -> joins a b = 0 /\ joins b a = 0.
Proof. intros A B; rewrite !other_joins by congruence; unfold star_lengths; rewrite A, B; destruct Rlt_dec; auto; lra. Qed.

Lemma edge_accounts {u v w a b} : joins u v = a -> joins u w = b ->
  cost_of u v w = (if plus_edge G v w then a + b - 2 * held u v w else held u v w) /\
  lp_of u v w = (if plus_edge G v w then star_lengths v w else 1 - star_lengths v w) * (a + b - held u v w) /\
  0 <= held u v w /\ held u v w <= a /\ held u v w <= b /\ a + b - held u v w <= 1.
Proof.
  intros <- <-; destruct (two_events (round u) (fun C => C v) (fun C => C w) (proj1 (round_whole u))) as [[X O] B].
  split; [|split; auto]; [unfold cost_under; now destruct plus_edge | unfold lp_under; now f_equal].
Qed.

Lemma pair_accounts t a : place_of t = Centre -> place_of a = First -> let q := over_spoke t a in
  0 <= q <= 1 /\ on_pair cost_of t a = 2 * (1 - q) /\ on_pair lp_of t a = 2 * spoke.
Proof.
  intros T A; destruct (spoke_joins t a T) as [Out In]; [congruence|]; unfold on_pair.
  destruct (edge_accounts (pivot_joins t) Out) as (-> & -> & X), (edge_accounts In (pivot_joins a)) as (-> & -> & Y).
  replace (held t t a) with (over_spoke t a) by lra; replace (held a t a) with (over_spoke t a) by lra.
  unfold star_lengths; rewrite (star_spokes _ _ Star), T, A by easy; cbv zeta; lra.
Qed.

(* Only the mean q of the two leaves' chances matters. *)
Lemma triangle_accounts t a b q : place_of t = Centre -> place_of a = First -> place_of b = Second ->
  2 * q = over_spoke t a + over_spoke t b -> let j := held t a b in
  on_triangle cost_of t a b = (if plus_edge G a b then 4 * q - 2 * j else 2 * q + j) /\
  on_triangle lp_of t a b = 2 * spoke * q + (if plus_edge G a b then rim else 1 - rim) * (2 * q - j) /\
  (0 <= j /\ 2 * q - 1 <= j <= q) /\ over_spoke t a <= 2 * q.
Proof.
  intros T A B Q; replace q with ((over_spoke t a + over_spoke t b) / 2) by lra; unfold on_triangle.
  destruct (spoke_joins t a T) as [Oa Ia], (spoke_joins t b T) as [Ob Ib], (rim_joins a b A B) as [Ra Rb]; try congruence.
  destruct (edge_accounts Oa Ob) as (-> & -> & X), (edge_accounts Ia Ra) as (-> & -> & Y), (edge_accounts Ib Rb) as (-> & -> & Z).
  replace (held a t b) with 0 by lra; replace (held b t a) with 0 by lra.
  unfold star_lengths; rewrite !(star_spokes _ _ Star t), T, A, B by easy; cbv zeta; destruct plus_edge; lra.
Qed.
End Star.
