(* Tactics that put a case's proved claims to use. *)
From Coq Require Export List Reals Lia Lra.

Ltac unfold_all :=
  cbv -[Rplus Rmult Rminus Ropp Rinv IZR pow Rlt_dec Rle_dec Rgt_dec Rge_dec Req_EM_T
        sqrt exp ln Rabs Rmin Rmax Rpower Q2R Rle Rlt Rge Rgt].

Ltac take_apart := repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : False |- _ => destruct H
  | H : True -> _ |- _ => specialize (H I)
  | H : False -> _ |- _ => clear H
  end.

(* States the claim, once the context has supplied its hypotheses. *)
Ltac obtain claim H :=
  pose proof claim as H; try (let T := type of H in is_const T; red in H); cbv zeta in H;
  repeat match type of H with
  | ?P -> _ => let p := fresh in
               assert (p : P) by first [assumption | repeat apply conj; assumption | lra | tauto];
               specialize (H p); clear p
  end.
Ltac recall claim := let H := fresh in obtain claim H.
Ltac by_claim claim := let H := fresh in obtain claim H; exact H.
