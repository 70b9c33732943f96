(* The guarantee of correlated rounding, and the tactics with which an export fills in its hypotheses. *)
From Coq Require Import ZArith.
Require Export Assembly Reserve.

Theorem seeds_guarantee {ratio f_plus f_minus both K covariance_factors square_factors n sdp p inside outside reserve} :
  signed_premises ratio f_plus f_minus both K covariance_factors square_factors (SheraliAdams n sdp) p ->
  sampled f_plus f_minus both square_factors inside outside reserve ->
  forall rounds, enough_rounds ratio reserve (IZR rounds) -> (3 <= Z.of_nat n <= rounds)%Z ->
  forall V (G : instance V) x y, consistent G -> is_instance p G -> lp_solution G x ->
  sherali_adams (large rounds) x y -> (sdp = true -> semidefinite (nodes G) x y) ->
  let output := seeded_algorithm G inside outside (large rounds) x y in
  surely output (valid G) /\ mean output (cost G) <= ratio * lp_value G x.
Proof.
  intros Premises Sampled rounds Enough More V G x y C Instance LP SA Sdp.
  apply (signed_guarantee Premises V G x (all_together y)); auto.
  - apply (solves_sherali_adams _ _ _ _ _ _ SA); [unfold large; lia | apply LP | exact Sdp].
  - apply (seeds_round _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ C LP Sampled Enough); auto.
    unfold large; rewrite INR_IZR_INZ, Z2Nat.id by lia; now right.
Qed.

(* The reserve is the last of the squares. Its factor tests whether inside - outside is 0. *)
Ltac sampled_from chances :=
  split;
  [ intros [] a ?; split; chance_from chances a 0
  | intros [] a; same_polynomial
  | intros [] []; reflexivity
  | eexists; split; [reflexivity|]; intros [] a; cbv beta iota;
    first [ destruct Req_EM_T as [Z|]; [right; split; [reflexivity | exact (Rminus_diag_uniq _ _ Z)] | now left]
          | right; split; reflexivity ] ].

(* Nothing may evaluate the number of rounds, as Coq would to compare two that differ. *)
Ltac conclude_with_seeds ready coupled enough :=
  intro; intros;
  lazymatch type of enough with enough_rounds _ _ (IZR ?rounds) =>
    lazymatch goal with
    | _ : sherali_adams (large rounds) _ _ |- _ => idtac
    | _ => fail "the reserve pays at" rounds "rounds"
    end
  end;
  refine (seeds_guarantee ready coupled _ enough _ _ _ _ _ _ _ _ _ _);
  lazymatch goal with
  | |- (_ <= _ <= _)%Z => clear; lia
  | H : sherali_adams _ _ _ |- sherali_adams _ _ _ => exact H
  | |- _ -> semidefinite _ _ _ => first [discriminate | intros _; assumption]
  | |- _ => first [exact I | assumption]
  end.
