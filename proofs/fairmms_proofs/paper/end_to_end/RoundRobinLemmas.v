(* What happens at each time of a run of Algorithm 3. *)

From FairMMS Require Export Lemmas Submodular.
Open Scope Z_scope.

Section RoundRobin.
  Variables (n m : Z) (v : Z -> list Z -> Z) (enough : Z -> Z -> bool) (wishes : TurnWishes).

  Definition singles : History := single_goods n m v enough wishes.
  Definition order : list Z := order_of_turns n enough wishes singles.
  Definition waits (i : Z) : bool := mem i (waiting n enough singles).

  (* At time t, [taker t] takes [good t]. Before that, agent i holds [held t i]. *)
  Definition take (t : Z) : Z * Z :=
    nth (Z.to_nat t) (take_turns n m v enough wishes singles) (0, 0).
  Definition taker (t : Z) : Z := fst (take t).
  Definition good (t : Z) : Z := snd (take t).
  Definition held (t i : Z) : list Z := map good (preimage t taker i).

  Hypotheses (some_agent : 1 <= n) (some_items : 0 <= m).

  (** * The first loop *)

  Definition one_large_good_each (history : History) : Prop :=
    NoDup (map fst history) /\ NoDup (map snd history) /\
    forall i g, In (i, g) history -> 0 <= i < n /\ 0 <= g < m /\ enough i (v i [g]) = true.

  Lemma few_singles history : one_large_good_each history -> size history <= n /\ size history <= m.
  Proof.
    intros (? & ? & large). rewrite <- (size_range n), <- (size_range m) by lia.
    split; [rewrite <- (size_map fst) | rewrite <- (size_map snd)]; apply pigeonhole; try easy;
      intros x ([i g] & <- & ?%large)%in_map_iff; now apply in_range.
  Qed.

  Lemma singles_end :
    one_large_good_each singles /\ nonempty (claimants n m v enough singles) = false.
  Proof.
    apply (while_loop_ends one_large_good_each (fun history => n - size history) _ _
             (fun history => nonempty (claimants n m v enough history))).
    - split; [| split]; now try constructor.
    - cbn. lia.
    - intros t history (? & ? & large) [some claims]%nonempty_In. cbv zeta.
      apply (choose_In (agent_wish wishes t)) in claims. set (i := choose _ _) in *.
      apply filter_In in claims as [[?%in_range ?]%in_without [any wanted]%nonempty_In].
      apply (choose_In (good_wish wishes t)) in wanted.
      set (g := choose _ (large_goods _ _ _ _ _)) in *.
      apply filter_In in wanted as [[?%in_range ?]%in_without ?].
      assert (next : one_large_good_each (history ++ [(i, g)])).
      { unfold one_large_good_each. rewrite !map_app. split; [| split]; try now apply NoDup_snoc.
        intros j h [| [[= <- <-] | []]]%in_app_or; [auto | lia]. }
      split; [easy |]. apply few_singles in next. rewrite size_app in *.
      change (size [_]) with 1 in *. lia.
  Qed.

  Lemma singles_count : 0 <= size singles <= m.
  Proof. split; [unfold size; lia | apply few_singles, singles_end]. Qed.

  (** * The order of turns *)

  Lemma order_spec :
    let agents :=
      if nonempty (waiting n enough singles) then waiting n enough singles else range n in
    size order = size agents /\ 1 <= size order /\ incl agents (range n) /\
    (forall p, 0 <= p < size order -> In (entry order p) agents) /\
    (forall p q, 0 <= p < size order -> 0 <= q < size order -> entry order p = entry order q ->
      p = q).
  Proof.
    intro agents.
    assert (same : size order = size agents) by (apply (extend_spec 0); unfold size; lia).
    assert (NoDup agents /\ incl agents (range n) /\ 1 <= size agents) as (distinct & ? & ?).
    { subst agents. destruct (nonempty _) eqn:some.
      - split; [apply NoDup_filter, NoDup_filter, NoDup_range |].
        split; [now intros i [[? _]%in_without _]%filter_In |].
        destruct (waiting n enough singles); [easy | unfold size; cbn [length]; lia].
      - rewrite size_range by lia. auto using NoDup_range, incl_refl. }
    rewrite same.
    destruct (take_in_turn_spec (fun _ _ => 0) (order_wish wishes) _ distinct) as (? & ? & _).
    auto.
  Qed.

  Lemma waits_spec i :
    waits i = true <-> 0 <= i < n /\ ~ In i (map fst singles) /\ enough i 0 = false.
  Proof.
    unfold waits, waiting, agents_left.
    rewrite mem_In, filter_In, in_without, in_range, negb_true_iff. tauto.
  Qed.

  Definition place (i : Z) : Z := inverse (size order) (entry order) i.

  Lemma place_spec i : waits i = true ->
    size order <= n - size singles /\ 0 <= place i < size order /\
    forall p, 0 <= p < size order -> entry order p = i <-> p = place i.
  Proof.
    intros listed%mem_In. destruct order_spec as (sizes & _ & agents & into & injective).
    rewrite (proj2 (nonempty_In _)) in * by eauto.
    set (pool := waiting n enough singles) in *. split.
    - enough (size (map fst singles ++ pool) <= size (range n)) as few.
      { rewrite size_app, size_map, size_range in few; lia. }
      destruct singles_end as [(distinct & _ & large) _]. apply pigeonhole.
      + assert (apart : forall j, In j (map fst singles) -> ~ In j pool).
        { now intros j ? [[_ ?]%in_without _]%filter_In. }
        induction distinct; [apply NoDup_filter, NoDup_filter, NoDup_range |].
        simpl in *. constructor; [intros [| ?%apart]%in_app_or |]; auto.
      + apply incl_app; [| easy]. intros j ([? ?] & <- & ?%large)%in_map_iff. now apply in_range.
    - assert (In i (map (entry order) (range (size order)))) as (p & <- & ?%in_range)%in_map_iff.
      { apply (@NoDup_length_incl _ _ pool); [| | | easy].
        - apply NoDup_map_on; [apply NoDup_range |]. intros p q ?%in_range ?%in_range. auto.
        - apply Nat2Z.inj_le. fold (size pool). rewrite <- sizes.
          change (size order <= size (map (entry order) (range (size order)))).
          rewrite size_map, size_range; unfold size; lia.
        - intros j (p & <- & ?%in_range)%in_map_iff. auto. }
      destruct (inverse_of_value (size order) (entry order) p) as [? back]; [easy |].
      fold (place (entry order p)) in *. split; [easy |]. intros q ?.
      split; [intro; apply injective; congruence || easy | now intros ->].
  Qed.

  (** * Both loops, time by time *)

  Lemma bundles_so_far t i : bundles (map take (range t)) i = held t i.
  Proof.
    unfold bundles, held, preimage. induction (range t) as [| u times so_far]; [easy |].
    simpl. fold (taker u). destruct (taker u =? i); simpl; now rewrite so_far.
  Qed.

  Lemma history_spec :
    take_turns n m v enough wishes singles = map take (range m) /\
    singles = map take (range (size singles)) /\
    forall t, size singles <= t < m ->
      taker t = entry order ((t - size singles) mod size order) /\
      good t = choose (good_wish wishes t)
        (best (gain v (taker t) (held t (taker t))) (without (map good (range t)) (range m))).
  Proof.
    pose proof singles_count. unfold take_turns at 1. cbv zeta.
    match goal with |- context [extend _ _ ?body] => set (next := body) end.
    destruct (extend_spec (0, 0) (m - size singles) singles next)
      as (_ & whole & start & step); [lia |].
    rewrite Zplus_minus in *. split; [exact whole | split; [exact start |]].
    intros t same%step. change (take t = next (t - size singles) (map take (range t))) in same.
    unfold next, goods_left in same. cbv zeta in same.
    rewrite bundles_so_far, map_map, Zplus_minus in same. unfold taker, good at 1. now rewrite same.
  Qed.

  Lemma algorithm_3_spec i : algorithm_3 n m v enough wishes i = held m i.
  Proof. unfold algorithm_3. fold singles. rewrite (proj1 history_spec). apply bundles_so_far. Qed.

  Lemma single_at t : 0 <= t < size singles -> In (taker t, good t) singles.
  Proof.
    intro. rewrite (proj1 (proj2 history_spec)). unfold taker, good.
    rewrite <- surjective_pairing. now apply in_map, in_range.
  Qed.

  Lemma greedy_turn t : size singles <= t < m ->
    let gone := map good (range t) in let adds := gain v (taker t) (held t (taker t)) in
    In (good t) (range m) /\ ~ In (good t) gone /\
    forall g, In g (range m) -> ~ In g gone -> adds g <= adds (good t).
  Proof.
    intro. cbv zeta. destruct history_spec as (_ & _ & turn). destruct (turn t) as [_ ->]; [easy |].
    pose proof singles_count. apply greedy_pick; [apply NoDup_range |].
    rewrite size_map, !size_range; lia.
  Qed.

  Lemma goods_of_singles : map snd singles = map good (range (size singles)).
  Proof. rewrite (proj1 (proj2 history_spec)) at 1. apply map_map. Qed.

  Lemma good_bijection : bijection m good.
  Proof.
    destruct singles_end as [(_ & distinct & large) _]. rewrite goods_of_singles in distinct. split.
    - intros t ?. destruct (Z_lt_dec t (size singles)); [| apply in_range, greedy_turn; lia].
      eapply large, single_at. lia.
    - apply fresh_injective. intros t ?.
      destruct (Z_lt_dec t (size singles)); [| apply greedy_turn; lia].
      intros (u & same & ?%in_range)%in_map_iff.
      apply (NoDup_map_injective _ _ _ _ distinct) in same; try apply in_range; lia.
  Qed.

  Lemma not_yet_gone t u : 0 <= t <= u -> u < m -> ~ In (good u) (map good (range t)).
  Proof.
    intros ? ? (earlier & same & ?%in_range)%in_map_iff. apply good_bijection in same; lia.
  Qed.

  Lemma taker_is_agent t : 0 <= t < m -> 0 <= taker t < n.
  Proof.
    intro. destruct (Z_lt_dec t (size singles)).
    - eapply singles_end, single_at. lia.
    - destruct history_spec as (_ & _ & turn), order_spec as (_ & ? & agents & into & _).
      destruct (turn t) as [-> _]; [lia |]. apply in_range, agents, into, Z.mod_pos_bound. lia.
  Qed.

  Lemma algorithm_3_partitions :
    Permutation (flat_map (algorithm_3 n m v enough wishes) (range n)) (range m).
  Proof.
    rewrite (flat_map_ext _ _ algorithm_3_spec).
    apply dealing_partitions; [lia | apply good_bijection | apply taker_is_agent].
  Qed.

  Lemma held_is_set t i : t <= m -> NoDup (held t i) /\ incl (held t i) (range m).
  Proof.
    intro. split.
    - apply NoDup_map_on; [apply NoDup_filter, NoDup_range |].
      intros u w ?%in_preimage ?%in_preimage. apply good_bijection; lia.
    - intros g (u & <- & ?%in_preimage)%in_map_iff. apply in_range, good_bijection. lia.
  Qed.

  (* An agent who needs something and does not wait has taken a large good first. *)
  Lemma served i : 0 <= i < n -> waits i = false -> enough i 0 = false ->
    let t := inverse (size singles) taker i in
    0 <= t < m /\ taker t = i /\ enough i (v i [good t]) = true.
  Proof.
    intros ? rests ?. destruct (in_dec Z.eq_dec i (map fst singles)) as [took |].
    - rewrite (proj1 (proj2 history_spec)), map_map in took.
      apply in_map_iff in took as (u & <- & ?%in_range). fold (taker u) in *.
      destruct (inverse_of_value (size singles) taker u) as [early same]; [easy |].
      pose proof singles_count. cbv zeta. split; [lia | split; [easy |]].
      apply single_at, singles_end in early. now rewrite same in early.
    - now rewrite (proj2 (waits_spec i)) in rests.
  Qed.

  (* After the first loop, no good that is left is large for an agent who waits. *)
  Lemma nothing_large i t : waits i = true -> size singles <= t < m ->
    enough i (v i [good t]) && (0 <? v i [good t]) = false.
  Proof.
    intros (? & ? & _)%waits_spec ?. pose proof singles_count. apply not_true_is_false. intro.
    destruct singles_end as [_ none]. rewrite (proj2 (nonempty_In _)) in none; [easy |].
    exists i. apply filter_In. split; [apply in_without; now rewrite in_range |].
    apply nonempty_In. exists (good t). apply filter_In. split; [| easy]. apply in_without.
    rewrite goods_of_singles. split; [apply in_range, good_bijection | apply not_yet_gone]; lia.
  Qed.

  Lemma her_turns i t : waits i = true -> 0 <= t < m ->
    taker t = i <-> size singles <= t /\ (t - size singles) mod size order = place i.
  Proof.
    intros waiting ?. destruct (Z_lt_dec t (size singles)).
    - split; [| lia]. intros <-. apply waits_spec in waiting as (_ & [] & _).
      apply (in_map fst _ (taker t, good t)), single_at. lia.
    - destruct history_spec as (_ & _ & turn), (place_spec i waiting) as (_ & ? & unique).
      destruct (turn t) as [-> _]; [lia |]. rewrite unique by (apply Z.mod_pos_bound; lia).
      split; [intro; split; [lia | assumption] | intros [_ ?]; assumption].
  Qed.
End RoundRobin.
