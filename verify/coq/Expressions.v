(* The expression language as data, and what it means. Unfolding these meanings gives the
   definitions of Statements.v, which Coq checks whenever a proof is applied to a statement. *)
Require Export Bernstein.

Definition Including q := {| at_ := q; open := false |}.
Definition Excluding q := {| at_ := q; open := true |}.

Inductive relation := Less | AtMost | Equal | AtLeast | Greater.

Inductive expr :=
  | Num (z : Z) | Var (i : nat) | Neg (a : expr)
  | Plus (a b : expr) | Sub (a b : expr) | Mul (a b : expr) | Div (a b : expr)
  | Pow (a : expr) (n : nat) | Root (n : nat) (a : expr) | Exp (a : expr) | Log (a : expr)
  | Abs (a : expr) | Min (a b : expr) | Max (a b : expr)
  | If (c : cond) (a b : expr)
  | Then (a b : expr)  (* b, once a has been evaluated *)
  | Call (c : call)
  | Piecewise (a : expr) (first : limit) (p : pieces)
with cond := Cmp (r : relation) (a b : expr) | And (c d : cond) | Or (c d : cond) | Not (c : cond)
with call := Arg (a : expr) (c : call) | Body (a : expr)
with pieces := Piece (upto : limit) (a : expr) (p : pieces) | Last (upto : limit) (a : expr).

Scheme expr_rule := Induction for expr Sort Prop
with cond_rule := Induction for cond Sort Prop
with call_rule := Induction for call Sort Prop
with pieces_rule := Induction for pieces Sort Prop.
Combined Scheme syntax_rule from expr_rule, cond_rule, call_rule, pieces_rule.

Definition related r x y :=
  match r with Less => x < y | AtMost => x <= y | Equal => x = y | AtLeast => x >= y | Greater => x > y end.
Definition compares r x y :=
  match r with
  | Less => if Rlt_dec x y then true else false
  | AtMost => if Rle_dec x y then true else false
  | Equal => if Req_EM_T x y then true else false
  | AtLeast => if Rge_dec x y then true else false
  | Greater => if Rgt_dec x y then true else false
  end.
Definition below (strict : bool) := if strict then Less else AtMost.
Definition above (strict : bool) := if strict then Greater else AtLeast.

Definition real (q : Q) := match Qden q with xH => IZR (Qnum q) | d => IZR (Qnum q) / IZR (Zpos d) end.
Definition root (n : nat) x :=
  match n with 2%nat => sqrt x | _ => if compares Greater x 0 then Rpower x (/ INR n) else 0 end.

Fixpoint value e (xs : list R) : R :=
  match e with
  | Num z => IZR z
  | Var i => nth i xs 0
  | Neg a => - value a xs
  | Plus a b => value a xs + value b xs
  | Sub a b => value a xs - value b xs
  | Mul a b => value a xs * value b xs
  | Div a b => value a xs / value b xs
  | Pow a n => value a xs ^ n
  | Root n a => root n (value a xs)
  | Exp a => exp (value a xs)
  | Log a => ln (value a xs)
  | Abs a => Rabs (value a xs)
  | Min a b => Rmin (value a xs) (value b xs)
  | Max a b => Rmax (value a xs) (value b xs)
  | If c a b => if truth c xs then value a xs else value b xs
  | Then _ b => value b xs
  | Call c => result c xs []
  | Piecewise a _ p => chosen p (value a xs)
  end
with truth c xs : bool :=
  match c with
  | Cmp r a b => compares r (value a xs) (value b xs)
  | And c d => truth c xs && truth d xs
  | Or c d => truth c xs || truth d xs
  | Not c => negb (truth c xs)
  end
with result c xs arguments : R :=
  match c with Arg a c => result c xs (arguments ++ [value a xs]) | Body a => value a arguments end
with chosen p x : R :=
  match p with
  | Piece h a p => if compares (below (open h)) x (real (at_ h)) then value a [x] else chosen p x
  | Last _ a => value a [x]
  end.

Fixpoint holds c xs : Prop :=
  match c with
  | Cmp r a b => related r (value a xs) (value b xs)
  | And c d => holds c xs /\ holds d xs
  | Or c d => holds c xs \/ holds d xs
  | Not c => ~ holds c xs
  end.

Lemma compares_spec r x y : reflect (related r x y) (compares r x y).
Proof. destruct r; simpl; match goal with |- context [if ?d then _ else _] => destruct d end; now constructor. Qed.

Lemma truth_spec c xs : reflect (holds c xs) (truth c xs).
Proof.
  induction c; simpl; [apply compares_spec | destruct IHc1, IHc2 .. | destruct IHc]; constructor; tauto.
Qed.

Lemma real_ok q : real q = Q2R q.
Proof. destruct q as [z []]; auto; now rewrite Q2R_integer. Qed.

Lemma root_ok n x : 0 <= x -> 0 <= root (S n) x /\ root (S n) x ^ S n = x.
Proof.
  intro X.
  assert (let y := if compares Greater x 0 then Rpower x (/ INR (S n)) else 0 in 0 <= y /\ y ^ S n = x).
  { destruct (compares_spec Greater x 0) as [G|G]; cbn [related] in G; [|simpl; lra].
    split; [left; apply exp_pos|].
    rewrite <- Rpower_pow, Rpower_mult, Rinv_l, Rpower_1; auto; [now apply not_0_INR | apply exp_pos]. }
  destruct n as [|[]]; auto; split; [apply sqrt_pos | now apply pow2_sqrt].
Qed.

Lemma power_increases n x y : 0 <= x < y -> x ^ S n < y ^ S n.
Proof.
  intro; induction n; [lra|]; pose proof (pow_le x (S n) ltac:(lra)).
  change (x * x ^ S n < y * y ^ S n); nra.
Qed.

Lemma power_reflects strict n x y : 0 <= y -> before strict (x ^ S n) (y ^ S n) -> before strict x y.
Proof.
  intros Y B; pose proof (power_increases n y x).
  destruct (Rtotal_order x y) as [|[->|]], strict; unfold before in *; lra.
Qed.
