(* What the barrier (Lemma 4.4 of the paper) speaks of: strict algorithms, and the cost and lp of a
   triangle. Like Algorithm.v and General.v, which come first, this file only defines. *)
From Coq Require Import Bool List Reals.
Require Import Algorithm General.
Import ListNotations.
Open Scope R_scope.

Section Strict.
(* "cluster_of remaining u" is the law of the cluster that the pivot u forms. It is given after the
   instance and the solution, so it may depend on all of both. *)
Context {V : Type} (G : instance V) (x : V -> V -> R) (cluster_of : list V -> V -> law (V -> bool)).

(* How many pairs there are between the supernodes of u and w, and how many of them are plus. *)
Definition pairs_between u w := count (supernode G u) * count (supernode G w).
Definition plus_between u w :=
  sum (supernode G u) (fun u' => sum (supernode G w) (fun w' => one_if (plus_edge G u' w'))).

(* Algorithm 1, which has far = 1/2. It fixes the chance of each supernode, and no joint law. *)
Definition strict_pivoting far (p : R -> R -> R -> R) := forall remaining u, In u remaining ->
  surely (cluster_of remaining u) (whole (friendly G) u) /\
  forall w, In w remaining -> friendly G u w = false ->
    probability (cluster_of remaining u) (fun C => C w) =
    if Rlt_dec (x u w) far then p (x u w) (plus_between u w) (pairs_between u w) else 0.

(* In the first round, under the pivot u: the chance that the edge vw is violated, and its LP value
   times the chance that it is decided. *)
Definition cost_under u v w := probability (cluster_of (nodes G) u)
  (fun C => if plus_edge G v w then xorb (C v) (C w) else C v && C w).
Definition lp_under u v w := (if plus_edge G v w then x v w else 1 - x v w) *
  probability (cluster_of (nodes G) u) (fun C => C v || C w).
Definition on_triangle (f : V -> V -> V -> R) u v w := f u v w + f v u w + f w u v.
Definition on_pair (f : V -> V -> V -> R) u v := f u u v + f v u v.

(* The cost and lp of some triangle or some pair have the property. *)
Definition somewhere (property : R -> R -> Prop) :=
  (exists u v w, NoDup [u; v; w] /\ property (on_triangle cost_under u v w) (on_triangle lp_under u v w)) \/
  (exists u v, u <> v /\ property (on_pair cost_under u v) (on_pair lp_under u v)).
End Strict.

(* On this instance, every strict algorithm has such a triangle or pair. The solution is feasible for
   the LP, and even for any number of rounds of Sherali-Adams. *)
Definition forces {V} (G : instance V) far property := consistent G /\ exists x y,
  lp_solution G x /\ (forall r, sherali_adams r x y) /\
  forall cluster_of p, strict_pivoting G x cluster_of far p -> somewhere G x cluster_of property.

(* The lemma as printed, and what is left of it on instances without hard constraints. *)
Definition barrier_attained far ratio := exists V (G : instance V),
  (exists u v, u <> v /\ friendly G u v = true) /\ forces G far (fun cost lp => lp > 0 /\ cost >= ratio * lp).
Definition barrier_approached far ratio := forall eps, eps > 0 ->
  exists V (G : instance V), unconstrained G /\ forces G far (fun cost lp => cost > (ratio - eps) * lp).

(* The round of Algorithm 2 with these functions is that of a strict algorithm. *)
Definition rounds_strictly far f_plus f_minus := exists p, forall V (G : instance V) x,
  consistent G -> lp_solution G x ->
  strict_pivoting G x (flip_coins (friendly G) (inclusion G f_plus f_minus x)) far p.

(* The step that makes the joint law harmless: the pairs between two sets can be signed so that no
   random cluster holds the plus pairs much more often than the minus pairs. *)
Definition signs_average_out := forall delta, delta > 0 ->
  exists A B (first : list A) (second : list B) (is_plus : A * B -> bool),
  let signed s := filter (fun pair => eqb (is_plus pair) s) (list_prod first second) in
  (forall s, signed s <> []) /\ forall d : law (A + B -> bool), distribution d ->
  let held pair := probability d (fun C => C (inl (fst pair)) && C (inr (snd pair))) in
  average (signed true) held - average (signed false) held <= delta.
