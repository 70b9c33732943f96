(* Tactics that fit a case's proved claims to the hypotheses of the library's theorems. The two
   write the same quantities in different terms, so both are unfolded and compared as polynomials. *)
Require Export Schemes Tactics.

Lemma from_bounds {a b c d goal : R} : a >= b -> c >= d -> goal = a - b + (c - d) -> 0 <= goal.
Proof. lra. Qed.
Lemma nothing : 0 >= 0.
Proof. lra. Qed.

(* The model's public functions take a sign as a number, and test it. *)
Ltac settle_signs :=
  try (destruct (Req_EM_T 0 1); [exfalso; lra|]); try (destruct (Req_EM_T 0 0); [|exfalso; lra]);
  try (destruct (Req_EM_T 1 1); [|exfalso; lra]).
Ltac same_polynomial := unfold_all; settle_signs; ring.
Ltac same_in_each_case := intros; unfold_all; repeat (reflexivity || match goal with
  | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b)
  | |- context [Rlt_dec ?a ?b] => destruct (Rlt_dec a b)
  end).

(* Shows that the goal is the sum of the two claims' slacks. *)
Ltac by_claims first second :=
  let H := fresh in obtain first H; let K := fresh in obtain second K;
  (apply (from_bounds H K) || apply (from_bounds (Rle_ge _ _ H) K)); clear; same_polynomial.

Definition in_span (low_open : bool) low (high_open : bool) high x :=
  (if low_open then if Rlt_dec low x then true else false else if Rle_dec low x then true else false) &&
  (if high_open then if Rlt_dec x high then true else false else if Rle_dec x high then true else false).
Lemma in_span_ok {low_open low high_open high x} : in_span low_open low high_open high x = true ->
  (if low_open then low < x else low <= x) /\ (if high_open then x < high else x <= high).
Proof. unfold in_span; destruct low_open, high_open; repeat destruct Rlt_dec; now repeat destruct Rle_dec. Qed.

Lemma between_sides inside outside a : 0 <= inside <= 1 -> 0 <= outside <= 1 -> 0 <= a <= 1 ->
  0 <= inside * (1 - a) + outside * a <= 1.
Proof. nra. Qed.
Ltac a_chance a := first [assumption | refine (between_sides _ _ a _ _ _); first [assumption | lra]].

(* A claim bounds one order of a triangle's edges, and the others follow. *)
Definition covered {E} (S : scheme E) tight usable occurs e f g :=
  all_orders occurs e f g -> triangle_bounded S tight usable e f g.
Definition centre_symmetric {E} (S : scheme E) := forall a b c z, centred S a b c z = centred S b a c z.

Lemma covered_turned {E} (S : scheme E) tight usable occurs e f g :
  covered S tight usable occurs f g e -> covered S tight usable occurs e f g.
Proof. intros H O; apply turned, H; unfold all_orders in *; tauto. Qed.
Lemma covered_flipped {E} (S : scheme E) tight usable occurs e f g : centre_symmetric S ->
  (forall e f a b c z, both_over S e f a b c z = both_over S f e b a c z) ->
  covered S tight usable occurs e g f -> covered S tight usable occurs e f g.
Proof. intros K J H O; apply flipped, H; auto; unfold all_orders in *; tauto. Qed.
Lemma supported_symmetric {E V} {S : scheme E} {tight} {all : list V} {x z} : supports S tight all x z -> centre_symmetric S.
Proof. now intros [_ _ [H _] _]. Qed.
