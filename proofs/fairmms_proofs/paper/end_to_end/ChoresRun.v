(* Each run of [divide_chores] meets the other assumptions of the generated theorem on chores. *)

From FairMMS Require Export AdditiveRun.
Open Scope Z_scope.

Section Run.
  Variables (n m : Z) (v : Z -> Z -> Z) (wishes : EnvyWishes).
  Variables (slot : Z -> Z) (own : Z -> Z -> Z) (me : Z) (bundle_of : Z -> Z) (share : Z).
  Hypotheses (some_agent : 1 <= n) (some_items : 0 <= m).
  Hypothesis setting : Setting true n m v wishes slot own me bundle_of share.
  Notation this_run := (run true n m v wishes slot own me bundle_of share).
  Ltac expand := hnf; Model.fields run.

  Lemma CHORES : @Model.CHORES this_run.
  Proof.
    expand. intros t i. split; [easy |]. intro. apply IZR_le.
    eapply (ordered_spec true); eauto; lia.
  Qed.

  Lemma SINK : @Model.SINK this_run.
  Proof.
    expand. intros t i b (? & ? & ? & takes).
    assert (once : bijection n (own t)) by (eapply seats; eauto; lia).
    edestruct (taker_spec true n m v wishes) with (t := t)
      as (taker & ? & joins & [_ content]%filter_In); eauto; [lia |].
    assert (i = taker) as -> by (apply once; lia).
    destruct (inverse_spec n (own t) b once) as (_ & ? & _ & <-); [lia |].
    rewrite envies_spec by (eassumption || lia). rewrite forallb_forall in content.
    specialize (content (inverse n (own t) b)). rewrite in_range in content. lia.
  Qed.

  #[local] Hint Resolve CHORES SINK : run.

  Lemma bound : (4 * n - 1) * share <= 3 * n * total (v me) (divide_chores n m v wishes me).
  Proof.
    pose proof (Model.chores_bound this_run) as theorem. discharge theorem.
    apply proj1 in theorem. discharge theorem. destruct theorem as [_ theorem].
    revert theorem. Model.fields run. rewrite received_spec, <- !mult_IZR by easy.
    now intros ?%Rge_le%le_IZR.
  Qed.
End Run.

Lemma guarantee n m v wishes :
  1 <= n -> 0 <= m -> (forall i g, 0 <= i < n -> 0 <= g < m -> v i g <= 0) ->
  let A := divide_chores n m v wishes in
  Permutation (flat_map A (range n)) (range m) /\
  forall i, 0 <= i < n -> (4 * n - 1) * share_of n m (total (v i)) <= 3 * n * total (v i) (A i).
Proof.
  intros ? ? ? A. split; [now apply (outcome_is_partition true) |]. intros i ?.
  destruct (described true n m v wishes) as (slot & own & ?); [easy .. |].
  destruct (share_is_secured n m (total (v i))) as (owner & ? & ?); [easy .. |].
  now apply (bound n m v wishes slot own i owner).
Qed.
