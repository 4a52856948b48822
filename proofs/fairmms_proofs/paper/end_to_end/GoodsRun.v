(* Each run of [divide_goods] meets the other assumptions of the generated theorem on goods. *)

From FairMMS Require Export AdditiveRun.
Open Scope Z_scope.

Section Run.
  Variables (n m : Z) (v : Z -> Z -> Z) (wishes : EnvyWishes).
  Variables (slot : Z -> Z) (own : Z -> Z -> Z) (me : Z) (bundle_of : Z -> Z) (share : Z).
  Hypotheses (some_agent : 1 <= n) (some_items : 0 <= m).
  Hypothesis setting : Setting false n m v wishes slot own me bundle_of share.
  Notation this_run := (run false n m v wishes slot own me bundle_of share).
  Ltac expand := hnf; Model.fields run.

  Lemma GOODS : @Model.GOODS this_run.
  Proof.
    expand. intros t i. split; [easy |]. intro. apply Rle_ge, IZR_le.
    eapply (ordered_spec false); eauto; lia.
  Qed.

  Lemma TIE_RULE : @Model.TIE_RULE this_run.
  Proof. expand. unfold weight. intros u g ?. split; intros; apply IZR_lt; lia. Qed.

  Lemma NUMBERED : @Model.NUMBERED this_run.
  Proof. expand. intros t ?. apply setting. lia. Qed.

  Lemma HOLDS : @Model.HOLDS this_run.
  Proof. expand. intros t i ?. enough (0 <= own t i < n) by lia. eapply seats; eauto; lia. Qed.

  Lemma HELD : @Model.HELD this_run.
  Proof.
    expand. intros t b ?. destruct (inverse_spec n (own t) b); [eapply seats; eauto | ..]; lia.
  Qed.

  Lemma SOURCE : @Model.SOURCE this_run.
  Proof.
    expand. intros t i ?.
    edestruct (taker_spec false n m v wishes) with (t := t)
      as (taker & ? & joins & [_ unenvied]%filter_In); eauto; [lia |].
    rewrite joins, envies_spec by (eassumption || lia). rewrite forallb_forall in unenvied.
    specialize (unenvied i). rewrite in_range in unenvied. lia.
  Qed.

  #[local] Hint Resolve GOODS TIE_RULE NUMBERED HOLDS HELD SOURCE : run.

  Lemma bound : 2 * n * share <= (3 * n - 1) * total (v me) (divide_goods n m v wishes me).
  Proof.
    pose proof (Model.goods_bound this_run) as theorem. discharge theorem.
    apply proj1 in theorem. discharge theorem. destruct theorem as [_ theorem].
    revert theorem. Model.fields run. rewrite received_spec, <- !mult_IZR by easy.
    now intros ?%Rge_le%le_IZR.
  Qed.
End Run.

Lemma guarantee n m v wishes :
  1 <= n -> 0 <= m -> (forall i g, 0 <= i < n -> 0 <= g < m -> 0 <= v i g) ->
  let A := divide_goods n m v wishes in
  Permutation (flat_map A (range n)) (range m) /\
  forall i, 0 <= i < n -> 2 * n * share_of n m (total (v i)) <= (3 * n - 1) * total (v i) (A i).
Proof.
  intros ? ? ? A. split; [now apply (outcome_is_partition false) |]. intros i ?.
  destruct (described false n m v wishes) as (slot & own & ?); [easy .. |].
  destruct (share_is_secured n m (total (v i))) as (owner & ? & ?); [easy .. |].
  now apply (bound n m v wishes slot own i owner).
Qed.
