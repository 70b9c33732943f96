(* What the other theorems speak of: kinds of edge and weights, further ways to round, and the
   cluster LP. Like Algorithm.v, which comes first, this file only defines. *)
From Coq Require Import Bool List Reals.
Require Import Algorithm.
Import ListNotations.
Open Scope R_scope.

(* ---- Instances ---- *)

(* Each pair of the nodes V is an edge of E, which gives its kind and its weight. *)
Record network V E := { members : list V; equal : V -> V -> bool; edge_of : V -> V -> E }.
Arguments members {V E}. Arguments equal {V E}. Arguments edge_of {V E}.

Section Networks.
Context {V E : Type} (N : network V E).

(* Its edges are allowed, and so are its triangles, in every order of their edges. *)
Record obeys_rules (allowed : E -> Prop) (occurs : E -> E -> E -> Prop) : Prop := {
  each_member_once : NoDup (members N) /\ forall v, In v (members N);
  equal_means : forall u v, equal N u v = true <-> u = v;
  edges_allowed : forall u v, u <> v -> edge_of N u v = edge_of N v u /\ allowed (edge_of N u v);
  triangles_occur : forall u v w, u <> v -> v <> w -> w <> u ->
                    occurs (edge_of N v w) (edge_of N u v) (edge_of N u w) }.

Definition total_cost (cut joined : E -> R) c :=
  over_pairs (members N) (fun u v => (if together c u v then joined else cut) (edge_of N u v)).
Definition total_value (cut joined : E -> R) (x : V -> V -> R) := over_pairs (members N) (fun u v =>
  cut (edge_of N u v) * x u v + joined (edge_of N u v) * (1 - x u v)).

(* A function of an edge and its length, on the pair u, v. *)
Definition along (f : E -> R -> R) (x : V -> V -> R) u v := f (edge_of N u v) (x u v).

(* ---- The pivot's cluster ---- *)

Definition independently join x := flip_coins (equal N) (along join x).

(* A uniform number between low and high, rounded down to the nearest of the levels. *)
Fixpoint rounded_down (levels : list R) low high : law R :=
  match levels with
  | [] => [(high - low, low)]
  | level :: rest => let m := Rmax low (Rmin level high) in rounded_down rest low m ++ rounded_down rest m high
  end.
(* A node joins if its chance exceeds one uniform number, which serves for all. *)
Definition by_threshold join x remaining u : law (V -> bool) :=
  draw t <- rounded_down (map (along join x u) remaining) 0 1;
  certainly (fun v => equal N u v || if Rlt_dec t (along join x u v) then true else false).

(* ---- The cluster LP ---- *)

(* "sets" lists sets of nodes with their masses, which need not add up to 1. *)
Definition mass (sets : law (V -> bool)) (these : list V) := probability sets (fun S => forallb S these).
Record cluster_solution (x : V -> V -> R) (sets : law (V -> bool)) : Prop := {
  masses : Forall (fun o => 0 <= fst o) sets;
  covered_once : forall v, mass sets [v] = 1;
  set_lengths : forall u v, x u v = 1 - mass sets [u; v] }.

(* One of the sets that pass the test, in proportion to its mass. *)
Definition one_of (sets : law (V -> bool)) test : law (V -> bool) :=
  map (fun o => (fst o * one_if (test (snd o)) / probability sets test, snd o)) sets.
(* A set that holds the pivot is drawn. Nodes then join independently, by their side of it. *)
Definition through_sample inside outside x sets remaining u :=
  draw S <- one_of sets (fun S => S u);
  flip_coins (equal N) (fun u v => along (if S v then inside else outside) x u v) remaining u.
(* Sets are drawn by their mass, and a node goes with the first that holds it. *)
Definition by_sets sets :=
  in_rounds (fun remaining => one_of sets (fun S => existsb S remaining)) (length (members N)) (members N).

End Networks.

Definition mixture {A} s (first second : law A) := draw heads <- coin s; if heads then first else second.

(* ---- Roundings that are only assumed to exist ---- *)

(* The cluster holds its pivot and splits no supernode. *)
Definition whole {V} (same : V -> V -> bool) u (C : V -> bool) :=
  C u = true /\ forall v w, same v w = true -> C v = C w.
(* Under the pivot u, the node v joins with chance p(u, v), and v and w both with j(u, v, w). *)
Definition forms {V} (same : V -> V -> bool) (cluster_of : list V -> V -> law (V -> bool)) p j :=
  forall remaining u, In u remaining -> surely (cluster_of remaining u) (whole same u) /\
  forall v, In v remaining -> same u v = false ->
    probability (cluster_of remaining u) (fun C => C v) = p u v /\
  forall w, In w remaining -> same u w = false -> same v w = false ->
    probability (cluster_of remaining u) (fun C => C v && C w) = j u v w.
(* The mean of f(sign), when a share s of the signs is plus. *)
Definition by_share s (f : bool -> R) := s * f true + (1 - s) * f false.
(* A clustering that joins pairs as rounding by sets would. *)
Definition joins_like_sets {V} (x : V -> V -> R) (d : law (V -> nat)) := distribution d /\
  forall u v, probability d (fun c => together c u v) = (1 - x u v) / (1 + x u v).
