(* The steps that move a point of a goal: along one variable, or into new coordinates. *)
Require Export Goals.

Fixpoint put v t (env : list R) := match v with O => t :: tl env | S v => hd 0 env :: put v t (tl env) end.

Lemma put_same v : forall env, (v < length env)%nat -> put v (nth v env 0) env = env.
Proof. induction v; intros [|x env] L; simpl in *; try lia; auto; rewrite IHv; auto; lia. Qed.
Lemma put_twice v a b : forall env, put v a (put v b env) = put v a env.
Proof. induction v; intro; simpl; now rewrite ?IHv. Qed.
Lemma put_length v t : forall env, (v < length env)%nat -> length (put v t env) = length env.
Proof. induction v; intros [|x env] L; simpl in *; try lia; rewrite IHv; lia. Qed.
Lemma put_at v t : forall i env, nth i (put v t env) 0 = if i =? v then t else nth i env 0.
Proof. induction v; intros [|i] [|x env]; simpl; rewrite ?IHv; auto; now destruct i. Qed.

Lemma absent p t : forall v env, degree v p = O -> eval (put v t env) p = eval env p.
Proof.
  induction p as [|lo IHlo hi IHhi]; auto; intros [|v] env; cbn [degree].
  - destruct (is_zero hi) eqn:Z; [|easy]; intros _; simpl; rewrite !(is_zero_ok _ Z); ring.
  - intro; cbn [eval]; rewrite IHhi by lia; simpl; rewrite IHlo by lia; auto.
Qed.

(* ---- A polynomial by the powers of one variable ---- *)

Fixpoint nodes (los his : list poly) :=
  match los, his with
  | [], _ => map (node (C 0)) his
  | lo :: los, _ => node lo (hd (C 0) his) :: nodes los (tl his)
  end.
Fixpoint by_powers v p {struct p} :=
  match p, v with
  | C _, _ => [p]
  | P lo hi, O => node lo (C 0) :: if is_zero hi then [] else by_powers O hi
  | P lo hi, S w => nodes (by_powers w lo) (by_powers v hi)
  end.
Fixpoint horner env t coefficients := match coefficients with [] => 0 | c :: rest => eval env c + t * horner env t rest end.

Lemma nodes_ok env t los : forall his,
  horner env t (nodes los his) = horner (tl env) t los + hd 0 env * horner env t his.
Proof.
  induction los; intro his; [induction his | destruct his]; cbn [nodes map horner hd tl] in *;
    rewrite ?eval_node, ?IHhis, ?IHlos, ?eval_C, ?Q2R_integer; cbn [horner]; ring.
Qed.
Lemma by_powers_ok t p : forall v env, eval (put v t env) p = horner env t (by_powers v p).
Proof.
  induction p as [|lo IHlo hi IHhi]; [simpl; intros; ring|]; intros [|v] env; cbn [by_powers eval].
  - cbn [horner]; rewrite eval_node, eval_C, Q2R_integer; destruct (is_zero hi) eqn:Z;
      [rewrite (is_zero_ok _ Z) | rewrite IHhi]; simpl; ring.
  - now rewrite nodes_ok, <- IHlo, <- IHhi.
Qed.

Fixpoint derivative v p {struct p} :=
  match p, v with
  | C _, _ => C 0
  | P _ hi, O => add hi (node (C 0) (derivative O hi))
  | P lo hi, S w => node (derivative w lo) (derivative v hi)
  end.

Lemma derivative_ok t p : forall v env,
  derivable_pt_lim (fun t => eval (put v t env) p) t (eval (put v t env) (derivative v p)).
Proof.
  assert (Like : forall f a b, derivable_pt_lim f t a -> a = b -> derivable_pt_lim f t b) by now intros ? ? ? ? <-.
  induction p as [|lo IHlo hi IHhi]; [intros; simpl; rewrite Q2R_integer; apply derivable_pt_lim_const|].
  intros [|v] env; eapply Like.
  - apply (derivable_pt_lim_plus (fun _ => eval (tl env) lo)), (derivable_pt_lim_mult id), (IHhi O);
      [apply derivable_pt_lim_const | apply derivable_pt_lim_id].
  - fold eval; cbn [derivative]; autorewrite with eval; unfold id; cbn [put hd tl]; ring.
  - exact (derivable_pt_lim_plus _ _ _ _ _ (IHlo v (tl env)) (derivable_pt_lim_scal _ (hd 0 env) _ _ (IHhi (S v) env))).
  - cbn [derivative]; now rewrite eval_node.
