(* Each run of [divide_submodular] meets the assumptions of the generated theorem on submodular
   goods. The lemmas in capitals are named after those assumptions. *)

From Coq Require Import Qreals.
From FairMMS Require Export PreludeLemmas SubmodularModel RoundRobinLemmas SetCodes.
Open Scope Z_scope.

Lemma Q2R_integer x : Q2R (inject_Z x) = IZR x.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma mod_succ x count : 1 <= count ->
  (x + 1) mod count = if x mod count + 1 =? count then 0 else x mod count + 1.
Proof.
  intro. pose proof (Z.mod_pos_bound x count). rewrite <- Zplus_mod_idemp_l.
  destruct (Z.eqb_spec (x mod count + 1) count)
    as [-> |]; [apply Z_mod_same_full | apply Z.mod_small; lia].
Qed.

Section Run.
  Variables (n m : Z) (v : Z -> list Z -> Z) (wishes : Z -> TurnWishes).
  Hypotheses (some_agent : 1 <= n) (some_items : 0 <= m).
  Hypothesis valuations : forall i, 0 <= i < n -> monotone_submodular m (v i).

  (** * The runs of Algorithm 3, by their number k *)

  Let constant := 2107 # 10000.
  Let delta := 1 # 300.

  Definition after (k : Z) : Attempt :=
    for_loop k (attempt constant n m v wishes 0 (remembered n (first_threshold delta n m v)))
      (fun k last => attempt constant n m v wishes (k + 1)
                       (remembered n (next_threshold constant delta v last))).
  Definition enough (k : Z) : Z -> Z -> bool := meets constant (thresholds (after k)).
  Definition short (k : Z) : Z -> bool := falls_short constant v (after k).
  Definition bar (i k : Z) : R := (2107 / 10000 * Q2R (thresholds (after k) i))%R.

  (* A definition or lemma of RoundRobinLemmas.v, for run k. *)
  Notation "x @ k" := (x n m v (enough k) (wishes k)) (at level 9, only parsing).

  Lemma outcome_after k : 0 <= k -> outcome (after k) = algorithm_3@k.
  Proof.
    intro nonnegative. unfold enough, after.
    count_up k nonnegative; [easy | now rewrite for_loop_succ].
  Qed.

  Lemma enough_spec k i x : enough k i x = true <-> (bar i k <= IZR x)%R.
  Proof.
    unfold enough, meets, bar. rewrite Qle_bool_iff, <- (Q2R_integer x).
    replace (2107 / 10000)%R with (Q2R constant) by easy. rewrite <- Q2R_mult.
    split; [apply Qle_Rle | apply Rle_Qle].
  Qed.

  Lemma not_enough_spec k i x : enough k i x = false <-> (IZR x < bar i k)%R.
  Proof. rewrite <- not_true_iff_false, enough_spec. lra. Qed.

  Lemma one_step_down x : Q2R (x / (1 + delta)) = (Q2R x * 300 / 301)%R.
  Proof. unfold Qdiv. rewrite Q2R_mult. unfold Q2R at 2. simpl. lra. Qed.

  Lemma first_bar i : 0 <= i < n ->
    ((1 + 1 / 300) * bar i 0)%R =
    if n <=? size (filter (fun g => 0 <? v i [g]) (range m))
    then (2107 / 10000 * IZR (v i (range m)))%R else 0%R.
  Proof.
    intro. unfold bar.
    change (thresholds (after 0)) with (remembered n (first_threshold delta n m v)).
    rewrite remembered_is by easy. unfold first_threshold.
    destruct (n <=? _); [rewrite one_step_down, Q2R_integer | unfold Q2R; simpl]; lra.
  Qed.

  (** * The runs up to [last], as seen by one agent who compares her bundle with a partition *)

  Variables (last me : Z) (bundle_of : Z -> Z) (share : Z).

  Definition run : Statements.Unknowns :=
    Model.unknowns (n := n) (m := m) (me := me) (bundle_of := bundle_of) (share := IZR share)
      (empty := 0) (adding := adding m) (member := member m) (within := within m)
      (f := fun i q => IZR (v i (decode m q))) (smallest := 1%R)
      (constant := (2107 / 10000)%R) (delta := (1 / 300)%R) (last := last) (bar := bar)
      (bundle := fun i k => code m (held@k m i))
      (returned := code m (held@last m me))
      (handed := fun k => good@k) (handed_at := fun k => inverse m good@k)
      (singles := fun k => size singles@k)
      (single := fun i k => good@k (inverse (size singles@k) taker@k i))
      (waits := fun i k => waits@k i) (waiting := fun k => size order@k)
      (place := fun i k => place@k i)
      (unhappy := fun k => hd 0 (filter (short k) (range n))).

  Ltac expand := hnf; Model.fields run; unfold is_true.

  Lemma short_spec k i : 0 <= k -> 0 <= i < n -> @Model.short run k i <-> short k i = true.
  Proof.
    intros. unfold Model.short, short, falls_short. Model.fields run. fold (enough k).
    rewrite value_code, outcome_after, algorithm_3_spec by (auto; now apply held_is_set).
    now rewrite negb_true_iff, not_enough_spec.
  Qed.

  Lemma SIZES : @Model.SIZES run.
  Proof. expand. lia. Qed.

  Lemma PAPER : @Model.PAPER run.
  Proof. expand. lra. Qed.

  Lemma STEPS : @Model.STEPS run.
  Proof. expand. lra. Qed.

  Lemma SETS : @Model.SETS run.
  Proof. expand. apply laws_of_sets. Qed.

  Lemma SUBMODULAR : @Model.SUBMODULAR run.
  Proof.
    expand. intros g q r i ?.
    assert (monotone_submodular m (v i)) as valuation by (apply valuations; lia).
    rewrite within_spec, <- !minus_IZR, decode_empty, (proj1 valuation).
    split; [easy | split]; intros; apply IZR_le;
      [now apply monotone | apply submodular; easy || lia].
  Qed.

  Lemma SMALLEST : @Model.SMALLEST run.
  Proof.
    expand. intros t i. split; [lra |]. intros (_ & _ & ?%lt_IZR). apply Rle_ge, IZR_le. lia.
  Qed.

  Lemma STARTS : @Model.STARTS run.
  Proof.
    expand. intros i ?. assert (monotone_submodular m (v i)) by (apply valuations; lia).
    assert (counted : forall t, 0 <= t -> t <= m ->
      @Model.positives run t i = size (filter (fun g => 0 <? v i [g]) (range t)) /\
      @Model.everything run t = code m (range t)).
    { unfold Model.positives, Model.everything, sum_Z. Model.fields run.
      intros t nonnegative. count_up t nonnegative; intro; [easy |].
      rewrite !recursion_succ, range_succ, filter_app, size_app, code_snoc by easy.
      destruct so_far as [-> ->]; [lia |]. split; [| now apply If_yes].
      rewrite value_alone, (If_bool (0 <? v i [t]));
        [simpl; now destruct (0 <? v i [t]) | | easy | lia].
      rewrite Z.ltb_lt. split; [apply lt_IZR | apply IZR_lt]. }
    destruct (counted m) as [-> ->]; [easy .. |].
    rewrite first_bar, value_code by (lia || auto using NoDup_range, incl_refl).
    symmetry. apply If_bool. lia.
  Qed.

  Lemma LOWERS : @Model.LOWERS run.
  Proof.
    expand. intros k i ?. rewrite (If_bool (short k i)) by (apply short_spec; lia).
    assert (next : thresholds (after (k + 1)) i = next_threshold constant delta v (after k) i).
    { unfold after at 1. rewrite for_loop_succ by lia. apply remembered_is. lia. }
    unfold bar. rewrite next. unfold next_threshold. fold (short k).
    destruct (short k i); [rewrite one_step_down |]; lra.
  Qed.

  Lemma HANDS_OUT : @Model.HANDS_OUT run.
  Proof.
    expand. intros t k ?. destruct (inverse_spec m good@k t); [now apply good_bijection | ..]; lia.
  Qed.

  Lemma taken_is_member k t :
    0 <= t < m -> member m (code m (held@k m (taker@k t))) (good@k t) = true.
  Proof.
    intro. apply member_spec. intro. apply in_code. split; [| easy]. now apply in_map, in_preimage.
  Qed.

  Lemma SERVED : @Model.SERVED run.
  Proof.
    expand. intros k i (_ & ? & ?%not_true_is_false & ?%(not_enough_spec k i 0)).
    destruct (served@k some_agent some_items i)
      as (early & took & large%enough_spec); [lia | easy .. |].
    split; [rewrite <- took at 1; now apply taken_is_member |].
    rewrite value_alone; [lra | apply valuations; lia | now apply good_bijection].
  Qed.

  Lemma WAITS : @Model.WAITS run.
  Proof.
    expand. intros t k i (_ & ? & waiting). pose proof (singles_count@k some_agent some_items).
    destruct (place_spec@k some_agent some_items i waiting) as (? & ? & _).
    split; [lia | split; [lia |]]. intro.
    rewrite value_alone; [| apply valuations; lia | apply good_bijection; lia].
    pose proof (nothing_large@k some_agent some_items i t waiting ltac:(lia)) as small.
    apply andb_false_iff in small as [?%not_enough_spec | worthless%Z.ltb_ge%IZR_le]; [easy |].
    apply waits_spec in waiting as (_ & _ & ?%not_enough_spec). lra.
  Qed.

  Lemma PLACE : @Model.PLACE run.
  Proof. expand. intros k [_ waiting%place_spec]; lia. Qed.

  (* The generated statement counts down the turns until her next. *)
  Lemma her_turn_spec k t :
    waits@k me = true -> 0 <= t < m -> @Model.her_turn run t k <-> taker@k t = me.
  Proof.
    intros waiting ?. rewrite her_turns by easy.
    pose proof (singles_count@k some_agent some_items) as few.
    destruct (place_spec@k some_agent some_items me waiting) as (_ & placed & _).
    unfold Model.her_turn, Model.ahead. Model.fields run. revert few placed.
    generalize (size singles@k) (size order@k) (place@k me). intros start count own ? ?.
    set (ahead t := recursion t own (fun previous u =>
      If u < start then previous else If previous = 0 then count - 1 else previous - 1)).
    assert (counts : forall u, 0 <= u -> (u <= start -> ahead u = own) /\
      (start <= u -> let now := (u - start) mod count in
         now <= own /\ ahead u = own - now \/ own < now /\ ahead u = own - now + count)).
    { intros u nonnegative. count_up u nonnegative; cbv zeta in *.
      - split; [easy |]. intro. replace (0 - start) with 0 by lia. change (ahead 0) with own.
        rewrite Zmod_0_l. lia.
      - unfold ahead. rewrite recursion_succ by easy. fold (ahead u). destruct (Z_lt_dec u start).
        + rewrite If_yes by easy. split; [lia |]. intro. replace (u + 1 - start) with 0 by lia.
          rewrite Zmod_0_l. lia.
        + rewrite If_no, (If_bool (ahead u =? 0)) by lia.
          replace (u + 1 - start) with (u - start + 1) by lia.
          rewrite mod_succ by lia. pose proof (Z.mod_pos_bound (u - start) count).
          destruct (ahead u =? 0) eqn:?, (_ =? count) eqn:?; lia. }
    fold (ahead t). specialize (counts t).
    pose proof (Z.mod_pos_bound (t - start) count). cbv zeta in *. lia.
  Qed.

  Lemma GREEDY : 0 <= me < n -> @Model.GREEDY run.
  Proof.
    intro. expand. intros t g k ([_ waiting] & turn & ?).
    pose proof (proj1 turn : t >= size singles@k).
    apply her_turn_spec in turn; [| easy | lia].
    split; [rewrite <- turn at 1; apply taken_is_member; lia |].
    assert (mine : forall u, 0 <= u -> u <= m -> @Model.mine run u k = code m (held@k u me)).
    { intros u nonnegative. unfold Model.mine, held. Model.fields run.
      count_up u nonnegative; intro; [easy |].
      rewrite recursion_succ, preimage_succ, so_far by lia.
      rewrite (If_bool (taker@k u =? me)) by (rewrite her_turn_spec; easy || lia).
      destruct (_ =? me); [| easy]. rewrite map_app. symmetry. apply code_snoc. }
    destruct (held_is_set@k some_agent some_items t me) as [distinct goods]; [lia |].
    assert (with_one_more : forall u, t <= u < m ->
      NoDup (held@k t me ++ [good@k u]) /\ incl (held@k t me ++ [good@k u]) (range m)).
    { intros u ?. split.
      - apply NoDup_snoc; [easy |]. intros (w & same & ?%in_preimage)%in_map_iff.
        apply good_bijection in same; lia.
      - apply incl_app; [easy |]. intros ? [<- | []]. apply in_range, good_bijection; lia. }
    rewrite mine, <- !code_snoc, !value_code, <- !minus_IZR by (auto; try apply with_one_more; lia).
    apply IZR_le. rewrite <- turn. apply greedy_turn; try lia.
    - apply in_range, good_bijection; lia.
    - apply not_yet_gone; lia.
  Qed.

  Lemma ME : 0 <= me < n -> @Model.ME run.
  Proof. intro. expand. lia. Qed.

  Lemma PARTITION :
    0 <= me < n -> (forall g, 0 <= g < m -> 0 <= bundle_of g < n) ->
    (forall j, 0 <= j < n -> share <= v me (preimage m bundle_of j)) -> @Model.PARTITION run.
  Proof.
    intros ? owners secures. expand. intros t b. split; [specialize (owners t); lia |]. intro.
    assert (piece : forall u, 0 <= u -> @Model.piece run u b = code m (preimage u bundle_of b)).
    { intros u nonnegative. unfold Model.piece. Model.fields run. count_up u nonnegative; [easy |].
      rewrite recursion_succ, preimage_succ, so_far, (If_bool (bundle_of u =? b)) by lia.
      destruct (_ =? b); now rewrite ?code_snoc. }
    rewrite piece, value_code; auto; [apply Rle_ge, IZR_le, secures; lia |].
    split; [apply NoDup_filter, NoDup_range | apply incl_filter].
  Qed.

  Lemma REPEATS :
    (forall k, 0 <= k < last -> existsb (short k) (range n) = true) -> @Model.REPEATS run.
  Proof.
    intro went. expand. intros k ?.
    assert (0 <= k < last) as [i found%filter_In]%went%existsb_exists by lia.
    apply (hd_In _ 0), filter_In in found as [?%in_range ?]. split; [| apply short_spec]; lia.
  Qed.

  Lemma STOPS :
    0 <= last -> 0 <= me < n -> existsb (short last) (range n) = false -> @Model.STOPS run.
  Proof.
    intros ? ? none. expand. split; [lia | split; [easy |]]. rewrite short_spec by easy. intro.
    rewrite (proj2 (existsb_exists _ _)) in none; [easy |]. exists me. now rewrite in_range.
  Qed.

  #[local] Hint Resolve SIZES PAPER STEPS SETS SUBMODULAR SMALLEST STARTS LOWERS HANDS_OUT
    SERVED WAITS PLACE GREEDY ME PARTITION REPEATS STOPS : run.

  (** * Two conclusions of the generated theorem *)

  Lemma first_bars count : 0 <= count -> count <= n ->
    let all := total (fun i => v i (range m)) (range count) in
    (@Model.bars run count 0 <= 2107 / 10000 * IZR all)%R.
  Proof.
    intro nonnegative. unfold Model.bars, sum_R. Model.fields run.
    count_up count nonnegative; intro; [cbn; lra |]. specialize (so_far ltac:(lia)).
    rewrite recursion_succ, range_succ, total_snoc, plus_IZR, first_bar by lia.
    pose proof (value_of_all m _ (valuations count ltac:(lia))) as positive.
    cbv zeta in *. apply IZR_le in positive. destruct (n <=? _); lra.
  Qed.

  (* The loop of Algorithm 4 stays below its limit. *)
  Lemma search_ends :
    (forall k, 0 <= k < last -> existsb (short k) (range n) = true) ->
    1 <= last -> last <= 64 * total (fun i => v i (range m)) (range n).
  Proof.
    intros ? repeated. pose proof (Model.submodular_bound run) as theorem. discharge theorem.
    apply proj2, proj1 in theorem. discharge theorem. destruct theorem as [_ theorem].
    pose proof (first_bars n ltac:(lia) ltac:(lia)). cbv zeta in *.
    revert theorem. Model.fields run. intro theorem. specialize (theorem ltac:(lia)).
    apply le_IZR. rewrite mult_IZR. apply IZR_le in repeated. lra.
  Qed.

  Lemma bound :
    0 <= last -> existsb (short last) (range n) = false ->
    0 <= me < n -> (forall g, 0 <= g < m -> 0 <= bundle_of g < n) ->
    (forall j, 0 <= j < n -> share <= v me (preimage m bundle_of j)) ->
    21 * share <= 100 * v me (outcome (after last) me).
  Proof.
    intros. pose proof (Model.submodular_bound run) as theorem. discharge theorem.
    apply proj1 in theorem. discharge theorem. destruct theorem as [_ theorem].
    revert theorem. Model.fields run.
    rewrite value_code, outcome_after, algorithm_3_spec, <- !mult_IZR
      by (auto; now apply held_is_set).
    now intros ?%Rge_le%le_IZR.
  Qed.
End Run.

Lemma guarantee n m v wishes :
  1 <= n -> 0 <= m -> (forall i, 0 <= i < n -> monotone_submodular m (v i)) ->
  let A := divide_submodular n m v wishes in
  Permutation (flat_map A (range n)) (range m) /\
  forall i, 0 <= i < n -> 21 * share_of n m (v i) <= 100 * v i (A i).
Proof.
  intros some_agent some_items valuations. unfold divide_submodular, algorithm_4. cbv zeta.
  assert (0 <= total (fun i => v i (range m)) (range n)).
  { apply total_nonnegative. intros i ?%in_range. now apply value_of_all, valuations. }
  match goal with |- context [while_loop ?limit ?start ?go_on ?body] =>
    destruct (while_loop_rounds limit start go_on body)
      as (last & [? _] & -> & went & stops); [lia |]
  end.
  fold (after n m v wishes last) in *.
  split; [rewrite outcome_after by easy; now apply algorithm_3_partitions |].
  intros i ?. destruct (share_is_secured n m (v i)) as (owner & ? & ?); [easy .. |].
  apply bound with (bundle_of := owner); try easy. apply stops.
  pose proof (search_ends n m v wishes some_agent some_items valuations last i owner 0 went). lia.
Qed.
