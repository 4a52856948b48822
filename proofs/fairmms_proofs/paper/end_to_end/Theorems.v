(* The main theorems of Barman and Krishnamurthy, "Approximation Algorithms for Maximin Fair
   Division", for the algorithms as functions that Coq can run.

   There are n agents and m items, counted from 0, and values are integers. An allocation gives each
   agent a list of items. Each theorem holds for all [wishes], which settle every free choice of the
   algorithm. [range n] is the list 0, ..., n - 1; Basics.v defines it and the other small words. *)

From FairMMS Require Import Basics.
Open Scope Z_scope.

(* The n bundles, laid end to end, have each of the m items exactly once. *)
Definition is_partition (n m : Z) (A : Allocation) : Prop :=
  Permutation (flat_map A (range n)) (range m).

(* The value of the worst bundle, under the best way to give each item to one of n owners. *)
Definition maximin_share (n m : Z) (value : list Z -> Z) : Z :=
  let bundle owners j := filter (fun g => entry owners g =? j) (range m) in
  let worst owners := minimum (map (fun j => value (bundle owners j)) (range n)) in
  maximum (map worst (tuples m (range n))).

(** * Theorem 1: additive goods. Each agent gets at least 2n/(3n-1) of her share. *)

From FairMMS Require Additive GoodsRun.

Theorem goods : forall n m (v : Z -> Z -> Z) wishes,
  1 <= n -> 0 <= m -> (forall i g, 0 <= i < n -> 0 <= g < m -> 0 <= v i g) ->
  let A := Additive.divide_goods n m v wishes in
  is_partition n m A /\
  forall i, 0 <= i < n ->
    2 * n * maximin_share n m (total (v i)) <= (3 * n - 1) * total (v i) (A i).
Proof. exact GoodsRun.guarantee. Qed.
Print Assumptions goods.

(** * Theorem 4: additive chores. They cost each agent at most (4n-1)/(3n) of her share. *)

From FairMMS Require Additive ChoresRun.

Theorem chores : forall n m (v : Z -> Z -> Z) wishes,
  1 <= n -> 0 <= m -> (forall i g, 0 <= i < n -> 0 <= g < m -> v i g <= 0) ->
  let A := Additive.divide_chores n m v wishes in
  is_partition n m A /\
  forall i, 0 <= i < n ->
    (4 * n - 1) * maximin_share n m (total (v i)) <= 3 * n * total (v i) (A i).
Proof. exact ChoresRun.guarantee. Qed.
Print Assumptions chores.

(** * Theorem 3: submodular goods. Each agent gets at least 0.21 of her share. *)

From FairMMS Require Submodular SubmodularRun.

(* A set of goods is a list without repeats. As [incl] ignores the order, so must the value. *)
Definition monotone_submodular (m : Z) (value : list Z -> Z) : Prop :=
  value [] = 0 /\
  forall small large, NoDup small -> NoDup large -> incl small large -> incl large (range m) ->
    value small <= value large /\
    forall g, 0 <= g < m -> ~ In g large ->
      value (g :: large) - value large <= value (g :: small) - value small.

Theorem submodular : forall n m (v : Z -> list Z -> Z) wishes,
  1 <= n -> 0 <= m -> (forall i, 0 <= i < n -> monotone_submodular m (v i)) ->
  let A := Submodular.divide_submodular n m v wishes in
  is_partition n m A /\
  forall i, 0 <= i < n -> 21 * maximin_share n m (v i) <= 100 * v i (A i).
Proof. exact SubmodularRun.guarantee. Qed.
Print Assumptions submodular.