Qed.

(* ---- What a goal keeps when v moves ---- *)

Definition boxed s atoms :=
  {| size := size s; rows := map (fun i => (var i, range_of (var i) (rows s))) (seq 0 (size s)); atoms := atoms |}.
Definition has v p := negb (degree v p =? 0).
Definition retired s v := boxed s (filter (fun a => negb ((index a =? v) ||| has v (top a) ||| has v (bottom a))) (atoms s)).
Definition range_at s v := range_of (var v) (rows s).

Lemma range_at_ok env s v : lies_in env s -> inside (range_at s v) (nth v env 0).
Proof. intro L; rewrite <- eval_var; apply range_of_ok, L. Qed.
Lemma boxed_ok env s atoms : length env = size s -> (forall i, inside (range_at s i) (nth i env 0)) ->
  Forall (atom_true env) atoms -> lies_in env (boxed s atoms).
Proof.
  intros L B A; repeat split; auto; apply Forall_map, Forall_forall; intros i _.
  unfold row_true; cbn [fst snd]; rewrite eval_var; apply B.
Qed.
Lemma retired_ok env s v t : lies_in env s -> (v < size s)%nat -> inside (range_at s v) t -> lies_in (put v t env) (retired s v).
Proof.
  intros L V T; pose proof L as (N & _ & A); apply boxed_ok; [rewrite put_length; lia | |].
  - intro i; rewrite put_at; destruct (Nat.eqb_spec i v) as [->|]; auto using range_at_ok.
  - rewrite Forall_forall in *; intros a [I%A K]%filter_In; unfold has, atom_true in *; rewrite eval_var, put_at in *.
    destruct (index a =? v), (Nat.eqb_spec (degree v (top a)) 0), (Nat.eqb_spec (degree v (bottom a)) 0); try easy.
    now rewrite !absent.
Qed.

(* ---- Sliding ---- *)

Definition listed j := existsb (Nat.eqb j).
Definition affine_in v p := length (by_powers v p) <=? 2.

Lemma affine_in_ok env v p : affine_in v p = true -> exists a b, forall t, eval (put v t env) p = a + b * t.
Proof.
  unfold affine_in; intro A; exists (horner env 0 (by_powers v p)), (horner env 0 (tl (by_powers v p))); intro.
  rewrite by_powers_ok; destruct by_powers as [|a [|b [|]]]; try easy; simpl; ring.
Qed.

(* On the way from 0 to 1, where the first of some affine functions reaches 0. *)
Lemma first_stop {A} (h : A -> R -> R) stops :
  (forall j, In j stops -> 0 <= h j 0 /\ exists a b, forall u, h j u = a + b * u) ->
  exists u, 0 <= u <= 1 /\ (forall j, In j stops -> 0 <= h j u) /\ (u = 1 \/ u < 1 /\ exists j, In j stops /\ h j u = 0).
Proof.
  induction stops as [|k stops IH]; intro H; [exists 1; simpl; intuition lra|].
  destruct IH as (u & U & All & End); [intros; apply H; now right|]; destruct (Rle_dec 0 (h k u)) as [K|K].
  - exists u; split; auto; split; [intros j [<-|]; auto | destruct End as [|(? & j & ? & ?)]; simpl; eauto 6].
  - destruct (H k) as (Z & a & b & E); [now left|]; rewrite E in Z, K; assert (b < 0) by nra.
    assert (exists w, a + b * w = 0) as [w W] by (exists (- a / b); field; lra); assert (0 <= w < u) by nra.
    exists w; split; [lra|]; split; [|right; split; [lra | exists k; rewrite E; simpl; auto]].
    intros j [<-|J]; [rewrite E; lra|]; destruct (H j (or_intror J)) as (Z' & a' & b' & E'); specialize (All j J).
    rewrite E' in *; destruct (Rle_dec 0 b'); nra.
