(* What the hardness theorem (Section 3 of the paper) speaks of. Like Algorithm.v, which comes
   first, this file only defines. *)
From Coq Require Import Bool List Reals.
Require Import Algorithm.
Open Scope R_scope.

(* A graph on the vertices V, and the added nodes P. A node is "inl v" or "inr p". *)
Record padded V P := { vertices : list V; adjacent : V -> V -> bool; added : list P;
                       same_node : V + P -> V + P -> bool }.
Arguments vertices {V P}. Arguments adjacent {V P}. Arguments added {V P}. Arguments same_node {V P}.

Section Reduction.
Context {V P : Type} (H : padded V P).
Let n := count (vertices H).

Record well_padded : Prop := {
  each_vertex_once : NoDup (vertices H) /\ forall v, In v (vertices H);
  each_added_once : NoDup (added H) /\ forall p, In p (added H);
  cube : count (added H) = n ^ 3;
  simple_graph : forall u v, adjacent H u v = adjacent H v u /\ adjacent H v v = false;
  same_node_means : forall a b, same_node H a b = true <-> a = b }.

(* The graph's edges are minus and hostile, every other pair is plus, and none is friendly. *)
Definition is_edge (a b : V + P) := match a, b with inl u, inl v => adjacent H u v | _, _ => false end.
Definition reduced : instance (V + P) := {|
  nodes := map inl (vertices H) ++ map inr (added H);
  plus_edge a b := negb (is_edge a b); friendly := same_node H; hostile := is_edge |}.

Definition is_cover (K : V -> bool) := forall u v, adjacent H u v = true -> K u || K v = true.
Definition cover_size (K : V -> bool) := count (filter K (vertices H)).
Definition within_factor k c :=
  valid reduced c /\ forall other, valid reduced other -> cost reduced c <= k * cost reduced other.
(* How many added nodes share the cluster of the node a. *)
Definition added_with c (a : V + P) := count (filter (fun p => together c a (inr p)) (added H)).
(* The vertices that lie in no cluster of at least 0.99 n^3 nodes. *)
Definition left_out c v :=
  if Rlt_dec (count (filter (together c (inl v)) (nodes reduced))) (0.99 * n ^ 3) then true else false.

(* Claim 3.1. It holds for every cover K, and so for a smallest one. *)
Definition optimum_is_cheap := forall K, is_cover K ->
  exists c, valid reduced c /\ cost reduced c <= cover_size K * n ^ 3 + n * (n - 1) / 2.

(* Claim 3.2, after the cost of a split on which it rests. *)
Definition one_large_cluster :=
  (forall c, (forall p, added_with c (inr p) < 0.99 * n ^ 3) -> cost reduced c >= (n ^ 3) ^ 2 / 200) /\
  (n >= 21 -> forall c, within_factor 2 c -> exists p, added_with c (inr p) >= 0.99 * n ^ 3).

(* Theorem 1.1, but for the hardness of Vertex Cover and for running times. *)
Definition yields_a_cover := consistent reduced /\ deletion reduced /\
  forall eps c, 0 < eps <= 1 -> n >= 21 -> n >= 2 / eps -> within_factor (2 - eps) c ->
  is_cover (left_out c) /\ forall K, is_cover K -> cover_size (left_out c) <= (2 - eps / 2) * cover_size K.

End Reduction.
