(* Evaluation on symbols, and the proof that every point where an obligation fails lies in one of
   the cells that it finds. *)
Require Export Paths.

Record fraction := { num : poly; factors : list poly }.

Definition expand := fold_right mul (C 1).
Definition whole p := {| num := p; factors := [] |}.
Definition with_num a p := {| num := p; factors := factors a |}.

Inductive product w : list poly -> R -> Prop :=
  | no_factor : product w [] 1
  | factor f fs x d : is w f x -> 0 < x -> product w fs d -> product w (f :: fs) (x * d).
Definition means w a x := exists d, product w (factors a) d /\ is w (num a) (x * d).

Lemma expand_ok w fs d : product w fs d -> 0 < d /\ is w (expand fs) d.
Proof.
  induction 1 as [|f fs x d F X _ [D E]]; (split; [nra | intro; simpl]);
    now rewrite ?Q2R_integer, ?eval_mul, ?F, ?E.
Qed.
Lemma product_app w a b x y : product w a x -> product w b y -> product w (a ++ b) (x * y).
Proof. induction 1; intro; [now rewrite Rmult_1_l | rewrite Rmult_assoc; constructor; auto]. Qed.
Lemma means_later w w' a x : extends w w' -> means w a x -> means w' a x.
Proof.
  intros E (d & D & N); exists d; split; [clear N; induction D; constructor|]; eauto using is_later.
