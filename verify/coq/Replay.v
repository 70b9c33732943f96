(* From a certificate that the computation accepts to a statement about the reals. *)
Require Export Cells Steps.

Record obligation := { box : list (limit * limit); given : list cond; show : cond }.

Definition failure o := fold_right And (Not (show o)) (given o).

Fixpoint all_close events (proofs : list proof) (found : list path) :=
  match found, proofs with
  | [], _ => true
  | s :: found, p :: proofs => closes events p s (constraints s) &&& all_close events proofs found
  | _, _ => false
  end.
Definition accepts (events : list event) o proofs := all_close events proofs (cells (box o) (failure o)).

Definition within (i : limit * limit) x :=
  related (below (open (fst i))) (real (at_ (fst i))) x /\ related (below (open (snd i))) x (real (at_ (snd i))).
Definition conclusion o xs := fold_right (fun c (rest : Prop) => holds c xs -> rest) (holds (show o) xs) (given o).

Lemma accepts_ok events o proofs d t xs : accepts events o proofs = true -> distribution d ->
  xs = map (chance d) events ++ t -> Forall2 within (box o) xs -> conclusion o xs.
Proof.
  intros A D X B.
  enough (N : ~ holds (failure o) xs).
  { unfold conclusion, failure in *; induction (given o) as [|c cs IH] in N |- *; simpl in *; [|tauto].
    destruct (truth_spec (show o) xs); tauto. }
  intro F; destruct (cells_ok (box o) (failure o) xs) as (s & u & I & L); auto.
  { clear - B; induction B as [|[[l []] [h []]] ? ? ? W]; constructor; auto;
      unfold within in W; now rewrite !real_ok in W. }
  unfold accepts in A; revert proofs A; induction (cells _ _) as [|s' found IH]; [easy|].
  intros [|p proofs]; [easy|]; cbn [all_close]; intro; conjuncts; destruct I as [->|]; eauto.
  assert (lies_in (xs ++ u) s) by (destruct L as [N L]; specialize (L []); now rewrite app_nil_r in L).
  revert H; apply (closes_ok _ d (t ++ u) (xs ++ u)); auto using constraints_ok.
  now rewrite X, app_assoc.
Qed.

Fixpoint for_all n (claim : list R -> Prop) : Prop :=
  match n with O => claim [] | S n => forall x, for_all n (fun xs => claim (x :: xs)) end.
(* The variables lie in their intervals, apart from those for which that goes without saying. *)
Fixpoint in_box (obvious : limit * limit -> bool) box xs (claim : Prop) : Prop :=
  match box, xs with
  | i :: box, x :: xs =>
      if obvious i then in_box obvious box xs claim else within i x -> in_box obvious box xs claim
  | _, _ => claim
  end.

Lemma for_all_ok n : forall claim : list R -> Prop, (forall xs, length xs = n -> claim xs) -> for_all n claim.
Proof. induction n; simpl; intros claim H; auto; intro; apply IHn; intros; apply H; simpl; auto. Qed.
Lemma in_box_ok obvious (claim : Prop) box : forall xs, length xs = length box ->
  (forall i x, obvious i = true -> In x xs -> within i x) ->
  (Forall2 within box xs -> claim) -> in_box obvious box xs claim.
Proof.
  induction box as [|i box IH]; intros [|x xs] [=] O K; simpl in *; auto.
  destruct (obvious i) eqn:E; intros; apply IH; auto 6.
Qed.

Theorem at_every_point o proofs : accepts [] o proofs = true ->
  for_all (length (box o)) (fun xs => in_box (fun _ => false) (box o) xs (conclusion o xs)).
Proof.
  intro A; apply for_all_ok; intros xs L; apply in_box_ok; try easy.
  apply (accepts_ok _ _ _ [(1, fun _ => O)] xs xs A); auto.
  split; [constructor; auto|]; simpl; lra.
Qed.

Definition is_unit (i : limit * limit) :=
  match i with
  | ({| at_ := 0 # 1; open := false |}, {| at_ := 1 # 1; open := false |}) => true
  | _ => false
  end.

Theorem for_every_distribution events o proofs :
  accepts events o proofs = true -> length events = length (box o) ->
  forall d, distribution d -> let xs := map (chance d) events in in_box is_unit (box o) xs (conclusion o xs).
Proof.
  intros A L d D; apply in_box_ok.
  - now rewrite map_length.
  - intros [[[[] []] []] h] x U; try easy; destruct h as [[[|[]|] []] []]; try easy.
    intros (e & <- & _)%in_map_iff; now apply chance_ok.
  - apply (accepts_ok _ _ _ d [] _ A); auto using app_nil_end.
Qed.
