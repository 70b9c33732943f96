(* What a theorem speaks of: instances, relaxations, the pivot algorithm and its expected cost.
   This file only defines. Figures and algorithms are those of Azizeddin, Kipouridis and Varma,
   "Constrained Correlation Clustering: Towards Optimality".

   To read it: "f a b" is f(a, b), "fun a => e" is the function that maps a to e, and "P -> Q" is
   "if P then Q". R is the real numbers, and "a :: rest" is the list that starts with a. *)
From Coq Require Import Bool List Reals.
Import ListNotations.
Open Scope R_scope.

(* ---- Finite sums and finite probability ---- *)

Definition sum {A} (items : list A) (f : A -> R) := fold_right (fun a rest => f a + rest) 0 items.
Definition count {A} (items : list A) := sum items (fun _ => 1).
Definition average {A} (items : list A) f := sum items f / count items.
(* The sum of f(u, v) over the unordered pairs of the items. *)
Fixpoint over_pairs {A} (items : list A) f :=
  match items with [] => 0 | u :: rest => sum rest (f u) + over_pairs rest f end.
Definition one_if (test : bool) := if test then 1 else 0.

(* A law is a list of pairs (chance, outcome); fst and snd are the two halves of a pair. *)
Definition law A := list (R * A).
Definition mean {A} (d : law A) f := sum d (fun o => fst o * f (snd o)).
Definition probability {A} (d : law A) event := mean d (fun a => one_if (event a)).
Definition distribution {A} (d : law A) := Forall (fun o => 0 <= fst o) d /\ mean d (fun _ => 1) = 1.
(* d is a probability distribution, and every outcome that can occur has the property. *)
Definition surely {A} (d : law A) (property : A -> Prop) :=
  distribution d /\ Forall (fun o => fst o <> 0 -> property (snd o)) d.

