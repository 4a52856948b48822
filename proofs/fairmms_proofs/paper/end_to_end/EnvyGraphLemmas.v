(* The loop of Algorithms 2 and 5 does what its comments say: removing cycles ends and hurts nobody,
   and there is always an agent to give the next item to. *)

From FairMMS Require Export Lemmas Additive.
Open Scope Z_scope.

(** * Paths and cycles *)

Section Graph.
  Variables (n : Z) (edge : Z -> Z -> bool).

  Fixpoint linked (path : list Z) : Prop :=
    match path with
    | [] => True
    | i :: rest => (rest <> [] -> edge i (hd 0 rest) = true) /\ linked rest
    end.

  Definition is_path (path : list Z) : Prop := NoDup path /\ incl path (range n) /\ linked path.

  Definition is_cycle (path : list Z) : Prop :=
    is_path path /\ path <> [] /\ edge (last path 0) (hd 0 path) = true.

  Lemma is_path_cons i path :
    is_path (i :: path) <-> is_path path /\ In i (predecessors n edge path).
  Proof.
    assert (among : incl (i :: path) (range n) <-> In i (range n) /\ incl path (range n)).
    { split; [apply incl_cons_inv | intros []; now apply incl_cons]. }
    unfold is_path. rewrite NoDup_cons_iff, among. cbn [linked]. destruct path as [| first rest].
    - simpl. tauto.
    - unfold predecessors. rewrite filter_In, in_without. cbn [hd].
      assert (first :: rest <> []) by easy. tauto.
  Qed.

  Lemma in_paths count path :
    In path (paths n edge count) <-> is_path path /\ (length path <= count)%nat.
  Proof.
    assert (empty : is_path []) by (repeat split; [constructor | easy]).
    revert path. induction count as [| count so_far]; intro path; cbn [paths In].
    - split; [now intros [<- | []] | destruct path; [auto | simpl; lia]].
    - rewrite in_flat_map. split.
      + intros [<- | (rest & [? ?]%so_far & (i & <- & ?)%in_map_iff)]; (split; [| simpl; lia]);
          [easy | now apply is_path_cons].
      + destruct path as [| i rest]; [auto |]. intros [[? ?]%is_path_cons ?]. right. exists rest.
        split; [apply so_far; split; [easy | simpl in *; lia] | now apply (in_map
          (fun i => i :: rest))].
  Qed.

  Hypothesis some_agent : 1 <= n.

  Lemma path_is_short path : is_path path -> size path <= n.
  Proof. intros (? & ? & _). rewrite <- (size_range n) by lia. now apply pigeonhole. Qed.

  (* The list [cycles] has every cycle, and nothing else. *)
  Lemma in_cycles path : In path (cycles n edge) <-> is_cycle path.
  Proof.
    unfold cycles, is_cycle. rewrite filter_In, in_paths, andb_true_iff.
    assert (nonempty path = true <-> path <> []) by now destruct path.
    pose proof (path_is_short path). unfold size in *. intuition lia.
  Qed.

  Lemma linked_app front back :
    linked (front ++ back) <->
    linked front /\ linked back /\
    (front <> [] -> back <> [] -> edge (last front 0) (hd 0 back) = true).
  Proof.
    induction front as [| i front so_far]; [simpl; tauto |]. cbn [app linked]. rewrite so_far.
    destruct front as [| j front]; simpl.
    - assert ([i] <> []) by easy. tauto.
    - assert (i :: j :: front <> [] /\ j :: front <> [] /\ j :: front ++ back <> []) by easy. tauto.
  Qed.

  Lemma is_path_app front back : is_path (front ++ back) -> is_path front /\ is_path back.
  Proof.
    intros (distinct & [? ?]%incl_app_inv & (? & ? & _)%linked_app).
    assert (suffix : forall l l' : list Z, NoDup (l ++ l') -> NoDup l').
    { induction l; simpl; [easy | intros l' [_ ?]%NoDup_cons_iff; auto]. }
    repeat split; eauto. apply suffix with back. now rewrite Permutation_app_comm.
  Qed.

  (* If every path leads to a cycle or to a longer path, there is a cycle, as paths are short. *)
  Lemma growing_paths :
    (forall path, is_path path -> path <> [] ->
       (exists cycle, is_cycle cycle) \/ exists longer, is_path longer /\
       size path < size longer) ->
    nonempty (cycles n edge) = true.
  Proof.
    intro grows. assert (long : forall k, 0 <= k ->
      (exists cycle, is_cycle cycle) \/ exists path, is_path path /\ k < size path).
    { intros k nonnegative. count_up k nonnegative.
      - right. exists [0]. split; [| easy]. apply is_path_cons.
        split; [repeat split; [constructor | easy] | apply in_range; lia].
      - destruct so_far as [| (path & ? & ?)]; [auto |].
        destruct (grows path) as [| (longer & ? & ?)]; [easy | intros ->; cbn in *; lia | auto |].
        right. exists longer. split; [easy | lia]. }
    destruct (long n) as [[cycle ?%in_cycles] | (path & ?%path_is_short & ?)]; [lia | | lia].
    apply nonempty_In. eauto.
  Qed.

  Lemma nobody_passes (related : Z -> Z -> bool) :
    filter (fun i => forallb (fun j => negb (related i j)) (range n)) (range n) = [] ->
    forall i, In i (range n) -> exists j, In j (range n) /\ related i j = true.
  Proof.
    intros none i ?. destruct (find (related i) (range n)) as [j |] eqn:found.
    - exists j. now apply find_some.
    - destruct (@in_nil Z i). rewrite <- none. apply filter_In. split; [easy |].
      apply forallb_forall. intros j ?. now rewrite (find_none _ _ found j).
  Qed.

  Lemma source_exists : nonempty (cycles n edge) = false -> exists i, In i (sources n edge).
  Proof.
    intro acyclic. apply nonempty_In. destruct (sources n edge) eqn:none; [| easy].
    rewrite growing_paths in acyclic; [easy |]. intros [| first rest] path ?; [easy |].
    destruct (nobody_passes _ none first) as (i & ? & ?); [apply path; now left |].
    destruct (in_dec Z.eq_dec i (first :: rest)) as [(front & back & parts)%in_split |].
    - left. exists (front ++ [i]). split; [| split].
      + apply (is_path_app _ back). rewrite <- app_assoc. simpl. now rewrite <- parts.
      + now destruct front.
      + rewrite last_last. destruct front; injection parts; simpl; congruence.
    - right. exists (i :: first :: rest). split; [| unfold size; cbn [length]; lia].
      apply is_path_cons. split; [easy |]. apply filter_In. now rewrite in_without.
  Qed.

  Lemma sink_exists : nonempty (cycles n edge) = false -> exists i, In i (sinks n edge).
  Proof.
    intro acyclic. apply nonempty_In. destruct (sinks n edge) eqn:none; [| easy].
    rewrite growing_paths in acyclic; [easy |]. intros path walk some.
    destruct (nobody_passes _ none (last path 0)) as (i & ? & leads).
    { apply walk. rewrite (app_removelast_last 0 some) at 2. apply in_elt. }
    destruct (in_dec Z.eq_dec i path) as [(front & back & ->)%in_split |].
    - left. exists (i :: back). split; [now apply (is_path_app front) | split; [easy |]].
      rewrite (@app_removelast_last _ (i :: back) 0), app_assoc, last_last in leads; easy.
    - right. exists (path ++ [i]). split; [| rewrite size_app; cbn; lia].
      destruct walk as (? & ? & ?). split; [now apply NoDup_snoc | split].
      + apply incl_app; [easy | now intros ? [<- | []]].
      + now apply linked_app.
  Qed.

  (** * One step along a cycle *)

  Lemma next_off path beyond i : ~ In i path -> next_on path beyond i = i.
  Proof.
    induction path as [| j rest]; simpl; [easy |]. destruct (Z.eqb_spec i j); intuition congruence.
  Qed.

  Lemma next_along path beyond i :
    linked (path ++ [beyond]) -> In i path -> edge i (next_on path beyond i) = true.
  Proof.
    induction path as [| j rest so_far]; [easy |]. intros [first ?] inside. simpl.
    destruct (Z.eqb_spec i j) as [-> |]; [destruct rest; now apply first |].
    destruct inside; [congruence | auto].
  Qed.

  Lemma next_shifts path beyond :
    NoDup path -> map (next_on path beyond) path = tl (path ++ [beyond]).
  Proof.
    induction 1 as [| j rest fresh _ so_far]; [easy |]. simpl. rewrite Z.eqb_refl.
    rewrite (map_ext_in _ (next_on rest beyond)), so_far; [now destruct rest |].
    intros i ?. destruct (Z.eqb_spec i j); congruence.
  Qed.

  Lemma cycle_moves cycle :
    is_cycle cycle ->
    let next := next_on cycle (hd 0 cycle) in
    bijection n next /\ (forall i, next i = i \/ edge i (next i) = true) /\
    exists i, 0 <= i < n /\ edge i (next i) = true.
  Proof.
    intros ((distinct & agents & ?) & some & ?) next.
    assert (along : forall i, In i cycle -> edge i (next i) = true).
    { intro. now apply next_along, linked_app. }
    assert (off : forall i, ~ In i cycle -> next i = i) by apply next_off.
    assert (same : Permutation cycle (map next cycle)).
    { unfold next. rewrite next_shifts by easy.
      destruct cycle; [easy | apply Permutation_cons_append]. }
    assert (stays : forall i, In i cycle -> In (next i) cycle).
    { intros i ?. apply (Permutation_in _ (Permutation_sym same)). now apply in_map. }
    split; [split | split].
    - intros i ?. destruct (in_dec Z.eq_dec i cycle); [apply in_range; auto | now rewrite off].
    - intros i j _ _ equal. pose proof (stays i). pose proof (stays j).
      destruct (in_dec Z.eq_dec i cycle) as [| i_off], (in_dec Z.eq_dec j cycle) as [| j_off].
      + apply (NoDup_map_injective next cycle); try easy. now rewrite <- same.
      + rewrite equal, (off j) in *; tauto.
      + rewrite <- equal, (off i) in *; tauto.
      + now rewrite !off in equal.
    - intro i. destruct (in_dec Z.eq_dec i cycle); auto.
    - destruct cycle as [| i rest]; [easy |]. exists i.
      split; [apply in_range, agents | apply along]; now left.
  Qed.
End Graph.

(** * Removing cycles *)

Section EnvyGraph.
  Variables (n : Z) (v : Z -> Z -> Z) (weight : Z -> Z).
  Hypothesis some_agent : 1 <= n.
  Let prefers := prefers v weight.
  Let envies := envies v weight.

  (* In B each agent i holds the bundle that [move i] held in A, and prefers it if she has moved. *)
  Definition improves (A B : Allocation) (move : Z -> Z) : Prop :=
    bijection n move /\
    forall i, B i = A (move i) /\ (move i = i \/ prefers i (B i) (A i) = true).

  (* Each rotation lowers the number of envy edges, of which there are at most n * n. *)
  Lemma cycles_are_removed wish A :
    let B := remove_cycles n v weight wish A in
    (exists move, improves A B move) /\ nonempty (cycles n (envies B)) = false.
  Proof.
    pose (pairs := list_prod (range n) (range n)).
    pose (edges (B : Allocation) := size (filter (fun '(i, j) => prefers i (A j) (B i)) pairs)).
    apply (while_loop_ends (fun B => exists move, improves A B move) edges _ _
             (fun B => nonempty (cycles n (envies B)))).
    - exists (fun i => i). repeat split; auto; lia.
    - replace (n * n) with (size pairs); [apply size_filter |].
      unfold pairs. rewrite size_pairs, size_range; lia.
    - intros k B (move & permutes & better) [some listed]%nonempty_In.
      apply (choose_list_In (wish k)), in_cycles, cycle_moves in listed; [| easy ..].
      fold envies. unfold rotate. set (next := next_on _ _) in *.
      destruct listed as (turns & gains & mover & inside & gain).
      unfold envies, Additive.envies in gains, gain. fold prefers in gains, gain. split.
      + exists (fun i => move (next i)). split; [now apply bijection_compose |].
        intro i. split; [apply better |]. destruct (gains i) as [-> | ?]; [apply better | right].
        destruct (better i) as [same [stayed | ?]]; [now rewrite <- stayed at 3; rewrite <- same |].
        unfold prefers, Additive.prefers in *. lia.
      + split; [apply size_filter |]. apply filter_fewer with (x := (mover, move (next mover))).
        * intros [i j] _. destruct (gains i) as [-> | ?]; [easy |].
          clear gain. unfold prefers, Additive.prefers in *. lia.
        * apply in_prod; apply in_range; [easy | now apply permutes, turns].
        * rewrite <- (proj1 (better _)). unfold prefers, Additive.prefers. lia.
        * now rewrite <- (proj1 (better _)).
  Qed.

  (** * The whole loop *)

  Variables (eligible : (Z -> Z -> bool) -> list Z) (wishes : EnvyWishes).
  Hypothesis sources_or_sinks : eligible = sources n \/ eligible = sinks n.

  Let after (t : Z) : Allocation := hand_out n v weight eligible wishes t.
  Definition taker (t : Z) : Z := choose (taker_wish wishes t) (eligible (envies (after t))).

  Lemma after_succ t : 0 <= t ->
    after (t + 1) = remove_cycles n v weight (cycle_wish wishes t) (give (after t) t (taker t)).
  Proof. intro. unfold after, hand_out. now rewrite for_loop_succ. Qed.

  Lemma taker_is_eligible t : 0 <= t -> In (taker t) (eligible (envies (after t))).
  Proof.
    intro nonnegative. assert (acyclic : nonempty (cycles n (envies (after t))) = false).
    { count_up t nonnegative; [| rewrite after_succ by easy; apply cycles_are_removed].
      apply not_true_is_false. now intros (cycle & (_ & _ & ?)%in_cycles)%nonempty_In. }
    destruct (source_exists n _ some_agent acyclic), (sink_exists n _ some_agent acyclic).
    unfold taker. destruct sources_or_sinks as [-> | ->]; eauto using choose_In.
  Qed.

  Lemma taker_is_agent t : 0 <= t -> 0 <= taker t < n.
  Proof.
    intros listed%taker_is_eligible. apply in_range. revert listed. generalize (taker t) (after t).
    destruct sources_or_sinks as [-> | ->]; now intros ? ? [? _]%filter_In.
  Qed.

  (** * The same run, as the generated statements describe it

      There the bundles stay in n slots and the agents move. Item t joins [slot t], and after t
      items agent i holds slot [own t i]. *)

  Variable m : Z.
  Hypothesis some_items : 0 <= m.

  Record Slots (slot : Z -> Z) (own : Z -> Z -> Z) : Prop := {
    one_slot_each : forall t, 0 <= t <= m -> bijection n (own t);
    slot_of_taker : forall t, 0 <= t < m -> slot t = own t (taker t);
    slots_are_numbered : forall t, 0 <= t < m -> slot t <= t;
    slot_holds_bundle :
      forall t i, 0 <= t <= m -> 0 <= i < n -> after t i = preimage t slot (own t i);
    movers_gain : forall t i, 0 <= t < m -> 0 <= i < n ->
      own (t + 1) i = own t i \/
      prefers i (preimage (t + 1) slot (own (t + 1) i)) (preimage (t + 1) slot (own t i)) = true;
  }.

  (* The slots can be numbered in the order of their first items. *)
  Lemma renumbering (slot : Z -> Z) count :
    0 <= count -> (forall t, 0 <= t < count -> 0 <= slot t < n) ->
    exists number, bijection n number /\ forall t, 0 <= t < count -> number (slot t) <= t.
  Proof.
    intro nonnegative. count_up count nonnegative; intro slots.
    - exists (fun b => b). repeat split; lia.
    - destruct so_far as (number & permutes & low); [intros; apply slots; lia |].
      pose (new := number (slot count)). assert (0 <= new < n) by (apply permutes, slots; lia).
      destruct (Z_le_dec new count).
      + exists number. split; [easy |]. intros t ?.
        destruct (Z.eq_dec t count) as [-> |]; [easy | apply low; lia].
      + pose (swap b := if b =? new then count else if b =? count then new else b).
        assert (swaps : forall b, b = new /\ swap b = count \/ b = count /\ swap b = new \/
                                  b <> new /\ b <> count /\ swap b = b).
        { intro b. unfold swap. destruct (Z.eqb_spec b new), (Z.eqb_spec b count); lia. }
        exists (fun b => swap (number b)). split.
        * apply bijection_compose; [split | easy]; intro b; pose proof (swaps b); [lia |].
          intro c. pose proof (swaps c). lia.
        * intros t ?. pose proof (swaps (number (slot t))). specialize (low t).
          destruct (Z.eq_dec t count) as [-> |]; subst new; lia.
  Qed.

  Lemma slots_exist : exists slot own, Slots slot own.
  Proof.
    destruct (finite_choice (fun i => i)
      (fun t => improves (give (after t) t (taker t)) (after (t + 1))) m)
      as [move moves]; [easy | intros t []; rewrite after_succ by easy; apply cycles_are_removed |].
    pose (seat t := for_loop t (fun i => i) (fun t seat i => seat (move t i))).
    assert (seat_succ : forall t i, 0 <= t -> seat (t + 1) i = seat t (move t i)).
    { intros. unfold seat. now rewrite for_loop_succ. }
    assert (seats : forall t, 0 <= t -> t <= m -> bijection n (seat t)).
    { intros t nonnegative. count_up t nonnegative; intro; [now split |].
      unfold seat. rewrite for_loop_succ by easy.
      apply bijection_compose; [apply so_far | apply moves]; lia. }
    destruct (renumbering (fun t => seat t (taker t)) m) as (number & numbers & low);
      [easy | intros; apply seats; [| | apply taker_is_agent]; lia |].
    pose (own t i := number (seat t i)). pose (slot t := own t (taker t)).
    assert (owns : forall t, 0 <= t <= m -> bijection n (own t)).
    { intros t []. apply (bijection_compose n number (seat t)); auto. }
    assert (given : forall t i, 0 <= t < m -> 0 <= i < n -> after t i = preimage t slot (own t i) ->
              give (after t) t (taker t) i = preimage (t + 1) slot (own t i)).
    { intros t i ? ? held. unfold give. rewrite preimage_succ, held by lia.
      replace (slot t =? own t i) with (i =? taker t); [easy |]. unfold slot.
      destruct (Z.eqb_spec i (taker t)) as [-> |]; [lia |].
      pose proof (proj2 (owns t ltac:(lia)) i (taker t)). pose proof (taker_is_agent t). lia. }
    assert (held : forall t, 0 <= t -> t <= m -> forall i, 0 <= i < n ->
              after t i = preimage t slot (own t i)).
    { intros t nonnegative. count_up t nonnegative; intros ? i ?; [easy |].
      destruct (moves t) as [[into _] moved]; [lia |]. rewrite (proj1 (moved i)).
      unfold own. rewrite seat_succ by easy.
      apply given; [lia | auto | apply so_far; [lia | auto]]. }
    exists slot, own. split; [exact owns | easy | exact low | intros t i []; auto |].
    intros t i ? ?. destruct (moves t) as [_ moved]; [easy |].
    destruct (moved i) as [_ [stayed | ?]].
    - left. unfold own. now rewrite seat_succ, stayed.
    - right. rewrite <- held, <- given; try apply held; easy || lia.
  Qed.
End EnvyGraph.