Qed.

Definition may_slide s cs v keep stops (down up : bool) :=
  let slope j := derivative v (snd (constraint_at j cs)) in
  let finite (wanted : bool) (l : option limit) := if l then true else negb wanted in
  (v <? size s) &&& finite down (low (range_at s v)) &&& finite up (high (range_at s v)) &&&
  forallb (fun j => affine_in v (snd (constraint_at j cs))) stops &&&
  match down, up, keep with
  | false, true, _ => forallb (fun j => on_box s false (slope j)) keep
  | true, false, _ => forallb (fun j => on_box s false (neg (slope j))) keep
  | true, true, [] => true
  | true, true, [j] => on_box s false (derivative v (slope j))
  | _, _, _ => false
  end.

Definition carried cs v keep stops : list constraint :=
  map (fun j => let (strict, g) := constraint_at j cs in
                if listed j stops then (false, g) else if listed j keep ||| negb (has v g) then (strict, g) else (false, C 0))
      (seq 0 (length cs)).
Definition slid s cs v keep stops (down up : bool) :=
  let kept := carried cs v keep stops in
  let at_end (wanted : bool) l := match wanted, l with
    | true, Some l => [map (fun c => (fst c, replaced v (C (at_ l)) (snd c))) kept] | _, _ => [] end in
  map (fun j => let h := snd (constraint_at j cs) in kept ++ [(false, h); (false, neg h)]) stops
  ++ at_end down (low (range_at s v)) ++ at_end up (high (range_at s v)).

Lemma substitute_ok env v q p : forall k, eval env (substitute v q k p) = eval (skipn k (put v (eval env q) env)) p.
Proof.
  induction p; intro k; auto; cbn [substitute eval]; rewrite eval_add, eval_mul, IHp1, IHp2.
  replace (eval env (if k =? v then q else var k)) with (nth k (put v (eval env q) env) 0)
    by (rewrite put_at; destruct (k =? v); now rewrite ?eval_var).
  generalize (put v (eval env q) env); intro e.
  f_equal; f_equal; clear; revert e; induction k; intros [|x e]; try easy; apply IHk.
Qed.
Lemma replaced_ok env v q p : eval env (replaced v q p) = eval (put v (eval env q) env) p.
Proof. unfold replaced; destruct degree eqn:D; [now rewrite absent | apply substitute_ok]. Qed.

Lemma signed_moved env s v t p : lies_in env s -> (v < size s)%nat -> inside (range_at s v) t ->
  on_box s false p = true -> 0 <= eval (put v t env) p.
Proof.
  intros L V T; apply (signed_in_box _ s _ false); [rewrite put_length; destruct L; lia|].
  intro i; rewrite put_at; destruct (Nat.eqb_spec i v) as [->|]; [exact T | now apply range_at_ok].
Qed.