Qed.
Lemma whole_ok w p x : is w p x -> means w (whole p) x.
Proof. exists 1; split; [constructor | now rewrite Rmult_1_r]. Qed.
Lemma integer_ok w z : means w (whole (C (z # 1))) (IZR z).
Proof. apply whole_ok; intro; apply Q2R_integer. Qed.

Fixpoint without f fs :=
  match fs with [] => None | g :: fs => if same f g then Some fs else option_map (cons g) (without f fs) end.
(* What remains of two products when their common factors are cancelled. *)
Fixpoint cancel a b :=
  match a with
  | [] => ([], b)
  | f :: a => match without f b with
              | Some b => cancel a b
              | None => let (a, b) := cancel a b in (f :: a, b)
              end
  end.

Lemma without_ok w f x fs d : is w f x -> product w fs d ->
  forall rest, without f fs = Some rest -> exists e, product w rest e /\ d = x * e.
Proof.
  induction 2 as [|g fs y d G Y D IH]; [easy|]; simpl; intro rest; destruct same eqn:S.
  - intros [= <-]; exists d; split; auto; now rewrite <- (H []), <- (G []), (same_ok _ _ S).
  - destruct without; [|easy]; intros [= <-]; destruct (IH _ eq_refl) as (e & ? & ->).
    exists (y * e); split; [now constructor | ring].
Qed.
Lemma cancel_ok w a x : product w a x -> forall b y, product w b y -> exists x' y',
  product w (fst (cancel a b)) x' /\ product w (snd (cancel a b)) y' /\ x * y' = y * x'.
Proof.
  induction 1 as [|f a u x F U _ IH]; intros b y B; simpl.
  - exists 1, y; repeat split; auto; [constructor | ring].
  - destruct without as [rest|] eqn:W.
    + destruct (without_ok _ _ _ _ _ F B _ W) as (e & E & ->), (IH _ _ E) as (x' & y' & ? & ? & ?).
      exists x', y'; repeat split; auto; rewrite !Rmult_assoc; congruence.
    + destruct (IH _ _ B) as (x' & y' & ? & ? & E), cancel; exists (u * x'), y'.
      repeat split; auto; [now constructor | rewrite Rmult_assoc, E; ring].
Qed.

Definition times fs p := match fs with [] => p | _ => mul (expand fs) p end.
Definition negated a := with_num a (neg (num a)).
Definition sum a b :=
  let (a', b') := cancel (factors a) (factors b) in
  {| num := add (times b' (num a)) (times a' (num b)); factors := factors a ++ b' |}.
Definition difference a b := sum a (negated b).
Definition multiplied a b := {| num := mul (num a) (num b); factors := factors a ++ factors b |}.
Fixpoint raised a n := match n with O => whole (C 1) | S n => multiplied a (raised a n) end.
(* k has the sign of b. *)
Definition quotient a b k :=
  let (a', b') := cancel (factors a) (factors b) in
  let f := scale k (num b) in
  {| num := scale k (times b' (num a)); factors := if same f (C 1) then a' else f :: a' |}.

Lemma times_ok w fs d p t : product w fs d -> eval (w ++ t) (times fs p) = d * eval (w ++ t) p.
Proof.
  intro D; destruct (expand_ok _ _ _ D) as [_ E], D; unfold times; [ring | now rewrite eval_mul, E].
Qed.
Lemma negated_ok w a x : means w a x -> means w (negated a) (- x).
Proof. intros (d & D & N); exists d; split; auto; intro; simpl; rewrite eval_neg, N; ring. Qed.
Lemma sum_ok w a b x y : means w a x -> means w b y -> means w (sum a b) (x + y).
Proof.
  intros (d & D & A) (e & E & B); unfold sum.
  destruct (cancel_ok _ _ _ D _ _ E) as (d' & e' & D' & E' & X), cancel.
  exists (d * e'); split; [now apply product_app|]; intro; simpl in *.
  rewrite eval_add, (times_ok _ _ _ _ _ D'), (times_ok _ _ _ _ _ E'), A, B.
  transitivity (x * (d * e') + y * (e * d')); [|rewrite <- X]; ring.
Qed.
Lemma difference_ok w a b x y : means w a x -> means w b y -> means w (difference a b) (x - y).
Proof. intros; apply sum_ok; auto using negated_ok. Qed.
Lemma multiplied_ok w a b x y : means w a x -> means w b y -> means w (multiplied a b) (x * y).
Proof.
  intros (d & D & A) (e & E & B); exists (d * e); split; [now apply product_app|].
  intro; simpl; rewrite eval_mul, A, B; ring.
Qed.
Lemma raised_ok w a x n : means w a x -> means w (raised a n) (x ^ n).
Proof. intro; induction n; [apply integer_ok | now apply multiplied_ok]. Qed.
Lemma quotient_ok w a b x y k :
  means w a x -> means w b y -> 0 < Q2R k * y -> means w (quotient a b k) (x / y).
Proof.
  intros (d & D & A) (e & E & B) K; unfold quotient; destruct (expand_ok _ _ _ E) as [Pos _].
  destruct (cancel_ok _ _ _ D _ _ E) as (d' & e' & D' & E' & X), cancel; simpl in D', E'.
  assert (F : is w (scale k (num b)) (Q2R k * y * e)) by (intro; rewrite eval_scale, B; ring).
  exists (Q2R k * y * e * d'); split; cbn [num factors].
  - destruct same eqn:S; [|constructor; auto; nra].
    now rewrite <- (F []), (same_ok _ _ S), eval_C, Q2R_integer, Rmult_1_l.
  - intro; rewrite eval_scale, (times_ok _ _ _ _ _ E'), A.
    transitivity (Q2R k * x * (d * e')); [ring | rewrite X; field; nra].
Qed.

Definition suppose a r s k := assume (num a) r s k.

Lemma suppose_ok w a x r s k : follows w s -> means w a x -> related r x 0 ->
  (forall s', follows w s' -> covers w (k s')) -> covers w (suppose a r s k).
Proof.
  intros F (d & D & N) Rel; apply (assume_ok _ _ _ _ _ _ F N); apply expand_ok in D as [D _].
  destruct r; simpl in *; nra.
Qed.

Definition compare r a b s (k : bool -> path -> list path) :=
  let d := difference a b in
  let otherwise r := suppose d r s (k false) in
  suppose d r s (k true) ++
  match r with
  | Less => otherwise AtLeast
  | AtMost => otherwise Greater
  | Equal => otherwise Less ++ otherwise Greater
  | AtLeast => otherwise Less
  | Greater => otherwise AtMost
  end.

Lemma compare_ok w r a b x y s k : follows w s -> means w a x -> means w b y ->
  (forall s', follows w s' -> covers w (k (compares r x y) s')) -> covers w (compare r a b s k).
Proof.
  intros F A B K; pose proof (difference_ok _ _ _ _ _ A B) as D; unfold compare.
  destruct (compares_spec r x y); [apply in_left | apply in_right]; destruct r;
    try (destruct (Rlt_dec x y); [apply in_left | apply in_right]);
    apply (suppose_ok _ _ _ _ _ _ F D); auto; simpl in *; lra.
Qed.

Definition divide a b s (k : fraction -> path -> list path) :=
  let c := normaliser (num b) in
  suppose b Greater s (fun s => k (quotient a b c) s) ++
  suppose b Less s (fun s => k (quotient a b (- c)) s) ++ suppose b Equal s cell.
Definition nth_root n a s (k : fraction -> path -> list path) :=
  match n with
  | O => cell s
  | S m => suppose a AtLeast s (fun s =>
             take_root n (mul (num a) (power (expand (factors a)) m)) s (fun u => k (with_num a u)))
           ++ suppose a Less s cell
  end.
Definition exponential a s (k : fraction -> path -> list path) :=
  if is_zero (num a) then k (whole (C 1)) s
  else transcendental false (num a) (expand (factors a)) s (fun u => k (whole u)).
Definition logarithm a s (k : fraction -> path -> list path) :=
  let d := expand (factors a) in
  suppose a Greater s (fun s =>
    if same (num a) d then k (whole (C 0)) s else transcendental true (num a) d s (fun u => k (whole u)))
  ++ suppose a AtMost s cell.

Lemma at_once w x k s a : continues means w x k -> follows w s -> means w a x -> covers w (k a s).
Proof. intro K; apply K, extends_refl. Qed.

Lemma divide_ok w a b x y s k : follows w s -> means w a x -> means w b y ->
  continues means w (x / y) k -> covers w (divide a b s k).
Proof.
  intros F A B K; pose proof (normaliser_ok (num b)); destruct (Rtotal_order y 0) as [|[|]];
    [apply in_right, in_left | apply in_right, in_right | apply in_left];
    apply (suppose_ok _ _ _ _ _ _ F B); auto; try apply in_cell; intros;
    apply (at_once _ _ _ _ _ K); auto; apply quotient_ok; auto; rewrite ?Q2R_opp; nra.
Qed.
Lemma nth_root_ok w n a x s k : follows w s -> means w a x ->
  continues means w (root n x) k -> covers w (nth_root n a s k).
Proof.
  intros F A K; destruct n; [now apply (in_cell w)|].
  destruct (Rle_dec 0 x) as [X|]; [apply in_left | apply in_right];
    apply (suppose_ok _ _ _ _ _ _ F A); try apply in_cell; try (simpl; lra); intros s' F'.
  destruct A as (d & D & N), (expand_ok _ _ _ D) as [Pos E], (root_ok n x X) as [Y Z].
  apply (take_root_ok w _ _ (root (S n) x * d)); auto; [nra | |].
  - intro; rewrite eval_mul, eval_power, N, E, Rpow_mult_distr, Z; simpl; ring.
  - intros w' s'' u W F'' U; apply (K w'); auto; exists d; split; auto.
    clear - D W; simpl; induction D; constructor; eauto using is_later.
Qed.
Lemma exponential_ok w a x s k : follows w s -> means w a x ->
  continues means w (exp x) k -> covers w (exponential a s k).
Proof.
  intros F (d & D & N) K; destruct (expand_ok _ _ _ D) as [Pos E]; unfold exponential.
  destruct is_zero eqn:Z.
  - apply (at_once _ _ _ _ _ K); auto; specialize (N []); rewrite (is_zero_ok _ Z) in N.
    replace x with 0 by nra; rewrite exp_0; apply integer_ok.
  - apply (transcendental_ok w _ _ _ _ _ (exp x) _ _ F N E); [split; auto; f_equal; field; lra|].
    intros w' ? ? ? ? ?; apply (K w'); auto using whole_ok.
Qed.
Lemma logarithm_ok w a x s k : follows w s -> means w a x ->
  continues means w (ln x) k -> covers w (logarithm a s k).
Proof.
  intros F A K; destruct (Rlt_dec 0 x) as [X|]; [apply in_left | apply in_right];
    apply (suppose_ok _ _ _ _ _ _ F A); try apply in_cell; try (simpl; lra); intros s' F'.
  destruct A as (d & D & N), (expand_ok _ _ _ D) as [Pos E], same eqn:S.
  - apply (at_once _ _ _ _ _ K); auto; specialize (N []); rewrite (same_ok _ _ S), E in N.
    replace x with 1 by nra; rewrite ln_1; apply integer_ok.
  - apply (transcendental_ok w _ _ _ _ _ (ln x) _ _ F' N E); [split; auto; rewrite exp_ln; auto; field; lra|].
    intros w' ? ? ? ? ?; apply (K w'); auto using whole_ok.
Qed.

Definition against a l (side : bool -> relation) := suppose (difference a (whole (C (at_ l)))) (side (open l)).
(* The same place, as an end of the neighbouring piece. *)
Definition beyond l := {| at_ := at_ l; open := negb (open l) |}.

Lemma against_ok w a x l side s k : follows w s -> means w a x -> related (side (open l)) x (Q2R (at_ l)) ->
  (forall s', follows w s' -> covers w (k s')) -> covers w (against a l side s k).
Proof.
  intros F A Rel; apply (suppose_ok w _ (x - Q2R (at_ l))); auto.
  - apply difference_ok, whole_ok; easy.
  - destruct side; simpl in *; lra.
Qed.

Fixpoint run e (vs : list fraction) s (k : fraction -> path -> list path) {struct e} : list path :=
  match e with
  | Num z => k (whole (C (z # 1))) s
  | Var i => k (nth i vs (whole (C 0))) s
  | Neg a => run a vs s (fun x => k (negated x))
  | Plus a b => run a vs s (fun x s => run b vs s (fun y => k (sum x y)))
  | Sub a b => run a vs s (fun x s => run b vs s (fun y => k (difference x y)))
  | Mul a b => run a vs s (fun x s => run b vs s (fun y => k (multiplied x y)))
  | Div a b => run a vs s (fun x s => run b vs s (fun y s => divide x y s k))
  | Pow a n => run a vs s (fun x => k (raised x n))
  | Root n a => run a vs s (fun x s => nth_root n x s k)
  | Exp a => run a vs s (fun x s => exponential x s k)
  | Log a => run a vs s (fun x s => logarithm x s k)
  | Abs a => run a vs s (fun x s => compare AtLeast x (whole (C 0)) s (fun t => k (if t then x else negated x)))
  | Min a b => run a vs s (fun x s => run b vs s (fun y s => compare AtMost x y s (fun t => k (if t then x else y))))
  | Max a b => run a vs s (fun x s => run b vs s (fun y s => compare AtLeast x y s (fun t => k (if t then x else y))))
  | If c a b => test c vs s (fun t s => if t then run a vs s k else run b vs s k)
  | Then a b => run a vs s (fun _ s => run b vs s k)
  | Call c => enter c vs [] s k
  | Piecewise a first p => run a vs s (fun x s => choose p first first x s k)
  end
with test c vs s (k : bool -> path -> list path) {struct c} : list path :=
  match c with
  | Cmp r a b => run a vs s (fun x s => run b vs s (fun y s => compare r x y s k))
  | And c d => test c vs s (fun t s => if t then test d vs s k else k false s)
  | Or c d => test c vs s (fun t s => if t then k true s else test d vs s k)
  | Not c => test c vs s (fun t => k (negb t))
  end
with enter c vs arguments s k {struct c} : list path :=
  match c with
  | Arg a c => run a vs s (fun x s => enter c vs (arguments ++ [x]) s k)
  | Body a => run a arguments s k
  end
with choose p first from x s k {struct p} : list path :=
  match p with
  | Piece upto a p =>
      against x from above s (fun s => against x upto below s (fun s => run a [x] s k))
      ++ choose p first (beyond upto) x s k
  | Last upto a =>
      against x from above s (fun s => against x upto below s (fun s => run a [x] s k))
      ++ against x (beyond first) below s cell ++ against x (beyond upto) above s cell
  end.

Lemma all_later w w' vs xs : extends w w' -> Forall2 (means w) vs xs -> Forall2 (means w') vs xs.
Proof. induction 2; eauto using means_later. Qed.
Lemma continues_later {A B} (m : list R -> A -> B -> Prop) w w' x k :
  extends w w' -> continues m w x k -> continues m w' x k.
Proof. intros E K w'' ? ? ?; eauto using extends_trans. Qed.

Definition is_truth (_ : list R) (t u : bool) := t = u.

(* Moves all that is known about a point to its extension. *)
Ltac onward :=
  let E := fresh "E" in intros ? ? ? E ? ?;
  match type of E with extends ?w _ => repeat match goal with
    | H : Forall2 (means w) _ _ |- _ => apply (all_later _ _ _ _ E) in H
    | H : means w _ _ |- _ => apply (means_later _ _ _ _ E) in H
    | H : continues _ w _ _ |- _ => apply (continues_later _ _ _ _ _ E) in H
    | H : follows w _ |- _ => clear H
    | H : is_truth _ _ _ |- _ => red in H; subst
    end end.
Ltac by_rule H := eapply H; [eassumption .. |].
Ltac yields := match goal with K : continues _ ?w _ _ |- _ => apply (K w); [apply extends_refl | assumption |] end.

Theorem evaluation_ok :
  (forall e w vs xs s k, follows w s -> Forall2 (means w) vs xs ->
     continues means w (value e xs) k -> covers w (run e vs s k)) /\
  (forall c w vs xs s k, follows w s -> Forall2 (means w) vs xs ->
     continues is_truth w (truth c xs) k -> covers w (test c vs s k)) /\
  (forall c w vs xs us ys s k, follows w s -> Forall2 (means w) vs xs -> Forall2 (means w) us ys ->
     continues means w (result c xs ys) k -> covers w (enter c vs us s k)) /\
  (forall p w first from a x s k, follows w s -> means w a x ->
     continues means w (chosen p x) k ->
     over (Some from) x \/ ~ over (Some first) x -> covers w (choose p first from a s k)).
Proof.
  apply syntax_rule; intros; cbn [run test enter choose value truth result chosen] in *.
  - yields; apply integer_ok.
  - yields; clear - H0; revert i; induction H0; intros []; simpl; auto; apply integer_ok.
  - by_rule H; onward; yields; now apply negated_ok.
  - by_rule H; onward; by_rule H0; onward; yields; now apply sum_ok.
  - by_rule H; onward; by_rule H0; onward; yields; now apply difference_ok.
  - by_rule H; onward; by_rule H0; onward; yields; now apply multiplied_ok.
  - by_rule H; onward; by_rule H0; onward; now by_rule divide_ok.
  - by_rule H; onward; yields; now apply raised_ok.
  - by_rule H; onward; now by_rule nth_root_ok.
  - by_rule H; onward; now by_rule exponential_ok.
  - by_rule H; onward; now by_rule logarithm_ok.
  - by_rule H; onward; pose proof (integer_ok w' 0); by_rule compare_ok; intros; yields.
    destruct (compares_spec AtLeast (value a xs) 0) as [X|X]; simpl in X;
      [rewrite Rabs_right | rewrite Rabs_left]; auto using negated_ok; lra.
  - by_rule H; onward; by_rule H0; onward; by_rule compare_ok; intros; yields.
    unfold Rmin, compares; now destruct Rle_dec.
  - by_rule H; onward; by_rule H0; onward; by_rule compare_ok; intros; yields.
    destruct (compares_spec AtLeast (value a xs) (value b xs)) as [X|X]; simpl in X;
      [rewrite Rmax_left | rewrite Rmax_right]; auto; lra.
  - by_rule H; onward; destruct truth; eauto.
  - by_rule H; onward; eauto.
  - eauto.
  - by_rule H; onward; by_rule H0; destruct first as [? []]; simpl; lra.
  - by_rule H; onward; by_rule H0; onward; by_rule compare_ok; intros; now yields.
  - by_rule H; onward; destruct (truth c xs); eauto; now yields.
  - by_rule H; onward; destruct (truth c xs); eauto; now yields.
  - by_rule H; onward; now yields.
  - by_rule H; onward; eapply H0; eauto using Forall2_app.
  - eauto.
  - rewrite real_ok in H3; destruct H4 as [From|Out].
    + destruct (compares_spec (below (open upto)) x (Q2R (at_ upto))).
      * apply in_left; apply (against_ok w _ x); auto; [destruct from as [? []]; simpl in *; lra|].
        intros; apply (against_ok w _ x); eauto.
      * apply in_right; by_rule H0; left; destruct upto as [? []]; simpl in *; lra.
    + apply in_right; clear - H1 H2 Out; generalize (beyond upto).
      induction p; intro; apply in_right; auto; apply in_left, (against_ok w _ x); eauto using in_cell.
      destruct first as [? []]; simpl in *; lra.
  - destruct H3 as [From|Out].
    + destruct (compares_spec (below (open upto)) x (Q2R (at_ upto))).
      * apply in_left; apply (against_ok w _ x); auto; [destruct from as [? []]; simpl in *; lra|].
        intros; apply (against_ok w _ x); eauto.
      * apply in_right, in_right, (against_ok w _ x); eauto using in_cell.
        destruct upto as [? []]; simpl in *; lra.
    + apply in_right, in_left, (against_ok w _ x); eauto using in_cell.
      destruct first as [? []]; simpl in *; lra.
Qed.

Definition variables n := map var (seq 0 n).
Definition start (box : list range) := {| size := length box; rows := combine (variables (length box)) box; atoms := [] |}.
Definition cells box failure :=
  test failure (map whole (variables (length box))) (start box) (fun fails s => if fails then cell s else []).

Lemma variables_ok w : Forall2 (is w) (variables (length w)) w.
Proof.
  enough (H : forall v u, Forall2 (is (u ++ v)) (map var (seq (length u) (length v))) v) by apply (H w []).
  induction v; intro u; constructor.
  - intro; rewrite eval_var, <- app_assoc; apply nth_middle.
  - specialize (IHv (u ++ [a])); now rewrite <- app_assoc, last_length in IHv.
Qed.

Lemma start_ok box w : Forall2 inside box w ->
  follows w (start box) /\ Forall2 (means w) (map whole (variables (length box))) w.
Proof.
  intros B; assert (L : length box = length w) by (induction B; simpl; auto).
  unfold start; rewrite L; pose proof (variables_ok w) as V; revert V.
  generalize (variables (length w)); intros vs V; split.
  - split; auto; split; simpl; auto; clear L; revert box B V; generalize w at 1 3.
    intros xs box B V; revert box B; induction V as [|v x vs xs I]; intros box B; inversion B; simpl; auto.
    constructor; auto; unfold row_true; simpl; now rewrite I.
  - clear - V; revert V; generalize w at 2 4; induction 1; simpl; auto using whole_ok.
Qed.

Theorem cells_ok box failure w : Forall2 inside box w -> holds failure w -> covers w (cells box failure).
Proof.
  intros []%start_ok F; apply evaluation_ok with (xs := w); auto.
  intros w' s t _ S ->; destruct (truth_spec failure w); [now apply in_cell | easy].
Qed.
