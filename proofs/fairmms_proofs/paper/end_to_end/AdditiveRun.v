(* Each run of Algorithm 1 with Algorithm 2 or 5 meets the assumptions that the generated theorems
   on goods and on chores share. The lemmas in capitals are named after those assumptions. *)

From FairMMS Require Export PreludeLemmas AdditiveModel EnvyGraphLemmas.
Open Scope Z_scope.

(** * Goods and chores at once *)

Section Run.
  Variables (chores : bool) (n m : Z) (v : Z -> Z -> Z) (wishes : EnvyWishes).
  Hypotheses (some_agent : 1 <= n) (some_items : 0 <= m).

  Definition weight : Z -> Z := if chores then fun _ => 0 else fun t => m - t.
  Definition eligible := if chores then sinks n else sources n.
  Definition ranks_after : Z -> Allocation := hand_out n (ordered n m v) weight eligible wishes.

  (* The turn of Algorithm 1 for rank t, and also the rank for turn t. *)
  Definition turn (t : Z) : Z := if chores then m - 1 - t else t.
  Definition picker (t : Z) : Z := holder n (ranks_after m) (turn t).
  Definition pick : Z -> Z :=
    entry (take_in_turn (fun t => v (picker t)) (pick_wish wishes) (range m)).

  (* This is [divide_goods] or [divide_chores]. *)
  Definition outcome : Allocation := algorithm_1 m v picker (pick_wish wishes).

  Definition Described := Slots n (ordered n m v) weight eligible wishes m.

  Lemma sources_or_sinks : eligible = sources n \/ eligible = sinks n.
  Proof. unfold eligible. destruct chores; auto. Qed.

  Lemma described : exists slot own, Described slot own.
  Proof. apply slots_exist; auto using sources_or_sinks. Qed.

  Lemma turn_spec t : turn (turn t) = t /\ (0 <= t < m -> 0 <= turn t < m).
  Proof. unfold turn. destruct chores; lia. Qed.

  Lemma pick_bijection : bijection m pick.
  Proof. now apply take_all_in_turn. Qed.

  Lemma slot_exists slot own t : Described slot own -> 0 <= t < m -> 0 <= slot t < n.
  Proof.
    intros [seats taken _ _ _] ?. rewrite taken by easy.
    apply seats, taker_is_agent; auto using sources_or_sinks; lia.
  Qed.

  (* A rank is held in the end by the agent who holds its slot, and by nobody else. *)
  Lemma holder_spec slot own t :
    Described slot own -> 0 <= t < m ->
    let i := holder n (ranks_after m) t in 0 <= i < n /\ own m i = slot t.
  Proof.
    intros slots ? i. pose proof (slot_exists _ _ t slots ltac:(easy)).
    destruct slots as [seats _ _ held _].
    destruct (inverse_spec n (own m) (slot t)) as (_ & ? & _ & ?); [apply seats; lia | easy |].
    assert (In i (filter (fun i => mem t (ranks_after m i)) (range n)))
      as [?%in_range has%mem_In]%filter_In.
    { apply hd_In with (inverse n (own m) (slot t)), filter_In. split; [now apply in_range |].
      unfold ranks_after. rewrite mem_In, held, in_preimage; lia. }
    unfold ranks_after in has. rewrite held, in_preimage in has; lia.
  Qed.

  Lemma outcome_is_partition : Permutation (flat_map outcome (range n)) (range m).
  Proof.
    destruct described as (slot & own & slots).
    apply (dealing_partitions n m pick picker); [lia | apply pick_bijection |].
    intros t ?. now apply (holder_spec _ _ _ slots), turn_spec.
  Qed.

  Lemma outcome_by_owner value i :
    total value (preimage m (fun g => picker (inverse m pick g)) i) = total value (outcome i).
  Proof.
    pose proof (fun x => inverse_spec m pick x pick_bijection) as undo.
    apply total_Permutation, NoDup_Permutation; [apply NoDup_filter, NoDup_range | |].
    - apply NoDup_map_on; [apply NoDup_filter, NoDup_range |].
      intros t u [? _]%in_preimage [? _]%in_preimage. now apply pick_bijection.
    - intro g. unfold outcome, algorithm_1. fold pick. rewrite in_preimage, in_map_iff. split.
      + intros [inside ?]. exists (inverse m pick g).
        rewrite in_preimage. apply undo in inside. lia.
      + intros (t & <- & [(? & _ & -> & _)%undo ?]%in_preimage). easy.
  Qed.

  (** * The run as seen by one agent who compares her bundle with a partition *)

  Variables (slot : Z -> Z) (own : Z -> Z -> Z) (me : Z) (bundle_of : Z -> Z) (share : Z).

  Record Setting : Prop := {
    signs : forall i g, 0 <= i < n -> 0 <= g < m -> if chores then v i g <= 0 else 0 <= v i g;
    slots : Described slot own;
    me_is_agent : 0 <= me < n;
    bundles_exist : forall g, 0 <= g < m -> 0 <= bundle_of g < n;
    secures : forall j, 0 <= j < n -> share <= total (v me) (preimage m bundle_of j);
  }.
  Hypothesis setting : Setting.

  (* The bounds need only that each agent who moves gains. So all the rotations after one item
     count as a single one here. *)
  Definition run : Statements.Unknowns :=
    Model.unknowns (chores := chores) (n := n) (m := m)
      (me := me) (bundle_of := bundle_of) (share := IZR share)
      (original := fun i g => IZR (v i g))
      (value := fun i t => IZR (ordered n m v i t))
      (weight := fun t => IZR (weight t))
      (ranking := fun i => entry (ranking m (v i)))
      (rank_of := fun i => inverse m (entry (ranking m (v i))))
      (slot := slot) (own := own) (holder := fun t => inverse n (own t))
      (rotations := fun _ => 1) (seat := fun t k => own (t + k))
      (assigned := holder n (ranks_after m))
      (picked := fun t => pick (turn t))
      (traded_for := fun g => turn (inverse m pick g))
      (owner := fun g => picker (inverse m pick g)).

  Ltac expand := hnf; Model.fields run.

  Lemma ordered_spec i t : 0 <= i < n -> 0 <= t < m ->
    ordered n m v i t = v i (entry (ranking m (v i)) t) /\
    if chores then ordered n m v i t <= 0 else 0 <= ordered n m v i t.
  Proof.
    intros. unfold ordered. rewrite remembered_is by easy. split; [easy |].
    apply setting; [easy |]. now apply take_all_in_turn.
  Qed.

  Lemma prefers_spec t i b j : 0 <= t ->
    @Model.prefers run t i b j <->
    prefers (ordered n m v) weight i (preimage t slot b) (preimage t slot j) = true.
  Proof.
    intro. unfold Model.prefers, Model.worth, Model.slot_weight, prefers, Rgt. Model.fields run.
    rewrite !sum_over_preimage, orb_true_iff, andb_true_iff, !Z.ltb_lt, Z.eqb_eq by easy. split.
    - intros [?%lt_IZR | [?%eq_IZR ?%lt_IZR]]; auto.
    - intros [| [-> ?]]; auto using IZR_lt.
  Qed.

  Lemma envies_spec t i j : 0 <= t <= m -> 0 <= i < n -> 0 <= j < n ->
    @Model.envies run t i (own t j) <-> envies (ordered n m v) weight (ranks_after t) i j = true.
  Proof.
    intros. unfold Model.envies, envies, ranks_after. rewrite prefers_spec by easy.
    now rewrite !(slot_holds_bundle _ _ _ _ _ _ _ _ (slots setting)).
  Qed.

  (* Item t joins the slot of an eligible agent. *)
  Lemma taker_spec t : 0 <= t < m ->
    exists taker, 0 <= taker < n /\ slot t = own t taker /\
      In taker (eligible (envies (ordered n m v) weight (ranks_after t))).
  Proof.
    intro. eexists. split; [| split; [now apply (slots setting) |]].
    - apply taker_is_agent; auto using sources_or_sinks; lia.
    - apply taker_is_eligible; auto using sources_or_sinks; lia.
  Qed.

  Lemma seats t : 0 <= t <= m -> bijection n (own t).
  Proof. apply (slots setting). Qed.

  Lemma received_spec : @Model.received run m = IZR (total (v me) (outcome me)).
  Proof. rewrite <- outcome_by_owner. now apply sum_over_preimage. Qed.

  Lemma SIZES : @Model.SIZES run.
  Proof. expand. lia. Qed.

  Lemma ME : @Model.ME run.
  Proof. expand. destruct setting. lia. Qed.

  Lemma PARTITION : @Model.PARTITION run.
  Proof.
    expand. intros t b. split; [pose proof (bundles_exist setting t); lia |]. intro.
    unfold Model.piece. Model.fields run. rewrite sum_over_preimage by easy.
    apply Rle_ge, IZR_le, setting. lia.
  Qed.

  Lemma RANKS : @Model.RANKS run.
  Proof.
    expand. intros t i ?. split; [f_equal; apply ordered_spec; lia |].
    enough (once : bijection m (entry (ranking m (v i))))
      by (pose proof (inverse_spec _ _ t once); lia).
    now apply take_all_in_turn.
  Qed.

  Lemma SORTED : @Model.SORTED run.
  Proof.
    expand. intros u g i (? & ? & ? & better). rewrite (If_bool chores) in better by easy.
    destruct (ordered_spec i g) as [at_g ?], (ordered_spec i u) as [at_u ?]; try lia.
    destruct (take_all_in_turn (fun _ g => Z.abs (v i g)) (fun _ => 0) m) as [_ falls]; [easy |].
    fold (ranking m (v i)) in falls. pose proof (falls g u). pose proof (falls u g).
    apply Rle_ge, IZR_le. destruct chores; lia.
  Qed.

  Lemma TRADES : @Model.TRADES run.
  Proof.
    expand. intros t ?. destruct (turn_spec t) as [twice ?].
    destruct (inverse_spec m pick (turn t) pick_bijection) as (? & _ & -> & _); [lia |].
    destruct (inverse_spec m pick t pick_bijection) as (_ & ? & _ & ?); [lia |].
    destruct (turn_spec (inverse m pick t)) as [-> ?]. unfold picker. rewrite twice.
    destruct (holder_spec _ _ t (slots setting)); lia.
  Qed.

  Lemma GREEDY : @Model.GREEDY run.
  Proof.
    expand. intros t g (? & ? & later). rewrite (If_bool chores) in later by easy.
    destruct (inverse_spec m pick g pick_bijection) as (_ & ? & _ & taken); [lia |].
    destruct (turn_spec t) as [twice ?]. rewrite <- twice at 1 3. rewrite <- taken.
    apply Rle_ge, IZR_le, (take_all_in_turn (fun t => v (picker t))); try lia.
    unfold turn in *. destruct chores; lia.
  Qed.

  Lemma JOINS : @Model.JOINS run.
  Proof. expand. intro t. pose proof (slot_exists _ _ t (slots setting)). lia. Qed.

  Lemma RETURNS : @Model.RETURNS run.
  Proof.
    expand. intros t i ?. destruct (holder_spec _ _ t (slots setting)) as [? <-]; [lia |].
    split; [now intros <- |]. intro. symmetry. apply (seats m); lia.
  Qed.

  Lemma SEATS : @Model.SEATS run.
  Proof. expand. intros. now rewrite Z.add_0_r. Qed.

  Lemma ROTATES : @Model.ROTATES run.
  Proof.
    expand. intros t k i (? & ? & moves). assert (k = 0) as -> by lia.
    rewrite Z.add_0_r in *. cbn [Z.add] in *. split.
    - pose proof (proj1 (seats (t + 1) ltac:(lia)) i). lia.
    - apply prefers_spec; [lia |].
      destruct (movers_gain _ _ _ _ _ _ _ _ (slots setting) t i); easy || lia.
  Qed.
End Run.

#[export] Hint Resolve SIZES ME PARTITION RANKS SORTED TRADES GREEDY JOINS RETURNS
  SEATS ROTATES : run.
