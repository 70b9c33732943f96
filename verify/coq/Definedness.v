(* Where an expression is defined, and the proof that every other point lies in one of the cells. *)
From Coq Require Import Classical_Prop.
Require Export Cells.

Fixpoint all_of (conditions : list Prop) : Prop :=
  match conditions with [] => True | [c] => c | c :: rest => c /\ all_of rest end.
Definition when (test : Prop) conditions : list Prop := match conditions with [] => [] | _ => [test -> all_of conditions] end.
Definition as_one conditions : list Prop := match conditions with [] => [] | _ => [all_of conditions] end.
Definition plainly_nonzero e := match e with Num (Zpos _) => true | _ => false end.

(* In the order of evaluation. Unfolding this gives the conditions of Domains.v. *)
Fixpoint needs e xs : list Prop :=
  match e with
  | Num _ | Var _ => []
  | Neg a | Pow a _ | Exp a | Abs a => needs a xs
  | Plus a b | Sub a b | Mul a b | Min a b | Max a b | Then a b => needs a xs ++ needs b xs
  | Div a b => needs a xs ++ needs b xs ++ if plainly_nonzero b then [] else [value b xs <> 0]
  | Root _ a => needs a xs ++ [value a xs >= 0]
  | Log a => needs a xs ++ [value a xs > 0]
  | If c a b => test_needs c xs ++ when (holds c xs) (needs a xs) ++ when (~ holds c xs) (needs b xs)
  | Call c => call_needs c xs []
  | Piecewise a first p =>
      needs a xs ++ as_one (related (below (open first)) (real (at_ first)) (value a xs) :: piece_needs p (value a xs))
  end
with test_needs c xs : list Prop :=
  match c with
  | Cmp _ a b => needs a xs ++ needs b xs
  | And c d => test_needs c xs ++ when (holds c xs) (test_needs d xs)
  | Or c d => test_needs c xs ++ when (~ holds c xs) (test_needs d xs)
  | Not c => test_needs c xs
  end
with call_needs c xs arguments : list Prop :=
  match c with Arg a c => needs a xs ++ call_needs c xs (arguments ++ [value a xs]) | Body a => as_one (needs a arguments) end
with piece_needs p x : list Prop :=
  match p with
  | Piece h a p => let here := related (below (open h)) x (real (at_ h)) in
                   when here (needs a [x]) ++ when (~ here) (piece_needs p x)
  | Last h a => related (below (open h)) x (real (at_ h)) :: needs a [x]
  end.

Lemma all_of_cons c rest : all_of (c :: rest) <-> c /\ all_of rest.
Proof. destruct rest; simpl; tauto. Qed.
Lemma all_of_app a b : all_of (a ++ b) <-> all_of a /\ all_of b.
Proof. induction a; cbn [app]; rewrite ?all_of_cons; simpl; tauto. Qed.
Lemma all_of_when test c : all_of (when test c) <-> (test -> all_of c).
Proof. destruct c; simpl; tauto. Qed.
Lemma all_of_one c : all_of (as_one c) <-> all_of c.
Proof. destruct c; simpl; tauto. Qed.

Lemma lacks_one a b (goal : Prop) : ~ all_of (a ++ b) -> (~ all_of a -> goal) -> (~ all_of b -> goal) -> goal.
Proof. rewrite all_of_app; intros []%not_and_or; auto. Qed.
Lemma lacks_when test c : ~ all_of (when test c) -> test /\ ~ all_of c.
Proof. rewrite all_of_when; apply imply_to_and. Qed.

Lemma before_first w a x first k : means w a x -> ~ over (Some first) x ->
  forall p from s, follows w s -> covers w (choose p first from a s k).
Proof.
  intros A Out; induction p; intros; apply in_right; auto; apply in_left, (against_ok w _ x); eauto using in_cell.
  destruct first as [? []]; simpl in *; lra.
Qed.

Ltac either := match goal with N : ~ all_of (_ ++ _) |- _ => apply (lacks_one _ _ _ N); clear N; intro N end.
Ltac pass_on := (eapply (proj1 evaluation_ok) || eapply (proj1 (proj2 evaluation_ok))); [eassumption .. |]; onward.
Ltac operand := either; [solve [eauto] | pass_on].

Theorem undefined_is_covered :
  (forall e w vs xs s k, follows w s -> Forall2 (means w) vs xs -> ~ all_of (needs e xs) -> covers w (run e vs s k)) /\
  (forall c w vs xs s k, follows w s -> Forall2 (means w) vs xs -> ~ all_of (test_needs c xs) -> covers w (test c vs s k)) /\
  (forall c w vs xs us ys s k, follows w s -> Forall2 (means w) vs xs -> Forall2 (means w) us ys ->
     ~ all_of (call_needs c xs ys) -> covers w (enter c vs us s k)) /\
  (forall p w first from a x s k, follows w s -> means w a x -> over (Some from) x ->
     ~ all_of (piece_needs p x) -> covers w (choose p first from a s k)).
Proof.
  apply syntax_rule; intros; cbn [run test enter choose needs test_needs call_needs piece_needs] in *;
    try solve [simpl in *; tauto | eauto | operand; eauto].
  - operand; operand; apply in_right, in_right; eapply suppose_ok; eauto using in_cell.
    destruct (plainly_nonzero b); simpl in *; tauto.
  - operand; destruct n; [now apply (in_cell w')|]; apply in_right; eapply suppose_ok; eauto using in_cell; simpl in *; lra.
  - operand; apply in_right; eapply suppose_ok; eauto using in_cell; simpl in *; lra.
  - operand; either; apply lacks_when in H4 as []; destruct (truth_spec c xs); eauto; tauto.
  - operand; rewrite all_of_one, all_of_cons, real_ok in H3.
    destruct (classic (over (Some first) (value a xs))) as [From|]; [|eapply before_first; eauto].
    eapply H0; eauto; destruct first as [? []]; simpl in *; tauto.
  - operand; apply lacks_when in H3 as []; destruct (truth_spec c xs); eauto; tauto.
  - operand; apply lacks_when in H3 as []; destruct (truth_spec c xs); eauto; tauto.
  - operand; eapply H0; eauto using Forall2_app.
  - rewrite all_of_one in *; eauto.
  - rewrite real_ok in *; either; apply lacks_when in H4 as [].
    + apply in_left, (against_ok w _ x); auto; [destruct from as [? []]; simpl in *; lra|].
      intros; apply (against_ok w _ x); eauto.
    + apply in_right; eapply H0; eauto; destruct upto as [? []]; simpl in *; lra.
  - rewrite all_of_cons, real_ok in *; destruct (compares_spec (below (open upto)) x (Q2R (at_ upto))).
    + apply in_left, (against_ok w _ x); auto; [destruct from as [? []]; simpl in *; lra|].
      intros; apply (against_ok w _ x); auto; intros; apply (H w _ [x]); auto.
    + apply in_right, in_right, (against_ok w _ x); eauto using in_cell; destruct upto as [? []]; simpl in *; lra.
Qed.

Theorem cells_defined box failure w : Forall2 inside box w -> all_of (test_needs failure w) \/ covers w (cells box failure).
Proof.
  intros []%start_ok; destruct (classic (all_of (test_needs failure w))); auto.
  right; now apply undefined_is_covered with (xs := w).
Qed.