(* The mean value theorem, on the way from x to e. *)
Lemma no_lower (f f' : R -> R) x e u : (forall t, derivable_pt_lim f t (f' t)) -> 0 <= u <= 1 ->
  (forall w, 0 < w < 1 -> 0 <= f' (x + w * (e - x)) * (e - x)) -> f x <= f (x + u * (e - x)).
Proof.
  intros D [[U| <-] U'] H; [|right; f_equal; ring].
  destruct (MVT_cor2 (fun w => f (x + w * (e - x))) (fun w => f' (x + w * (e - x)) * (e - x)) 0 u U) as (w & E & W).
  - intros w _; apply (derivable_pt_lim_comp (fun w => x + w * (e - x))); auto.
    intros eps Pos; exists (mkposreal 1 Rlt_0_1); intros h Z _.
    replace (_ - _) with 0 by (field; auto); now rewrite Rabs_R0.
  - specialize (H w ltac:(lra)); rewrite Rmult_0_l, Rplus_0_r in E; nra.
Qed.

Section Slide.
Variables (env : list R) (s : path) (cs : list constraint) (v : nat) (keep stops : list nat).
Hypotheses (L : lies_in env s) (F : Forall (met env) cs) (V : (v < size s)%nat).

Let x := nth v env 0.
Let towards (l : limit) u := x + u * (Q2R (at_ l) - x).
Let rises l := forall j w, In j keep -> 0 < w < 1 ->
  0 <= eval (put v (towards l w) env) (derivative v (snd (constraint_at j cs))) * (Q2R (at_ l) - x).

Lemma put_back : put v x env = env.
Proof. apply put_same; destruct L; lia. Qed.
Lemma on_the_way l u : low (range_at s v) = Some l \/ high (range_at s v) = Some l -> 0 <= u < 1 -> inside (range_at s v) (towards l u).
Proof.
  pose proof (range_at_ok env s v L) as I; fold x in I; unfold towards, inside in *; intros [E|E] U; rewrite E in *.
  - destruct l as [l []], (high _) as [[h []]|]; simpl in *; split; auto; nra.
  - destruct l as [l []], (low _) as [[h []]|]; simpl in *; split; auto; nra.
Qed.

Lemma slide_to l : low (range_at s v) = Some l \/ high (range_at s v) = Some l -> rises l ->
  (forall j, In j stops -> affine_in v (snd (constraint_at j cs)) = true) ->
  exists env', lies_in env' (retired s v) /\
  (Forall (met env') (map (fun c => (fst c, replaced v (C (at_ l)) (snd c))) (carried cs v keep stops)) \/
   Forall (met env') (carried cs v keep stops) /\ exists j, In j stops /\ eval env' (snd (constraint_at j cs)) = 0).
Proof.
  intros End Rises Affine.
  destruct (first_stop (fun j u => eval (put v (towards l u) env) (snd (constraint_at j cs))) stops) as (u & U & All & Where).
  { intros j (a & b & E)%Affine%(affine_in_ok env); unfold towards; split.
    - rewrite Rmult_0_l, Rplus_0_r, put_back; pose proof (constraint_at_ok env j cs F) as G; red in G; destruct (fst _); simpl in G; lra.
    - exists (a + b * x), (b * (Q2R (at_ l) - x)); intro; rewrite E; ring. }
  assert (Met : Forall (met (put v (towards l u) env)) (carried cs v keep stops)).
  { assert (Listed : forall j js, listed j js = true -> In j js) by now intros j js (? & ? & ->%Nat.eqb_eq)%existsb_exists.
    apply Forall_map, Forall_forall; intros j _; pose proof (constraint_at_ok env j cs F) as G; specialize (All j).
    pose proof (fun I => no_lower _ _ _ _ u (fun t => derivative_ok t _ v env) U (fun w => Rises j w I)) as Up.
    cbv beta in Up; rewrite put_back in Up; unfold met, has in *; destruct constraint_at as [strict g]; cbn [fst snd] in *.
    destruct (listed j stops) eqn:A; [now apply All, Listed|]; destruct (listed j keep) eqn:B.
    - specialize (Up (Listed _ _ B)); unfold towards; destruct strict; simpl in *; lra.
    - destruct (Nat.eqb_spec (degree v g) 0); simpl; [now rewrite absent | rewrite Q2R_integer; lra]. }
  destruct Where as [->|[Short Stop]].
  - exists env; split; [rewrite <- put_back at 1; apply retired_ok, range_at_ok; auto | left].
    apply Forall_map; revert Met; apply Forall_impl; intro c; unfold met, towards; cbn [fst snd].
    now rewrite replaced_ok, Rmult_1_l, Rplus_minus.
  - exists (put v (towards l u) env); split; auto; apply retired_ok, on_the_way; auto; lra.
Qed.

Lemma some_direction down up : may_slide s cs v keep stops down up = true ->
  exists l, (down = true /\ low (range_at s v) = Some l \/ up = true /\ high (range_at s v) = Some l) /\ rises l.
Proof.
  unfold may_slide; intro; conjuncts; pose proof (range_at_ok env s v L) as [Lo Hi]; fold x in Lo, Hi.
  assert (Sign := fun l w p E (W : 0 < w < 1) =>
    signed_moved env s v _ p L V (on_the_way l w E (conj (Rlt_le _ _ (proj1 W)) (proj2 W)))).
  assert (Down : forall l, low (range_at s v) = Some l -> Q2R (at_ l) <= x)
    by (intros [l []] E; rewrite E in Lo; simpl in *; lra).
  assert (Up : forall l, high (range_at s v) = Some l -> x <= Q2R (at_ l))
    by (intros [l []] E; rewrite E in Hi; simpl in *; lra).
  clear Lo Hi; unfold rises; destruct down, up; try easy.
  - destruct (low _) as [l|], (high _) as [h|]; try easy; destruct keep as [|j [|]]; try easy; [exists l; simpl; tauto|].
    specialize (Down l eq_refl); specialize (Up h eq_refl); set (g := derivative v (snd (constraint_at j cs))) in *.
    assert (Convex : forall e w, Some l = Some e \/ Some h = Some e -> 0 < w < 1 ->
      eval env g * (Q2R (at_ e) - x) <= eval (put v (towards e w) env) g * (Q2R (at_ e) - x)).
    { intros e w E W; rewrite <- put_back at 1; rewrite !(Rmult_comm (eval _ _)); set (k := Q2R (at_ e) - x).
      apply (no_lower (fun t => k * eval (put v t env) g) (fun t => k * eval (put v t env) (derivative v g)));
        [intro; apply (derivable_pt_lim_scal _ k _ _ (derivative_ok t g v env)) | lra |].
      intros w' W'; specialize (Sign e w' _ E W' H0); unfold towards in Sign; fold k in Sign |- *; nra. }
    destruct (Rle_dec 0 (eval env g)); [exists h | exists l]; (split; [auto|]); intros ? w [<-|[]] W;
      (eapply Rle_trans; [|apply Convex; auto]); nra.
  - destruct (low _) as [l|]; try easy; exists l; split; auto; intros j w J W; rewrite forallb_forall in H0.
    specialize (Sign l w _ (or_introl eq_refl) W (H0 j J)); specialize (Down l eq_refl); rewrite eval_neg in Sign; nra.
  - destruct (high _) as [l|]; try easy; exists l; split; auto; intros j w J W; rewrite forallb_forall in H0.
    specialize (Sign l w _ (or_intror eq_refl) W (H0 j J)); specialize (Up l eq_refl); nra.
Qed.
End Slide.

Theorem slide_ok env s cs v keep stops down up : lies_in env s -> Forall (met env) cs ->
  may_slide s cs v keep stops down up = true ->
  exists env' cs', lies_in env' (retired s v) /\ Forall (met env') cs' /\ In cs' (slid s cs v keep stops down up).
Proof.
  intros L F M; pose proof M as M'; unfold may_slide in M'; conjuncts; apply Nat.ltb_lt in H; rewrite forallb_forall in H1.
  destruct (some_direction env s cs v keep stops L H down up M) as (l & End & Rises).
  destruct (slide_to env s cs v keep stops L F H l) as (env' & L' & [Met|(Met & j & J & Z)]); auto; [tauto | |];
    exists env'; unfold slid.
  - eexists; split; auto; split; [exact Met|]; destruct End as [[-> ->]|[-> ->]]; auto with datatypes.
  - eexists; split; auto; split; [|apply in_or_app; left; apply in_map, J]; apply Forall_app; split; auto.
    repeat apply Forall_cons; auto; unfold met; cbn [fst snd before]; rewrite ?eval_neg; lra.
Qed.

(* ---- A change of variable ---- *)

(* The polynomial with these coefficients at n/d, times d^m. There are at most m + 1 of them. *)
Fixpoint at_quotient (coefficients : list poly) n d m :=
  match coefficients with
  | [] => C 0
  | c :: rest => add (mul c (power d m)) (mul n (at_quotient rest n d (pred m)))
  end.
Lemma at_quotient_ok env n d x : eval env n = x * eval env d -> forall coefficients m, (length coefficients <= S m)%nat ->
  eval env (at_quotient coefficients n d m) = eval env d ^ m * horner env x coefficients.
Proof.
  intro E; induction coefficients as [|c rest IH]; intros m M; cbn [at_quotient]; autorewrite with eval; [simpl; ring|].
  destruct m; [destruct rest; [simpl; rewrite Q2R_integer; ring | simpl in M; lia]|].
  rewrite IH, E by (simpl in *; lia); simpl; ring.
Qed.

Definition last_power v p := pred (length (by_powers v p)).
Definition unit_with (l h : bool) := {| low := Some {| at_ := 0; open := l |}; high := Some {| at_ := 1; open := h |} |}.

Definition changed s (cs : list constraint) v p q l h :=
  let part k f := nth k (by_powers v f) (C 0) in
  let weighed k := sub (mul (sub (C 1) (var v)) (part k p)) (mul (var v) (part k q)) in
  let s := with_range s v (unit_with l h) in
  let (n, d) := if on_box s true (weighed 1%nat) then (neg (weighed O), weighed 1%nat) else (weighed O, neg (weighed 1%nat)) in
  let moved m f := at_quotient (by_powers v f) n d m in
  let atom a := let m := Nat.max (last_power v (top a)) (last_power v (bottom a)) in
                {| kind_of := kind_of a; index := index a; top := moved m (top a); bottom := moved m (bottom a) |} in
  if (v <? size s) &&& affine_in v p &&& affine_in v q &&& on_box s true d
  then Some (boxed s (map atom (filter (fun a => negb (index a =? v)) (atoms s))),
             map (fun c => (fst c, moved (last_power v (snd c)) (snd c))) cs)
  else None.

Lemma a_share (l h : bool) a b : before l 0 a -> before h 0 b -> exists t, inside (unit_with l h) t /\ (1 - t) * a = t * b.
Proof.
  intros A B; unfold inside; simpl; rewrite !Q2R_integer; destruct (Req_dec (a + b) 0).
  - exists 0; destruct l, h; simpl in *; lra.
  - assert (exists t, t * (a + b) = a) as [t T] by (exists (a / (a + b)); now field).
    exists t; destruct l, h; simpl in *; assert (0 < a + b) by lra; repeat split; nra.
Qed.
Lemma same_var i j : same (var i) (var j) = (i =? j).
Proof. revert j; induction i; intros [|j]; auto; [now destruct j | now destruct i |]; simpl; rewrite IHi; now destruct (i =? j). Qed.

Theorem change_ok env s cs v p q l h s' cs' : changed s cs v p q l h = Some (s', cs') ->
  lies_in env s -> Forall (met env) cs -> before l 0 (eval env p) -> before h 0 (eval env q) ->
  exists env', lies_in env' s' /\ Forall (met env') cs'.
Proof.
  unfold changed; set (box := with_range s v _); cbv zeta; destruct (if on_box box true _ then _ else _) as [n d] eqn:Quotient.
  destruct ((v <? size box) &&& affine_in v p &&& affine_in v q &&& on_box box true d) eqn:Checks; [|easy].
  intros [= <- <-] L F P Q; conjuncts; apply Nat.ltb_lt in H.
  destruct (a_share l h _ _ P Q) as (t & T & Share); set (env' := put v t env); set (x := nth v env 0); exists env'.
  assert (Length : length env = size s) by apply L; simpl in H.
  assert (Back : forall f, eval env f = horner env' x (by_powers v f))
    by (intro; rewrite <- by_powers_ok; unfold env', x; rewrite put_twice, put_same; auto; lia).
  assert (Size : length env' = size box) by (unfold env'; rewrite put_length; auto; lia).
  assert (Box : forall i, inside (range_at box i) (nth i env' 0)).
  { intro i; unfold range_at, env'; simpl; rewrite same_var, put_at; destruct (i =? v); auto; now apply range_at_ok. }
  assert (D : 0 < eval env' d) by now apply (signed_in_box _ box (fun _ => O) true).
  assert (N : eval env' n = x * eval env' d).
  { assert (Affine : forall f, affine_in v f = true ->
      eval env f = eval env' (nth 0 (by_powers v f) (C 0)) + x * eval env' (nth 1 (by_powers v f) (C 0))).
    { intro f; unfold affine_in; rewrite Back; destruct (by_powers v f) as [|a [|b [|]]]; try easy; intros _; cbn [horner nth]; rewrite ?eval_C, ?Q2R_integer; ring. }
    assert (eval env' (var v) = t) as E by (unfold env'; now rewrite eval_var, put_at, Nat.eqb_refl).
    rewrite !Affine in Share by easy; destruct (on_box box true (sub _ _)); injection Quotient as <- <-;
      autorewrite with eval; rewrite E; lra. }
  assert (Moved : forall m f, (last_power v f <= m)%nat -> eval env' (at_quotient (by_powers v f) n d m) = eval env' d ^ m * eval env f).
  { unfold last_power; intros; rewrite Back; apply at_quotient_ok; auto; lia. }
  split.
  - apply boxed_ok; auto; destruct L as (_ & _ & A); apply Forall_map; rewrite Forall_forall in *.
    intros a [I%A K]%filter_In; unfold atom_true in *; cbn [kind_of index top bottom]; rewrite !Moved by lia.
    match goal with |- context [_ ^ ?m] => pose proof (pow_lt _ m D) as Pos; revert Pos; generalize (eval env' d ^ m) end.
    intros k Pos; unfold env'; rewrite eval_var, put_at in *; destruct (index a =? v); [easy|].
    destruct (kind_of a); simpl in *; [destruct I as (? & ? & ? & <-) | destruct I as [? ->] ..];
      repeat split; auto; try nra; [f_equal|]; field; lra.
  - apply Forall_map; revert F; apply Forall_impl; intros [strict g]; unfold met; cbn [fst snd]; rewrite Moved by lia.
    pose proof (pow_lt _ (last_power v g) D); destruct strict; simpl; nra.
Qed.

(* ---- Dividing by a positive variable ---- *)

Fixpoint from_nonzero (coefficients : list poly) :=
  match coefficients with c :: rest => if is_zero c then from_nonzero rest else coefficients | [] => [] end.
Definition without_factor v p := fold_right (fun c rest => add c (mul (var v) rest)) (C 0) (from_nonzero (by_powers v p)).
Definition is_positive s (cs : list constraint) v := (v <? size s) &&&
  match low (range_at s v) with
  | Some l => is_zero (C (at_ l)) &&& (open l ||| existsb (fun c : constraint => fst c &&& is_zero (hd (C 0) (by_powers v (snd c)))) cs)
  | None => false
  end.
Definition opened s v := with_range s v {| low := Some (Excluding 0); high := high (range_at s v) |}.

Theorem division_ok env s cs v : lies_in env s -> Forall (met env) cs -> is_positive s cs v = true ->
  lies_in env (opened s v) /\ Forall (met env) (map (fun c => (fst c, without_factor v (snd c))) cs).
Proof.
  unfold is_positive; intros L F ?; conjuncts; apply Nat.ltb_lt in H; destruct (range_at_ok env s v L) as [Lo Hi].
  set (y := nth v env 0) in *; assert (Back : forall f, eval env f = horner env y (by_powers v f))
    by (intro; rewrite <- by_powers_ok; unfold y; rewrite put_same; auto; destruct L; lia).
  assert (Y : 0 < y).
  { destruct (low _) as [[l strict]|]; [|easy]; conjuncts; apply is_zero_ok with (env := []) in H0; simpl in H0, H1, Lo.
    destruct strict; simpl in Lo; [lra|]; apply existsb_exists in H1 as ([[] g] & I & Z); [|easy].
    apply (proj1 (Forall_forall _ _) F) in I; unfold met in I; cbn [fst snd before] in I, Z; rewrite Back in I.
    destruct by_powers; simpl in I, Z; [lra|]; rewrite (is_zero_ok _ Z) in I; destruct (Req_dec y 0); nra. }
  split; [apply with_range_ok; auto; rewrite eval_var; split; auto; simpl; now rewrite Q2R_integer|].
  apply Forall_map; revert F; apply Forall_impl; intros [strict g]; unfold met, without_factor; cbn [fst snd]; rewrite Back.
  assert (Sum : forall l, eval env (fold_right (fun c rest => add c (mul (var v) rest)) (C 0) l) = horner env y l)
    by (induction l; cbn [fold_right]; autorewrite with eval; now rewrite ?eval_var, ?IHl).
  rewrite Sum; induction (by_powers v g) as [|c rest IH]; auto; cbn [from_nonzero]; destruct (is_zero c) eqn:Z; auto.
  simpl; rewrite (is_zero_ok _ Z); intro; apply IH; destruct strict; simpl in *; nra.
Qed.