Definition certainly {A} (a : A) : law A := [(1, a)].
Definition coin (p : R) : law bool := [(p, true); (1 - p, false)].
Definition uniform {A} (items : list A) : law A := map (fun a => (1 / count items, a)) items.
(* "draw a <- d; next" draws a from d and goes on with next, so the chances multiply. *)
Definition and_then {A B} (d : law A) (next : A -> law B) : law B :=
  flat_map (fun o => map (fun o' => (fst o * fst o', snd o')) (next (snd o))) d.
Notation "'draw' a <- d ; next" := (and_then d (fun a => next))
  (at level 200, a name, d at level 100, right associativity).

(* ---- The problem (Definition 2.1) ---- *)

(* V is the set of nodes. A pair that is no plus edge is a minus edge. *)
Record instance V := { nodes : list V; plus_edge : V -> V -> bool;
                       friendly : V -> V -> bool; hostile : V -> V -> bool }.
Arguments nodes {V}. Arguments plus_edge {V}. Arguments friendly {V}. Arguments hostile {V}.

Section Problem.
Context {V : Type} (G : instance V).

(* The conditions that follow Definition 2.1. A node counts as friendly with itself. *)
Record consistent : Prop := {
  each_node_once : NoDup (nodes G) /\ forall v, In v (nodes G);
  undirected : forall u v, plus_edge G u v = plus_edge G v u /\
                           friendly G u v = friendly G v u /\ hostile G u v = hostile G v u;
  own_friend : forall v, friendly G v v = true;
  friends_agree : forall u v w, friendly G u v = true ->
                  friendly G u w = friendly G v w /\ hostile G u w = hostile G v w;
  friends_are_plus : forall u v, friendly G u v = true -> plus_edge G u v = true;
  enemies_are_minus : forall u v, hostile G u v = true -> plus_edge G u v = false }.

(* Two special cases: no hard constraint at all, and Cluster Deletion. *)
Definition unconstrained := forall u v, (friendly G u v = true -> u = v) /\ hostile G u v = false.
Definition deletion :=
  forall u v, (friendly G u v = true -> u = v) /\ hostile G u v = negb (plus_edge G u v).

(* A clustering c gives each node the number of its cluster. *)
Definition together (c : V -> nat) u v := Nat.eqb (c u) (c v).
Definition valid c := forall u v, (friendly G u v = true -> together c u v = true) /\
                                  (hostile G u v = true -> together c u v = false).
Definition cost c := over_pairs (nodes G) (fun u v =>
  if plus_edge G u v then one_if (negb (together c u v)) else one_if (together c u v)).

(* ---- The relaxations ---- *)

(* The standard LP. *)
Record metric (x : V -> V -> R) : Prop := {
  in_unit : forall u v, 0 <= x u v <= 1;
  symmetric : forall u v, x u v = x v u;
  no_loop : forall v, x v v = 0;
  triangle_inequality : forall u v w, x u v <= x u w + x v w }.
Definition lp_solution x := metric x /\
  forall u v, (friendly G u v = true -> x u v = 0) /\ (hostile G u v = true -> x u v = 1).
Definition lp_value x := over_pairs (nodes G) (fun u v => if plus_edge G u v then x u v else 1 - x u v).

(* r rounds of Sherali-Adams. For each list S of at most r nodes, y(S) is a random partition, of
   which only the part on S matters. The paper's variable for the partition that c induces on T is
   "probability (y T) (alike_on T c)". *)
Definition alike_on (T : list V) c d :=
  forallb (fun u => forallb (fun v => eqb (together c u v) (together d u v)) T) T.
Record sherali_adams (r : nat) (x : V -> V -> R) (y : list V -> law (V -> nat)) : Prop := {
  local_laws : forall S, (length S <= r)%nat -> distribution (y S);
  marginals : forall S T c, (length S <= r)%nat -> (length T <= r)%nat -> incl T S ->
              probability (y S) (alike_on T c) = probability (y T) (alike_on T c);
  lengths : forall u v, x u v = probability (y [u; v]) (fun c => negb (together c u v)) }.

(* Not in the paper: for each u, the covariances of the events "v is with u" are semidefinite. *)
Definition all_together (y : list V -> law (V -> nat)) u v w :=
  probability (y [u; v; w]) (fun c => together c u v && together c u w).
Definition semidefinite all_nodes (x : V -> V -> R) y := forall u f, 0 <=
  sum all_nodes (fun v => sum all_nodes (fun w =>
    f v * f w * (all_together y u v w - (1 - x u v) * (1 - x u w)))).

(* ---- Algorithm 2 ---- *)

(* The cluster of the pivot u, as a test on nodes. It holds u's supernode. Every other supernode
   flips one coin of its own, with the chance that "join u" gives to its last node in the list. *)
Fixpoint flip_coins (same : V -> V -> bool) (join : V -> V -> R) remaining u : law (V -> bool) :=
  match remaining with
  | [] => certainly (same u)
  | w :: rest =>
      if existsb (same w) (u :: rest) then flip_coins same join rest u
      else draw joins <- coin (join u w);
           draw cluster <- flip_coins same join rest u;
           certainly (fun v => if same w v then joins else cluster v)
  end.

(* While nodes remain, a round forms a cluster and removes it. Clusters are numbered by round. *)
Fixpoint in_rounds (round : list V -> law (V -> bool)) (limit : nat) remaining : law (V -> nat) :=
  match limit, remaining with
  | S limit, _ :: _ =>
      draw cluster <- round remaining;
      draw later <- in_rounds round limit (filter (fun v => negb (cluster v)) remaining);
      certainly (fun v => if cluster v then O else S (later v))
  | _, _ => certainly (fun _ => O)
  end.
(* The pivot is uniform among the remaining nodes. It leaves, so |V| rounds are enough. *)
Definition pivoting all_nodes (cluster_of : list V -> V -> law (V -> bool)) :=
  in_rounds (fun remaining => draw u <- uniform remaining; cluster_of remaining u)
            (length all_nodes) all_nodes.

(* beta(u, w) is the share of plus edges between the supernodes of u and w. *)
Definition supernode u := filter (friendly G u) (nodes G).
Definition beta u w :=
  average (supernode u) (fun u' => average (supernode w) (fun w' => one_if (plus_edge G u' w'))).
Definition inclusion (f_plus f_minus : R -> R) (x : V -> V -> R) u w :=
  beta u w * f_plus (x u w) + (1 - beta u w) * f_minus (x u w).
(* The law of the algorithm's output. Its expected cost is "mean (algorithm ...) cost". *)
Definition algorithm f_plus f_minus x :=
  pivoting (nodes G) (flip_coins (friendly G) (inclusion f_plus f_minus x)).

End Problem.
