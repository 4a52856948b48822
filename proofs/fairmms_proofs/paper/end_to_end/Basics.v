(* Lists, loops and free choices: the words in which the algorithms and the theorems are written.
   Agents, items and values are integers. Agents and items count from 0. *)

From Coq Require Export ZArith List Bool Permutation.
Export ListNotations.
Open Scope Z_scope.

(** * Lists *)

(* 0, 1, ..., count - 1. *)
Definition range (count : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat count)).

Definition size {X} (l : list X) : Z := Z.of_nat (length l).
Definition entry (l : list Z) (t : Z) : Z := nth (Z.to_nat t) l 0.
Definition mem (x : Z) (l : list Z) : bool := existsb (Z.eqb x) l.
Definition nonempty {X} (l : list X) : bool := match l with [] => false | _ => true end.
Definition without (gone pool : list Z) : list Z := filter (fun x => negb (mem x gone)) pool.

(* The sum of the values of some items. *)
Definition total (value : Z -> Z) (items : list Z) : Z := fold_right Z.add 0 (map value items).

Definition maximum (l : list Z) : Z := fold_right Z.max (hd 0 l) l.
Definition minimum (l : list Z) : Z := fold_right Z.min (hd 0 l) l.

(* The indices below [count] that [f] sends to [y]. *)
Definition preimage (count : Z) (f : Z -> Z) (y : Z) : list Z :=
  filter (fun x => f x =? y) (range count).

(* The same function as [f] on 0, ..., count - 1, with each of these values computed only once. *)
Definition remembered {X} (count : Z) (f : Z -> X) : Z -> X :=
  let table := map f (range count) in
  fun i => match nth_error table (Z.to_nat i) with Some x => x | None => f i end.

(** * Loops *)

(* Apply [body 0], ..., [body (count - 1)] to the state, in that order. *)
Definition for_loop {State} (count : Z) (start : State) (body : Z -> State -> State) : State :=
  fold_left (fun state t => body t state) (range count) start.

(* Append [count] entries to a list. Entry t of them is [next t] of the list so far. *)
Definition extend {X} (count : Z) (start : list X) (next : Z -> list X -> X) : list X :=
  for_loop count start (fun t so_far => so_far ++ [next t so_far]).

(* Apply [body 0], [body 1], ... for as long as [go_on] holds. Coq admits only functions that end,
   so the loop has a limit. For each loop, a lemma shows that its limit never cuts it short. *)
Definition while_loop {State}
    (limit : Z) (start : State) (go_on : State -> bool) (body : Z -> State -> State) : State :=
  let fix from (fuel : nat) (round : Z) (state : State) :=
    match fuel with
    | O => state
    | S fuel => if go_on state then from fuel (round + 1) (body round state) else state
    end
  in from (Z.to_nat limit) 0 start.

(* All the lists of [count] entries that are taken from [options], with repeats. *)
Definition tuples (count : Z) (options : list Z) : list (list Z) :=
  for_loop count [[]] (fun _ => flat_map (fun l => map (fun x => l ++ [x]) options)).

(** * Free choices

    Wherever the paper leaves a choice open, the algorithm takes a wish as an argument. It grants
    the wish if that is among the legal options, and otherwise takes the first option. So every
    wish leads to a legal run, and every legal run comes from some wishes. *)

Definition choose (wish : Z) (options : list Z) : Z :=
  if mem wish options then wish else hd 0 options.

Definition choose_list (wish : list Z) (options : list (list Z)) : list Z :=
  if in_dec (list_eq_dec Z.eq_dec) wish options then wish else hd [] options.

(* The options with the highest score. *)
Definition best (score : Z -> Z) (options : list Z) : list Z :=
  let top := maximum (map score options) in filter (fun x => score x =? top) options.

(* Empty a pool. Turn t takes a member with the highest [score t] among those that are left. *)
Definition take_in_turn (score : Z -> Z -> Z) (wish : Z -> Z) (pool : list Z) : list Z :=
  extend (size pool) [] (fun t taken => choose (wish t) (best (score t) (without taken pool))).

(** * Allocations *)

(* The items of each agent. *)
Definition Allocation := Z -> list Z.
