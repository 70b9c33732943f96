(* What claims of the kinds "smooth" and "shape" speak of. This file only defines. J is an
   interval, and "below" is Rle, or Rlt for a strict claim. *)
From Coq Require Import Reals.
Open Scope R_scope.

(* The property holds at all points of J that are close enough to x. *)
Definition near (J : R -> Prop) x (property : R -> Prop) :=
  exists delta, delta > 0 /\ forall y, J y -> Rabs (y - x) < delta -> property y.

Definition continuous_on (J : R -> Prop) (f : R -> R) := forall x eps, J x -> eps > 0 ->
  near J x (fun y => Rabs (f y - f x) < eps).
(* At an end of J, the derivative is one-sided. *)
Definition derivative_on (J : R -> Prop) (f f' : R -> R) := forall x eps, J x -> eps > 0 ->
  near J x (fun y => y <> x -> Rabs ((f y - f x) / (y - x) - f' x) < eps).
(* f has a continuous derivative of this order. *)
Fixpoint smooth_on J order f :=
  match order with
  | O => continuous_on J f
  | S lower => exists f', derivative_on J f f' /\ smooth_on J lower f'
  end.

Section Shapes.
Variables (below : R -> R -> Prop) (J : R -> Prop) (f : R -> R).

Definition increasing_on := forall x y, J x -> J y -> x < y -> below (f x) (f y).
Definition decreasing_on := forall x y, J x -> J y -> x < y -> below (f y) (f x).
Definition convex_on := forall x y t, J x -> J y -> x < y -> 0 < t < 1 ->
  below (f (t * x + (1 - t) * y)) (t * f x + (1 - t) * f y).
Definition concave_on := forall x y t, J x -> J y -> x < y -> 0 < t < 1 ->
  below (t * f x + (1 - t) * f y) (f (t * x + (1 - t) * y)).
End Shapes.
