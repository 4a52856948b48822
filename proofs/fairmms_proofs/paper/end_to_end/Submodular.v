(* Algorithms 3 and 4, for submodular goods.
   There are n agents and m goods, and [v i goods] is agent i's value for a list of goods. *)

From Coq Require Export QArith.
From FairMMS Require Export Basics.
Open Scope Z_scope.

(* The free choices of one run of Algorithm 3. Basics.v says how a wish is granted. *)
Record TurnWishes := {
  agent_wish : Z -> Z;  (* [agent_wish t]: who takes a single good at time t *)
  order_wish : Z -> Z;  (* [order_wish p]: who has place p in the order of turns *)
  good_wish : Z -> Z;   (* [good_wish t]: the good that goes at time t *)
}.

(* Who has taken which good, in the order of time. *)
Definition History := list (Z * Z).

Definition bundles (history : History) : Allocation :=
  fun i => map snd (filter (fun take => fst take =? i) history).

(** * Algorithm 3: single large goods, and then a greedy round robin *)

Section RoundRobin.
  (* [enough i x]: a value of x satisfies agent i. Algorithm 4 derives that from her threshold. *)
  Variables (n m : Z) (v : Z -> list Z -> Z) (enough : Z -> Z -> bool) (wishes : TurnWishes).

  Definition goods_left (history : History) : list Z := without (map snd history) (range m).
  Definition agents_left (history : History) : list Z := without (map fst history) (range n).

  (* An agent who needs nothing takes no worthless good. *)
  Definition large_goods (history : History) (i : Z) : list Z :=
    filter (fun g => enough i (v i [g]) && (0 <? v i [g])) (goods_left history).

  Definition claimants (history : History) : list Z :=
    filter (fun i => nonempty (large_goods history i)) (agents_left history).

  (* The first loop. Nobody has a claim at its end, by [singles_end]. *)
  Definition single_goods : History :=
    while_loop n [] (fun history => nonempty (claimants history)) (fun t history =>
      let i := choose (agent_wish wishes t) (claimants history) in
      history ++ [(i, choose (good_wish wishes t) (large_goods history i))]).

  Definition waiting (singles : History) : list Z :=
    filter (fun i => negb (enough i 0)) (agents_left singles).

  (* Those who wait take turns, in any fixed order. If nobody waits, a case that the paper leaves
     open, then everybody does. *)
  Definition order_of_turns (singles : History) : list Z :=
    let agents := if nonempty (waiting singles) then waiting singles else range n in
    take_in_turn (fun _ _ => 0) (order_wish wishes) agents.

  Definition gain (i : Z) (held : list Z) (g : Z) : Z := v i (held ++ [g]) - v i held.

  (* The second loop. The last round stops when the goods run out. *)
  Definition take_turns (singles : History) : History :=
    let order := order_of_turns singles in
    extend (m - size singles) singles (fun turn history =>
      let i := entry order (turn mod size order) in
      let options := best (gain i (bundles history i)) (goods_left history) in
      (i, choose (good_wish wishes (size singles + turn)) options)).

  Definition algorithm_3 : Allocation := bundles (take_turns single_goods).
End RoundRobin.

(** * Algorithm 4: lower the thresholds until Algorithm 3 satisfies everybody *)

Section Search.
  (* Thresholds are rational. [wishes k] are the choices in run k of Algorithm 3. *)
  Variables (constant delta : Q) (n m : Z) (v : Z -> list Z -> Z) (wishes : Z -> TurnWishes).

  Definition meets (threshold : Z -> Q) (i x : Z) : bool :=
    Qle_bool (constant * threshold i) (inject_Z x).

  Record Attempt := { thresholds : Z -> Q; outcome : Allocation }.

  Definition attempt (k : Z) (threshold : Z -> Q) : Attempt :=
    {| thresholds := threshold; outcome := algorithm_3 n m v (meets threshold) (wishes k) |}.

  Definition falls_short (last : Attempt) (i : Z) : bool :=
    negb (meets (thresholds last) i (v i (outcome last i))).

  (* One step below her value for all the goods. An agent with fewer than n goods of positive value
     has a share of 0, and is set aside with a threshold of 0. *)
  Definition first_threshold (i : Z) : Q :=
    if n <=? size (filter (fun g => 0 <? v i [g]) (range m))
    then (inject_Z (v i (range m)) / (1 + delta))%Q else 0%Q.

  Definition next_threshold (last : Attempt) (i : Z) : Q :=
    if falls_short last i then (thresholds last i / (1 + delta))%Q else thresholds last i.

  Definition algorithm_4 (limit : Z) : Allocation :=
    outcome (while_loop limit (attempt 0 (remembered n first_threshold))
      (fun last => existsb (falls_short last) (range n))
      (fun k last => attempt (k + 1) (remembered n (next_threshold last)))).
End Search.

(* The constant is a rational just below the paper's (1 - 1/e)/3, and delta is 1/300. Nobody falls
   short at the end, by [search_ends]. *)
Definition divide_submodular
    (n m : Z) (v : Z -> list Z -> Z) (wishes : Z -> TurnWishes) : Allocation :=
  let limit := 64 * total (fun i => v i (range m)) (range n) + 1 in
  algorithm_4 (2107 # 10000) (1 # 300) n m v wishes limit.
