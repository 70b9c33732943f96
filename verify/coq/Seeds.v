(* Correlated rounding, after Raghavendra and Tan: a few seeds decide first, and the other nodes
   then decide independently. Like Algorithm.v, which comes first, this file only defines. *)
From Coq Require Import Bool List Reals ZArith.
Require Import Algorithm.
Import ListNotations.
Open Scope R_scope.

Section Seeds.
Context {V : Type} (y : list V -> law (V -> nat)).

(* A history lists nodes, each with whether it is with the pivot u. The solution y gives its chance,
   and so the chance that v is with u, given the history. *)
Definition fits u (history : list (V * bool)) c :=
  forallb (fun entry => eqb (together c u (fst entry)) (snd entry)) history.
Definition chance_of u history := probability (y (u :: map fst history)) (fits u history).
Definition given u history v := chance_of u ((v, true) :: history) / chance_of u history.

(* t seeds are drawn in turn, and each is put with u or not, by its chance given those before. *)
Fixpoint observe u (seed : law V) t : law (list (V * bool)) :=
  match t with
  | O => certainly []
  | S t => draw history <- observe u seed t; draw s <- seed; draw side <- coin (given u history s);
           certainly ((s, side) :: history)
  end.

(* A node joins with the chance "inside" if the sample has it with the pivot, and else with the
   chance "outside". It is drawn as a seed in proportion to how much that matters. *)
Variables (same : V -> V -> bool) (inside outside : V -> V -> R).
Definition sway u v := if same u v then 0 else Rabs (inside u v - outside u v).
Definition seed_among remaining u : law V :=
  let total := sum remaining (sway u) in
  if Rlt_dec 0 total then map (fun v => (sway u v / total, v)) remaining else certainly u.

(* The cluster of the pivot u. The number of seeds is uniform among 0, ..., r - 1. *)
Definition with_seeds r remaining u :=
  draw history <- (draw t <- uniform (seq 0 r); observe u (seed_among remaining u) t);
  flip_coins same (fun pivot v => given u history v * inside pivot v + (1 - given u history v) * outside pivot v)
             remaining u.
End Seeds.

(* A natural number that is too large to be written as one. *)
Definition large (n : Z) := Z.to_nat n.

(* The algorithm on so many rounds of Sherali-Adams. "inside true" and "inside false" are functions
   of the length for plus and for minus edges, which supernodes mix as in Algorithm 2. *)
Definition seeded_algorithm {V} (G : instance V) (inside outside : bool -> R -> R) rounds x y :=
  pivoting (nodes G) (with_seeds y (friendly G) (inclusion G (inside true) (inside false) x)
                                 (inclusion G (outside true) (outside false) x) (rounds - 2)).
