(* From a certificate that the computation accepts to a statement about the reals. *)
Require Export Definedness Steps.

Definition Between l h := {| low := Some l; high := Some h |}.
Definition From l := {| low := Some l; high := None |}.
Definition UpTo h := {| low := None; high := Some h |}.

Record obligation := { box : list range; given : list cond; show : cond }.

Definition failure o := fold_right And (Not (show o)) (given o).

Fixpoint all_close events (proofs : list proof) (found : list path) :=
  match found, proofs with
  | [], _ => true
  | s :: found, p :: proofs => closes events p s (constraints s) &&& all_close events proofs found
  | _, _ => false
  end.
Definition accepts (events : list event) o proofs := all_close events proofs (cells (box o) (failure o)).

Definition conclusion o xs := fold_right (fun c (rest : Prop) => holds c xs -> rest) (holds (show o) xs) (given o).
Definition is_defined o xs := all_of (test_needs (failure o) xs).

Lemma accepts_ok events o proofs d t xs : accepts events o proofs = true -> distribution d ->
  xs = map (chance d) events ++ t -> Forall2 inside (box o) xs -> conclusion o xs /\ is_defined o xs.
Proof.
  intros A D X B; assert (Empty : ~ covers xs (cells (box o) (failure o))).
  { intros (s & u & I & L); unfold accepts in A; revert proofs A; induction (cells _ _) as [|s' found IH]; [easy|].
    intros [|p proofs]; [easy|]; cbn [all_close]; intro; conjuncts; destruct I as [->|]; eauto.
    assert (lies_in (xs ++ u) s) by (destruct L as [N L]; specialize (L []); now rewrite app_nil_r in L).
    revert H; apply (closes_ok d D _ _ (t ++ u) (xs ++ u)); auto using constraints_ok.
    now rewrite X, app_assoc. }
  split; [|now destruct (cells_defined _ (failure o) _ B)].
  assert (N : ~ holds (failure o) xs) by auto using cells_ok.
  unfold conclusion, failure in *; induction (given o) as [|c cs IH] in N |- *; simpl in *; [|tauto].
  destruct (truth_spec (show o) xs); tauto.
Qed.

Fixpoint for_all n (claim : list R -> Prop) : Prop :=
  match n with O => claim [] | S n => forall x, for_all n (fun xs => claim (x :: xs)) end.
Definition ends_allow (r : range) x : list Prop :=
  match low r with Some l => [related (below (open l)) (real (at_ l)) x] | None => [] end ++
  match high r with Some h => [related (below (open h)) x (real (at_ h))] | None => [] end.
(* The variables lie in their intervals, apart from those for which that goes without saying. *)
Fixpoint in_box (obvious : range -> bool) box xs (claim : Prop) : Prop :=
  match box, xs with
  | r :: box, x :: xs =>
      if obvious r then in_box obvious box xs claim else all_of (ends_allow r x) -> in_box obvious box xs claim
  | _, _ => claim
  end.

Lemma ends_allow_ok r x : all_of (ends_allow r x) -> inside r x.
Proof. destruct r as [[[l []]|] [[h []]|]]; unfold inside; simpl; rewrite ?real_ok; tauto. Qed.
Lemma for_all_ok n : forall claim : list R -> Prop, (forall xs, length xs = n -> claim xs) -> for_all n claim.
Proof. induction n; simpl; intros claim H; auto; intro; apply IHn; intros; apply H; simpl; auto. Qed.
Lemma in_box_ok obvious (claim : Prop) box : forall xs, length xs = length box ->
  (forall r x, obvious r = true -> In x xs -> inside r x) ->
  (Forall2 inside box xs -> claim) -> in_box obvious box xs claim.
Proof.
  induction box as [|r box IH]; intros [|x xs] [=] O K; simpl in *; auto.
  destruct (obvious r) eqn:E; intros; apply IH; auto 6 using ends_allow_ok.
Qed.

(* Either half of what a replay shows. *)
Inductive aspect := Holds | IsDefined.
Definition says aspect := match aspect with Holds => conclusion | IsDefined => is_defined end.

Definition is_everything r := match low r, high r with None, None => true | _, _ => false end.

Theorem at_every_point aspect o proofs : accepts [] o proofs = true ->
  for_all (length (box o)) (fun xs => in_box is_everything (box o) xs (says aspect o xs)).
Proof.
  intro A; apply for_all_ok; intros xs L; apply in_box_ok; [easy | now intros [[] []] |].
  destruct aspect; apply (accepts_ok _ _ _ [(1, fun _ => O)] xs xs A); auto; (split; [constructor; auto|]; simpl; lra).
Qed.

Definition is_unit r :=
  match low r, high r with
  | Some {| at_ := 0 # 1; open := false |}, Some {| at_ := 1 # 1; open := false |} => true
  | _, _ => is_everything r
  end.

Theorem for_every_distribution aspect events o proofs :
  accepts events o proofs = true -> length events = length (box o) ->
  forall d, distribution d -> let xs := map (chance d) events in in_box is_unit (box o) xs (says aspect o xs).
Proof.
  intros A L d D; apply in_box_ok.
  - rewrite <- L; clear; induction events; simpl; congruence.
  - intros [[[[[] []] []]|] [h|]] x U; try easy; destruct h as [[[|[]|] []] []]; try easy.
    intros (e & <- & _)%in_map_iff; unfold inside; simpl; rewrite !Q2R_integer; now apply chance_ok.
  - destruct aspect; apply (accepts_ok _ _ _ d [] _ A); auto using eq_sym, app_nil_r.
Qed.
