(* Algorithms 1, 2 and 5: the envy-graph algorithms for additive goods and chores.
   There are n agents and m items, and [v i g] is agent i's value for item g. *)

From FairMMS Require Export Basics.
Open Scope Z_scope.

(* The free choices of a run. Basics.v says how a wish is granted. *)
Record EnvyWishes := {
  taker_wish : Z -> Z;            (* [taker_wish t]: who is given item t of the ordered instance *)
  cycle_wish : Z -> Z -> list Z;  (* [cycle_wish t k]: cycle k of those removed after item t *)
  pick_wish : Z -> Z;             (* [pick_wish t]: the item taken in turn t of Algorithm 1 *)
}.

(** * Directed graphs on the agents *)

Section Graph.
  Variables (n : Z) (edge : Z -> Z -> bool).

  Definition sources : list Z :=
    filter (fun j => forallb (fun i => negb (edge i j)) (range n)) (range n).
  Definition sinks : list Z :=
    filter (fun i => forallb (fun j => negb (edge i j)) (range n)) (range n).

  (* The agents that can be put in front of a path. *)
  Definition predecessors (path : list Z) : list Z :=
    match path with
    | [] => range n
    | first :: _ => filter (fun i => edge i first) (without path (range n))
    end.

  (* All the paths through at most [count] different agents. *)
  Fixpoint paths (count : nat) : list (list Z) :=
    match count with
    | O => [[]]
    | S fewer =>
        [] :: flat_map (fun path => map (fun i => i :: path) (predecessors path)) (paths fewer)
    end.

  (* All the cycles: the paths with an edge from their last agent to their first. Listing them
     takes exponential time, but makes it plain that any cycle can be chosen. *)
  Definition cycles : list (list Z) :=
    filter (fun path => nonempty path && edge (last path 0) (hd 0 path)) (paths (Z.to_nat n)).
End Graph.

(* The agent after i on a path that goes on to [beyond]. It is i herself if she is not on it. *)
Fixpoint next_on (path : list Z) (beyond i : Z) : Z :=
  match path with
  | [] => i
  | j :: rest => if i =? j then hd beyond rest else next_on rest beyond i
  end.

(** * The loop that Algorithms 2 and 5 share *)

Definition give (A : Allocation) (item taker : Z) : Allocation :=
  fun i => if i =? taker then A i ++ [item] else A i.

(* Each agent on the cycle takes the bundle of the next. *)
Definition rotate (A : Allocation) (cycle : list Z) : Allocation :=
  fun i => A (next_on cycle (hd 0 cycle) i).

Section EnvyGraph.
  Variables (n : Z) (v : Z -> Z -> Z) (weight : Z -> Z).

  (* Agent i prefers one bundle to another if it is worth more, or as much and is heavier. *)
  Definition prefers (i : Z) (one other : list Z) : bool :=
    (total (v i) other <? total (v i) one)
    || (total (v i) other =? total (v i) one) && (total weight other <? total weight one).

  Definition envies (A : Allocation) (i j : Z) : bool := prefers i (A j) (A i).

  (* Lemmas 1 and 5 of the paper. No cycle is left at the end, by [cycles_are_removed]. *)
  Definition remove_cycles (wish : Z -> list Z) (A : Allocation) : Allocation :=
    while_loop (n * n) A
      (fun A => nonempty (cycles n (envies A)))
      (fun k A => rotate A (choose_list (wish k) (cycles n (envies A)))).

  (* Give out the items in order, each to an agent who is [eligible] in the envy graph. *)
  Definition hand_out
      (eligible : (Z -> Z -> bool) -> list Z) (wishes : EnvyWishes) (m : Z) : Allocation :=
    for_loop m (fun _ => []) (fun item A =>
      let taker := choose (taker_wish wishes item) (eligible (envies A)) in
      remove_cycles (cycle_wish wishes item) (give A item taker)).
End EnvyGraph.

(** * Algorithms 2 and 5, on an ordered instance *)

(* Each good goes to an agent whom nobody envies. The paper takes the values to be distinct, and
   its bound can fail if they are not. So ties in value go by the weight m - t of good t. *)
Definition algorithm_2 (n m : Z) (v : Z -> Z -> Z) (wishes : EnvyWishes) : Allocation :=
  hand_out n v (fun t => m - t) (sources n) wishes m.

(* Each chore goes to an agent who envies nobody. Chores need no weights. *)
Definition algorithm_5 (n m : Z) (v : Z -> Z -> Z) (wishes : EnvyWishes) : Allocation :=
  hand_out n v (fun _ => 0) (sinks n) wishes m.

(** * Algorithm 1, from any instance to an ordered one and back *)

(* An agent's items, with the best good or the costliest chore first. *)
Definition ranking (m : Z) (value : Z -> Z) : list Z :=
  take_in_turn (fun _ g => Z.abs (value g)) (fun _ => 0) (range m).

(* In the ordered instance, item t is worth to each agent what her own item of rank t is. *)
Definition ordered (n m : Z) (v : Z -> Z -> Z) : Z -> Z -> Z :=
  remembered n (fun i => let items := ranking m (v i) in fun t => v i (entry items t)).

Definition holder (n : Z) (A : Allocation) (item : Z) : Z :=
  hd 0 (filter (fun i => mem item (A i)) (range n)).

(* In turn t, the agent [picker t] takes one of her favourites among the items that are left. *)
Definition algorithm_1 (m : Z) (v : Z -> Z -> Z) (picker wish : Z -> Z) : Allocation :=
  let picks := take_in_turn (fun t => v (picker t)) wish (range m) in
  fun i => map (entry picks) (preimage m picker i).

(** * The whole algorithms. The holder of the best rank picks first; for chores that is the last. *)

Definition divide_goods (n m : Z) (v : Z -> Z -> Z) (wishes : EnvyWishes) : Allocation :=
  let ranks := algorithm_2 n m (ordered n m v) wishes in
  algorithm_1 m v (fun t => holder n ranks t) (pick_wish wishes).

Definition divide_chores (n m : Z) (v : Z -> Z -> Z) (wishes : EnvyWishes) : Allocation :=
  let ranks := algorithm_5 n m (ordered n m v) wishes in
  algorithm_1 m v (fun t => holder n ranks (m - 1 - t)) (pick_wish wishes).
